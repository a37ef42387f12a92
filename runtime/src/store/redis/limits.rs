//! Rate limits and bans in Redis. They go by its clock, so workers' clocks do not matter.

use std::sync::LazyLock;
use std::time::Duration;

use redis::Script;

use super::RedisStore;
use crate::store::{HORIZON, Lane, SharedLimits, StoreFuture, Turn};

/// Each key holds when its lane is next free. The arguments are the horizon and the reach, and then
/// each lane's gap and whether it covers all. The answer is the fullest lane, or 0 if the turn is taken, and the wait.
static TAKE_TURN: LazyLock<Script> = LazyLock::new(|| {
    timed(
        r"local start, fullest, base = now, 1, now
          for i, key in ipairs(KEYS) do
            local free = tonumber(redis.call('GET', key) or 0)
            if free > start then start, fullest = free, i end
            if ARGV[2 * i + 2] == '1' then base = math.max(base, free) end
          end
          if start - base > tonumber(ARGV[1]) or start - now > tonumber(ARGV[2]) then return {fullest, start - now} end
          for i, key in ipairs(KEYS) do
            local free = start + ARGV[2 * i + 1]
            redis.call('SET', key, string.format('%.0f', free), 'PX', math.floor((free - now) / 1000) + 1000)
          end
          return {0, start - now}",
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

/// At most ten years, so that a time stays exact in Lua's floats.
fn micros(duration: Duration) -> u64 {
    u64::try_from(duration.as_micros())
        .unwrap_or(u64::MAX)
        .min(315_360_000_000_000)
}

impl SharedLimits for RedisStore {
    fn take_turn<'a>(
        &'a self,
        app: &'a str,
        lanes: &'a [Lane],
        reach: Duration,
    ) -> StoreFuture<'a, Turn> {
        Box::pin(async move {
            let mut script = TAKE_TURN.prepare_invoke();
            script.arg(micros(HORIZON)).arg(micros(reach));
            for lane in lanes {
                script
                    .key(self.limit_key(app, &format!("lane:{}", lane.key)))
                    .arg(micros(lane.gap))
                    .arg(u8::from(lane.covers_all));
            }
            let (fullest, wait): (usize, u64) =
                script.invoke_async(&mut self.connection.clone()).await?;
            let wait = Duration::from_micros(wait);
            Ok(match fullest.checked_sub(1) {
                None => Turn::TakenIn(wait),
                Some(lane) => Turn::NotBefore { wait, lane },
            })
        })
    }

    fn ban<'a>(&'a self, app: &'a str, key: &'a str, length: Duration) -> StoreFuture<'a, ()> {
        Box::pin(async move {
            let mut ban = BAN.key(self.limit_key(app, "bans"));
            Ok(ban
                .arg(key)
                .arg(micros(length))
                .invoke_async(&mut self.connection.clone())
                .await?)
        })
    }

    fn bans<'a>(&'a self, app: &'a str) -> StoreFuture<'a, Vec<(String, Duration)>> {
        Box::pin(async move {
            let script = BANS.key(self.limit_key(app, "bans"));
            let bans: Vec<(String, u64)> =
                script.invoke_async(&mut self.connection.clone()).await?;
            Ok(bans
                .into_iter()
                .map(|(key, left)| (key, Duration::from_micros(left)))
                .collect())
        })
    }
}
