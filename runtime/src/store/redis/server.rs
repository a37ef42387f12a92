//! Reaching one server by its address.

use redis::aio::MultiplexedConnection;
use redis::{AsyncConnectionConfig, ConnectionInfo, RedisResult, cmd};

use super::TIMEOUT;

pub(super) async fn connect(server: &ConnectionInfo) -> RedisResult<MultiplexedConnection> {
    let config = AsyncConnectionConfig::new()
        .set_connection_timeout(Some(TIMEOUT))
        .set_response_timeout(Some(TIMEOUT));
    let client = redis::Client::open(server.clone())?;
    client
        .get_multiplexed_async_connection_with_config(&config)
        .await
}

/// A write that changes nothing. Unlike `ROLE`, it passes through proxies and needs no special right.
pub(super) async fn try_writing(connection: &mut MultiplexedConnection) -> RedisResult<()> {
    cmd("PERSIST")
        .arg("kaifang:probe")
        .exec_async(connection)
        .await
}
