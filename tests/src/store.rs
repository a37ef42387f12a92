//! A store by its address, for tests that hand one to another process.

use std::sync::Arc;

use kaifang::Error;
use kaifang::store::{MySqlStore, PostgresStore, RedisStore, SqliteStore, Store};

/// Opens a server's URL or a SQLite file.
pub async fn open_store(address: &str) -> Result<Arc<dyn Store>, Error> {
    Ok(match address.split_once("://") {
        Some(("postgres", _)) => Arc::new(PostgresStore::connect(address).await?),
        Some(("mysql", _)) => Arc::new(MySqlStore::connect(address).await?),
        Some(_) => Arc::new(RedisStore::connect(address).await?),
        None => Arc::new(SqliteStore::open(address).await?),
    })
}
