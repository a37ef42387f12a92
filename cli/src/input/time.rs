//! Times as people type them: on the calendar, or counted from the present.

use std::{str::FromStr, time::Duration};

use anyhow::{Context, Result, bail};
use kaifang::Timestamp;

use super::typed::narrow;
use crate::exit;

const HOUR: i64 = 3_600;
const DAY: i64 = 24 * HOUR;

/// Each day's names, and how many days after today it is.
const DAYS: [(&[&str], i64); 4] = [
    (&["前天"], -2),
    (&["yesterday", "昨天", "昨日"], -1),
    (&["today", "今天", "今日"], 0),
    (&["tomorrow", "明天", "明日"], 1),
];

/// There is no `m`, which is minutes to some and months to others.
const UNITS: [(&[&str], i64); 5] = [
    (&["s", "sec", "second", "seconds", "秒"], 1),
    (&["min", "minute", "minutes", "分钟"], 60),
    (&["h", "hour", "hours", "小时"], HOUR),
    (&["d", "day", "days", "天"], DAY),
    (&["w", "week", "weeks", "周"], 7 * DAY),
];

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum When {
    Fixed(Timestamp),
    /// So many seconds before the present.
    Ago(i64),
    /// The start of the day, in GMT+8, that is so many days after today.
    Day(i64),
}

impl When {
    pub fn at(self, now: Timestamp) -> Result<Timestamp> {
        let now = now.unix_millis().div_euclid(1_000);
        let seconds = match self {
            Self::Fixed(time) => return Ok(time),
            Self::Ago(seconds) => now - seconds,
            Self::Day(days) => now - (now + 8 * HOUR).rem_euclid(DAY) + days * DAY,
        };
        Timestamp::from_unix_millis(seconds.saturating_mul(1_000)).map_err(exit::usage)
    }

    /// What it says, the same for all spellings, if its meaning moves with the present.
    pub fn words(self) -> Option<String> {
        match self {
            Self::Fixed(_) => None,
            Self::Ago(seconds) => Some(format!("now-{seconds}s")),
            Self::Day(days) => Some(format!("today{days:+}d")),
        }
    }
}

impl FromStr for When {
    type Err = anyhow::Error;

    fn from_str(typed: &str) -> Result<Self> {
        let text = narrow(typed).trim().to_lowercase();
        if ["now", "现在"].contains(&text.as_str()) {
            return Ok(Self::Ago(0));
        }
        if let Some(days) = look_up(&DAYS, &text) {
            return Ok(Self::Day(days));
        }
        let span = text.trim_end_matches("ago").trim_end_matches('前');
        match (seconds(span), typed.parse()) {
            (Some(seconds), _) => Ok(Self::Ago(seconds)),
            (_, Ok(time)) => Ok(Self::Fixed(time)),
            (_, Err::<_, kaifang::ValueError>(error)) => bail!(
                "{error}; also taken are now, today, yesterday, and spans such as 30min, 12h, 7d or 2w"
            ),
        }
    }
}

/// Reads a length of time, such as `90s` or `2小时`.
pub fn span(typed: &str) -> Result<Duration> {
    match &*narrow(typed).trim().to_lowercase() {
        "0" => Ok(Duration::ZERO),
        text => seconds(text)
            .map(|seconds| Duration::from_secs(seconds.unsigned_abs()))
            .context("give a number and its unit, such as 90s, 30min or 2h"),
    }
}

fn seconds(span: &str) -> Option<i64> {
    let unit = span.trim_start_matches(|c: char| c.is_ascii_digit());
    let count: u32 = span[..span.len() - unit.len()].parse().ok()?;
    Some(i64::from(count) * look_up(&UNITS, unit.trim())?)
}

fn look_up(table: &[(&[&str], i64)], word: &str) -> Option<i64> {
    let row = table.iter().find(|(names, _)| names.contains(&word));
    row.map(|(_, value)| *value)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn days_turn_at_midnight_in_gmt_8() {
        let rows = [
            ("2026-02-28T15:59:59Z", "today", "2026-02-28"),
            ("2026-02-28T16:00:00Z", "today", "2026-03-01"),
            ("2026-02-28T16:00:00Z", "昨天", "2026-02-28"),
            ("2026-12-31 23:59", "Tomorrow", "2027-01-01"),
            ("2026-03-03 09:30:00.9", "now", "2026-03-03 09:30"),
            ("2026-03-03 09:30", "7d", "2026-02-24 09:30"),
            ("2026-03-03 09:30", "７天前", "2026-02-24 09:30"),
            ("2026-03-03 09:30", " 12 hours ago", "2026-03-02 21:30"),
            ("2026-03-03 09:30", "2026年1月7日", "2026-01-07"),
        ];
        for (now, typed, expected) in rows {
            let time = typed.parse::<When>().unwrap().at(now.parse().unwrap());
            assert_eq!(time.unwrap(), expected.parse().unwrap(), "{typed} at {now}");
        }
    }
}
