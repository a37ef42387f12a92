//! A store in Redis, which also shares rate limits and bans.
//!
//! Each space is the hash `kaifang:{space}`.

mod address;
mod cluster;
mod link;
mod scripts;
mod sentinel;
mod server;
mod tls;

use std::collections::HashMap;
use std::fmt;
use std::time::Duration;

use redis::{FromRedisValue, RedisResult, cmd};

use self::address::Address;
use self::link::Link;
pub(crate) use self::scripts::eval_timed;
use self::scripts::{GET, SWAP, eval, is_forbidden, what_is_needed};
use super::url::ServerUrl;
use super::{Failure, Forbidden, Store, StoreFuture, WRONG_RECORD};
use crate::Error;

/// How many records one command lists, so that the server is never held up for long.
const PAGE: usize = 1_000;

/// How long connecting, or one command, may take.
const TIMEOUT: Duration = Duration::from_secs(2);

/// A store that many machines share: tokens, the daily budget, rate limits and bans.
///
/// It needs Redis 6.2 or later. Tokens are lost with whatever Redis loses, so run it with
/// `appendonly yes`, `appendfsync always` and no eviction. It reconnects, and follows a failover, by itself.
#[derive(Clone)]
pub struct RedisStore {
    connection: Link,
}

impl RedisStore {
    /// Connects to a URL.
    ///
    /// | to | URL |
    /// |---|---|
    /// | one server, or one address that fails over | `redis://:password@host:6379/0` |
    /// | the master that sentinels name | `redis+sentinel://:password@host:26379,host:26379/mymaster/0` |
    /// | a cluster | `redis+cluster://:password@host:6379,host:6379` |
    ///
    /// With the feature `redis-tls`, each may start with `rediss`, and `?ssl-ca=FILE` names the
    /// certificates to trust in place of the system's. Sentinels with a login of their own take
    /// `sentinel_username` and `sentinel_password`; without those, they are given the master's.
    /// The master's name defaults to `mymaster`.
    ///
    /// Any other parameter is refused, and so is a server or login that can never run the store's scripts.
    pub async fn connect(url: &str) -> Result<Self, Error> {
        let url = ServerUrl::split("Redis", url)?;
        let address = Address::parse(&url).map_err(|why| url.refusal(why))?;
        let connection = Link::connect(address)
            .await
            .map_err(|why| url.refusal(why))?;
        scripts::try_out(&connection)
            .await
            .map_err(|why| url.refusal(why))?;
        Ok(Self { connection })
    }

    /// Runs a script of the limits, and tells a refusal that will last from an outage.
    pub(crate) async fn run<T: FromRedisValue>(&self, script: &redis::Cmd) -> Result<T, Failure> {
        match script.query_async(&mut self.connection.clone()).await {
            Err(error) if is_forbidden(&error) => Err(Forbidden(what_is_needed(&error)).into()),
            answer => Ok(answer?),
        }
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

fn key(space: &str) -> String {
    format!("kaifang:{space}")
}

impl Store for RedisStore {
    fn get<'a>(&'a self, space: &'a str, name: &'a str) -> StoreFuture<'a, Option<String>> {
        Box::pin(async move {
            let (its_name, its_space, text): (String, String, _) =
                self.read(eval(GET, space).arg(name).arg(space)).await?;
            if its_name != name || its_space != space {
                return Err(WRONG_RECORD.into());
            }
            Ok(text)
        })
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
            let mut swap = eval(SWAP, space);
            Ok(swap
                .arg(name)
                .arg(old)
                .arg(new)
                .query_async(&mut self.connection.clone())
                .await?)
        })
    }

    fn list<'a>(&'a self, space: &'a str) -> StoreFuture<'a, Vec<(String, String)>> {
        Box::pin(async move {
            let key = key(space);
            let count = async || self.read::<usize>(cmd("HLEN").arg(&key)).await;
            let before = count().await?;
            if before <= PAGE {
                return Ok(self.read(cmd("HGETALL").arg(&key)).await?);
            }

            // A scan may give a record twice.
            let (mut records, mut cursor) = (HashMap::with_capacity(before), 0_u64);
            loop {
                let mut scan = cmd("HSCAN");
                scan.arg(&key).arg(cursor).arg("COUNT").arg(PAGE);
                let page: Vec<(String, String)>;
                (cursor, page) = self.read(&scan).await?;
                records.extend(page);
                if cursor == 0 {
                    break;
                }
            }
            // A cursor means something else to another server, so a failover midway skips records.
            if records.len() < before.min(count().await?) {
                return Err("Redis changed too much while it was being listed".into());
            }
            Ok(records.into_iter().collect())
        })
    }

    fn as_redis(&self) -> Option<&RedisStore> {
        Some(self)
    }
}

/// Shows no address, which may hold a password.
impl fmt::Debug for RedisStore {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("RedisStore").finish_non_exhaustive()
    }
}
