//! `--store`: where shops' tokens and the count of the day's calls are kept.

use std::{
    env, fs,
    path::{Path, PathBuf},
    sync::Arc,
};

use anyhow::{Context, Result, bail};
use clap::Args;
use kaifang::{
    ClientBuilder, Platform,
    platform::Secret,
    store::{MySqlStore, PostgresStore, RedisStore, SqliteStore, Store, StoreFuture, StoreKey},
};
use tokio::sync::OnceCell;

use super::data_folder;
use crate::{exit, output};

const KEY: &str = "KAIFANG_STORE_KEY";
const OLD_KEYS: &str = "KAIFANG_STORE_OLD_KEYS";

/// Repeats nothing of what was typed, which may hold a password.
const FORMS: &str = "--store takes a SQLite file's path, or a URL that starts with postgres://, \
    mysql://, redis://, rediss://, redis+sentinel:// or redis+cluster://";

#[derive(Debug, Args)]
pub struct StoreOption {
    /// A SQLite file, or a URL (postgres://, mysql://, redis://, rediss://, redis+sentinel://,
    /// redis+cluster://), for shops' tokens and the count of the day's calls.
    /// $KAIFANG_STORE_KEY encrypts the tokens
    /// [default for tokens: kaifang/store.db in your data folder]
    #[expect(clippy::doc_markdown, reason = "this is the help text")]
    #[arg(long, env = "KAIFANG_STORE", hide_env_values = true)]
    store: Option<String>,
}

/// What a command wants of the store.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Purpose {
    /// The token, if any, is in the environment. A store only counts calls, and may be left out.
    CountCalls,
    /// Shops that were stored earlier are used, listed or removed.
    ReadShops,
    /// A shop is about to be stored.
    AddShop,
}

/// A store that is ready for a client, or none.
#[derive(Default)]
pub struct Opened {
    store: Option<Arc<dyn Store>>,
    key: Option<StoreKey>,
    old_keys: Vec<StoreKey>,
}

impl StoreOption {
    pub fn is_given(&self) -> bool {
        self.store.is_some()
    }

    pub async fn open(&self, purpose: Purpose) -> Result<Opened> {
        let given = self.store.as_deref().filter(|store| !store.is_empty());
        if given.is_none() && purpose == Purpose::CountCalls {
            return Ok(Opened::default());
        }
        let (key, old_keys) = (key()?, old_keys()?);
        let store = match given {
            Some(url) if url.starts_with("sqlite:") => {
                return Err(exit::usage("--store takes a SQLite file's path, not a URL"));
            }
            Some(url) if url.contains("://") => connect(Secret::trim(url)).await?,
            Some(path) => open_given(path, purpose).await?,
            None => open_default(purpose).await?,
        };
        Ok(Opened {
            store: Some(store),
            key,
            old_keys,
        })
    }
}

impl Opened {
    pub fn attach<P: Platform>(&self, builder: ClientBuilder<P>) -> ClientBuilder<P> {
        let builder = self
            .store
            .iter()
            .cloned()
            .fold(builder, ClientBuilder::store);
        let builder = self
            .key
            .iter()
            .cloned()
            .fold(builder, ClientBuilder::store_key);
        self.old_keys
            .iter()
            .cloned()
            .fold(builder, ClientBuilder::old_store_key)
    }
}

/// Names the variable after a failure for want of the right key, as the library cannot.
pub fn advise(failure: &anyhow::Error) {
    if format!("{failure:#}").contains("the store key is ") {
        output::note(format!(
            "the key goes in {KEY}, and earlier ones in {OLD_KEYS}"
        ));
    }
}

pub fn require_key() -> Result<()> {
    let unset = || exit::usage(format!("set {KEY}; `openssl rand -hex 32` makes a key"));
    key()?.map(drop).ok_or_else(unset)
}

/// An empty one is refused: `KAIFANG_STORE_KEY="$UNSET"` must not store tokens in the clear.
fn key() -> Result<Option<StoreKey>> {
    env::var_os(KEY)
        .map(|text| parse_key(KEY, &text.to_string_lossy()))
        .transpose()
}

fn old_keys() -> Result<Vec<StoreKey>> {
    let list = env::var_os(OLD_KEYS).unwrap_or_default();
    let list = list.to_string_lossy();
    let keys = list
        .split([',', '，', ' ', '\n'])
        .filter(|key| !key.trim().is_empty());
    keys.map(|key| parse_key(OLD_KEYS, key)).collect()
}

fn parse_key(variable: &str, text: &str) -> Result<StoreKey> {
    let refuse = |why: kaifang::Error| exit::usage(format!("{variable}: {}", why.message()));
    text.parse().map_err(refuse)
}

