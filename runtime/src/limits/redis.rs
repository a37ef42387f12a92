//! Rate limits and bans in Redis. They go by its clock, so workers' clocks do not matter. All times
//! in the scripts are microseconds.

use std::time::Duration;

use super::LONGEST_BAN;
use super::permit::{HORIZON, Lane, Permit};
use super::shared::LimitServer;
use crate::store::{Records, RedisStore, StoreFuture, eval_timed};

/// The set holds when each lane is next free. The arguments are the horizon and the reach, and then
/// each lane's name, its gap and whether it covers all. The answer is the fullest lane, or 0 if the
/// permit is taken, and the wait.
const TAKE_PERMIT: &str = "
local start, fullest, base = now, 1, now
for i = 3, #ARGV, 3 do
  local free = tonumber(redis.call('ZSCORE', KEYS[1], ARGV[i]) or 0)
  if free > start then start, fullest = free, i / 3 end
  if ARGV[i + 2] == '1' then base = math.max(base, free) end
end
if start - base > tonumber(ARGV[1]) or start - now > tonumber(ARGV[2]) then return {fullest, start - now} end
for i = 3, #ARGV, 3 do redis.call('ZADD', KEYS[1], start + ARGV[i + 1], ARGV[i]) end
return {0, start - now}";

/// The arguments are a ban and its length.
const BAN: &str = "
redis.call('ZADD', KEYS[1], 'GT', now + ARGV[2], ARGV[1])";

/// The argument is the longest ban to believe.
const BANS: &str = "
redis.call('ZREMRANGEBYSCORE', KEYS[1], now + ARGV[1] + 1, '+inf')
local bans, ends = {}, redis.call('ZRANGEBYSCORE', KEYS[1], now, '+inf', 'WITHSCORES')
for i = 1, #ends, 2 do bans[#bans + 1] = {ends[i], ends[i + 1] - now} end
return bans";

pub(super) struct RedisLimits {
    store: RedisStore,
    rates: String,
    bans: String,
}

impl RedisLimits {
    /// `None` if the records are in another kind of store.
    pub(super) fn beside(records: &Records) -> Option<Self> {
        let app = records.app();
        Some(Self {
            store: records.redis()?.clone(),
            rates: format!("{app}:rates"),
            bans: format!("{app}:bans"),
        })
    }
}

/// At most ten years, so that a time stays exact in Lua's floats.
fn micros(duration: Duration) -> u64 {
    u64::try_from(duration.as_micros())
        .unwrap_or(u64::MAX)
        .min(315_360_000_000_000)
}

impl LimitServer for RedisLimits {
    fn take_permit<'a>(&'a self, lanes: &'a [Lane], reach: Duration) -> StoreFuture<'a, Permit> {
        Box::pin(async move {
            let mut script = eval_timed(TAKE_PERMIT, &self.rates);
            script.arg(micros(HORIZON)).arg(micros(reach));
            for lane in lanes {
                script
                    .arg(&lane.key)
                    .arg(micros(lane.gap))
                    .arg(u8::from(lane.covers_all));
            }
            let (fullest, wait): (usize, u64) = self.store.run(&script).await?;
            let wait = Duration::from_micros(wait);
            Ok(match fullest.checked_sub(1) {
                None => Permit::StartsIn(wait),
                Some(lane) => Permit::NotBefore { wait, lane },
            })
        })
    }

    fn ban<'a>(&'a self, key: &'a str, length: Duration) -> StoreFuture<'a, ()> {
        Box::pin(async move {
            let mut script = eval_timed(BAN, &self.bans);
            self.store.run(script.arg(key).arg(micros(length))).await
        })
    }

    fn bans(&self) -> StoreFuture<'_, Vec<(String, Duration)>> {
        Box::pin(async move {
            let mut script = eval_timed(BANS, &self.bans);
            let bans: Vec<(String, u64)> = self.store.run(script.arg(micros(LONGEST_BAN))).await?;
            Ok(bans
                .into_iter()
                .map(|(key, left)| (key, Duration::from_micros(left)))
                .collect())
        })
    }
}
