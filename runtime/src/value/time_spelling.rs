//! Reads a time as a gateway sends it or as a person types it.

use jiff::civil::{Date, DateTime, Time};
use jiff::tz::Offset;

use super::error::Fault;
use super::timestamp::{GMT8, Timestamp};

pub(super) fn parse(text: &str) -> Result<Timestamp, Fault> {
    gateway_spelling(text.as_bytes()).map_or_else(|| parse_typed(text), Ok)
}

#[cold]
fn parse_typed(text: &str) -> Result<Timestamp, Fault> {
    let narrowed: String = text.chars().map(narrow).collect();
    let text = narrowed.trim();
    match Cursor(text).typed_spelling() {
        Some(parts) => parts.resolve(),
        // The far corners of ISO 8601 and RFC 9557, such as signed years and `[Asia/Shanghai]`.
        None => text
            .parse::<jiff::Timestamp>()
            .map(Timestamp::from)
            .map_err(|_| Fault::NotTime),
    }
}

/// A Chinese input method types digits and punctuation at full width.
fn narrow(c: char) -> char {
    match c {
        '！'..='～' => char::from_u32(u32::from(c) - 0xFEE0).unwrap_or(c),
        '。' => '.',
        '−' | '–' | '—' => '-',
        _ if c.is_whitespace() => ' ',
        _ => c,
    }
}

struct Parts {
    date: [u32; 3],
    clock: [u32; 3],
    nanosecond: u32,
    offset_seconds: i32,
}

impl Parts {
    fn resolve(&self) -> Result<Timestamp, Fault> {
        let civil = self.civil().ok_or(Fault::NoSuchTime)?;
        let offset = Offset::from_seconds(self.offset_seconds).map_err(|_| Fault::NoSuchTime)?;
        Timestamp::from_civil(civil, offset)
    }

    fn civil(&self) -> Option<DateTime> {
        let ([year, month, day], [hour, minute, second]) = (self.date, self.clock);
        // ISO 8601 lets 24:00 name the end of a day.
        let ends_day = self.clock == [24, 0, 0] && self.nanosecond == 0;
        let civil = DateTime::new(
            year.try_into().ok()?,
            month.try_into().ok()?,
            day.try_into().ok()?,
            if ends_day { 0 } else { hour.try_into().ok()? },
            minute.try_into().ok()?,
            second.try_into().ok()?,
            self.nanosecond.try_into().ok()?,
        );
        civil
            .and_then(|civil| {
                if ends_day {
                    civil.tomorrow()
                } else {
                    Ok(civil)
                }
            })
            .ok()
    }
}

/// `2016-01-01 12:00:00` and `2016-01-01T12:00:00+08:00`, which a page of orders holds by the
/// hundred, read without allocating.
fn gateway_spelling(text: &[u8]) -> Option<Timestamp> {
    let (text, zone) = text.split_first_chunk::<19>()?;
    let is_laid_out = matches!(
        [text[4], text[7], text[10], text[13], text[16]],
        [b'-', b'-', b' ' | b'T', b':', b':']
    );
    if !is_laid_out || !matches!(zone, b"" | b"+08:00") {
        return None;
    }
    let pair = |at: usize| {
        let (tens, ones) = (text[at].wrapping_sub(b'0'), text[at + 1].wrapping_sub(b'0'));
        (tens < 10 && ones < 10).then(|| (tens * 10 + ones).cast_signed())
    };
    let year = i16::from(pair(0)?) * 100 + i16::from(pair(2)?);
    let date = Date::new(year, pair(5)?, pair(8)?).ok()?;
    let time = Time::new(pair(11)?, pair(14)?, pair(17)?, 0).ok()?;
    Timestamp::from_civil(date.to_datetime(time), GMT8).ok()
}

/// The text that is still to be read.
struct Cursor<'a>(&'a str);

