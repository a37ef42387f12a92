//! A store in Redis, which also shares rate limits and bans.
//!
//! Each space is the hash `kaifang:{space}`. Limits go by Redis's clock, so workers' clocks do not matter.

use std::fmt;
use std::sync::LazyLock;
use std::time::Duration;

use redis::aio::{ConnectionManager, ConnectionManagerConfig};
use redis::{FromRedisValue, RedisError, RedisResult, Script, cmd};

use super::{HORIZON, Lane, SharedLimits, Turn};
use super::{Store, StoreFuture};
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

/// Each key holds when its lane is next free. The arguments are each lane's gap, then the horizon.
static TAKE_TURN: LazyLock<Script> = LazyLock::new(|| {
    timed(
        r"local start = now
          for _, key in ipairs(KEYS) do start = math.max(start, tonumber(redis.call('GET', key) or 0)) end
          if start - now > tonumber(ARGV[#ARGV]) then return {0, start - now} end
          for i, key in ipairs(KEYS) do
            local free = start + ARGV[i]
            redis.call('SET', key, string.format('%.0f', free), 'PX', math.floor((free - now) / 1000) + 1000)
          end
          return {1, start - now}",
    )
});

/// The key is a sorted set of bans by their end. The arguments are a ban and its length.
static BAN: LazyLock<Script> = LazyLock::new(|| {
    timed(
        r"redis.call('ZREMRANGEBYSCORE', KEYS[1], 0, now)
          redis.call('ZADD', KEYS[1], 'GT', now + ARGV[2], ARGV[1])",
    )
});

static BANS: LazyLock<Script> = LazyLock::new(|| {
    timed(
        r"local bans, ends = {}, redis.call('ZRANGEBYSCORE', KEYS[1], now, '+inf', 'WITHSCORES')
          for i = 1, #ends, 2 do bans[#bans + 1] = {ends[i], ends[i + 1] - now} end
          return bans",
    )
});

/// A script in which `now` is the time in microseconds, the unit of all its arguments.
fn timed(body: &str) -> Script {
    Script::new(&format!(
        "local time = redis.call('TIME')\nlocal now = time[1] * 1000000 + time[2]\n{body}"
    ))
}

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

/// At most ten years, so that a time stays exact in Lua's floats.
fn micros(duration: Duration) -> u64 {
    u64::try_from(duration.as_micros())
        .unwrap_or(u64::MAX)
        .min(315_360_000_000_000)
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

impl SharedLimits for RedisStore {
    fn take_turn<'a>(&'a self, app: &'a str, lanes: &'a [Lane]) -> StoreFuture<'a, Turn> {
        Box::pin(async move {
            let mut script = TAKE_TURN.prepare_invoke();
            for lane in lanes {
                script
                    .key(format!("kaifang:{app}:lane:{}", lane.key))
                    .arg(micros(lane.gap));
            }
            let (is_taken, wait) = script
                .arg(micros(HORIZON))
                .invoke_async(&mut self.connection.clone())
                .await?;
            let wait = Duration::from_micros(wait);
            Ok(if is_taken {
                Turn::TakenIn(wait)
            } else {
                Turn::NotBefore(wait)
            })
        })
    }

    fn ban<'a>(&'a self, app: &'a str, key: &'a str, length: Duration) -> StoreFuture<'a, ()> {
        Box::pin(async move {
            let mut ban = BAN.key(format!("kaifang:{app}:bans"));
            Ok(ban
                .arg(key)
                .arg(micros(length))
                .invoke_async(&mut self.connection.clone())
                .await?)
        })
    }

    fn bans<'a>(&'a self, app: &'a str) -> StoreFuture<'a, Vec<(String, Duration)>> {
        Box::pin(async move {
            let script = BANS.key(format!("kaifang:{app}:bans"));
            let bans: Vec<(String, u64)> =
                script.invoke_async(&mut self.connection.clone()).await?;
            Ok(bans
                .into_iter()
                .map(|(key, left)| (key, Duration::from_micros(left)))
                .collect())
        })
    }
}

/// Shows no address, which may hold a password.
impl fmt::Debug for RedisStore {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("RedisStore").finish_non_exhaustive()
    }
}
