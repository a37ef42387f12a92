use std::collections::HashMap;

use super::{Encoding, Param, Params, TimeFormat, Writer};
use crate::{Decimal, Error, JsonText, RawJson, Timestamp};

const JSON: Encoding = Encoding::json(TimeFormat::EpochSeconds);
const FLAT: Encoding = Encoding::flat(TimeFormat::EpochSeconds);

fn write(encoding: Encoding, fields: &[(&str, &dyn Param)]) -> Result<Params, Error> {
    let mut writer = Writer::new(encoding);
    for &(name, value) in fields {
        writer.put(name, value);
    }
    writer.finish()
}

fn raw(json: &str) -> RawJson {
    json.parse().unwrap()
}

#[test]
fn canonical_json_has_one_form() {
    for (given, sent) in [
        (
            r#"{"ab":1,"a_b":2,"aB":3,"Z":6}"#,
            r#"{"Z":6,"aB":3,"a_b":2,"ab":1}"#,
        ),
        (
            r#"[{"b":[2,1],"a":{"d":1,"c":2}}]"#,
            r#"[{"a":{"c":2,"d":1},"b":[2,1]}]"#,
        ),
        (
            "[1.50,1.0,100,100.00,0.0,-0.10,-0.0,1.50E2]",
            "[1.5,1,100,100,0,-0.1,0,150]",
        ),
        ("6920000000000000011.10", "6920000000000000011.1"),
        (
            r#"{"d":null,"c":{"x":null},"b":[null],"a":""}"#,
            r#"{"a":"","b":[null],"c":{}}"#,
        ),
        (r#""\u8bf7\u003e\/\u001f\u0008""#, r#""请>/\u001f\b""#),
        ("\"\u{2028}\u{2029}\"", r#""\u2028\u2029""#),
        (r#""{\"b\": 1.0, \"a\": 2}""#, r#""{\"b\": 1.0, \"a\": 2}""#),
    ] {
        let params = write(JSON.canonical(), &[("v", &raw(given))]).unwrap();
        assert_eq!(params.json().unwrap(), format!(r#"{{"v":{sent}}}"#));
    }
}

#[test]
fn canonical_json_sorts_the_parameters_themselves() {
    let fields: [(&str, &dyn Param); 2] = [("size", &20), ("price", &Decimal::new(150, 2))];
    let params = write(JSON.canonical(), &fields).unwrap();
    assert_eq!(params.json(), Some(r#"{"price":1.5,"size":20}"#));
}

#[test]
fn canonical_json_refuses_a_repeated_key() {
    let error = write(JSON.canonical(), &[("v", &raw(r#"[{"a":1,"a":2}]"#))]).unwrap_err();
    assert!(
        error.to_string().contains("v[0].a: the key appears twice"),
        "{error}"
    );
}

#[test]
fn a_flat_parameter_is_canonical_where_it_is_json() {
    let fields: [(&str, &dyn Param); 2] = [("a", &raw(r#"[{"y":1.0,"x":2}]"#)), ("b", &"1.0")];
    let params = write(FLAT.canonical(), &fields).unwrap();
    assert_eq!(
        params.pairs().collect::<Vec<_>>(),
        [("a", r#"[{"x":2,"y":1}]"#), ("b", "1.0")]
    );
}

#[test]
fn a_flat_platform_can_take_its_lists_as_json() {
    let cases: [(&dyn Param, &str); 5] = [
        (&["a,b", "c"], r#"["a,b","c"]"#),
        (&vec![1, 2], "[1,2]"),
        (&Vec::<u8>::new(), "[]"),
        (&raw(r#"[1.50,"a"]"#), r#"[1.50,"a"]"#),
        (&"a,b", "a,b"),
    ];
    for (value, sent) in cases {
        let params = write(FLAT.json_lists(), &[("v", value)]).unwrap();
        assert_eq!(params.pairs().collect::<Vec<_>>(), [("v", sent)]);
    }
}

#[test]
fn replies_in_seconds_still_read_the_other_spellings() {
    let read = |json: &str| {
        JSON.replies_in_seconds()
            .decode::<Option<Timestamp>>(json.as_bytes())
            .unwrap()
    };
    let morning = "2026-11-20 09:30:00".parse().ok();
    for json in [
        "1795138200",
        r#""1795138200""#,
        "1795138200000",
        "20261120093000",
        r#""2026-11-20 09:30:00""#,
    ] {
        assert_eq!(read(json), morning, "{json}");
    }
    assert_eq!(read("20261120"), "2026-11-20".parse().ok());
    assert_eq!(read("60"), "1970-01-01T00:01:00Z".parse().ok());
    assert_eq!(read("0"), None);
}

#[test]
fn json_inside_a_string_counts_as_its_reply_does() {
    let inner: JsonText<HashMap<String, Timestamp>> = JSON
        .replies_in_seconds()
        .decode(br#""{\"at\":60}""#)
        .unwrap();
    assert_eq!(inner["at"].unix_millis(), 60_000);
}
