//! A store in one SQLite file.

mod file;
mod queue;

use std::path::{Path, PathBuf};

use rusqlite::OptionalExtension;
use tokio::task::spawn_blocking;

use self::queue::Queue;
use super::{Failure, Store, StoreFuture};
use crate::{Error, ErrorKind};

/// A store that the processes of one machine share: tokens and the daily budget.
///
/// Every change is synced to disk before it counts. One thread does the work, and changes that wait
/// together share a commit. Keep the file on a local disk: SQLite's locks are not to be trusted on a
/// network share.
///
/// ```
/// use kaifang::store::SqliteStore;
/// use kaifang::{Client, Ymatou};
///
/// # #[tokio::main] async fn main() -> Result<(), Box<dyn std::error::Error>> {
/// # let folder = tempfile::tempdir()?;
/// let store = SqliteStore::open(folder.path().join("tokens.db")).await?;
/// let app = Client::builder(Ymatou::new("app id", "app secret")).store(store).build()?;
/// app.save_token("my-shop", "auth code").await?;
/// # Ok(()) }
/// ```
#[derive(Debug, Clone)]
pub struct SqliteStore {
    queue: Queue,
}

impl SqliteStore {
    /// Opens the file, or creates it; on Unix only its owner can read it.
    ///
    /// A file that is damaged, of a newer format or another program's is refused and left as it is.
    pub async fn open(path: impl AsRef<Path>) -> Result<Self, Error> {
        let path = path.as_ref();
        let owned = PathBuf::from(path);
        let opened = spawn_blocking(move || Ok(Queue::start(file::connect(&owned)?)?)).await;
        match opened.unwrap_or_else(|stopped| Err(Failure::from(stopped))) {
            Ok(queue) => Ok(Self { queue }),
            Err(why) => Err(Error::new(
                ErrorKind::Store,
                format!("cannot open {}: {why}", path.display()),
            )),
        }
    }
}

impl Store for SqliteStore {
    fn get<'a>(&'a self, space: &'a str, name: &'a str) -> StoreFuture<'a, Option<String>> {
        let key = [space, name].map(str::to_owned);
        Box::pin(self.queue.read(move |connection| {
            let mut query = connection
                .prepare_cached("SELECT text FROM records WHERE space = ?1 AND name = ?2")?;
            query.query_row(key, |row| row.get(0)).optional()
        }))
    }

    fn swap<'a>(
        &'a self,
        space: &'a str,
        name: &'a str,
        old: Option<&'a str>,
        new: Option<&'a str>,
    ) -> StoreFuture<'a, bool> {
        let statement = match (old, new) {
            (None, None) => {
                return Box::pin(async move { Ok(self.get(space, name).await?.is_none()) });
            }
            (None, Some(_)) => "INSERT INTO records VALUES (?1, ?2, ?3) ON CONFLICT DO NOTHING",
            (Some(_), None) => "DELETE FROM records WHERE space = ?1 AND name = ?2 AND text = ?3",
            (Some(_), Some(_)) => {
                "UPDATE records SET text = ?4 WHERE space = ?1 AND name = ?2 AND text = ?3"
            }
        };
        let values: Vec<_> = [space, name]
            .into_iter()
            .chain(old)
            .chain(new)
            .map(str::to_owned)
            .collect();
        Box::pin(self.queue.change(statement, values))
    }

    fn list<'a>(&'a self, space: &'a str) -> StoreFuture<'a, Vec<(String, String)>> {
        let space = space.to_owned();
        Box::pin(self.queue.read(move |connection| {
            let mut query =
                connection.prepare_cached("SELECT name, text FROM records WHERE space = ?1")?;
            query
                .query_map([space], |row| Ok((row.get(0)?, row.get(1)?)))?
                .collect()
        }))
    }
}
