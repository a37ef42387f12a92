//! `skip`, `serialize_with`, `time` and `max_bytes`.

use std::time::{Duration, SystemTime};

use kaifang::{ErrorKind, File, Timestamp, open_api};
use serde::{Serialize, Serializer, ser};

use crate::wire::{noon, sent, sign};

#[test]
fn a_skipped_field_is_not_sent_and_starts_from_its_default() {
    #[derive(Default, PartialEq, Debug)]
    struct Cost(u32);

    #[open_api(platform = "top", method = "taobao.item.update")]
    struct Update<T> {
        num_iid: u64,
        #[open_api(skip)]
        cost: Cost,
        #[open_api(skip)]
        context: T,
        // Not sent, so no clash with TOP's own parameter.
        #[open_api(skip)]
        session: Option<String>,
    }
    let request = Update::<Cost>::new(7).session("mine");
    assert_eq!(sent(&request), "num_iid=7");
    assert_eq!((request.cost, request.context), (Cost(0), Cost(0)));
}

fn piped<S: Serializer>(ids: &[u64], serializer: S) -> Result<S::Ok, S::Error> {
    if ids.is_empty() {
        return Err(ser::Error::custom("there are no ids"));
    }
    let ids: Vec<String> = ids.iter().map(u64::to_string).collect();
    serializer.serialize_str(&ids.join("|"))
}

#[test]
fn a_function_writes_the_value_and_limits_hold_for_what_it_writes() {
    #[open_api(platform = "top", method = "taobao.items.get")]
    struct Get {
        #[open_api(serialize_with = self::piped, rename = "iids", max_len = 3)]
        ids: Vec<u64>,
    }
    assert_eq!(sent(&Get::new([1, 2])), "iids=1|2");
    for (ids, reason) in [(&[1, 2, 3][..], "at most 3"), (&[], "there are no ids")] {
        let error = sign(&Get::new(ids)).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::InvalidRequest);
        assert!(error.to_string().contains(reason), "{error}");
    }
}

#[test]
fn a_function_gets_the_whole_option_and_may_write_members_to_flatten() {
    struct Opaque(u8);

    #[expect(clippy::ref_option, reason = "this is what serde passes")]
    fn content<S: Serializer>(value: &Option<Opaque>, serializer: S) -> Result<S::Ok, S::Error> {
        value.as_ref().map(|value| value.0).serialize(serializer)
    }
    fn ends<S: Serializer>(range: &std::ops::Range<u32>, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map([("from", range.start), ("to", range.end)])
    }

    #[open_api(platform = "kuaishou", method = "open.item.get")]
    struct Get {
        #[open_api(serialize_with = content)]
        item_kind: Option<Opaque>,
        #[open_api(serialize_with = ends, flatten)]
        range: std::ops::Range<u32>,
    }
    assert_eq!(sent(&Get::new(1..5)), r#"{"from":1,"to":5}"#);
    assert_eq!(
        sent(&Get::new(1..5).item_kind(Opaque(3))),
        r#"{"itemKind":3,"from":1,"to":5}"#
    );
}

#[test]
fn a_field_chooses_its_own_spelling_of_a_time() {
    macro_rules! sent_to {
        ($platform:literal) => {{
            #[open_api(platform = $platform, method = "a.b")]
            struct Times {
                #[open_api(time = "seconds")]
                a: Timestamp,
                #[open_api(time = "millis")]
                b: Option<Timestamp>,
                #[open_api(time = "date")]
                c: Vec<Timestamp>,
                #[open_api(time = "local")]
                d: Timestamp,
                #[open_api(time = "iso8601")]
                e: Timestamp,
                f: Timestamp,
            }
            // The last day of 2015 in UTC, but not in China.
            let small_hours = "2015-12-31T16:00:00Z".parse().unwrap();
            sent(&Times::new(noon(), [small_hours], noon(), noon(), noon()).b(noon()))
        }};
    }
    assert_eq!(
        sent_to!("top"),
        "a=1451620800\nb=1451620800000\nc=2016-01-01\nd=2016-01-01 12:00:00\n\
         e=2016-01-01T12:00:00+08:00\nf=2016-01-01 12:00:00"
    );
    assert_eq!(
        sent_to!("kuaishou"),
        r#"{"a":1451620800,"b":1451620800000,"c":["2016-01-01"],"d":"2016-01-01 12:00:00","e":"2016-01-01T12:00:00+08:00","f":1451620800000}"#
    );
}

#[test]
fn the_key_time_on_what_is_no_time_is_refused() {
    #[open_api(platform = "top", method = "a.b")]
    struct At<T> {
        #[open_api(time = "seconds")]
        at: T,
    }
    for error in [sign(&At::new(5)), sign(&At::new("soon"))] {
        let error = error.unwrap_err();
        assert_eq!(error.kind(), ErrorKind::InvalidRequest);
        assert!(error.to_string().contains("`at`"), "{error}");
    }
}

#[test]
fn a_system_time_is_sent_as_a_timestamp_is() {
    #[derive(Serialize)]
    struct Sku {
        at: SystemTime,
    }
    macro_rules! sent_to {
        ($platform:literal) => {{
            #[open_api(platform = $platform, method = "a.b")]
            struct Times {
                at: SystemTime,
                #[open_api(time = "seconds")]
                since: SystemTime,
                skus: Vec<Sku>,
            }
            let at = SystemTime::UNIX_EPOCH + Duration::from_millis(1_451_620_800_250);
            sent(&Times::new(at, at, [Sku { at }]))
        }};
    }
    assert_eq!(
        sent_to!("top"),
        "at=2016-01-01 12:00:00\nsince=1451620800\nskus=[{\"at\":\"2016-01-01 12:00:00\"}]"
    );
    assert_eq!(
        sent_to!("kuaishou"),
        r#"{"at":1451620800250,"since":1451620800,"skus":[{"at":1451620800250}]}"#
    );
}

#[test]
fn max_bytes_counts_the_bytes_of_utf8() {
    #[open_api(platform = "top", method = "taobao.trade.memo.add")]
    struct Add {
        #[open_api(max_bytes = 6)]
        memo: Option<String>,
        #[open_api(max_bytes = 3)]
        tags: Option<Vec<String>>,
        #[open_api(max_bytes = 2)]
        img: Option<File>,
    }
    let within = Add::new().memo("加急").tags(["红", "abc"]);
    sign(&within.img(File::new("a.png", "ab"))).unwrap();
    for (request, reason) in [
        (Add::new().memo("加急!"), "7 bytes"),
        (Add::new().tags(["红色"]), "6 bytes"),
        (Add::new().img(File::new("a.png", "abc")), "3 bytes"),
    ] {
        let error = sign(&request).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::InvalidRequest);
        assert!(error.to_string().contains(reason), "{error}");
    }
}
