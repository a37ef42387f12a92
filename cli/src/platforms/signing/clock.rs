//! A timestamp in the wrong zone or unit.

use kaifang::Timestamp;

use super::Finding;

const MINUTE: i64 = 60_000;
const HOUR: i64 = 60 * MINUTE;

/// How far from its own clock a gateway accepts a timestamp.
const WINDOW: i64 = 10 * MINUTE;

/// A form in which a gateway takes the time of a request.
#[derive(Debug, Clone, Copy)]
pub struct Clock {
    /// Ends the sentence "the gateway wants ...".
    pub rule: &'static str,
    /// The digits of a count since 1970 in this century. Without them, it is a date and time.
    pub digits: Option<u32>,
}

impl Clock {
    pub const LOCAL: Self = Self {
        rule: "yyyy-MM-dd HH:mm:ss in GMT+8",
        digits: None,
    };
    pub const SECONDS: Self = Self {
        rule: "seconds since 1970, in UTC",
        digits: Some(10),
    };
    pub const MILLISECONDS: Self = Self {
        rule: "milliseconds since 1970, in UTC",
        digits: Some(13),
    };

    /// Milliseconds since 1970, if the text has this form.
    fn read(self, text: &str) -> Option<i64> {
        let Some(digits) = self.digits else {
            return wall_clock(text);
        };
        let count: i64 = text.parse().ok()?;
        let scale = 10_i64.pow(13_u32.checked_sub(digits)?);
        (count.checked_ilog10()? + 1 == digits).then(|| count * scale)
    }
}

/// Judges a request's timestamp against the time at which it was sent.
pub fn check(clocks: &[Clock], timestamp: Option<&str>, sent_at: Timestamp) -> Option<Finding> {
    let rule = clocks.first()?.rule;
    let finding = |cause, what: &str| {
        Some(Finding::new(
            cause,
            format!("the timestamp {what}; the gateway wants {rule}"),
        ))
    };
    let Some(text) = timestamp else {
        return finding("no-timestamp", "is missing");
    };
    let reading = clocks
        .iter()
        .find_map(|clock| Some((clock, clock.read(text)?)));
    let Some((clock, millis)) = reading else {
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
        let zone = match (clock.digits, hours) {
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

fn wall_clock(text: &str) -> Option<i64> {
    let shape = text.replace(|c: char| c.is_ascii_digit(), "0");
    let time = text.parse::<Timestamp>().ok()?;
    (shape == "0000-00-00 00:00:00").then(|| time.unix_millis())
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
