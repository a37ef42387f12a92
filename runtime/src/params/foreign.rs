//! Other crates' times, durations, paths and bytes, whose `Serialize` knows nothing of a platform.
//!
//! An instant is known by its exact type, and is converted. The rest are refused, which a type's
//! name is good enough for.

use std::any::TypeId;

use serde::Serialize;

use super::Unsendable;
use crate::Timestamp;

/// The names and numbers of fields of the structs that serde makes of two types of `std::time`.
pub(super) const SYSTEM_TIME: (&str, usize) = ("SystemTime", 2);
pub(super) const DURATION: (&str, usize) = ("Duration", 2);

const ON_TIME: &str = "it holds a time that is not known to be an instant: write \
                       `kaifang::Timestamp`, or choose a spelling with the key `time`, \
                       which takes a time without a zone for GMT+8";
const ON_TIME_CRATE: &str = "it holds a date or time of the crate `time`: write \
                             `kaifang::Timestamp`. kaifang's feature `time` converts \
                             `OffsetDateTime` and `UtcDateTime`";
pub(super) const ON_DURATION: &str =
    "it holds a duration, which has no unit: write an integer in the platform's unit";
const ON_PATH: &str = "it holds a path, which is not the file's content: \
                       for an upload write `kaifang::File`, and for a name a `String`";
pub(super) const ON_BYTES: &str = "it holds bytes, which would be sent as `71,73,70`: \
                                   for an upload write `kaifang::File`, and for numbers `u16`";

/// How an instant of another crate serializes.
#[derive(Clone, Copy)]
pub(super) enum Instant {
    /// As RFC 3339.
    Text,
    /// In a form of its own, whose JSON this function reads.
    #[cfg_attr(not(feature = "time"), expect(dead_code))]
    Json(fn(&str) -> serde_json::Result<Timestamp>),
}

/// Whether `id` is that of `T`, or of a reference to it. serde adds one to a collection's elements.
#[inline]
pub(super) fn is<T: 'static>(id: TypeId) -> bool {
    id == TypeId::of::<T>() || id == TypeId::of::<&T>() || id == TypeId::of::<&&T>()
}

#[inline]
pub(super) fn instant(id: TypeId) -> Option<Instant> {
    if is::<jiff::Timestamp>(id) || is::<jiff::ZonedDateTime>(id) {
        return Some(Instant::Text);
    }
    #[cfg(feature = "chrono")]
    if is::<chrono::DateTime<chrono::Utc>>(id) || is::<chrono::DateTime<chrono::FixedOffset>>(id) {
        return Some(Instant::Text);
    }
    #[cfg(feature = "time")]
    {
        fn read<T: serde::de::DeserializeOwned + Into<Timestamp>>(
            json: &str,
        ) -> serde_json::Result<Timestamp> {
            serde_json::from_str(json).map(T::into)
        }
        if is::<time::OffsetDateTime>(id) {
            return Some(Instant::Json(read::<time::OffsetDateTime>));
        } else if is::<time::UtcDateTime>(id) {
            return Some(Instant::Json(read::<time::UtcDateTime>));
        }
    }
    None
}

/// Refuses the types that serde's data model cannot tell from a number, a list or a text.
#[inline]
pub(super) fn check_type(name: &str) -> Result<(), Unsendable> {
    // The name is a constant, so for the usual types this much is settled when compiling.
    let name = name.strip_prefix("&").unwrap_or(name);
    let is_usual = name.len() <= "usize".len()
        || name.starts_with("alloc::string::")
        || name.starts_with("alloc::vec::")
        || name.starts_with("core::")
        || name.starts_with("kaifang::");
    if is_usual { Ok(()) } else { check_path(name) }
}

fn check_path(name: &str) -> Result<(), Unsendable> {
    let name = name.trim_start_matches('&');
    let (path, argument) = name.split_once('<').unwrap_or((name, ""));
    let Some((home, _)) = path.split_once(':') else {
        return Ok(());
    };
    let last = path.trim_end_matches('>').rsplit(':').next();
    let advice = match (home, last.unwrap_or_default()) {
        ("alloc", "Box" | "Rc" | "Arc" | "Cow") => {
            return check_path(argument.trim_start_matches("'_, "));
        }
        ("std", "Path" | "PathBuf" | "OsStr" | "OsString") => ON_PATH,
        ("chrono" | "jiff" | "time", "Duration" | "SignedDuration" | "Span" | "TimeDelta") => {
            ON_DURATION
        }
        ("time", last) if last == "Date" || last.contains("Time") => ON_TIME_CRATE,
        _ => return Ok(()),
    };
    Err(Unsendable::because(advice))
}

/// Whether `text` begins as a date and a time do in ISO 8601, where a far year has a sign.
pub(super) fn is_date_time(text: &str) -> bool {
    let unsigned = text.strip_prefix(['+', '-']).unwrap_or(text);
    let after_year = unsigned.trim_start_matches(|c: char| c.is_ascii_digit());
    matches!(after_year.as_bytes(), [b'-', _, _, b'-', _, _, b'T', ..])
}

/// Refuses a date and time that chrono or jiff displayed. What the user's own type displays is text.
pub(super) fn check_date_time(type_name: &str) -> Result<(), Unsendable> {
    let path = type_name.trim_start_matches(['&', '<']);
    let is_formatted_by_hand =
        path.starts_with("chrono::format::") || path.starts_with("jiff::fmt::");
    if (path.starts_with("chrono::") || path.starts_with("jiff::")) && !is_formatted_by_hand {
        return Err(Unsendable::because(ON_TIME));
    }
    Ok(())
}

/// The nanoseconds that one field of a `SystemTime` stands for.
pub(super) fn nanos(name: &str, value: &(impl Serialize + ?Sized)) -> Result<i128, Unsendable> {
    let count = serde_json::to_value(value).ok().and_then(|n| n.as_u64());
    match (name, count.map(i128::from)) {
        ("secs_since_epoch", Some(seconds)) => Ok(seconds * 1_000_000_000),
        ("nanos_since_epoch", Some(nanos)) => Ok(nanos),
        _ => Err(Unsendable::because(
            "a struct called `SystemTime` is taken for the standard library's: \
             give yours another name with `#[serde(rename)]`",
        )),
    }
}
