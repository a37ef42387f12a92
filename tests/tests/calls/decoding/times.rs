//! Counts of seconds, and other crates' times.

use std::time::Duration;

use kaifang::{EpochSeconds, Timestamp};
use serde::Deserialize;

use super::from_kuaishou;

fn at(text: &str) -> Timestamp {
    text.parse().unwrap()
}

#[test]
fn a_count_that_can_only_be_seconds_is_read_so() {
    let times: Vec<Timestamp> = from_kuaishou(r#"[1795138200,"1795138200"]"#).unwrap();
    assert_eq!(times, [at("2026-11-20 09:30"); 2]);
    assert_eq!(
        serde_json::from_str::<Timestamp>("1795138200").unwrap(),
        times[0]
    );
}

#[test]
fn a_count_too_small_for_either_unit_is_no_time_in_1970() {
    let error = from_kuaishou::<Option<Timestamp>>("3600").unwrap_err();
    assert!(error.message().contains("too small for a time"), "{error}");
    assert_eq!(from_kuaishou::<Option<Timestamp>>("-1").unwrap(), None);
}

#[test]
fn a_field_can_say_that_it_is_in_seconds() {
    #[derive(Deserialize)]
    struct Times {
        seconds: Vec<Option<EpochSeconds>>,
        absent: Option<EpochSeconds>,
        millis: Timestamp,
    }

    let data = r#"{"seconds":[1795138200,"60",1795138200000,0,""],"millis":31536000000}"#;
    let times: Times = from_kuaishou(data).unwrap();
    let [morning, minute] =
        ["2026-11-20 09:30", "1970-01-01T00:01Z"].map(|text| Some(at(text).into()));
    assert_eq!(times.seconds, [morning, minute, morning, None, None]);
    assert_eq!(
        (times.absent, times.millis),
        (None, at("1971-01-01T00:00Z"))
    );
}

fn corners() -> [Timestamp; 3] {
    let before_1970 = Timestamp::UNIX_EPOCH.checked_sub(Duration::from_nanos(1));
    [
        jiff::Timestamp::MIN.into(),
        before_1970.unwrap(),
        at("9999-12-31 23:59:59.999999999"),
    ]
}

#[test]
fn a_timestamp_converts_to_and_from_chrono() {
    use chrono::{DateTime, FixedOffset, Utc};

    let theirs: DateTime<FixedOffset> = "2026-11-19T20:30:00.000000001-05:00".parse().unwrap();
    let ours = at("2026-11-20 09:30:00.000000001");
    assert_eq!(Timestamp::from(theirs), ours);
    assert_eq!(
        DateTime::<FixedOffset>::from(ours).to_string(),
        "2026-11-20 09:30:00.000000001 +08:00"
    );
    for corner in corners() {
        assert_eq!(Timestamp::from(DateTime::<Utc>::from(corner)), corner);
    }
    assert_eq!(Timestamp::from(DateTime::<Utc>::MIN_UTC), corners()[0]);
    assert_eq!(Timestamp::from(DateTime::<Utc>::MAX_UTC), corners()[2]);
}

#[test]
fn a_timestamp_converts_to_and_from_time() {
    use time::{OffsetDateTime, UtcDateTime};

    let theirs = OffsetDateTime::from_unix_timestamp(1_795_138_200).unwrap();
    let ours = at("2026-11-20 09:30");
    assert_eq!(Timestamp::from(theirs), ours);
    assert_eq!(OffsetDateTime::from(ours).to_hms(), (9, 30, 0));
    for corner in corners() {
        assert_eq!(Timestamp::from(OffsetDateTime::from(corner)), corner);
        assert_eq!(Timestamp::from(UtcDateTime::from(corner)), corner);
    }
    assert_eq!(Timestamp::from(UtcDateTime::MAX), corners()[2]);
}
