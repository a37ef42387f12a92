//! A store in Redis, which also shares rate limits and bans.
//!
//! Each space is the hash `kaifang:{space}`.

mod limits;

use std::fmt;
use std::sync::LazyLock;
use std::time::Duration;

use redis::aio::{ConnectionManager, ConnectionManagerConfig};
use redis::{FromRedisValue, RedisError, RedisResult, Script, cmd};

use super::{SharedLimits, Store, StoreFuture};
use crate::{Error, ErrorKind};

/// How long connecting, or one command, may take.
const TIMEOUT: Duration = Duration::from_secs(2);

/// The arguments are the name, and the old and new texts, each behind `=` or else empty for none.
static SWAP: LazyLock<Script> = LazyLock::new(|| {
    Script::new(
        r"local text = redis.call('HGET', KEYS[1], ARGV[1])
          if (text and '=' .. text or '') ~= ARGV[2] then return 0 end
          if ARGV[3] == '' then redis.call('HDEL', KEYS[1], ARGV[1])
          else redis.call('HSET', KEYS[1], ARGV[1], ARGV[3]:sub(2)) end
          return 1",
    )
});

/// A store that many machines share: tokens, the daily budget, rate limits and bans.
///
/// It needs one Redis server of version 6.2 or later, not a cluster. Tokens are lost with whatever
/// Redis loses, so run it with `appendonly yes`, `appendfsync always` and no eviction. It
/// reconnects by itself.
#[derive(Clone)]
pub struct RedisStore {
    connection: ConnectionManager,
}

impl RedisStore {
    /// Connects to a URL such as `redis://:password@host:6379/0`.
    pub async fn connect(url: &str) -> Result<Self, Error> {
        // The URL is in no error, as it may hold a password.
        let refuse = |error: RedisError| {
            Error::new(
                ErrorKind::Store,
                format!("cannot connect to Redis: {error}"),
            )
        };
        // Callers do the retrying, and know their deadlines.
        let config = ConnectionManagerConfig::new()
            .set_number_of_retries(0)
            .set_connection_timeout(Some(TIMEOUT))
            .set_response_timeout(Some(TIMEOUT));
        let client = redis::Client::open(url.trim()).map_err(refuse)?;
        let connection = ConnectionManager::new_with_config(client, config)
            .await
            .map_err(refuse)?;
        Ok(Self { connection })
    }

    /// The key of one of an app's lanes, or of its bans.
    #[expect(clippy::unused_self, reason = "one server has one way to name them")]
    fn limit_key(&self, app: &str, rest: &str) -> String {
        format!("kaifang:{app}:{rest}")
    }

    /// Reads, twice if need be: the first command after a restart of Redis only finds the old connection gone.
    async fn read<T: FromRedisValue>(&self, command: &redis::Cmd) -> RedisResult<T> {
        match command.query_async(&mut self.connection.clone()).await {
            Err(error) if error.is_io_error() && !error.is_timeout() => {
                command.query_async(&mut self.connection.clone()).await
            }
            result => result,
        }
    }
}

fn hash(space: &str) -> String {
    format!("kaifang:{space}")
}

impl Store for RedisStore {
    fn get<'a>(&'a self, space: &'a str, name: &'a str) -> StoreFuture<'a, Option<String>> {
        Box::pin(async move { Ok(self.read(cmd("HGET").arg(hash(space)).arg(name)).await?) })
    }

    fn swap<'a>(
        &'a self,
        space: &'a str,
        name: &'a str,
        old: Option<&'a str>,
        new: Option<&'a str>,
    ) -> StoreFuture<'a, bool> {
        Box::pin(async move {
            let [old, new] =
                [old, new].map(|text| text.map(|text| format!("={text}")).unwrap_or_default());
            let mut swap = SWAP.key(hash(space));
            Ok(swap
                .arg(name)
                .arg(old)
                .arg(new)
                .invoke_async(&mut self.connection.clone())
                .await?)
        })
    }

    fn list<'a>(&'a self, space: &'a str) -> StoreFuture<'a, Vec<(String, String)>> {
        Box::pin(async move { Ok(self.read(cmd("HGETALL").arg(hash(space))).await?) })
    }

    fn shared_limits(&self) -> Option<&(dyn SharedLimits + 'static)> {
        Some(self)
    }
}

/// Shows no address, which may hold a password.
impl fmt::Debug for RedisStore {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("RedisStore").finish_non_exhaustive()
    }
}
