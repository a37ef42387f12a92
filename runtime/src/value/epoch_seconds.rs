//! A time that travels as a count of seconds.

use std::fmt;
use std::ops::Deref;
use std::str::FromStr;

use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::{Dialect, Timestamp, ValueError};

/// A [`Timestamp`] that travels as seconds since 1970, whatever the platform's usual spelling.
///
/// It reads all that a `Timestamp` does, and a count of 13 digits or more is still milliseconds.
///
/// ```
/// use kaifang::EpochSeconds;
///
/// let paid: EpochSeconds = serde_json::from_str("1795138200")?;
/// assert_eq!(paid.to_string(), "2026-11-20T09:30:00+08:00");
/// assert_eq!(serde_json::to_string(&paid)?, "1795138200");
/// # Ok::<(), serde_json::Error>(())
/// ```
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct EpochSeconds(pub Timestamp);

impl From<Timestamp> for EpochSeconds {
    fn from(time: Timestamp) -> Self {
        Self(time)
    }
}

impl From<EpochSeconds> for Timestamp {
    fn from(time: EpochSeconds) -> Self {
        time.0
    }
}

impl Deref for EpochSeconds {
    type Target = Timestamp;

    fn deref(&self) -> &Timestamp {
        &self.0
    }
}

impl fmt::Display for EpochSeconds {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

/// As a [`Timestamp`] is parsed, so that it reads what it displays.
impl FromStr for EpochSeconds {
    type Err = ValueError;

    fn from_str(text: &str) -> Result<Self, ValueError> {
        text.parse().map(Self)
    }
}

impl Serialize for EpochSeconds {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_i64(self.0.unix_millis().div_euclid(1_000))
    }
}

impl<'de> Deserialize<'de> for EpochSeconds {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        if !deserializer.is_human_readable() {
            let nanos = i128::from(i64::deserialize(deserializer)?) * 1_000_000_000;
            return Timestamp::from_unix_nanos(nanos)
                .map(Self)
                .map_err(serde::de::Error::custom);
        }
        let in_seconds = Dialect {
            seconds: true,
            ..Dialect::current()
        };
        let _dialect = in_seconds.enter();
        Timestamp::deserialize(deserializer).map(Self)
    }
}
