//! A store in one SQLite file.

use std::fs::OpenOptions;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex};
use std::time::Duration;

use rusqlite::{Connection, ErrorCode, OpenFlags, OptionalExtension, TransactionBehavior};
use tokio::task::spawn_blocking;

use super::{Store, StoreFuture};
use crate::shared_state::lock;
use crate::{Error, ErrorKind};

/// "kaif", in the file's header, to tell our files from other programs'.
const APPLICATION_ID: i32 = 0x6b61_6966;

/// The format of the table. Each record has its own version besides.
const VERSION: i32 = 1;

/// How long to wait for another process to finish writing.
const BUSY_TIMEOUT: Duration = Duration::from_secs(8);

/// A store that the processes of one machine share: tokens and the daily budget.
///
/// Every change is synced to disk before it counts, on Tokio's blocking threads. Keep the file on a
/// local disk: SQLite's locks are not to be trusted on a network share.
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
    connection: Arc<Mutex<Connection>>,
}

type Failure = Box<dyn std::error::Error + Send + Sync>;

impl SqliteStore {
    /// Opens the file, or creates it; on Unix only its owner can read it.
    ///
    /// A file that is damaged, of a newer format or another program's is refused and left as it is.
    pub async fn open(path: impl AsRef<Path>) -> Result<Self, Error> {
        let path = path.as_ref();
        let owned = PathBuf::from(path);
        let opened = spawn_blocking(move || connect(&owned)).await;
        match opened.unwrap_or_else(|stopped| Err(stopped.into())) {
            Ok(connection) => Ok(Self {
                connection: Arc::new(Mutex::new(connection)),
            }),
            Err(why) => Err(Error::new(
                ErrorKind::Store,
                format!("cannot open {}: {why}", path.display()),
            )),
        }
    }

    fn run<T: Send + 'static>(
        &self,
        work: impl FnOnce(&Connection) -> rusqlite::Result<T> + Send + 'static,
    ) -> StoreFuture<'static, T> {
        let connection = Arc::clone(&self.connection);
        Box::pin(async move { Ok(spawn_blocking(move || work(&lock(&connection))).await??) })
    }
}

fn connect(path: &Path) -> Result<Connection, Failure> {
    // An absolute path is never taken for `:memory:`.
    let path = std::path::absolute(path)?;
    create_private(&path)?;
    let mut connection = Connection::open_with_flags(&path, OpenFlags::SQLITE_OPEN_READ_WRITE)?;
    connection.busy_timeout(BUSY_TIMEOUT)?;
    prepare(&mut connection).map_err(|why| {
        match why
            .downcast_ref()
            .and_then(rusqlite::Error::sqlite_error_code)
        {
            Some(ErrorCode::NotADatabase | ErrorCode::DatabaseCorrupt) => {
                format!("it is damaged, or no store ({why})").into()
            }
            _ => why,
        }
    })?;
    #[cfg(unix)]
    make_private(&path)?;
    Ok(connection)
}

/// SQLite gives its journal the same permissions as the file.
fn create_private(path: &Path) -> std::io::Result<()> {
    let mut options = OpenOptions::new();
    #[cfg(unix)]
    std::os::unix::fs::OpenOptionsExt::mode(&mut options, 0o600);
    // An existing file is not opened here: closing it would drop this process's SQLite locks on it.
    match options.write(true).create_new(true).open(path) {
        Err(error) if error.kind() != std::io::ErrorKind::AlreadyExists => Err(error),
        _ => Ok(()),
    }
}

/// For a file that `touch` made, or that came back from a backup.
#[cfg(unix)]
fn make_private(path: &Path) -> std::io::Result<()> {
    use std::os::unix::fs::PermissionsExt;
    let mode = path.metadata()?.permissions().mode();
    if mode & 0o077 != 0 {
        std::fs::set_permissions(path, PermissionsExt::from_mode(mode & 0o700))?;
    }
    Ok(())
}

/// Checks that the file is ours and whole, or sets up an empty one.
fn prepare(connection: &mut Connection) -> Result<(), Failure> {
    // The rollback journal stays: it leaves one file to back up, and writes are rare.
    connection.pragma_update(None, "synchronous", "EXTRA")?;
    connection.pragma_update(None, "secure_delete", "ON")?;
    let transaction = connection.transaction_with_behavior(TransactionBehavior::Immediate)?;
    let number = |query| transaction.query_row(query, [], |row| row.get::<_, i32>(0));
    let tables = number("SELECT count(*) FROM sqlite_schema")?;
    match (number("PRAGMA application_id")?, number("PRAGMA user_version")?) {
        (0, 0) if tables == 0 => transaction.execute_batch(&format!(
            "PRAGMA application_id = {APPLICATION_ID};
             PRAGMA user_version = {VERSION};
             CREATE TABLE records (
                 space TEXT NOT NULL, name TEXT NOT NULL, text TEXT NOT NULL, PRIMARY KEY (space, name)
             ) STRICT, WITHOUT ROWID;"
        ))?,
        (APPLICATION_ID, VERSION) => {
            let verdict: String = transaction.query_row("PRAGMA quick_check(1)", [], |row| row.get(0))?;
            if verdict != "ok" || tables == 0 {
                return Err("it is damaged; restore it from a backup".into());
            }
        }
        (APPLICATION_ID, version) => {
            return Err(format!("it has format {version}, newer than {VERSION}; upgrade kaifang").into());
        }
        _ => return Err("it is another program's database".into()),
    }
    Ok(transaction.commit()?)
}

impl Store for SqliteStore {
    fn get<'a>(&'a self, space: &'a str, name: &'a str) -> StoreFuture<'a, Option<String>> {
        let key = [space, name].map(str::to_owned);
        self.run(move |connection| {
            let mut query = connection
                .prepare_cached("SELECT text FROM records WHERE space = ?1 AND name = ?2")?;
            query.query_row(key, |row| row.get(0)).optional()
        })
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
        self.run(move |connection| {
            let changed = connection
                .prepare_cached(statement)?
                .execute(rusqlite::params_from_iter(values))?;
            Ok(changed == 1)
        })
    }

    fn list<'a>(&'a self, space: &'a str) -> StoreFuture<'a, Vec<(String, String)>> {
        let space = space.to_owned();
        self.run(move |connection| {
            let mut query =
                connection.prepare_cached("SELECT name, text FROM records WHERE space = ?1")?;
            query
                .query_map([space], |row| Ok((row.get(0)?, row.get(1)?)))?
                .collect()
        })
    }
}
