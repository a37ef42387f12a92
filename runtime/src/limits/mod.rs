//! What holds a call back before it is sent: bans, rate limits and the daily budget.

mod budget;
mod local;
pub(crate) mod pace;
mod permit;
mod queue;
mod rate;
#[cfg(feature = "redis")]
mod redis;
mod shared;
#[cfg(test)]
mod tests;
mod waiting;

use std::borrow::Cow;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex};
use std::time::Duration;

use tokio::time::{Instant, sleep, timeout_at};

use self::budget::Budget;
pub(crate) use self::budget::Charge;
use self::local::LocalLimits;
use self::pace::{AppPace, Bounds};
pub use self::rate::RateLimit;
use self::rate::Route;
use self::shared::Shared;
use crate::clock::{Clock, later};
use crate::platform::Ban;
use crate::shared_state::lock;
use crate::store::Records;
use crate::{Error, ErrorKind};

/// The longest that one reply holds back other calls. If the gateway means longer, it says so again.
const LONGEST_BAN: Duration = Duration::from_secs(3_600);

/// What this module needs of a client: on whose behalf a call is made.
pub(crate) trait Bearer: Sync {
    /// Tells shops apart in limits and bans. It is asked for only when one of them needs it.
    fn shop_key(&self) -> Cow<'_, str>;
}

pub(crate) struct Limits {
    rates: Vec<RateLimit>,
    budget: Option<Budget>,
    shared: Option<Shared>,
    local: Mutex<LocalLimits>,
    /// Spares the usual call the lock on `local`. Written under that lock.
    has_bans: AtomicBool,
    pub(crate) pace: Arc<AppPace>,
}

impl Limits {
    pub(crate) fn new(rates: Vec<RateLimit>, daily_budget: Option<u32>, records: Records) -> Self {
        #[cfg(feature = "redis")]
        let shared =
            redis::RedisLimits::beside(&records).map(|server| Shared::new(Arc::new(server)));
        #[cfg(not(feature = "redis"))]
        let shared = None;
        Self {
            rates,
            budget: daily_budget.map(|calls| Budget::new(calls, records)),
            shared,
            local: Mutex::default(),
            has_bans: AtomicBool::new(false),
            pace: AppPace::new(Bounds::default()),
        }
    }

    /// The same limits for another app, with nothing counted yet.
    pub(crate) fn alike(&self, records: Records) -> Self {
        let daily_budget = self.budget.as_ref().map(|budget| budget.calls);
        Self::new(self.rates.clone(), daily_budget, records).paced(self.pace.bounds)
    }

    pub(crate) fn paced(mut self, bounds: Bounds) -> Self {
        self.pace = AppPace::new(bounds);
        self
    }

    /// Whether these calls take from a budget or a rate limit that other calls may need.
    pub(crate) fn is_rationed(&self, method: &str, caller: &dyn Bearer) -> bool {
        self.budget.is_some()
            || !Route::new(&self.rates, method, &caller.shop_key())
                .lanes
                .is_empty()
    }

    /// Whether nothing could hold a call back.
    pub(crate) fn is_idle(&self) -> bool {
        self.rates.is_empty()
            && self.budget.is_none()
            && self.shared.is_none()
            && !self.has_bans.load(Ordering::Acquire)
    }

    /// Returns when an attempt may be sent, or fails as soon as that is known to be past the deadline.
    pub(crate) async fn admit(
        &self,
        method: &str,
        caller: &dyn Bearer,
        deadline: Instant,
        clock: &Clock,
    ) -> Result<Option<Charge>, Error> {
        let admitted = async {
            self.sit_out_bans(method, caller, deadline).await?;
            // A ban can begin while a call waits for its permit, and the permit is then gone.
            while self.wait_for_permit(method, caller, deadline).await?
                && self.sit_out_bans(method, caller, deadline).await?
            {}
            Ok(())
        };
        timeout_at(deadline, admitted).await.unwrap_or_else(|_| {
            let message = "the client's own limits left no room before the deadline";
            Err(Error::new(ErrorKind::RateLimited, message))
        })?;
        let Some(budget) = &self.budget else {
            return Ok(None);
        };
        let Ok(charge) = timeout_at(deadline, budget.spend(clock)).await else {
            let message = "it did not count the call against the budget before the deadline";
            return Err(Error::new(ErrorKind::Store, message));
        };
        charge.map(Some)
    }

    /// Gives back to the budget an attempt that never left.
    pub(crate) async fn refund(&self, charge: Charge) {
        if let Some(budget) = &self.budget {
            budget.refund(charge).await;
        }
    }

    /// Holds back, for `length`, the calls that a gateway's ban covers.
    pub(crate) async fn ban(&self, ban: Ban, method: &str, caller: &dyn Bearer, length: Duration) {
        let (key, length) = (ban_key(ban, method, caller), length.min(LONGEST_BAN));
        self.note_ban(key.clone(), length);
        if let Some(shared) = &self.shared {
            shared.ban(&key, length).await;
        }
    }

    fn note_ban(&self, key: String, length: Duration) {
        let mut local = lock(&self.local);
        local.ban(key, later(Instant::now(), length));
        self.has_bans.store(true, Ordering::Release);
    }

    fn ban_left(&self, method: &str, caller: &dyn Bearer) -> Option<Duration> {
        if !self.has_bans.load(Ordering::Acquire) {
            return None;
        }
        let keys = [Ban::App, Ban::Method, Ban::Shop].map(|ban| ban_key(ban, method, caller));
        let mut local = lock(&self.local);
        let left = local.ban_left(&keys, Instant::now());
        self.has_bans.store(local.has_bans(), Ordering::Release);
        left
    }

    /// Says whether there was a ban to sit out.
    async fn sit_out_bans(
        &self,
        method: &str,
        caller: &dyn Bearer,
        deadline: Instant,
    ) -> Result<bool, Error> {
        let mut waited = false;
        loop {
            if let Some(shared) = &self.shared {
                shared
                    .fetch_bans(|key, left| self.note_ban(key, left))
                    .await;
            }
            let Some(left) = self.ban_left(method, caller) else {
                return Ok(waited);
            };
            check_wait(left, deadline, "the gateway has banned these calls for now")?;
            sleep(left).await;
            waited = true;
        }
    }

    /// Says whether any rate limit covers the call.
    async fn wait_for_permit(
        &self,
        method: &str,
        caller: &dyn Bearer,
        deadline: Instant,
    ) -> Result<bool, Error> {
        if self.rates.is_empty() {
            return Ok(false);
        }
        let route = Route::new(&self.rates, method, &caller.shop_key());
        if route.lanes.is_empty() {
            return Ok(false);
        }
        self.take_permit(&route, deadline).await?;
        Ok(true)
    }
}

fn ban_key(ban: Ban, method: &str, caller: &dyn Bearer) -> String {
    match ban {
        Ban::App => "app".to_owned(),
        Ban::Method => format!("method:{method}"),
        Ban::Shop => format!("shop:{}", caller.shop_key()),
    }
}

fn check_wait(wait: Duration, deadline: Instant, cause: &str) -> Result<(), Error> {
    if later(Instant::now(), wait) >= deadline {
        return Err(Error::new(ErrorKind::RateLimited, cause).with_retry_after(wait));
    }
    Ok(())
}
