//! One value, as what its column says that it is.

use std::{borrow::Cow, fmt};

use heck::ToSnakeCase;
use kaifang::{Decimal, Timestamp};

/// As seconds this is the year 5138 and as milliseconds 1973, so no order's time is in doubt.
const FEWEST_MILLIS: i64 = 100_000_000_000;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    /// Ids and codes too, which nobody adds up.
    Text,
    Count,
    Yuan,
    Fen,
    Time,
}

impl Kind {
    pub fn of_integer(name: &str) -> Self {
        match last_word(name).as_str() {
            "num" | "number" | "count" | "quantity" => Self::Count,
            _ => Self::Text,
        }
    }

    /// For a field that was asked for, and that the typed row lacks. Its unit is left as it is.
    pub fn of_unknown(name: &str) -> Self {
        match last_word(name).as_str() {
            "fee" | "price" | "payment" | "amount" => Self::Yuan,
            "time" => Self::Time,
            // After another word, it is as likely to be a phone or tracking number.
            "num" if name.rsplit('.').next() == Some("num") => Self::Count,
            "count" | "quantity" => Self::Count,
            _ => Self::Text,
        }
    }
}

fn last_word(name: &str) -> String {
    let words = name.to_snake_case();
    words.rsplit('_').next().unwrap_or_default().to_owned()
}

#[derive(Debug, Clone)]
pub enum Cell<'a> {
    Empty,
    Text(Cow<'a, str>),
    Count(Decimal),
    /// In yuan.
    Money(Decimal),
    Time(Timestamp),
}

impl<'a> Cell<'a> {
    /// What is not of its column's kind stays text, so that nothing is lost.
    pub fn new(kind: Kind, text: Cow<'a, str>) -> Self {
        let number = || text.parse::<Decimal>().ok();
        let cell = match kind {
            _ if text.is_empty() => Some(Self::Empty),
            Kind::Text => None,
            Kind::Count => number().map(Self::Count),
            Kind::Yuan => number().map(Self::Money),
            Kind::Fen => number()
                .and_then(|fen| Decimal::from(fen.normalize()).checked_mul(Decimal::new(1, 2)))
                .map(Self::Money),
            Kind::Time => Self::time(&text),
        };
        cell.unwrap_or(Self::Text(text))
    }

    fn time(text: &str) -> Option<Self> {
        let time = match (text.parse(), text.parse::<i64>()) {
            (_, Ok(0)) => return Some(Self::Empty),
            // Some platforms send the first day of a calendar for a time that is not set.
            (Ok(time), _) if time <= Timestamp::UNIX_EPOCH => return Some(Self::Empty),
            (Ok(time), _) => Ok(time),
            (_, Ok(seconds @ 1..FEWEST_MILLIS)) => Timestamp::from_unix_millis(seconds * 1_000),
            (_, Ok(millis @ FEWEST_MILLIS..)) => Timestamp::from_unix_millis(millis),
            _ => return None,
        };
        time.ok().map(Self::Time)
    }
}

impl fmt::Display for Cell<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Empty => Ok(()),
            Self::Text(text) => f.write_str(text),
            Self::Count(number) | Self::Money(number) => write!(f, "{number}"),
            Self::Time(time) => f.write_str(&local_time(*time)),
        }
    }
}

/// `2026-11-20 09:30:00`, in GMT+8.
pub fn local_time(time: Timestamp) -> String {
    let iso = time.to_string();
    let end = iso.find(['.', '+']).unwrap_or(iso.len());
    iso[..end].replace('T', " ")
}
