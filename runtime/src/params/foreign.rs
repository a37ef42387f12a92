//! Other crates' times, durations and bytes, whose `Serialize` knows nothing of a platform's spelling.

use std::collections::BTreeSet;
use std::sync::{Mutex, PoisonError};

use serde::Serialize;

use super::Unsendable;

/// The name and the number of fields of the struct that serde makes of a `SystemTime`.
pub(super) const SYSTEM_TIME: (&str, usize) = ("SystemTime", 2);

pub(super) const DURATION: (&str, usize) = ("Duration", 2);

/// A longer list of `u8` is no list of statuses.
pub(super) const MOST_SMALL_NUMBERS: usize = 32;

pub(super) const ON_TIME: &str = "a time of chrono, time or jiff is not sent as the platform \
                                  spells a time: write `kaifang::Timestamp`";
pub(super) const ON_DURATION: &str =
    "a `Duration` is not sent as a count: write an integer in the platform's unit";
pub(super) const ON_BYTES: &str = "bytes are sent as numbers, as in `71,73,70`: \
                                   for an upload write `kaifang::File`, and for numbers `u16`";

/// A map's keys can be parameters' names, and there is no end to those.
const MOST_WARNINGS: usize = 64;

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

/// Whether `text` is a date and time that chrono or jiff wrote.
///
/// A type's name is not stable, so this decides a warning and never what is sent.
pub(super) fn is_time(type_name: &str, text: &str) -> bool {
    let path = type_name.trim_start_matches(['&', '<']);
    text.as_bytes().get(10) == Some(&b'T')
        && (path.starts_with("chrono::") || path.starts_with("jiff::"))
}

/// Whether `T` is a date or a time of the crate `time`, which writes mere numbers.
#[inline]
pub(super) fn is_time_type<T: ?Sized>() -> bool {
    let path = std::any::type_name::<T>();
    // The ending goes first: it settles nearly every type, at no cost once optimised.
    (path.ends_with("Time") || path.ends_with("Date") || path.ends_with("Timestamp"))
        && path.trim_start_matches('&').starts_with("time::")
}

#[inline]
pub(super) fn is_byte<T: ?Sized>() -> bool {
    matches!(std::any::type_name::<T>(), "u8" | "&u8")
}

/// The macro sees such a type only in a field's own type: not behind an alias, nor in a struct.
#[cold]
pub(super) fn warn_once(parameter: &str, advice: &str) {
    static WARNED: Mutex<BTreeSet<String>> = Mutex::new(BTreeSet::new());

    let mut warned = WARNED.lock().unwrap_or_else(PoisonError::into_inner);
    let is_new = warned.len() < MOST_WARNINGS && warned.insert(parameter.to_owned());
    drop(warned);
    if is_new {
        tracing::warn!(parameter, "{advice}");
    }
}
