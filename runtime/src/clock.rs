//! The gateway's time, as far as a client knows it.

use std::sync::atomic::{AtomicI64, Ordering};
use std::time::{Duration, SystemTime};

use http::HeaderMap;
use http::header::DATE;
use tokio::time::Instant;

use crate::Timestamp;

/// A `Date` is in whole seconds and takes time to arrive, so a smaller difference proves nothing.
const TOLERANCE_MILLIS: u64 = 5_000;

/// A lead lapses, or one wild `Date` could stop an order reader from ever making another call.
const LEAD_LIFETIME_MILLIS: u64 = 3_600_000;

/// This host's clock, and what replies have revealed about it.
///
/// A reply that succeeds may carry a relay's `Date` and not the gateway's. So it never changes a
/// signing time that works, and it only ever sets the present back: taking the present for earlier
/// than it is delays orders, where taking it for later skips them.
#[derive(Debug, Default)]
pub(crate) struct Clock {
    /// What a refused timestamp showed must be added to the host's clock.
    offset_millis: AtomicI64,
    /// How far the signing time ran ahead of the latest successful reply.
    lead_millis: AtomicI64,
    /// The signing time of that reply's request.
    lead_seen_at: AtomicI64,
}

impl Clock {
    pub(crate) fn signing_time(&self) -> Timestamp {
        shifted(Timestamp::now(), self.offset_millis.load(Ordering::Relaxed))
    }

    pub(crate) fn now(&self) -> Timestamp {
        let time = self.signing_time();
        let seen_at = self.lead_seen_at.load(Ordering::Relaxed);
        if time.unix_millis().abs_diff(seen_at) > LEAD_LIFETIME_MILLIS {
            return time;
        }
        shifted(time, -self.lead_millis.load(Ordering::Relaxed))
    }

    /// Takes the time from a refusal's `Date` header, and says whether it had one.
    pub(crate) fn correct(&self, headers: &HeaderMap) -> bool {
        let Some(gateway) = date(headers) else {
            return false;
        };
        let offset = Timestamp::from(gateway).unix_millis() - Timestamp::now().unix_millis();
        self.offset_millis.store(offset, Ordering::Relaxed);
        self.lead_millis.store(0, Ordering::Relaxed);
        true
    }

    /// Notes whether a successful reply is dated earlier than its request was signed.
    pub(crate) fn compare(&self, signed_at: Timestamp, headers: &HeaderMap) {
        let Some(gateway) = date(headers) else {
            return;
        };
        let signed_at = signed_at.unix_millis();
        let lead = (signed_at - Timestamp::from(gateway).unix_millis()).max(0);
        let known = self.lead_millis.load(Ordering::Relaxed);
        if lead.abs_diff(known) > TOLERANCE_MILLIS {
            self.lead_millis.store(lead, Ordering::Relaxed);
            if known == 0 {
                let seconds = lead / 1_000;
                tracing::warn!(seconds, "this machine's clock is ahead of the gateway's");
            }
        }
        // A busy client signs many calls in a millisecond, and a write costs its other threads a cache miss.
        if self.lead_seen_at.load(Ordering::Relaxed) != signed_at {
            self.lead_seen_at.store(signed_at, Ordering::Relaxed);
        }
    }
}

fn shifted(time: Timestamp, millis: i64) -> Timestamp {
    match millis {
        0 => time,
        _ => Timestamp::from_unix_millis(time.unix_millis() + millis).unwrap_or(time),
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

#[cfg(test)]
mod tests {
    use super::*;

    const MINUTE: i64 = 60_000;

    /// Compares a reply dated `skew` from its request, which was signed `age` ago.
    fn hear(clock: &Clock, age: i64, skew: i64) {
        let signed_at = shifted(Timestamp::now(), -age);
        let date = httpdate::fmt_http_date(shifted(signed_at, skew).into());
        let headers = HeaderMap::from_iter([(DATE, date.parse().unwrap())]);
        clock.compare(signed_at, &headers);
    }

    fn minutes_from_host(time: Timestamp) -> i64 {
        (time.unix_millis() - Timestamp::now().unix_millis() + MINUTE / 2).div_euclid(MINUTE)
    }

    #[test]
    fn a_successful_reply_sets_the_present_back_for_a_while_and_never_the_signing_time() {
        let clock = Clock::default();
        for (age, skew, present) in [(0, -7, -7), (0, 7, 0), (59, -7, -7), (61, -7, 0), (0, 0, 0)] {
            hear(&clock, age * MINUTE, skew * MINUTE);
            assert_eq!(minutes_from_host(clock.now()), present, "{age}, {skew}");
            assert_eq!(minutes_from_host(clock.signing_time()), 0);
        }
    }

    #[test]
    fn a_few_seconds_are_no_difference() {
        let clock = Clock::default();
        hear(&clock, 0, -3_000);
        let before = Timestamp::now();
        assert!(clock.now() >= before);
    }
}
