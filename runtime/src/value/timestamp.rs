//! An instant, shown in the platforms' own zone.

use std::fmt::{self, Write as _};
use std::str::FromStr;
use std::time::{Duration, SystemTime};

use jiff::SignedDuration;
use jiff::civil::DateTime;
use jiff::tz::Offset;
use serde::{Deserialize, Deserializer, Serialize, Serializer, de};

use super::error::{Fault, ValueError};
use super::{Count, Dialect, foreign, time_spelling};

/// China has kept one offset since 1991, so no time-zone database is needed.
pub(super) const GMT8: Offset = Offset::constant(8);

/// The Unix epoch on a clock in GMT+8.
const LOCAL_EPOCH: DateTime = DateTime::constant(1970, 1, 1, 8, 0, 0, 0);

/// An instant in time, which each platform receives in its own spelling.
///
/// It displays and serializes as ISO 8601 with `+08:00`, whatever the host's zone. It parses what
/// people type, and a date or time without an offset means GMT+8 (北京时间). In a reply it also
/// reads a count since 1970, in the platform's unit or that of [`EpochSeconds`](crate::EpochSeconds),
/// and an `Option<Timestamp>` reads `""` and `0` as `None`.
///
/// It converts to and from `SystemTime` and jiff's types, and with the features `chrono` and `time`
/// those crates' too.
///
/// ```
/// use kaifang::Timestamp;
///
/// let paid: Timestamp = "2026/11/20 9:30".parse()?;
/// assert_eq!(paid.to_string(), "2026-11-20T09:30:00+08:00");
/// assert_eq!(paid, "2026年11月20日 9时30分".parse()?);
/// assert_eq!(paid, "2026-11-20T01:30:00Z".parse()?);
/// assert_eq!(paid.unix_millis(), 1_795_138_200_000);
/// # Ok::<(), kaifang::ValueError>(())
/// ```
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Timestamp(
    // Since the Unix epoch. jiff's own timestamp ends a day before `9999-12-31 23:59:59`, which is
    // how databases say "for ever".
    SignedDuration,
);

impl Timestamp {
    /// The newtype name by which the request encoder and the reply decoder know this type.
    pub(crate) const TOKEN: &str = "$kaifang::Timestamp";

    /// The start of 1970 in UTC.
    pub const UNIX_EPOCH: Self = Self(SignedDuration::ZERO);

    /// The same as jiff's.
    const MIN: Self = Self(SignedDuration::from_secs(-377_705_023_201));

    /// The end of the year 9999 in GMT+8.
    const MAX: Self = Self(SignedDuration::new(253_402_271_999, 999_999_999));

    fn after_epoch(duration: SignedDuration) -> Result<Self, Fault> {
        Some(Self(duration))
            .filter(|time| (Self::MIN..=Self::MAX).contains(time))
            .ok_or(Fault::TimeRange)
    }

    /// The instant at which a clock at `offset` shows `civil`.
    #[inline]
    pub(super) fn from_civil(civil: DateTime, offset: Offset) -> Result<Self, Fault> {
        Self::after_epoch(civil.duration_since(LOCAL_EPOCH) + GMT8.duration_since(offset))
    }

    /// What a clock in GMT+8 shows.
    fn to_civil(self) -> DateTime {
        match jiff::Timestamp::from_duration(self.0) {
            Ok(instant) => GMT8.to_datetime(instant),
            Err(_) => LOCAL_EPOCH.checked_add(self.0).unwrap_or(DateTime::MAX),
        }
    }

    /// Undoes what [`Serialize`] does for a format that is not for people to read.
    pub(crate) fn from_unix_nanos(nanos: i128) -> Result<Self, ValueError> {
        let duration = SignedDuration::try_from_nanos_i128(nanos).ok_or(Fault::TimeRange)?;
        Ok(Self::after_epoch(duration)?)
    }

    /// A time outside the years -9999 to 9999 becomes the nearer end of that range.
    #[cfg(any(feature = "chrono", feature = "time"))]
    pub(super) fn nearest(nanos: i128) -> Self {
        Self::from_unix_nanos(nanos).unwrap_or(if nanos < 0 { Self::MIN } else { Self::MAX })
    }

    pub(super) fn unix_nanos(self) -> i128 {
        self.0.as_nanos()
    }

    /// The present, by the host's clock.
    pub fn now() -> Self {
        SystemTime::now().into()
    }

    /// The instant this many milliseconds after the start of 1970 in UTC.
    pub fn from_unix_millis(millis: i64) -> Result<Self, ValueError> {
        Ok(Self::after_epoch(SignedDuration::from_millis(millis))?)
    }

    /// Whole milliseconds since the start of 1970 in UTC.
    pub fn unix_millis(self) -> i64 {
        self.0.as_secs() * 1_000 + i64::from(self.0.subsec_millis())
    }

    /// The instant that much later, or `None` past the year 9999.
    pub fn checked_add(self, duration: Duration) -> Option<Self> {
        Self::after_epoch(self.0.checked_add(duration.try_into().ok()?)?).ok()
    }

    /// The instant that much earlier, or `None` before the year -9999.
    pub fn checked_sub(self, duration: Duration) -> Option<Self> {
        Self::after_epoch(self.0.checked_sub(duration.try_into().ok()?)?).ok()
    }

    /// How long after `earlier` this is, or `None` if it is before.
    pub fn duration_since(self, earlier: Self) -> Option<Duration> {
        self.0.checked_sub(earlier.0)?.try_into().ok()
    }

    /// Appends `2016-01-01 12:00:00`, in GMT+8 and without the fraction of a second.
    pub(crate) fn write_local(self, out: &mut String) {
        self.write_whole_seconds(' ', out);
    }

