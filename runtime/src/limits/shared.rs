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

    /// Fails if the store will never share this limit, which could then not be kept.
    pub(super) async fn take_turn(
        &self,
        lanes: &[Lane],
        reach: Duration,
    ) -> Result<Option<Turn>, Error> {
        self.ask(|limits, app| limits.take_turn(app, lanes, reach))
            .await
    }

    /// A ban that cannot be shared costs each other worker one refused call, so it fails nothing.
    pub(super) async fn ban(&self, key: &str, length: Duration) {
        _ = self.ask(|limits, app| limits.ban(app, key, length)).await;
    }

    /// Passes each ban to `note`, unless that was done a moment ago.
    pub(super) async fn fetch_bans(&self, mut note: impl FnMut(String, Duration)) {
        let mut stale_at = self.bans_stale_at.lock().await;
        if Instant::now() >= *stale_at {
            let bans = self.ask(SharedLimits::bans).await;
            for (key, left) in bans.ok().flatten().unwrap_or_default() {
                note(key, left);
            }
            *stale_at = Instant::now() + BANS_ARE_FRESH_FOR;
        }
    }

    /// `None` while the store is down.
    async fn ask<'a, T>(
        &'a self,
        question: impl FnOnce(&'a (dyn SharedLimits + 'static), &'a str) -> StoreFuture<'a, T>,
    ) -> Result<Option<T>, Error> {
        let is_resting = Instant::now() < *lock(&self.resting_until);
        let Some(limits) = self.records.shared_limits().filter(|_| !is_resting) else {
            return Ok(None);
        };
        match Records::bounded(question(limits, self.records.app())).await {
            Err(error) if error.retry_after().is_some() => {
                tracing::warn!(%error, "keeping to rate limits and bans in this process alone");
                *lock(&self.resting_until) = Instant::now() + REST;
                Ok(None)
            }
            answer => answer.map(Some),
        }
    }
}
