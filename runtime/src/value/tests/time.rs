use std::time::{Duration, SystemTime};

use crate::Timestamp;

/// 2026-11-20 09:30:00 in GMT+8.
const MORNING: i64 = 1_795_138_200_000;
const MINUTE: i64 = 60_000;

fn at(millis: i64) -> Timestamp {
    Timestamp::from_unix_millis(millis).unwrap()
}

#[test]
fn it_parses_what_people_type() {
    for (offset, spellings) in [
        (
            0,
            &[
                "2026-11-20 09:30:00",
                "2026-11-20T09:30",
                " 2026/11/20  9:30\n",
                "2026.11.20 9:30:0",
                "2026年11月20日9时30分",
                "2026 年 11 月 20 号 9 点 30",
                "2026年11月20日 09:30",
                "２０２６－１１－２０\u{3000}０９：３０",
                "2026-11-20T09:30:00+08:00",
                "2026-11-20t01:30:00z",
                "2026-11-19T20:00:00-0530",
                "2026-11-20 10:30 +9",
                "2026-11-20 09:30 GMT+8",
                "2026-11-20 01:30 UTC",
                "20261120T093000+0800",
                "20261120093000",
                "2026-11-20T09:30:00+08:00[Asia/Shanghai]",
            ][..],
        ),
        (
            -570 * MINUTE,
            &[
                "2026-11-20",
                "2026年11月20日",
                "20261120",
                "2026-11-19 24:00:00",
            ],
        ),
        (-30 * MINUTE, &["2026年11月20日9点", "2026-11-20T09"]),
        (15_000, &["2026年11月20日9时30分15秒"]),
        (
            250,
            &["2026-11-20 09:30:00.25", "2026-11-20T01:30:00,250000000Z"],
        ),
    ] {
        for text in spellings {
            assert_eq!(text.parse(), Ok(at(MORNING + offset)), "{text}");
        }
    }
}

#[test]
fn it_refuses_what_is_ambiguous_or_impossible() {
    for (reason, texts) in [
        (
            "expected a time",
            &[
                "",
                "today",
                "2026",
                "2026-11",
                "11/20/2026",
                "26-11-20",
                "9:30",
                "1795138200000",
                "2026-11-200",
                "2026-11-20-09",
                "2026-11-20 9:",
                "2026-11-20 9:30 PM",
                "2026年11月20日下午3点",
                "2026-11-20 09:30:00 CST",
                "2026-11-20 09:30:00.",
            ][..],
        ),
        (
            "no such",
            &[
                "2026-02-29 00:00:00",
                "2026-13-01",
                "2026-11-20 24:01",
                "2026-11-20 9:30+99",
            ],
        ),
        ("outside the years", &["9999-12-31T23:59:59-12:00"]),
    ] {
        for text in texts {
            let error = text.parse::<Timestamp>().expect_err(text).to_string();
            assert!(error.contains(reason), "{text}: {error}");
        }
    }
}

#[test]
fn it_is_written_in_gmt8() {
    for (millis, local, display) in [
        (
            1_451_620_800_000,
            "2016-01-01 12:00:00",
            "2016-01-01T12:00:00+08:00",
        ),
        (
            1_451_577_600_999,
            "2016-01-01 00:00:00",
            "2016-01-01T00:00:00.999+08:00",
        ),
        (
            253_402_271_999_000,
            "9999-12-31 23:59:59",
            "9999-12-31T23:59:59+08:00",
        ),
        (-1, "1970-01-01 07:59:59", "1970-01-01T07:59:59.999+08:00"),
        (
            -62_198_784_000_000,
            "-000001-01-01 00:00:00",
            "-000001-01-01T00:00:00+08:00",
        ),
    ] {
        let (mut written, mut iso) = (String::new(), String::new());
        at(millis).write_local(&mut written);
        at(millis).write_iso(&mut iso);
        assert_eq!(written, local);
        assert_eq!(iso, local.replace(' ', "T") + "+08:00");
        assert_eq!(at(millis).to_string(), display);
        assert_eq!(display.parse(), Ok(at(millis)));
    }
}

#[test]
fn it_round_trips_through_serde_json() {
    let json = r#""2026-11-20T09:30:00+08:00""#;
    assert_eq!(serde_json::to_string(&at(MORNING)).unwrap(), json);
    for json in [json, "1795138200000", r#""1795138200000""#] {
        assert_eq!(
            serde_json::from_str::<Timestamp>(json).unwrap(),
            at(MORNING)
        );
    }
}

#[test]
fn it_converts_and_counts_without_overflow() {
    let system = SystemTime::UNIX_EPOCH + Duration::from_millis(MORNING.unsigned_abs());
    assert_eq!(
        (Timestamp::from(system), SystemTime::from(at(MORNING))),
        (at(MORNING), system)
    );
    assert_eq!(jiff::Timestamp::from(at(MORNING)).as_millisecond(), MORNING);

    let minute = Duration::from_secs(60);
    assert_eq!(at(0).checked_add(minute), Some(at(MINUTE)));
    assert_eq!(at(0).checked_sub(minute), Some(at(-MINUTE)));
    assert_eq!(at(MINUTE).duration_since(at(0)), Some(minute));
    assert_eq!(at(0).duration_since(at(1)), None);
    assert_eq!(at(0).checked_add(Duration::MAX), None);
    assert!(Timestamp::from_unix_millis(i64::MAX).is_err());
}

#[test]
fn it_reaches_the_end_of_the_year_9999() {
    let last = at(253_402_271_999_999);
    assert_eq!("9999-12-31T15:59:59.999Z".parse(), Ok(last));
    assert_eq!(last.checked_add(Duration::from_millis(1)), None);
    assert_eq!(jiff::Timestamp::from(last), jiff::Timestamp::MAX);

    let first = Timestamp::from(jiff::Timestamp::MIN);
    assert_eq!(first.checked_sub(Duration::ZERO), Some(first));
    assert_eq!(first.checked_sub(Duration::from_nanos(1)), None);
    for time in [at(-1), last] {
        assert_eq!(Timestamp::from(SystemTime::from(time)), time);
    }
}
