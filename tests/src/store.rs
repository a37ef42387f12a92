//! A store by its address, for tests that hand one to another process.

use std::sync::Arc;

use kaifang::Error;
use kaifang::store::{RedisStore, SqliteStore, Store};

/// Opens a `redis://` URL or a SQLite file.
pub async fn open_store(address: &str) -> Result<Arc<dyn Store>, Error> {
    Ok(if address.starts_with("redis://") {
        Arc::new(RedisStore::connect(address).await?)
    } else {
        Arc::new(SqliteStore::open(address).await?)
    })
}
