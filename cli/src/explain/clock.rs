//! A timestamp in the wrong zone or unit.

use kaifang::Timestamp;

use super::{Finding, sent::Sent};
use crate::platform::PlatformName;

const MINUTE: i64 = 60_000;
const HOUR: i64 = 60 * MINUTE;

/// How far from its own clock a gateway accepts a timestamp.
const WINDOW: i64 = 10 * MINUTE;

/// Judges a request's timestamp against the time at which it was sent.
pub fn check(sent: &Sent, sent_at: Timestamp) -> Option<Finding> {
    let (read, rule): (fn(&str) -> _, _) = match sent.platform {
        PlatformName::Top | PlatformName::Ymatou => (wall_clock, "yyyy-MM-dd HH:mm:ss in GMT+8"),
        PlatformName::Kuaishou => (epoch_millis, "milliseconds since 1970, in UTC"),
        PlatformName::Zhangzhongyun => return None,
    };
    let finding = |cause, what: &str| {
        Some(Finding::new(
            cause,
            format!("the timestamp {what}; the gateway wants {rule}"),
        ))
    };
    let Some(text) = sent.get("timestamp") else {
        return finding("no-timestamp", "is missing");
    };
    let Some(millis) = read(text) else {
        return match unit(text) {
            Some(unit) => finding("timestamp-unit", &format!("has the wrong unit, {unit}")),
            None => finding("timestamp-format", "is in the wrong format"),
        };
    };

    let ahead = millis - sent_at.unix_millis();
    if ahead.abs() <= WINDOW {
        return None;
    }
    let direction = if ahead < 0 { "behind" } else { "ahead" };
    let hours = (ahead + HOUR / 2).div_euclid(HOUR);
    // Clocks run from GMT-12 to GMT+14, and adding eight hours by hand is common too.
    if (-20..=8).contains(&hours) && (ahead - hours * HOUR).abs() <= WINDOW {
        let zone = match (sent.platform, hours) {
            (PlatformName::Top | PlatformName::Ymatou, -8) => ", UTC",
            _ => "",
        };
        let hours = hours.abs();
        let what = format!("is {hours} h {direction}, which points to the wrong time zone{zone}");
        return finding("timestamp-zone", &what);
    }
    let explanation = format!(
        "the timestamp is more than 10 minutes {direction}; \
         for a request from an old log, pass --sent-at"
    );
    Some(Finding::new("timestamp-stale", explanation))
}

fn wall_clock(text: &str) -> Option<i64> {
    let shape = text.replace(|c: char| c.is_ascii_digit(), "0");
    let time = text.parse::<Timestamp>().ok()?;
    (shape == "0000-00-00 00:00:00").then(|| time.unix_millis())
}

fn epoch_millis(text: &str) -> Option<i64> {
    text.parse()
        .ok()
        .filter(|_| unit(text) == Some("milliseconds"))
}

/// The unit in which a count since 1970 lands in this century.
fn unit(text: &str) -> Option<&'static str> {
    let whole = text.split_once('.').map_or(text, |(whole, _)| whole);
    match whole.parse::<u64>().ok()?.checked_ilog10()? + 1 {
        10 => Some("seconds"),
        13 => Some("milliseconds"),
        16 => Some("microseconds"),
        19 => Some("nanoseconds"),
        _ => None,
    }
}
