//! A timestamp in the wrong zone or unit.

use kaifang::{Timestamp, platform::TimeFormat};

use super::Finding;

const MINUTE: i64 = 60_000;
const HOUR: i64 = 60 * MINUTE;

/// How far from its own clock a gateway accepts a timestamp.
const WINDOW: i64 = 10 * MINUTE;

/// The digits of a count since 1970 in this century, if the format is one.
fn digits(format: TimeFormat) -> Option<u32> {
    match format {
        TimeFormat::EpochSeconds => Some(10),
        TimeFormat::EpochMillis => Some(13),
        _ => None,
    }
}

/// Milliseconds since 1970, if the text has this form.
fn read(format: TimeFormat, text: &str) -> Option<i64> {
    let Some(digits) = digits(format) else {
        let time = text.parse::<Timestamp>().ok()?;
        return (format.format(time) == text).then(|| time.unix_millis());
    };
    let count: i64 = text.parse().ok()?;
    let scale = 10_i64.pow(13_u32.checked_sub(digits)?);
    (count.checked_ilog10()? + 1 == digits).then(|| count * scale)
}

/// Judges a request's timestamp against the time at which it was sent. The proper format is first.
pub fn check(
    formats: &[TimeFormat],
    timestamp: Option<&str>,
    sent_at: Timestamp,
) -> Option<Finding> {
    let rule = match formats.first()? {
        TimeFormat::EpochSeconds => "seconds since 1970, in UTC",
        TimeFormat::EpochMillis => "milliseconds since 1970, in UTC",
        _ => "yyyy-MM-dd HH:mm:ss in GMT+8",
    };
    let finding = |cause, what: &str| {
        Some(Finding::new(
            cause,
            format!("the timestamp {what}; the gateway wants {rule}"),
        ))
    };
    let Some(text) = timestamp else {
        return finding("no-timestamp", "is missing");
    };
    let reading = formats
        .iter()
        .find_map(|&format| Some((format, read(format, text)?)));
    let Some((format, millis)) = reading else {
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
        let zone = match (digits(format), hours) {
            (None, -8) => ", UTC",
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
