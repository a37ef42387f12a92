//! The common types of std, chrono, time, jiff and uuid: each is sent as meant, or draws a warning.
//!
//! `#[expect(deprecated)]` fails unless there is a warning. `macros/tests/ui` has the words.

#![deny(deprecated, unfulfilled_lint_expectations)]

use std::borrow::Cow;
use std::collections::BTreeSet;
use std::net::IpAddr;
use std::num::NonZeroU32;
use std::path::PathBuf;

use chrono::{DateTime, NaiveDateTime, Utc};
use kaifang::open_api;
use time::OffsetDateTime;

use crate::wire::sent;

/// A test that a field of this type, with this value, is sent so.
macro_rules! sends {
    (#[$lint:meta] $($test:ident: $(#[$key:meta])? $ty:path = $value:expr => $sent:expr;)*) => {$(
        #[test]
        #[$lint]
        fn $test() {
            #[open_api(platform = "top", method = "a.b")]
            struct Get {
                $(#[$key])?
                x: $ty,
            }
            assert_eq!(sent(&Get { x: $value }).strip_prefix("x="), Some($sent));
        }
    )*};
}

const EPOCH: OffsetDateTime = OffsetDateTime::UNIX_EPOCH;
const ID: &str = "67e55044-10b1-426f-9247-bb680e5fe0c8";

fn parsed<T: std::str::FromStr<Err: std::fmt::Debug>>(text: &str) -> T {
    text.parse().unwrap()
}

sends! {
    #[expect(deprecated)]
    bytes_warn: Vec<u8> = b"GIF8".into() => "71,73,70,56";
    borrowed_bytes_warn: Option<Cow<'static, [u8]>> = Some(b"GI".into()) => "71,73";
    an_array_of_bytes_warns: Box<[u8; 2]> = Box::new(*b"GI") => "71,73";
    a_path_warns: PathBuf = "a.gif".into() => "a.gif";
    a_duration_warns: std::time::Duration = <_>::default() => r#"{"secs":0,"nanos":0}"#;
    a_range_warns: std::ops::Range<u32> = 1..5 => r#"{"start":1,"end":5}"#;
    an_open_range_warns: std::ops::RangeFrom<u32> = 1.. => r#"{"start":1}"#;

    chronos_date_time_warns: DateTime<Utc> = <_>::default() => "1970-01-01T00:00:00Z";
    chronos_naive_date_time_warns: NaiveDateTime = <_>::default() => "1970-01-01T00:00:00";
    chronos_time_delta_warns: chrono::TimeDelta = <_>::default() => "0,0";

    times_offset_date_time_warns: OffsetDateTime = EPOCH => "1970,1,0,0,0,0,0,0,0";
    times_utc_date_time_warns: time::UtcDateTime = EPOCH.into() => "1970,1,0,0,0,0";
    times_plain_date_time_warns: time::PlainDateTime = EPOCH.date().midnight() => "1970,1,0,0,0,0";
    times_timestamp_warns: time::Timestamp = time::Timestamp::UNIX_EPOCH => "0";
    times_date_warns: time::Date = EPOCH.date() => "1970,1";
    times_time_warns: time::Time = EPOCH.time() => "0,0,0,0";
    times_duration_warns: time::Duration = <_>::default() => "0,0";

    jiffs_timestamp_warns: jiff::Timestamp = <_>::default() => "1970-01-01T00:00:00Z";
    jiffs_zoned_time_warns: jiff::ZonedDateTime = parsed("1970-01-01T00:00+08:00[+08:00]") => "1970-01-01T00:00:00+08:00[+08:00]";
    jiffs_civil_time_warns: jiff::civil::DateTime = parsed("2016-01-01") => "2016-01-01T00:00:00";
    jiffs_span_warns: jiff::Span = parsed("P1D") => "P1D";
    jiffs_duration_warns: jiff::SignedDuration = parsed("PT1H") => "PT1H";
}

sends! {
    #[deny(deprecated)]
    an_address_is_text: IpAddr = parsed("127.0.0.1") => "127.0.0.1";
    a_non_zero_number_is_a_number: NonZeroU32 = NonZeroU32::MIN => "1";
    a_set_is_a_list: BTreeSet<u32> = [2, 1].into() => "1,2";
    a_uuid_is_text: uuid::Uuid = parsed(ID) => ID;
    chronos_day_is_text: chrono::NaiveDate = parsed("2016-01-01") => "2016-01-01";
    chronos_clock_is_text: chrono::NaiveTime = parsed("12:00:00") => "12:00:00";
    jiffs_day_is_text: jiff::civil::Date = parsed("2016-01-01") => "2016-01-01";
    jiffs_clock_is_text: jiff::civil::Time = parsed("12:00") => "12:00:00";

    small_numbers_with_a_limit_are_meant: #[open_api(max = 9)] Vec<u8> = vec![1, 2] => "1,2";
    a_range_as_json_is_meant: #[open_api(json)] std::ops::RangeTo<u32> = ..5 => r#"{"end":5}"#;

    the_key_time_converts_chronos_date_time: #[open_api(time = "millis")]
        DateTime<Utc> = parsed("2016-01-01T04:00:00.250Z") => "1451620800250";
    the_key_time_takes_chronos_naive_time_for_china: #[open_api(time = "seconds")]
        NaiveDateTime = parsed("2016-01-01T12:00:00") => "1451620800";
    the_key_time_converts_jiffs_timestamp: #[open_api(time = "local")]
        jiff::Timestamp = parsed("2016-01-01T04:00Z") => "2016-01-01 12:00:00";
    the_key_time_converts_jiffs_zoned_time: #[open_api(time = "date")]
        jiff::ZonedDateTime = parsed("2015-12-31T17:00+01:00[+01:00]") => "2016-01-01";
    the_key_time_takes_jiffs_civil_time_for_china: #[open_api(time = "seconds")]
        jiff::civil::DateTime = parsed("2016-01-01T12:00") => "1451620800";
}
