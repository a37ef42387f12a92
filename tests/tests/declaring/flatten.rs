//! `flatten`: the members of a value as parameters of the request.

use std::collections::BTreeMap;

use kaifang::{Decimal, ErrorKind, File, Request, Timestamp, Value, open_api};
use serde::Serialize;
use serde_json::json;

use crate::wire::{Gateway, noon, sent, sign};

#[derive(Serialize)]
struct Filter {
    page_no: u32,
    start_time: Timestamp,
    min_price: Decimal,
    nick: Option<String>,
    sku_ids: Vec<u64>,
}

fn filter() -> Filter {
    Filter {
        page_no: 2,
        start_time: noon(),
        min_price: "0.10".parse().unwrap(),
        nick: None,
        sku_ids: vec![1, 2],
    }
}

#[open_api(platform = "top", method = "taobao.search")]
struct OnTop<T> {
    q: Option<String>,
    #[open_api(flatten)]
    more: T,
}

#[open_api(platform = "kuaishou", method = "open.search")]
struct OnKuaishou<T> {
    key_word: Option<String>,
    #[open_api(flatten)]
    more: T,
}

fn refusal<R: Request<Platform: Gateway>>(request: &R) -> String {
    let error = sign(request).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::InvalidRequest);
    error.to_string()
}

#[test]
fn members_follow_the_platforms_rules_for_names_times_money_and_none() {
    assert_eq!(
        sent(&OnTop::new(filter()).q("a")),
        "min_price=0.10\npage_no=2\nq=a\nsku_ids=1,2\nstart_time=2016-01-01 12:00:00"
    );
    assert_eq!(
        sent(&OnKuaishou::new(filter()).key_word("a")),
        r#"{"keyWord":"a","pageNo":2,"startTime":1451620800000,"minPrice":0.10,"skuIds":[1,2]}"#
    );
}

#[test]
fn a_maps_keys_stay_as_they_are() {
    let map = BTreeMap::from([("a_b", 1), ("引\"号", 2)]);
    assert_eq!(sent(&OnTop::new(&map)), "a_b=1\n引\"号=2");
    assert_eq!(sent(&OnKuaishou::new(&map)), r#"{"a_b":1,"引\"号":2}"#);
    assert_eq!(sent(&OnTop::new(BTreeMap::from([(7, true)]))), "7=true");
    assert_eq!(sent(&OnTop::new(json!({"a": {"b": 1}}))), r#"a={"b":1}"#);
}

#[test]
fn serdes_attributes_inside_the_value_are_followed() {
    #[derive(Serialize)]
    #[serde(tag = "by", rename_all = "lowercase")]
    enum Lookup {
        Title { title: &'static str },
    }
    #[derive(Serialize)]
    struct Outer {
        #[serde(rename = "type")]
        kind: u8,
        #[serde(flatten)]
        lookup: Lookup,
        #[serde(flatten)]
        filter: Filter,
    }
    let outer = || Outer {
        kind: 1,
        lookup: Lookup::Title { title: "a" },
        filter: filter(),
    };
    assert_eq!(
        sent(&OnTop::new(outer())),
        "by=title\nmin_price=0.10\npage_no=2\nsku_ids=1,2\nstart_time=2016-01-01 12:00:00\n\
         title=a\ntype=1"
    );
    assert_eq!(
        sent(&OnKuaishou::new(outer())),
        r#"{"type":1,"by":"title","title":"a","pageNo":2,"startTime":1451620800000,"minPrice":0.10,"skuIds":[1,2]}"#
    );
}

#[test]
fn none_and_null_add_nothing() {
    #[open_api(platform = "top", method = "taobao.search")]
    struct Search {
        #[open_api(flatten, time = "date")]
        filter: Option<Filter>,
    }
    assert_eq!(sent(&Search::new()), "");
    assert_eq!(sent(&OnTop::new(Value::Null)), "");
    assert!(sent(&Search::new().filter(filter())).ends_with("start_time=2016-01-01"));
}

#[test]
fn a_name_that_is_sent_twice_is_refused() {
    #[open_api(platform = "top", method = "taobao.picture.upload")]
    struct Upload {
        img: File,
        #[open_api(flatten)]
        first: Value,
        #[open_api(flatten)]
        second: Value,
    }
    let upload = |first, second| Upload::new(File::new("a.png", "a"), first, second);
    for (message, name) in [
        (refusal(&OnTop::new(json!({"q": 1})).q("a")), "`q`"),
        (
            refusal(&OnKuaishou::new(json!({"keyWord": 1})).key_word("a")),
            "`keyWord`",
        ),
        (refusal(&upload(json!({"a": 1}), json!({"a": 2}))), "`a`"),
        (refusal(&upload(json!({"img": 1}), json!({}))), "`img`"),
    ] {
        assert!(
            message.contains(name) && message.contains("twice"),
            "{message}"
        );
    }
    assert_eq!(sent(&OnTop::new(json!({"q": 1}))), "q=1");
}

#[test]
fn a_system_parameter_is_refused() {
    for name in ["session", "method", "sign", "timestamp"] {
        let message = refusal(&OnTop::new(json!({name: "x"})));
        assert!(message.contains(&format!("`{name}`")), "{message}");
    }
}

#[test]
fn a_value_without_named_members_is_refused() {
    for message in [
        refusal(&OnTop::new(5)),
        refusal(&OnTop::new([1, 2])),
        refusal(&OnTop::new(noon())),
        refusal(&OnTop::new(json!({"": 1}))),
        refusal(&OnKuaishou::new(BTreeMap::from([((1, 2), 3)]))),
    ] {
        assert!(message.contains("`more` cannot be sent"), "{message}");
    }
}
