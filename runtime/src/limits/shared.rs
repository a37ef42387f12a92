//! Bans and rate limits that a store shares between machines.

use std::time::Duration;

use tokio::sync::Mutex;
use tokio::time::Instant;

use crate::Error;
use crate::shared_state::lock;
use crate::store::{Lane, Records, SharedLimits, StoreFuture, Turn};

/// How old the known bans may be. Asking on every call would put the store in every call's path.
const BANS_ARE_FRESH_FOR: Duration = Duration::from_millis(200);

/// How long to do without a store that failed, so that its timeouts do not slow every call.
const REST: Duration = Duration::from_secs(3);

/// A store's shared limits, which fall silent while it is down and leave each process to its own.
pub(super) struct Shared {
    records: Records,
    bans_stale_at: Mutex<Instant>,
    resting_until: std::sync::Mutex<Instant>,
}

impl Shared {
    pub(super) fn new(records: Records) -> Option<Self> {
        records.shared_limits()?;
        Some(Self {
            records,
            bans_stale_at: Mutex::new(Instant::now()),
            resting_until: std::sync::Mutex::new(Instant::now()),
        })
    }

    pub(super) async fn take_turn(&self, lanes: &[Lane], reach: Duration) -> Option<Turn> {
        self.ask(|limits, app| limits.take_turn(app, lanes, reach))
            .await
    }

    pub(super) async fn ban(&self, key: &str, length: Duration) {
        self.ask(|limits, app| limits.ban(app, key, length)).await;
    }

    /// Passes each ban to `note`, unless that was done a moment ago.
    pub(super) async fn fetch_bans(&self, mut note: impl FnMut(String, Duration)) {
        let mut stale_at = self.bans_stale_at.lock().await;
        if Instant::now() >= *stale_at {
            for (key, left) in self.ask(SharedLimits::bans).await.unwrap_or_default() {
                note(key, left);
            }
            *stale_at = Instant::now() + BANS_ARE_FRESH_FOR;
        }
    }

    async fn ask<'a, T>(
        &'a self,
        question: impl FnOnce(&'a (dyn SharedLimits + 'static), &'a str) -> StoreFuture<'a, T>,
    ) -> Option<T> {
        if Instant::now() < *lock(&self.resting_until) {
            return None;
        }
        let answer = question(self.records.shared_limits()?, self.records.app());
        let rest = |error: &Error| {
            tracing::warn!(%error, "keeping to rate limits and bans in this process alone");
            *lock(&self.resting_until) = Instant::now() + REST;
        };
        Records::bounded(answer).await.inspect_err(rest).ok()
    }
}
