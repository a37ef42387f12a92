use std::fmt::Write;

use proptest::collection::{btree_map, vec};
use proptest::option;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

use super::read;
use crate::{Decimal, RawJson, Timestamp};

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
struct Trade {
    tid: u64,
    payment: Decimal,
    nick: String,
    memo: Option<String>,
    rated: Option<bool>,
    created: Option<Timestamp>,
    tags: Vec<String>,
    grid: Vec<Vec<i64>>,
    parts: Vec<Trade>,
}

fn text() -> impl Strategy<Value = String> {
    prop_oneof!["[ \t\r\n<>&\"'\\\\/0-9a甲😀\\]]{0,12}", "(?s).{0,80}"]
}

fn trade(parts: BoxedStrategy<Vec<Trade>>) -> impl Strategy<Value = Trade> {
    let payment = (any::<i64>(), 0..10_u32).prop_map(|(digits, scale)| Decimal::new(digits, scale));
    let created = (10_000_000_000..4_000_000_000_000_i64)
        .prop_map(|ms| Timestamp::from_unix_millis(ms).unwrap());
    let scalars = (
        any::<u64>(),
        payment,
        text(),
        option::of(text()),
        any::<Option<bool>>(),
    );
    let rest = (
        option::of(created),
        vec(text(), 0..3),
        vec(vec(any::<i64>(), 0..3), 0..3),
        parts,
    );
    (scalars, rest).prop_map(
        |((tid, payment, nick, memo, rated), (created, tags, grid, parts))| Trade {
            tid,
            payment,
            nick,
            memo,
            rated,
            created,
            tags,
            grid,
            parts,
        },
    )
}

fn with_wrapped_lists(value: &Value) -> Value {
    match value {
        Value::Array(items) if items.is_empty() => json!({}),
        Value::Array(items) => {
            json!({"item": items.iter().map(with_wrapped_lists).collect::<Value>()})
        }
        Value::Object(entries) => entries
            .iter()
            .map(|(key, value)| (key, with_wrapped_lists(value)))
            .collect(),
        scalar => scalar.clone(),
    }
}

fn write_xml(name: &str, value: &Value, list_attribute: &str, xml: &mut String) {
    let mut content = String::new();
    match value {
        Value::Null => return,
        Value::Array(items) => {
            for item in items {
                write_xml("item", item, list_attribute, &mut content);
            }
        }
        Value::Object(entries) => {
            for (key, value) in entries {
                write_xml(key, value, list_attribute, &mut content);
            }
        }
        Value::String(text) => content = text.replace('&', "&amp;").replace('<', "&lt;"),
        scalar => content = scalar.to_string(),
    }
    let attribute = if value.is_array() { list_attribute } else { "" };
    write!(xml, "<{name}{attribute}>{content}</{name}>").unwrap();
}

fn json_value() -> impl Strategy<Value = Value> {
    let scalar = prop_oneof![
        Just(Value::Null),
        any::<bool>().prop_map(Value::from),
        any::<i64>().prop_map(Value::from),
        any::<u64>().prop_map(Value::from),
        any::<f64>().prop_map(Value::from),
        text().prop_map(Value::from),
    ];
    scalar.prop_recursive(4, 40, 6, |inner| {
        prop_oneof![
            vec(inner.clone(), 0..6).prop_map(Value::from),
            btree_map(text(), inner, 0..6).prop_map(Value::from_iter),
        ]
    })
}

proptest! {
    #![proptest_config(ProptestConfig {
        rng_seed: RngSeed::Fixed(20_261_120),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn one_value_reads_back_the_same_from_tops_three_forms(
        trade in trade(vec(trade(Just(Vec::new()).boxed()), 0..3).boxed()),
    ) {
        let value = serde_json::to_value(&trade).unwrap();
        let (mut xml, mut unmarked_xml) = (String::new(), String::new());
        write_xml("r", &value, r#" list="true""#, &mut xml);
        write_xml("r", &value, "", &mut unmarked_xml);
        for body in [value.to_string(), with_wrapped_lists(&value).to_string(), xml, unmarked_xml] {
            prop_assert_eq!(read(&body), Ok(trade.clone()), "{}", body);
        }
    }

    #[test]
    fn what_serde_json_writes_is_read_back(value in json_value()) {
        for body in [format!("{value}"), format!("{value:#}")] {
            prop_assert_eq!(read(&body), Ok(value.clone()));
            prop_assert_eq!(read::<RawJson>(&body).map(String::from), Ok(value.to_string()));
        }
    }

    #[test]
    fn damaged_json_is_accepted_only_where_serde_json_accepts_it(
        value in json_value(),
        place: prop::sample::Index,
        replacement in r#"[\[\]{}",:0-9.eE+ a-]?"#,
    ) {
        let mut body = value.to_string();
        let (at, removed) = body.char_indices().nth(place.index(body.chars().count())).unwrap();
        body.replace_range(at..at + removed.len_utf8(), &replacement);
        let is_valid = serde_json::from_str::<serde::de::IgnoredAny>(&body).is_ok();
        prop_assert_eq!(super::Document::json(body.as_bytes()).is_ok(), is_valid, "{}", body);
    }
}
