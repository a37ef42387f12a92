//! What a bare number means where a time is expected.

use std::sync::Once;

use super::Dialect;

const NANOS_IN_A_MILLI: i128 = 1_000_000;
const NANOS_IN_A_SECOND: i128 = 1_000_000_000;

pub(crate) enum Count {
    /// It is spelled like `20261120` or `20261120093000`.
    Date,
    /// Nanoseconds since 1970, and whether the unit had to be guessed.
    Nanos(i128, Option<Guess>),
}

/// The unit taken for a count that as milliseconds is within four months of the start of 1970.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Guess {
    Seconds,
    Millis,
}

impl Count {
    /// As seconds, a count with more digits is past the year 9999; as milliseconds, it is after 2000.
    pub(crate) const MOST_DIGITS_OF_SECONDS: usize = 12;

    #[inline]
    pub(crate) fn of(number: i64) -> Self {
        let (unit, guess) = match number {
            // As milliseconds, these would be in the first day of 1970 and the 27th century.
            19_000_000..21_000_000 | 19_000_000_000_000..21_000_000_000_000 => return Self::Date,
            0 | 1_000_000_000_000.. => (NANOS_IN_A_MILLI, None),
            _ if Dialect::current().seconds => (NANOS_IN_A_SECOND, None),
            // As seconds, the years 1973 to 2286.
            100_000_000..10_000_000_000 => (NANOS_IN_A_SECOND, Some(Guess::Seconds)),
            -9_999_999_999..100_000_000 => (NANOS_IN_A_MILLI, Some(Guess::Millis)),
            _ => (NANOS_IN_A_MILLI, None),
        };
        Self::Nanos(i128::from(number) * unit, guess)
    }
}

impl Guess {
    pub(crate) fn advice(self) -> &'static str {
        match self {
            Self::Seconds => {
                "a time is too small to be milliseconds, and was read as seconds; \
                 if it is in seconds, say so with the type `kaifang::EpochSeconds`"
            }
            Self::Millis => {
                "a time was read as milliseconds, and lies at the start of 1970; if it is in \
                 seconds use `kaifang::EpochSeconds`, and for a length of time an integer"
            }
        }
    }

    /// For a deserializer other than the reply decoder, which cannot say where the count stood.
    pub(super) fn warn_once(self) {
        static WARNED: [Once; 2] = [const { Once::new() }; 2];

        WARNED[self as usize].call_once(|| tracing::warn!("{}", self.advice()));
    }
}
