use std::collections::BTreeMap;
use std::num::NonZeroU64;

use serde::Deserialize;
use serde_json::{Value, json};

use super::{One, assert_all_read_as, read, refusal};
use crate::{Decimal, Fen, JsonText, RawJson, Timestamp};

#[test]
fn an_integer_is_read_from_any_exact_spelling() {
    let spellings = [
        "120",
        r#""120""#,
        r#"" 120 ""#,
        r#""0120""#,
        "120.00",
        "1.2E2",
        "1200e-1",
    ];
    assert_all_read_as(&spellings, &120_u8);
    assert_all_read_as(&spellings, &Fen(120));
    assert_all_read_as(
        &["<r><v>\n -7\n</v></r>", r#"{"v":"-7"}"#],
        &One { v: -7_i32 },
    );
    assert_all_read_as(&["18446744073709551615"], &u64::MAX);
    assert_all_read_as(&["9999999999999999999"], &9_999_999_999_999_999_999_u64);
    assert_all_read_as(&["-9223372036854775808"], &i64::MIN);
    assert_all_read_as(&["340282366920938463463374607431768211455"], &u128::MAX);
}

#[test]
fn what_is_not_that_integer_is_refused() {
    for (body, found) in [
        ("12.5", "a fraction"),
        ("7104300007405429232.000000001", "a fraction"),
        ("18446744073709551616", "a number out of its range"),
        ("-1", "a number out of its range"),
        ("1e999999999", "a number out of its range"),
        (r#""n/a""#, "text that is not a number"),
        (r#""1234567:""#, "text that is not a number"),
        (r#""NaN""#, "text that is not a number"),
        (r#""""#, "text that is not a number"),
        ("true", "a boolean"),
        ("null", "null"),
        ("[1]", "a list"),
    ] {
        assert_eq!(
            refusal::<u64>(body),
            format!("expected u64, found {found}"),
            "{body}"
        );
    }
}

#[test]
fn a_float_is_finite() {
    assert_all_read_as(&["1.5", r#""1.5""#, "15e-1"], &1.5_f64);
    for body in [r#""NaN""#, r#""inf""#, "1e400"] {
        refusal::<f64>(body);
    }
    refusal::<f32>("1e39");
}

#[test]
fn a_boolean_is_read_from_text_and_from_a_bit() {
    assert_all_read_as(&["true", r#""true""#, r#""True""#, "1", r#""1""#], &true);
    assert_all_read_as(&["false", r#""false""#, "0", r#""0""#], &false);
    for body in ["2", r#""yes""#, r#""""#] {
        refusal::<bool>(body);
    }
}

#[test]
fn text_is_the_scalar_as_sent() {
    for (body, text) in [
        ("13800", "13800"),
        ("1.50", "1.50"),
        ("1E3", "1E3"),
        ("true", "true"),
    ] {
        assert_all_read_as(&[body], &text.to_owned());
    }
    assert_all_read_as(
        &["<r><v> 007\r\n</v></r>"],
        &One {
            v: " 007\r\n".to_owned(),
        },
    );
}

#[test]
fn a_decimal_keeps_every_digit() {
    for digits in [
        "125.00",
        "12345678901234567.89",
        "-0.0000000000000000000000000001",
    ] {
        for body in [digits.to_owned(), format!("\"{digits}\"")] {
            assert_eq!(read::<Decimal>(&body).unwrap().to_string(), digits);
        }
    }
    assert!(refusal::<Decimal>("0.12345678901234567890123456789012").contains("28 digits"));
}

#[test]
fn a_time_is_read_in_every_platforms_spelling() {
    let spellings = [
        r#""2026-11-20 09:30:00""#,
        r#""2026-11-20T09:30:00+08:00""#,
        r#""2026-11-20T01:30:00.000Z""#,
        r#""20261120093000""#,
        "20261120093000",
        "1795138200000",
        r#""1795138200000""#,
    ];
    assert_all_read_as(
        &spellings,
        &Timestamp::from_unix_millis(1_795_138_200_000).unwrap(),
    );
    assert!(refusal::<Timestamp>(r#""time""#).starts_with("expected a time such as"));
    refusal::<Timestamp>("1795138200000.5");
}

#[test]
fn a_date_without_punctuation_is_never_taken_for_milliseconds() {
    let day: Timestamp = "2026-11-20".parse().unwrap();
    assert_all_read_as(&["20261120", r#""20261120""#], &day);
    for body in ["20261131", r#""20261131""#, r#""20261120250000""#] {
        assert!(
            refusal::<Timestamp>(body).contains("no such date"),
            "{body}"
        );
    }
}

#[derive(Debug, PartialEq, Deserialize)]
struct Paid(Timestamp);

#[derive(Debug, PartialEq, Deserialize)]
struct Nick(String);

#[derive(Debug, PartialEq, Deserialize)]
enum Status {
    #[serde(rename = "1")]
    Paid,
    Refunded {
        fen: Fen,
    },
    #[serde(other)]
    Other,
}

#[test]
fn empty_text_is_none_unless_the_type_keeps_text() {
    let empty = [r#"{"v":""}"#, "<r><v/></r>", "<r><v></v></r>"];
    assert_all_read_as(&empty, &One { v: None::<u64> });
    assert_all_read_as(&empty, &One { v: None::<bool> });
    assert_all_read_as(&empty, &One { v: None::<Decimal> });
    assert_all_read_as(&empty, &One { v: None::<Paid> });
    assert_all_read_as(&empty, &One { v: None::<Status> });
    assert_all_read_as(&empty, &One { v: None::<One<u8>> });
    assert_all_read_as(
        &empty,
        &One {
            v: None::<JsonText<Vec<u8>>>,
        },
    );
    assert_all_read_as(
        &empty,
        &One {
            v: Some(String::new()),
        },
    );
    assert_all_read_as(
        &empty,
        &One {
            v: Some(Nick(String::new())),
        },
    );
    assert_all_read_as(&empty, &One { v: Some(json!("")) });
    assert_all_read_as(
        &[r#"[1,"",null," ",0]"#],
        &[Some(1), None, None, None, Some(0)],
    );
}

#[test]
fn zero_is_none_only_for_a_time() {
    let zero = [r#"{"v":0}"#, r#"{"v":"0"}"#, "<r><v>0</v></r>"];
    assert_all_read_as(
        &zero,
        &One {
            v: None::<Timestamp>,
        },
    );
    assert_all_read_as(&zero, &One { v: None::<Paid> });
    assert_all_read_as(
        &zero,
        &One {
            v: Timestamp::UNIX_EPOCH,
        },
    );
    assert_all_read_as(&zero, &One { v: Some(0_u8) });
    assert_all_read_as(
        &zero,
        &One {
            v: Some(Decimal::ZERO),
        },
    );
    assert_all_read_as(
        &zero,
        &One {
            v: Some("0".to_owned()),
        },
    );
    assert_all_read_as(&[r#""0000-00-00 00:00:00""#], &None::<Timestamp>);
    refusal::<Option<NonZeroU64>>("0");
}

#[test]
fn a_blank_that_a_field_cannot_hold_counts_as_left_out() {
    #[derive(Debug, Default, PartialEq, Deserialize)]
    #[serde(default)]
    struct Stock {
        count: u32,
        note: String,
    }

    let bodies = [
        r#"{"count":"","note":null}"#,
        r#"{"count":null}"#,
        "<r><count/><note/></r>",
    ];
    assert_all_read_as(&bodies, &Stock::default());
    let stocks: Vec<Stock> = read(r#"[{"count":""},{"count":3},{"count":""}]"#).unwrap();
    assert_eq!(
        stocks.iter().map(|stock| stock.count).collect::<Vec<_>>(),
        [0, 3, 0]
    );
    assert!(refusal::<One<u32>>(r#"{"v":""}"#).starts_with("v: missing or empty"));
    refusal::<Stock>(r#"{"count":"none"}"#);
}

#[test]
fn a_blank_that_one_variant_cannot_hold_is_kept_by_another() {
    #[derive(Debug, PartialEq, Deserialize)]
    enum Code {
        Number {
            v: Option<u8>,
            #[serde(default)]
            w: u8,
        },
        Text {
            v: Option<String>,
            w: Option<String>,
        },
    }

    let blank = || Some(String::new());
    assert_all_read_as(
        &[r#"[{"Number":{"v":"","w":""}},{"Text":{"v":"","w":""}}]"#],
        &[
            Code::Number { v: None, w: 0 },
            Code::Text {
                v: blank(),
                w: blank(),
            },
        ],
    );
}

#[test]
fn a_plain_enum_is_read_by_name_or_number() {
    assert_all_read_as(&["1", r#""1""#], &Status::Paid);
    assert_all_read_as(&[r#""NEW""#], &Status::Other);
    let refunds = [
        r#"{"Refunded":{"fen":"5"}}"#,
        "<r><Refunded><fen>5</fen></Refunded></r>",
    ];
    assert_all_read_as(&refunds, &Status::Refunded { fen: Fen(5) });
    assert!(refusal::<Status>(r#"{"Refunded":{"fen":"x"}}"#).starts_with("Refunded.fen: "));
}

#[test]
fn a_maps_keys_are_read_as_values_are() {
    assert_all_read_as(
        &[r#"{"7":"1","8":2}"#],
        &BTreeMap::from([(7_u64, 1_u8), (8, 2)]),
    );
}

#[test]
fn a_number_that_no_primitive_holds_reaches_a_value_as_text() {
    for (body, value) in [
        ("7104300007405429232", json!(7_104_300_007_405_429_232_u64)),
        ("-5", json!(-5)),
        ("125.00", json!(125.0)),
        ("0.0", json!(0.0)),
        ("0.30000000000000004", json!(0.1 + 0.2)),
        ("1e300", json!(1e300)),
        ("12345678901234567.89", json!("12345678901234567.89")),
        ("100000000000000000000", json!("100000000000000000000")),
        ("1e400", json!("1e400")),
        ("1e-400", json!("1e-400")),
    ] {
        assert_eq!(read::<Value>(body), Ok(value), "{body}");
    }
}

#[test]
fn json_text_is_as_tolerant_as_the_reply() {
    let bodies = [
        r#"{"v":"{\"v\":[\"1\",2]}"}"#,
        r#"{"v":{"v":{"number":[1,2]}}}"#,
        "<r><v>{&quot;v&quot;:[1,2]}</v></r>",
    ];
    assert_all_read_as(
        &bodies,
        &One {
            v: JsonText(One { v: vec![1, 2] }),
        },
    );
    assert_all_read_as(&[r#""""#, "null"], &JsonText(Vec::<u8>::new()));
    assert_eq!(
        refusal::<One<JsonText<One<u8>>>>(r#"{"v":"{\"v\":true}"}"#),
        "v: in its JSON text: v: expected u8, found a boolean"
    );
}

#[test]
fn raw_json_is_compact_and_valid_with_its_digits_intact() {
    for (body, json) in [
        (
            "{ \"b\": [1.10, null, true], \"a\": \"\t\\\"\" }",
            r#"{"b":[1.10,null,true],"a":"\t\""}"#,
        ),
        (r#""\ud83d""#, "\"\u{fffd}\""),
        (
            r#"<r><a list="true"><n>1</n></a><b/></r>"#,
            r#"{"a":["1"],"b":""}"#,
        ),
    ] {
        assert_eq!(read::<RawJson>(body).unwrap().as_str(), json);
        assert_eq!(
            read::<Box<serde_json::value::RawValue>>(body)
                .unwrap()
                .get(),
            json
        );
    }
}
