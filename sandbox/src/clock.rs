//! The gateways' clock and their spellings of a time. Times here are Unix milliseconds.

use std::time::Duration;

use jiff::civil::DateTime;
use jiff::tz::Offset;
use kaifang::Timestamp;

pub(crate) const SECOND: i64 = 1000;
pub(crate) const MINUTE: i64 = 60 * SECOND;
pub(crate) const HOUR: i64 = 60 * MINUTE;
pub(crate) const DAY: i64 = 24 * HOUR;

const CHINA: Offset = Offset::constant(8);
const CIVIL: &str = "%Y-%m-%d %H:%M:%S";
/// Keeps a skewed clock within the years that a `Date` header can hold.
const LARGEST_SKEW: i64 = 50 * 365 * DAY;

#[derive(Default)]
pub(crate) struct Clock {
    skew: i64,
}

impl Clock {
    pub fn now(&self) -> i64 {
        jiff::Timestamp::now().as_millisecond() + self.skew
    }

    pub fn timestamp(&self) -> Timestamp {
        // The skew is bounded, so this is in range.
        Timestamp::from_unix_millis(self.now()).unwrap_or_else(|_| Timestamp::now())
    }

    pub fn set_skew(&mut self, seconds: i64) {
        self.skew = seconds
            .saturating_mul(SECOND)
            .clamp(-LARGEST_SKEW, LARGEST_SKEW);
    }

    /// Whether a request stamped `sent` is inside the ten-minute window.
    pub fn accepts(&self, sent: i64) -> bool {
        self.now().abs_diff(sent) <= (10 * MINUTE).unsigned_abs()
    }
}

pub(crate) fn millis(length: Duration) -> i64 {
    i64::try_from(length.as_millis()).unwrap_or(i64::MAX)
}

fn in_china(at: i64) -> DateTime {
    CHINA.to_datetime(jiff::Timestamp::from_millisecond(at).unwrap_or_default())
}

/// `2016-01-01 12:00:00` in GMT+8.
pub(crate) fn civil(at: i64) -> String {
    in_china(at).strftime(CIVIL).to_string()
}

/// `2016-01-01T12:00:00+08:00`.
pub(crate) fn iso(at: i64) -> String {
    in_china(at).strftime("%Y-%m-%dT%H:%M:%S+08:00").to_string()
}

pub(crate) fn parse_civil(text: &str) -> Option<i64> {
    let time = DateTime::strptime(CIVIL, text).ok()?;
    let at = CHINA.to_timestamp(time).ok()?.as_millisecond();
    // The parser also takes unpadded fields, which the guides do not allow.
    (civil(at) == text).then_some(at)
}

pub(crate) fn parse_iso(text: &str) -> Option<i64> {
    text.parse().ok().map(jiff::Timestamp::as_millisecond)
}