impl Cursor<'_> {
    fn typed_spelling(mut self) -> Option<Parts> {
        let date = self.date()?;
        self.eat(&["T", "t"]);
        let has_clock = self.digits_ahead() > 0;
        let (clock, nanosecond) = if has_clock {
            self.clock()?
        } else {
            ([0; 3], 0)
        };
        // Without a clock, the end of `2026-11-20-09` is more likely an hour than an offset.
        let offset_seconds = if has_clock && !self.0.is_empty() {
            self.offset()?
        } else {
            GMT8.seconds()
        };
        self.0.is_empty().then_some(Parts {
            date,
            clock,
            nanosecond,
            offset_seconds,
        })
    }

    /// The year comes first and in full: `11/12/26` could be any of three days.
    fn date(&mut self) -> Option<[u32; 3]> {
        match self.digits_ahead() {
            // The century keeps `20261120` apart from a count of milliseconds.
            8 | 14 if self.0.starts_with("19") || self.0.starts_with("20") => {
                Some([self.digits(4)?, self.digits(2)?, self.digits(2)?])
            }
            4 => {
                let year = self.digits(4)?;
                self.eat(&["-", "/", ".", "年"]).then_some(())?;
                let month = self.one_or_two_digits()?;
                self.eat(&["-", "/", ".", "月"]).then_some(())?;
                let day = self.one_or_two_digits()?;
                self.eat(&["日", "号"]);
                Some([year, month, day])
            }
            _ => None,
        }
    }

    fn clock(&mut self) -> Option<([u32; 3], u32)> {
        match self.digits_ahead() {
            4 => return Some(([self.digits(2)?, self.digits(2)?, 0], 0)),
            6 => {
                let clock = [self.digits(2)?, self.digits(2)?, self.digits(2)?];
                return Some((clock, self.fraction()?));
            }
            _ => {}
        }
        let hour = self.one_or_two_digits()?;
        if !self.continues_after(&["时", "点", "時"]) {
            return Some(([hour, 0, 0], 0));
        }
        let minute = self.one_or_two_digits()?;
        if !self.continues_after(&["分"]) {
            return Some(([hour, minute, 0], 0));
        }
        let second = self.one_or_two_digits()?;
        let nanosecond = self.fraction()?;
        self.eat(&["秒"]);
        Some(([hour, minute, second], nanosecond))
    }

    /// A colon promises another part of the clock; a unit may also end it.
    fn continues_after(&mut self, units: &[&str]) -> bool {
        self.eat(&[":"]) || (self.eat(units) && self.digits_ahead() > 0)
    }

    fn fraction(&mut self) -> Option<u32> {
        if !self.eat(&[".", ","]) {
            return Some(0);
        }
        let count = self.digits_ahead();
        let missing = 9_u32.checked_sub(count.try_into().ok()?)?;
        (count > 0).then_some(self.digits(count)? * 10_u32.pow(missing))
    }

    fn offset(&mut self) -> Option<i32> {
        let names_utc = self.eat(&["Z", "z"]) || self.eat(&["UTC", "GMT", "utc", "gmt"]);
        let sign = if self.eat(&["+"]) {
            1
        } else if self.eat(&["-"]) {
            -1
        } else {
            return names_utc.then_some(0);
        };
        let (hours, minutes) = if self.digits_ahead() == 4 {
            (self.digits(2)?, self.digits(2)?)
        } else {
            let hours = self.one_or_two_digits()?;
            (hours, if self.eat(&[":"]) { self.digits(2)? } else { 0 })
        };
        let seconds = i32::try_from(hours * 3600 + minutes * 60).ok()?;
        (minutes < 60).then_some(sign * seconds)
    }

    /// Skips spaces, and one of `marks` with the spaces after it.
    fn eat(&mut self, marks: &[&str]) -> bool {
        self.0 = self.0.trim_ascii_start();
        let rest = marks.iter().find_map(|mark| self.0.strip_prefix(mark));
        self.0 = rest.map_or(self.0, str::trim_ascii_start);
        rest.is_some()
    }

    fn digits_ahead(&self) -> usize {
        self.0.bytes().take_while(u8::is_ascii_digit).count()
    }

    fn digits(&mut self, count: usize) -> Option<u32> {
        let (digits, rest) = self.0.split_at_checked(count)?;
        self.0 = rest;
        digits
            .bytes()
            .all(|byte| byte.is_ascii_digit())
            .then(|| digits.parse().ok())?
    }

    fn one_or_two_digits(&mut self) -> Option<u32> {
        match self.digits_ahead() {
            count @ (1 | 2) => self.digits(count),
            _ => None,
        }
    }
}
