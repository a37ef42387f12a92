//! The gateway's time, as far as a client knows it.

use std::sync::atomic::{AtomicI64, Ordering};
use std::time::{Duration, SystemTime};

use http::HeaderMap;
use http::header::DATE;
use tokio::time::Instant;

use crate::Timestamp;

/// This host's clock, plus the difference that a refused timestamp revealed.
#[derive(Debug, Default)]
pub(crate) struct Clock {
    offset_millis: AtomicI64,
}

impl Clock {
    pub(crate) fn now(&self) -> Timestamp {
        let host = Timestamp::now();
        match self.offset_millis.load(Ordering::Relaxed) {
            0 => host,
            offset => Timestamp::from_unix_millis(host.unix_millis() + offset).unwrap_or(host),
        }
    }

    /// Takes the time from a reply's `Date` header, and says whether it had one.
    pub(super) fn correct(&self, headers: &HeaderMap) -> bool {
        let Some(gateway) = date(headers) else {
            return false;
        };
        let offset = Timestamp::from(gateway).unix_millis() - Timestamp::now().unix_millis();
        self.offset_millis.store(offset, Ordering::Relaxed);
        true
    }
}

pub(crate) fn date(headers: &HeaderMap) -> Option<SystemTime> {
    httpdate::parse_http_date(headers.get(DATE)?.to_str().ok()?).ok()
}

/// `start + wait`, where users and gateways may state a wait too long for the clock to count.
pub(crate) fn later(start: Instant, wait: Duration) -> Instant {
    const TEN_YEARS: Duration = Duration::from_secs(10 * 365 * 86_400);
    start + wait.min(TEN_YEARS)
}
