//! What a bare number means where a time is expected.

use super::Dialect;

const NANOS_IN_A_MILLI: i128 = 1_000_000;
const NANOS_IN_A_SECOND: i128 = 1_000_000_000;

pub(super) enum Count {
    /// It is spelled like `20261120` or `20261120093000`.
    Date,
    /// Nanoseconds since 1970.
    Nanos(i128),
    /// In either unit it is about the start of 1970, so it is more likely a length of time.
    TooSmall,
}

impl Count {
    #[inline]
    pub(super) fn of(number: i64) -> Self {
        let unit = match number {
            // As milliseconds, these would be in the first day of 1970 and the 27th century.
            19_000_000..21_000_000 | 19_000_000_000_000..21_000_000_000_000 => return Self::Date,
            0 | 1_000_000_000_000.. => NANOS_IN_A_MILLI,
            _ if Dialect::current().seconds => NANOS_IN_A_SECOND,
            // As seconds, the years 1973 to 2286. As milliseconds, the first months of 1970.
            100_000_000..10_000_000_000 => NANOS_IN_A_SECOND,
            -9_999_999_999..100_000_000 => return Self::TooSmall,
            _ => NANOS_IN_A_MILLI,
        };
        Self::Nanos(i128::from(number) * unit)
    }
}
