//! Bans and rate limits that a store shares between machines.

use std::sync::Arc;
use std::time::Duration;

use tokio::sync::Mutex;
use tokio::time::Instant;

use super::permit::{Lane, Permit};
use crate::Error;
use crate::shared_state::lock;
use crate::store::{Records, StoreFuture};

/// How old the known bans may be. Asking on every call would put the store in every call's path.
const BANS_ARE_FRESH_FOR: Duration = Duration::from_millis(200);

/// How long to do without a store that failed, so that its timeouts do not slow every call.
const REST: Duration = Duration::from_secs(3);

/// A server that keeps one app's limits for all its machines. Only Redis is one.
pub(super) trait LimitServer: Send + Sync {
    /// Takes a permit in every lane or in none, and none that is further off than `reach`.
    fn take_permit<'a>(&'a self, lanes: &'a [Lane], reach: Duration) -> StoreFuture<'a, Permit>;
    fn ban<'a>(&'a self, key: &'a str, length: Duration) -> StoreFuture<'a, ()>;
    /// Each ban in force, and how long it has to run.
    fn bans(&self) -> StoreFuture<'_, Vec<(String, Duration)>>;
}

/// A server's limits, which fall silent while it is down and leave each process to its own.
pub(super) struct Shared {
    server: Arc<dyn LimitServer>,
    bans_stale_at: Mutex<Instant>,
    resting_until: std::sync::Mutex<Instant>,
}

impl Shared {
    #[cfg_attr(not(any(test, feature = "redis")), expect(dead_code))]
    pub(super) fn new(server: Arc<dyn LimitServer>) -> Self {
        Self {
            server,
            bans_stale_at: Mutex::new(Instant::now()),
            resting_until: std::sync::Mutex::new(Instant::now()),
        }
    }

    /// Fails if the store will never share this limit, which could then not be kept.
    pub(super) async fn take_permit(
        &self,
        lanes: &[Lane],
        reach: Duration,
    ) -> Result<Option<Permit>, Error> {
        self.ask(self.server.take_permit(lanes, reach)).await
    }

    /// A ban that cannot be shared costs each other worker one refused call, so it fails nothing.
    pub(super) async fn ban(&self, key: &str, length: Duration) {
        _ = self.ask(self.server.ban(key, length)).await;
    }

    /// Passes each ban to `note`, unless that was done a moment ago.
    pub(super) async fn fetch_bans(&self, mut note: impl FnMut(String, Duration)) {
        let mut stale_at = self.bans_stale_at.lock().await;
        if Instant::now() >= *stale_at {
            let bans = self.ask(self.server.bans()).await;
            for (key, left) in bans.ok().flatten().unwrap_or_default() {
                note(key, left);
            }
            *stale_at = Instant::now() + BANS_ARE_FRESH_FOR;
        }
    }

    /// `None` while the store is down.
    async fn ask<T>(&self, question: StoreFuture<'_, T>) -> Result<Option<T>, Error> {
        if Instant::now() < *lock(&self.resting_until) {
            return Ok(None);
        }
        match Records::bounded(question).await {
            Err(error) if error.retry_after().is_some() => {
                tracing::warn!(%error, "keeping to rate limits and bans in this process alone");
                *lock(&self.resting_until) = Instant::now() + REST;
                Ok(None)
            }
            answer => answer.map(Some),
        }
    }
}
