//! Rate limits and bans in Redis. They go by its clock, so workers' clocks do not matter.

use std::time::Duration;

use redis::{Cmd, FromRedisValue};

use super::scripts::{BAN, BANS, TAKE_TURN, eval, is_forbidden, what_is_needed};
use super::{RedisStore, key};
use crate::store::{
    Failure, Forbidden, HORIZON, LONGEST_BAN, Lane, SharedLimits, StoreFuture, Turn,
};

/// At most ten years, so that a time stays exact in Lua's floats.
fn micros(duration: Duration) -> u64 {
    u64::try_from(duration.as_micros())
        .unwrap_or(u64::MAX)
        .min(315_360_000_000_000)
}

impl RedisStore {
    async fn run<T: FromRedisValue>(&self, script: &Cmd) -> Result<T, Failure> {
        match script.query_async(&mut self.connection.clone()).await {
            Err(error) if is_forbidden(&error) => Err(Forbidden(what_is_needed(&error)).into()),
            answer => Ok(answer?),
        }
    }
}

impl SharedLimits for RedisStore {
    fn take_turn<'a>(
        &'a self,
        app: &'a str,
        lanes: &'a [Lane],
        reach: Duration,
    ) -> StoreFuture<'a, Turn> {
        Box::pin(async move {
            let mut script = eval(TAKE_TURN, &key(&format!("{app}:rates")));
            script.arg(micros(HORIZON)).arg(micros(reach));
            for lane in lanes {
                script
                    .arg(&lane.key)
                    .arg(micros(lane.gap))
                    .arg(u8::from(lane.covers_all));
            }
            let (fullest, wait): (usize, u64) = self.run(&script).await?;
            let wait = Duration::from_micros(wait);
            Ok(match fullest.checked_sub(1) {
                None => Turn::TakenIn(wait),
                Some(lane) => Turn::NotBefore { wait, lane },
            })
        })
    }

    fn ban<'a>(&'a self, app: &'a str, ban: &'a str, length: Duration) -> StoreFuture<'a, ()> {
        Box::pin(async move {
            let mut script = eval(BAN, &key(&format!("{app}:bans")));
            self.run(script.arg(ban).arg(micros(length))).await
        })
    }

    fn bans<'a>(&'a self, app: &'a str) -> StoreFuture<'a, Vec<(String, Duration)>> {
        Box::pin(async move {
            let mut script = eval(BANS, &key(&format!("{app}:bans")));
            let bans: Vec<(String, u64)> = self.run(script.arg(micros(LONGEST_BAN))).await?;
            Ok(bans
                .into_iter()
                .map(|(ban, left)| (ban, Duration::from_micros(left)))
                .collect())
        })
    }
}
