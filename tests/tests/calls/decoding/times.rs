//! Counts of seconds, and other crates' times.

use std::time::Duration;

use kaifang::{EpochSeconds, Timestamp};
use serde::Deserialize;

use super::{from_kuaishou, warnings};

fn at(text: &str) -> Timestamp {
    text.parse().unwrap()
}

#[test]
fn seconds_in_a_timestamp_are_read_as_seconds_with_a_warning() {
    #[derive(Deserialize)]
    struct Paid {
        paid: Timestamp,
    }

    let lines = warnings(|| {
        let rows: Vec<Paid> =
            from_kuaishou(r#"[{"paid":1795138200},{"paid":"1795138200"}]"#).unwrap();
        let times: Vec<_> = rows.iter().map(|row| row.paid).collect();
        assert_eq!(times, [at("2026-11-20 09:30"); 2]);
    });
    let [line] = &lines[..] else {
        panic!("{lines:?}")
    };
    assert!(
        line.contains("EpochSeconds") && line.contains("data[].paid"),
        "{line}"
    );
}

#[test]
fn a_count_too_small_for_either_unit_draws_a_warning() {
    let lines = warnings(|| {
        let [time]: [Timestamp; 1] = from_kuaishou("[3600]").unwrap();
        assert_eq!(time.unix_millis(), 3_600);
    });
    assert!(
        matches!(&lines[..], [line] if line.contains("start of 1970")),
        "{lines:?}"
    );
}

#[test]
fn seconds_are_noticed_outside_the_reply_decoder_too() {
    let lines = warnings(|| {
        let time: Timestamp = serde_json::from_str("1795138200").unwrap();
        assert_eq!(time, at("2026-11-20 09:30"));
    });
    assert_eq!(lines.len(), 1);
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
    let lines = warnings(|| {
        let times: Times = from_kuaishou(data).unwrap();
        let [morning, minute] =
            ["2026-11-20 09:30", "1970-01-01T00:01Z"].map(|text| Some(at(text).into()));
        assert_eq!(times.seconds, [morning, minute, morning, None, None]);
        assert_eq!(
            (times.absent, times.millis),
            (None, at("1971-01-01T00:00Z"))
        );
    });
    assert_eq!(lines, [""; 0]);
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
