//! The common types of std, chrono, time, jiff and uuid: each is sent as meant, or refused.
//!
//! `macros/tests/ui` has those that are refused when compiling.

use std::borrow::Cow;
use std::collections::{BTreeMap, BTreeSet};
use std::net::IpAddr;
use std::num::NonZeroU32;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::Duration;

use chrono::{DateTime, FixedOffset, NaiveDateTime, Utc};
use kaifang::{ErrorKind, JsonText, Kuaishou, open_api};
use serde::Serialize;
use time::OffsetDateTime;

use crate::wire::{Gateway, noon, sent, sign};

/// A test that a field of this type, with this value, is sent so.
macro_rules! sends {
    ($($test:ident: $(#[$key:meta])? $ty:path = $value:expr => $sent:expr;)*) => {$(
        #[test]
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
const EPOCH_IN_CHINA: &str = "1970-01-01 08:00:00";
const ID: &str = "67e55044-10b1-426f-9247-bb680e5fe0c8";

fn parsed<T: std::str::FromStr<Err: std::fmt::Debug>>(text: &str) -> T {
    text.parse().unwrap()
}

sends! {
    chronos_instant_is_converted: DateTime<Utc> = <_>::default() => EPOCH_IN_CHINA;
    chronos_instant_is_converted_inside_a_field: Option<Vec<Box<DateTime<FixedOffset>>>> =
        Some(vec![Box::new(parsed("2016-01-01T05:00:00+01:00"))]) => "2016-01-01 12:00:00";
    times_offset_date_time_is_converted: OffsetDateTime = EPOCH => EPOCH_IN_CHINA;
    times_utc_date_time_is_converted: time::UtcDateTime = EPOCH.into() => EPOCH_IN_CHINA;
    jiffs_timestamp_is_converted: jiff::Timestamp = <_>::default() => EPOCH_IN_CHINA;
    jiffs_zoned_time_is_converted: jiff::ZonedDateTime = parsed("1970-01-01T01:00+01:00[+01:00]") => EPOCH_IN_CHINA;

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
    the_key_time_converts_times_instant: #[open_api(time = "seconds")] OffsetDateTime = EPOCH => "0";
    the_key_time_reaches_into_a_struct: #[open_api(time = "seconds")]
        Inside<NaiveDateTime> = Inside { at: parsed("2016-01-01T12:00:00") } => r#"{"at":1451620800}"#;
}

#[derive(Serialize)]
struct Inside<T> {
    at: T,
}

/// The macro sees nothing of this field's type.
#[open_api(platform = "kuaishou", method = "open.a")]
struct Hidden<T> {
    x: T,
}

#[open_api(platform = "kuaishou", method = "open.a")]
struct Flattened<T> {
    #[open_api(flatten)]
    more: Inside<T>,
}

/// What is sent of `value` in each place where the macro cannot see it, or why it is not.
fn hidden(value: &impl Serialize) -> [Result<String, kaifang::Error>; 6] {
    [
        sign(&Hidden::new(value)),
        Kuaishou::shop()
            .untyped("open.a")
            .param("x", value)
            .sign(noon()),
        sign(&Hidden::new(Inside { at: Some(value) })),
        sign(&Hidden::new([BTreeMap::from([("at", value)])])),
        sign(&Hidden::new(JsonText(Inside { at: value }))),
        sign(&Flattened::new(Inside { at: value })),
    ]
    .map(|signed| Ok(Kuaishou::business(&signed?)))
}

#[test]
fn an_instant_that_the_macro_cannot_see_is_converted() {
    let text = "2016-01-01T05:00:00.250+01:00";
    let of_time = EPOCH + Duration::from_millis(1_451_620_800_250);
    for sent in [
        hidden(&parsed::<DateTime<Utc>>(text)),
        hidden(&parsed::<DateTime<FixedOffset>>(text)),
        hidden(&parsed::<jiff::Timestamp>(text)),
        hidden(&of_time.to_offset(time::UtcOffset::from_hms(-5, -30, 0).unwrap())),
        hidden(&time::UtcDateTime::from(of_time)),
    ] {
        let expected = [
            r#"{"x":1451620800250}"#,
            r#"{"x":1451620800250}"#,
            r#"{"x":{"at":1451620800250}}"#,
            r#"{"x":[{"at":1451620800250}]}"#,
            r#"{"x":"{\"at\":1451620800250}"}"#,
            r#"{"at":1451620800250}"#,
        ];
        assert_eq!(sent.map(Result::unwrap), expected);
    }
}

#[test]
fn what_no_platform_reads_is_refused_before_sending_wherever_it_hides() {
    #[derive(Serialize)]
    #[serde(transparent)]
    struct Lasts(Duration);

    for (refusals, advice) in [
        (hidden(&NaiveDateTime::default()), "kaifang::Timestamp"),
        (
            hidden(&jiff::civil::DateTime::default()),
            "kaifang::Timestamp",
        ),
        (hidden(&EPOCH.date()), "kaifang::Timestamp"),
        (hidden(&EPOCH.time()), "kaifang::Timestamp"),
        (hidden(&EPOCH.date().midnight()), "kaifang::Timestamp"),
        (hidden(&Box::new(EPOCH)), "kaifang::Timestamp"),
        (hidden(&Duration::ZERO), "an integer"),
        (hidden(&Lasts(Duration::ZERO)), "an integer"),
        (hidden(&chrono::TimeDelta::zero()), "an integer"),
        (hidden(&time::Duration::ZERO), "an integer"),
        (hidden(&jiff::SignedDuration::ZERO), "an integer"),
        (hidden(&jiff::Span::new()), "an integer"),
        (hidden(&PathBuf::from("a.gif")), "kaifang::File"),
        (hidden(&Cow::from(Path::new("a.gif"))), "kaifang::File"),
        (hidden(&b"GIF8".to_vec()), "kaifang::File"),
        (hidden(b"GIF8"), "kaifang::File"),
        (hidden(&&*Arc::<[u8]>::from(*b"GIF8")), "kaifang::File"),
    ] {
        for refusal in refusals {
            let error = refusal.unwrap_err();
            assert_eq!(error.kind(), ErrorKind::InvalidRequest);
            assert!(error.message().contains(advice), "{error}");
        }
    }
}

#[test]
fn what_only_looks_like_such_a_type_is_sent_as_it_says() {
    #[derive(Serialize)]
    struct Duration {
        from: u8,
        to: u8,
    }
    #[derive(Serialize)]
    struct Own {
        text: &'static str,
        #[serde(serialize_with = "formatted")]
        formatted: DateTime<Utc>,
        #[serde(with = "chrono::serde::ts_seconds")]
        count: DateTime<Utc>,
        hours: Duration,
        no_path: Option<PathBuf>,
    }
    fn formatted<S: serde::Serializer>(at: &DateTime<Utc>, to: S) -> Result<S::Ok, S::Error> {
        to.collect_str(&format_args!("{at:?}"))
    }

    let own = Own {
        text: "2016-01-01T12:00:00Z",
        formatted: DateTime::default(),
        count: DateTime::default(),
        hours: Duration { from: 9, to: 18 },
        no_path: None,
    };
    assert_eq!(
        sent(&Hidden::new(own)),
        r#"{"x":{"text":"2016-01-01T12:00:00Z","formatted":"1970-01-01T00:00:00Z","count":0,"hours":{"from":9,"to":18}}}"#
    );
}

#[test]
fn a_key_on_a_field_says_nothing_of_the_bytes_inside_its_structs() {
    #[derive(Serialize)]
    struct Picture {
        content: Vec<u8>,
    }
    #[open_api(platform = "top", method = "a.b")]
    struct Add {
        #[open_api(json, max_items = 5)]
        pictures: Vec<Picture>,
    }

    let content = b"GIF8".to_vec();
    let error = sign(&Add::new([Picture { content }])).unwrap_err();
    assert!(error.message().contains("kaifang::File"), "{error}");
}

#[test]
fn the_ends_of_chronos_range_are_refused_and_not_sent_as_text() {
    #[open_api(platform = "top", method = "a.b")]
    struct Search {
        until: Box<DateTime<Utc>>,
    }

    for until in [DateTime::<Utc>::MAX_UTC, DateTime::<Utc>::MIN_UTC] {
        let error = sign(&Search::new(Box::new(until))).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::InvalidRequest);
    }
}
