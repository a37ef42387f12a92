//! The day's count of calls, kept in the store.

use std::time::Duration;

use serde::{Deserialize, Serialize};
use tokio::sync::Mutex;

use crate::store::{Place, Records, Space};
use crate::{Error, ErrorKind, Timestamp};

const DAY: i64 = 86_400_000;
const GMT8: i64 = 8 * 3_600_000;
const PLACE: Place<'static> = Place::new(Space::Budget, "daily");

pub(super) struct Budget {
    calls: u32,
    records: Records,
    /// Tasks take turns here, so that only processes compete for the record.
    turn: Mutex<()>,
}

#[derive(Serialize, Deserialize)]
struct Count {
    /// Days since 1970-01-01 in GMT+8.
    day: i64,
    spent: u32,
}

impl Budget {
    pub(super) fn new(calls: u32, records: Records) -> Self {
        Self {
            calls,
            records,
            turn: Mutex::new(()),
        }
    }

    /// Counts an attempt before it is sent, so that no crash can leave one uncounted.
    pub(super) async fn spend(&self, now: Timestamp) -> Result<(), Error> {
        let calls = self.calls;
        if self
            .change(now, |spent| (spent < calls).then(|| spent + 1))
            .await?
        {
            return Ok(());
        }
        let until_midnight = DAY - (now.unix_millis() + GMT8).rem_euclid(DAY);
        let message = format!("the daily budget of {calls} calls is spent until midnight in GMT+8");
        Err(Error::new(ErrorKind::QuotaExhausted, message)
            .with_retry_after(Duration::from_millis(until_midnight.unsigned_abs())))
    }

    /// Gives back an attempt that never left.
    pub(super) async fn refund(&self, now: Timestamp) {
        // If the store fails, the count errs on the safe side.
        _ = self.change(now, |spent| spent.checked_sub(1)).await;
    }

    async fn change(
        &self,
        now: Timestamp,
        step: impl Fn(u32) -> Option<u32>,
    ) -> Result<bool, Error> {
        let today = (now.unix_millis() + GMT8).div_euclid(DAY);
        let _turn = self.turn.lock().await;
        let changed = self.records.update(PLACE, |stored: Option<Count>| {
            // Around midnight, a worker whose clock is behind must not bring yesterday back.
            let current = stored.filter(|count| (today..=today + 1).contains(&count.day));
            let Count { day, spent } = current.unwrap_or(Count {
                day: today,
                spent: 0,
            });
            Some(Count {
                day,
                spent: step(spent)?,
            })
        });
        Ok(changed.await?.is_some())
    }
}
