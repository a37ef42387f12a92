//! How each kind of Rust value is written on each platform.

use std::collections::BTreeMap;
use std::net::Ipv4Addr;

use kaifang::{Decimal, ErrorKind, Fen, File, JsonText, Timestamp, open_api};
use serde::Serialize;

use crate::wire::{content_type, noon, pairs, sent, sign};

#[open_api(platform = "top", method = "taobao.value.put")]
struct OnTop<T> {
    the_value: T,
}

#[open_api(platform = "zhangzhongyun", method = "/partners/value")]
struct OnZhangzhongyun<T> {
    the_value: T,
}

#[open_api(platform = "kuaishou", method = "open.value.put")]
struct OnKuaishou<T> {
    the_value: T,
}

#[open_api(platform = "ymatou", method = "ymatou.value.put")]
struct OnYmatou<T> {
    the_value: T,
}

#[derive(Serialize)]
struct Sku {
    sku_id: u64,
    note: Option<&'static str>,
}

const SKU: Sku = Sku {
    sku_id: 7,
    note: None,
};

/// What TOP, Zhangzhongyun, Kuaishou and Ymatou are sent.
fn everywhere(value: impl Serialize) -> [String; 4] {
    [
        sent(&OnTop::new(&value)),
        sent(&OnZhangzhongyun::new(&value)),
        sent(&OnKuaishou::new(&value)),
        sent(&OnYmatou::new(&value)),
    ]
}

fn spelled([top, zhangzhongyun, kuaishou, ymatou]: [&str; 4]) -> [String; 4] {
    [
        format!("the_value={top}"),
        format!("the_value={zhangzhongyun}"),
        format!(r#"{{"theValue":{kuaishou}}}"#),
        format!(r#"{{"the_value":{ymatou}}}"#),
    ]
}

fn decimal(digits: &str) -> Decimal {
    digits.parse().unwrap()
}

#[test]
fn values_are_flat_text_on_two_platforms_and_json_on_the_others() {
    let long = "12345678901234567.890";
    let skus = r#"[{"sku_id":7},{"sku_id":7}]"#;
    let map = BTreeMap::from([("颜色", Some("红")), ("尺码", None)]);
    for (sent, flat, json) in [
        (
            everywhere(u64::MAX),
            "18446744073709551615",
            "18446744073709551615",
        ),
        (everywhere(-5), "-5", "-5"),
        (everywhere(true), "true", "true"),
        (
            everywhere("连衣裙 \"a&b\""),
            "连衣裙 \"a&b\"",
            r#""连衣裙 \"a&b\"""#,
        ),
        (everywhere(Some(1)), "1", "1"),
        (everywhere(["a", "b"]), "a,b", r#"["a","b"]"#),
        (everywhere(vec![1, 2]), "1,2", "[1,2]"),
        (everywhere(SKU), r#"{"sku_id":7}"#, r#"{"sku_id":7}"#),
        (everywhere(vec![SKU, SKU]), skus, skus),
        (everywhere(map), r#"{"颜色":"红"}"#, r#"{"颜色":"红"}"#),
        (everywhere(decimal("19.90")), "19.90", "19.90"),
        (everywhere(decimal(long)), long, long),
        (
            everywhere(vec![decimal("0.10"), decimal("2")]),
            "0.10,2",
            "[0.10,2]",
        ),
        (everywhere(Fen::from(1990)), "1990", "1990"),
    ] {
        let camel_case = json.replace("sku_id", "skuId");
        assert_eq!(sent, spelled([flat, flat, &camel_case, json]));
    }
}

#[test]
fn none_is_left_out() {
    assert_eq!(everywhere(None::<u32>), ["", "", "{}", ""]);
    assert_eq!(everywhere(Some(None::<u32>)), ["", "", "{}", ""]);
    assert_eq!(everywhere(JsonText(None::<u32>)), ["", "", "{}", ""]);
}

#[test]
fn an_empty_string_is_sent_in_json() {
    assert_eq!(sent(&OnKuaishou::new("")), r#"{"theValue":""}"#);
    assert_eq!(sent(&OnYmatou::new("")), r#"{"the_value":""}"#);
}

#[test]
fn a_comma_in_an_element_is_refused_only_where_commas_join_the_list() {
    let list = vec!["a,b", "c"];
    for refused in [sign(&OnTop::new(&list)), sign(&OnZhangzhongyun::new(&list))] {
        let error = refused.unwrap_err();
        assert_eq!(error.kind(), ErrorKind::InvalidRequest);
        assert!(error.to_string().contains("the_value"), "{error}");
    }
    assert_eq!(sent(&OnKuaishou::new(&list)), r#"{"theValue":["a,b","c"]}"#);
    assert_eq!(sent(&OnYmatou::new(&list)), r#"{"the_value":["a,b","c"]}"#);
}

#[test]
fn a_time_is_spelled_as_the_platform_spells_it() {
    let spellings = [
        "2016-01-01 12:00:00",
        "2016-01-01T12:00:00+08:00",
        "1451620800000",
        r#""2016-01-01 12:00:00""#,
    ];
    assert_eq!(everywhere(noon()), spelled(spellings));
}

#[test]
fn times_and_decimals_are_spelled_the_same_at_any_depth() {
    let nested = vec![BTreeMap::from([("at", (noon(), decimal("1.50")))])];
    let spellings = [
        r#"[{"at":["2016-01-01 12:00:00",1.50]}]"#,
        r#"[{"at":["2016-01-01T12:00:00+08:00",1.50]}]"#,
        r#"[{"at":[1451620800000,1.50]}]"#,
        r#"[{"at":["2016-01-01 12:00:00",1.50]}]"#,
    ];
    assert_eq!(everywhere(nested), spelled(spellings));
}

#[test]
fn a_flattened_enum_is_spelled_like_the_rest() {
    #[derive(Serialize)]
    enum Rule {
        After {
            sizes: JsonText<[u16; 1]>,
            at: Timestamp,
        },
    }
    #[derive(Serialize)]
    struct Filter {
        #[serde(flatten)]
        rule: Rule,
        ip: Ipv4Addr,
    }

    let rule = Rule::After {
        sizes: JsonText([38]),
        at: noon(),
    };
    assert_eq!(
        sent(&OnKuaishou::new(Filter {
            rule,
            ip: Ipv4Addr::LOCALHOST
        })),
        r#"{"theValue":{"After":{"sizes":"[38]","at":1451620800000},"ip":"127.0.0.1"}}"#
    );
}

#[test]
fn a_file_is_a_part_of_its_own_and_is_not_signed() {
    let file = || File::new("主图.png", b"picture bytes");
    let none = None::<u32>;
    for (with, without, part) in [
        (
            sign(&OnTop::new(file())),
            sign(&OnTop::new(none)),
            r#"name="the_value"; filename="#,
        ),
        (
            sign(&OnKuaishou::new(file())),
            sign(&OnKuaishou::new(none)),
            r#"name="theValue"; filename="#,
        ),
    ] {
        let (with, without) = (with.unwrap(), without.unwrap());
        assert!(content_type(&with).starts_with("multipart/form-data"));
        let body = String::from_utf8_lossy(with.body());
        assert!(
            body.contains(part) && body.contains("picture bytes"),
            "{body}"
        );
        assert_eq!(pairs(&with)["sign"], pairs(&without)["sign"]);
    }
}
