//! The day's count of calls, kept in the store.

use std::time::Duration;

use serde::{Deserialize, Serialize};
use tokio::sync::Mutex;

use crate::clock::Clock;
use crate::store::{Place, Records, Space};
use crate::{Error, ErrorKind};

const DAY: i64 = 86_400_000;
const GMT8: i64 = 8 * 3_600_000;
const PLACE: Place<'static> = Place::new(Space::Budget, "daily");

pub(super) struct Budget {
    pub(super) calls: u32,
    records: Records,
    /// Tasks go one at a time here, so that only processes compete for the record.
    one_at_a_time: Mutex<()>,
}

/// One attempt, counted against this day.
pub(crate) struct Charge {
    day: i64,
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
            one_at_a_time: Mutex::new(()),
        }
    }

    /// Counts an attempt before it is sent, so that no crash can leave one uncounted.
    pub(super) async fn spend(&self, clock: &Clock) -> Result<Charge, Error> {
        let _alone = self.one_at_a_time.lock().await;
        let local_millis = || clock.now().unix_millis() + GMT8;
        let counted = self.records.update(PLACE, |stored: Option<Count>| {
            let today = local_millis().div_euclid(DAY);
            // Around midnight, a worker whose clock is behind must not bring yesterday back.
            let current = stored.filter(|count| (today..=today + 1).contains(&count.day));
            let Count { day, spent } = current.unwrap_or(Count {
                day: today,
                spent: 0,
            });
            (spent < self.calls).then(|| Count {
                day,
                spent: spent + 1,
            })
        });
        if let Some(Count { day, .. }) = counted.await? {
            return Ok(Charge { day });
        }
        let until_midnight = DAY - local_millis().rem_euclid(DAY);
        let message = format!(
            "the daily budget of {} calls is spent until midnight in GMT+8",
            self.calls
        );
        Err(Error::new(ErrorKind::QuotaExhausted, message)
            .with_retry_after(Duration::from_millis(until_midnight.unsigned_abs())))
    }

    /// Gives back an attempt that never left. If the store fails, the count errs on the safe side.
    pub(super) async fn refund(&self, Charge { day }: Charge) {
        let _alone = self.one_at_a_time.lock().await;
        let refunded = |stored: Option<Count>| {
            let spent = stored
                .filter(|count| count.day == day)?
                .spent
                .checked_sub(1)?;
            Some(Count { day, spent })
        };
        _ = self.records.update(PLACE, refunded).await;
    }
}
