//! `--store`: where shops' tokens and the count of the day's calls are kept.

use std::{env, fs, path::PathBuf, sync::Arc};

use anyhow::{Context, Result};
use clap::Args;
use kaifang::{
    ClientBuilder, Platform,
    store::{RedisStore, SqliteStore, Store},
};

use crate::exit;

#[derive(Debug, Args)]
pub struct StoreOption {
    /// A SQLite file or a redis:// URL, for shops' tokens and the count of the day's calls
    /// [default for tokens: kaifang/store.db in your data folder]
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
pub struct Opened(Option<Arc<dyn Store>>);

impl StoreOption {
    pub fn is_given(&self) -> bool {
        self.store.is_some()
    }

    pub async fn open(&self, purpose: Purpose) -> Result<Opened> {
        let store: Arc<dyn Store> = match self.store.as_deref().filter(|store| !store.is_empty()) {
            Some(url) if url.starts_with("sqlite:") => {
                return Err(exit::usage("--store takes a SQLite file's path, not a URL"));
            }
            Some(url) if url.contains("://") => Arc::new(RedisStore::connect(url).await?),
            Some(path) => Arc::new(SqliteStore::open(path).await?),
            None if purpose == Purpose::CountCalls => return Ok(Opened(None)),
            None => Arc::new(SqliteStore::open(default_file()?).await?),
        };
        Ok(Opened(Some(store)))
    }
}

impl Opened {
    pub fn attach<P: Platform>(&self, builder: ClientBuilder<P>) -> ClientBuilder<P> {
        match &self.0 {
            Some(store) => builder.store(Arc::clone(store)),
            None => builder,
        }
    }
}

fn default_file() -> Result<PathBuf> {
    let mut named = ["XDG_DATA_HOME", "LOCALAPPDATA"]
        .into_iter()
        .filter_map(env::var_os);
    let data = named.find(|folder| !folder.is_empty()).map(PathBuf::from);
    let data = data.or_else(|| Some(env::home_dir()?.join(".local/share")));
    let folder = data.ok_or_else(|| exit::usage("there is no home folder: pass --store"))?;
    let folder = folder.join("kaifang");
    fs::create_dir_all(&folder).with_context(|| format!("cannot create {}", folder.display()))?;
    Ok(folder.join("store.db"))
}