async fn connect(url: &str) -> Result<Arc<dyn Store>> {
    let scheme = url.split([':', '+']).next().unwrap_or_default();
    Ok(match scheme.to_ascii_lowercase().as_str() {
        "postgres" | "postgresql" => Arc::new(PostgresStore::connect(url).await?),
        "mysql" | "mariadb" => Arc::new(MySqlStore::connect(url).await?),
        "redis" | "rediss" | "valkey" | "valkeys" | "unix" => {
            Arc::new(RedisStore::connect(url).await?)
        }
        _ => return Err(exit::usage(FORMS)),
    })
}

async fn open_given(path: &str, purpose: Purpose) -> Result<Arc<dyn Store>> {
    if !Path::new(path).exists() && is_meant_for_a_server(path) {
        return Err(exit::usage(FORMS));
    }
    Ok(match purpose {
        Purpose::ReadShops if is_absent(path.as_ref()) => {
            bail!(
                "the store {path} does not exist; check its name, or create it with `kaifang login`"
            )
        }
        Purpose::CountCalls if is_absent(path.as_ref()) => Arc::new(LazyFile::at(path.into())),
        _ => Arc::new(SqliteStore::open(path).await?),
    })
}

async fn open_default(purpose: Purpose) -> Result<Arc<dyn Store>> {
    let path = default_file()?;
    if purpose == Purpose::ReadShops && is_absent(&path) {
        output::note(format!(
            "no --store was given, and {} does not exist",
            path.display()
        ));
        // A seller's own app gets its tokens with no login, and then they need the folder.
        return Ok(Arc::new(LazyFile::in_a_new_folder(path)));
    }
    create_folder_of(&path)?;
    Ok(Arc::new(SqliteStore::open(path).await?))
}

fn create_folder_of(file: &Path) -> Result<()> {
    let folder = file.parent().unwrap_or(file);
    fs::create_dir_all(folder).with_context(|| format!("cannot create {}", folder.display()))
}

/// A file that cannot be looked at is not absent, and opening it says why.
fn is_absent(path: &Path) -> bool {
    matches!(path.try_exists(), Ok(false))
}

/// A mistyped URL, another driver's connection string, or a host and port.
fn is_meant_for_a_server(text: &str) -> bool {
    let text = text.to_lowercase().replace('：', ":");
    // The colon of a Windows drive does not count.
    let past_drive = text.split_once(":\\").map_or(&*text, |(_, rest)| rest);
    let after_colon = past_drive.split_once(':').map_or("", |(_, rest)| rest);
    after_colon.contains('@')
        || after_colon.parse::<u16>().is_ok()
        || ["://", "password=", "pwd="]
            .iter()
            .any(|sign| text.contains(sign))
}

/// A file that is an empty store until something is written to it.
struct LazyFile {
    path: PathBuf,
    creates_folder: bool,
    store: OnceCell<SqliteStore>,
}

impl LazyFile {
    fn at(path: PathBuf) -> Self {
        Self {
            path,
            creates_folder: false,
            store: OnceCell::new(),
        }
    }

    fn in_a_new_folder(path: PathBuf) -> Self {
        Self {
            creates_folder: true,
            ..Self::at(path)
        }
    }

    async fn created(&self) -> Result<&SqliteStore> {
        let create = async || {
            if self.creates_folder {
                create_folder_of(&self.path)?;
            }
            Ok(SqliteStore::open(&self.path).await?)
        };
        self.store.get_or_try_init(create).await
    }
}

impl Store for LazyFile {
    fn get<'a>(&'a self, space: &'a str, name: &'a str) -> StoreFuture<'a, Option<String>> {
        Box::pin(async move {
            if is_absent(&self.path) {
                return Ok(None);
            }
            self.created().await?.get(space, name).await
        })
    }

    fn swap<'a>(
        &'a self,
        space: &'a str,
        name: &'a str,
        old: Option<&'a str>,
        new: Option<&'a str>,
    ) -> StoreFuture<'a, bool> {
        Box::pin(async move { self.created().await?.swap(space, name, old, new).await })
    }

    fn list<'a>(&'a self, space: &'a str) -> StoreFuture<'a, Vec<(String, String)>> {
        Box::pin(async move {
            if is_absent(&self.path) {
                return Ok(Vec::new());
            }
            self.created().await?.list(space).await
        })
    }
}

fn default_file() -> Result<PathBuf> {
    let folder = data_folder::path();
    let folder = folder.ok_or_else(|| exit::usage("there is no home folder: pass --store"))?;
    Ok(folder.join("store.db"))
}