    /// Appends `2016-01-01T12:00:00+08:00`, without the fraction of a second.
    pub(crate) fn write_iso(self, out: &mut String) {
        self.write_whole_seconds('T', out);
        out.push_str("+08:00");
    }

    /// Every signed request holds a time, and `fmt` would cost as much as the signature's hash.
    fn write_whole_seconds(self, separator: char, out: &mut String) {
        fn push_pair(out: &mut String, pair: u8) {
            out.push(char::from(b'0' + pair / 10));
            out.push(char::from(b'0' + pair % 10));
        }

        let civil = self.to_civil();
        out.reserve(25);
        match (
            u8::try_from(civil.year() / 100),
            u8::try_from(civil.year() % 100),
        ) {
            (Ok(century), Ok(year)) => {
                push_pair(out, century);
                push_pair(out, year);
            }
            // Writing to a string cannot fail.
            _ => _ = write!(out, "{:07}", civil.year()),
        }
        for (mark, part) in [
            ('-', civil.month()),
            ('-', civil.day()),
            (separator, civil.hour()),
            (':', civil.minute()),
            (':', civil.second()),
        ] {
            out.push(mark);
            push_pair(out, part.unsigned_abs());
        }
    }
}

impl fmt::Display for Timestamp {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.to_civil().fmt(f)?;
        f.write_str("+08:00")
    }
}

impl fmt::Debug for Timestamp {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl FromStr for Timestamp {
    type Err = ValueError;

    fn from_str(text: &str) -> Result<Self, ValueError> {
        Ok(time_spelling::parse(text)?)
    }
}

impl From<jiff::Timestamp> for Timestamp {
    fn from(instant: jiff::Timestamp) -> Self {
        Self(instant.as_duration())
    }
}

impl From<jiff::ZonedDateTime> for Timestamp {
    fn from(zoned: jiff::ZonedDateTime) -> Self {
        jiff::Timestamp::from(zoned).into()
    }
}

/// jiff's timestamps end at 06:00 on the last day of the year 9999, so a later one becomes that.
impl From<Timestamp> for jiff::Timestamp {
    fn from(time: Timestamp) -> Self {
        Self::from_duration(time.0).unwrap_or(Self::MAX)
    }
}

/// A time outside the years -9999 to 9999 becomes the nearer end of that range.
impl From<SystemTime> for Timestamp {
    fn from(time: SystemTime) -> Self {
        let epoch = Self::UNIX_EPOCH;
        match time.duration_since(SystemTime::UNIX_EPOCH) {
            Ok(after) => epoch.checked_add(after).unwrap_or(Self::MAX),
            Err(before) => epoch.checked_sub(before.duration()).unwrap_or(Self::MIN),
        }
    }
}

/// A time that the host cannot represent (on Windows, one before 1601) becomes the Unix epoch.
impl From<Timestamp> for SystemTime {
    fn from(time: Timestamp) -> Self {
        let converted = if time.0.is_negative() {
            Self::UNIX_EPOCH.checked_sub(time.0.unsigned_abs())
        } else {
            Self::UNIX_EPOCH.checked_add(time.0.unsigned_abs())
        };
        converted.unwrap_or(Self::UNIX_EPOCH)
    }
}

impl Serialize for Timestamp {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_newtype_struct(Self::TOKEN, &Content(*self))
    }
}

/// ISO 8601 for readable formats; nanoseconds for the others and for the request encoder.
struct Content(Timestamp);

impl Serialize for Content {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        if serializer.is_human_readable() {
            serializer.collect_str(&self.0)
        } else {
            serializer.serialize_i128(self.0.unix_nanos())
        }
    }
}

impl<'de> Deserialize<'de> for Timestamp {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_newtype_struct(Self::TOKEN, TimestampVisitor::default())
    }
}

#[derive(Default)]
struct TimestampVisitor {
    /// serde is reading its own copy of a reply's value, where an `Option` is already `Some`.
    is_copy: bool,
}

impl<'de> de::Visitor<'de> for TimestampVisitor {
    type Value = Timestamp;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a time, as text or epoch milliseconds")
    }

    fn visit_newtype_struct<D: Deserializer<'de>>(self, inner: D) -> Result<Timestamp, D::Error> {
        if inner.is_human_readable() {
            let is_copy = Dialect::current().is_reply;
            return inner.deserialize_any(Self { is_copy });
        }
        Timestamp::from_unix_nanos(i128::deserialize(inner)?).map_err(de::Error::custom)
    }

    fn visit_map<A: de::MapAccess<'de>>(self, map: A) -> Result<Timestamp, A::Error> {
        foreign::wrapped_text(map, self)
    }

    fn visit_i64<E: de::Error>(self, number: i64) -> Result<Timestamp, E> {
        if self.is_copy && matches!(number, -1 | 0) {
            return Err(E::custom(
                "this time is not set, which cannot become `None` under `flatten`, `tag` or `untagged`",
            ));
        }
        match Count::of(number) {
            Count::Date => itoa::Buffer::new()
                .format(number)
                .parse()
                .map_err(E::custom),
            Count::Nanos(nanos) => Timestamp::from_unix_nanos(nanos).map_err(E::custom),
            Count::TooSmall => Err(E::custom(
                "the number is too small for a time; read a length of time into an integer, and \
                 early seconds since 1970 into `EpochSeconds`",
            )),
        }
    }

    fn visit_u64<E: de::Error>(self, number: u64) -> Result<Timestamp, E> {
        self.visit_i64(number.try_into().unwrap_or(i64::MAX))
    }

    fn visit_str<E: de::Error>(self, text: &str) -> Result<Timestamp, E> {
        text.parse().or_else(|error| match text.trim().parse() {
            Ok(number) => self.visit_i64(number),
            Err(_) => Err(E::custom::<ValueError>(error)),
        })
    }
}
