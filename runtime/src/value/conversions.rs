//! To and from the instants of chrono and time. Both hold every [`Timestamp`].

#[cfg(feature = "chrono")]
mod with_chrono {
    use chrono::{DateTime, FixedOffset, TimeZone, Utc};

    use crate::Timestamp;

    const NANOS_IN_A_SECOND: i128 = 1_000_000_000;
    const GMT8: FixedOffset = FixedOffset::east_opt(8 * 3_600).unwrap();

    /// A time outside the years -9999 to 9999 becomes the nearer end of that range.
    impl<Zone: TimeZone> From<DateTime<Zone>> for Timestamp {
        fn from(time: DateTime<Zone>) -> Self {
            let nanos = i128::from(time.timestamp_subsec_nanos());
            Self::nearest(i128::from(time.timestamp()) * NANOS_IN_A_SECOND + nanos)
        }
    }

    impl From<Timestamp> for DateTime<Utc> {
        fn from(time: Timestamp) -> Self {
            let convert = |nanos: i128| {
                Self::from_timestamp(
                    nanos.div_euclid(NANOS_IN_A_SECOND).try_into().ok()?,
                    nanos.rem_euclid(NANOS_IN_A_SECOND).try_into().ok()?,
                )
            };
            convert(time.unix_nanos()).unwrap_or(Self::MAX_UTC)
        }
    }

    /// In GMT+8.
    impl From<Timestamp> for DateTime<FixedOffset> {
        fn from(time: Timestamp) -> Self {
            DateTime::<Utc>::from(time).with_timezone(&GMT8)
        }
    }
}

#[cfg(feature = "time")]
mod with_time {
    use time::{OffsetDateTime, UtcDateTime, UtcOffset};

    use crate::Timestamp;

    /// A time outside the years -9999 to 9999 becomes the nearer end of that range.
    impl From<OffsetDateTime> for Timestamp {
        fn from(time: OffsetDateTime) -> Self {
            Self::nearest(time.unix_timestamp_nanos())
        }
    }

    /// A time outside the years -9999 to 9999 becomes the nearer end of that range.
    impl From<UtcDateTime> for Timestamp {
        fn from(time: UtcDateTime) -> Self {
            Self::nearest(time.unix_timestamp_nanos())
        }
    }

    impl From<Timestamp> for UtcDateTime {
        fn from(time: Timestamp) -> Self {
            Self::from_unix_timestamp_nanos(time.unix_nanos()).unwrap_or(Self::MAX)
        }
    }

    /// In GMT+8.
    impl From<Timestamp> for OffsetDateTime {
        fn from(time: Timestamp) -> Self {
            let utc = UtcDateTime::from(time);
            let gmt8 = UtcOffset::from_hms(8, 0, 0).unwrap_or(UtcOffset::UTC);
            utc.checked_to_offset(gmt8).unwrap_or_else(|| utc.into())
        }
    }
}
