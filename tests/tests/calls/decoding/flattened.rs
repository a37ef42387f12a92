//! Fields that serde hides from the decoder: they get the right value, or the error says what to write.

use std::collections::BTreeMap;

use kaifang::{Timestamp, Value};
use serde::Deserialize;
use serde::de::DeserializeOwned;
use serde_json::json;

use super::{from_kuaishou, from_top};

#[derive(Debug, PartialEq, Deserialize)]
struct Open {
    item_id: Option<u64>,
    #[serde(flatten)]
    links: Links,
    #[serde(flatten)]
    rest: BTreeMap<String, Value>,
}

#[derive(Debug, Default, PartialEq, Deserialize)]
#[serde(default)]
struct Links {
    main_url: Option<String>,
    sku_count: Option<u32>,
}

#[test]
fn a_member_fills_its_field_beside_and_inside_a_flattened_one() {
    let data = r#"[{"itemId":"","darkRed":1},{"itemId":"7","mainURL":"u","skuCount":2,"darkRed":3},
        {"itemId":8,"item_id":9}]"#;
    let row = |item_id, links, (key, value): (&str, u8)| Open {
        item_id,
        links,
        rest: [(key.to_owned(), value.into())].into(),
    };
    let links = Links {
        main_url: Some("u".into()),
        sku_count: Some(2),
    };
    assert_eq!(
        from_kuaishou::<Vec<Open>>(data).unwrap(),
        [
            row(None, Links::default(), ("darkRed", 1)),
            row(Some(7), links, ("darkRed", 3)),
            row(Some(9), Links::default(), ("itemId", 8)),
        ]
    );
}

#[test]
fn a_member_that_its_field_cannot_hold_is_not_dropped_in_silence() {
    let error = from_kuaishou::<Open>(r#"{"itemId":1.5}"#).unwrap_err();
    assert!(
        error.to_string().contains("itemId: expected u64"),
        "{error}"
    );
}

#[test]
fn a_flattened_struct_that_is_already_in_camel_case_is_read_as_it_says() {
    #[derive(Deserialize)]
    #[serde(rename_all = "camelCase")]
    struct Renamed {
        item_id: u64,
        #[serde(flatten)]
        rest: Value,
    }

    let row: Renamed = from_kuaishou(r#"{"itemId":1,"skuId":2}"#).unwrap();
    assert_eq!((row.item_id, row.rest), (1, json!({"skuId": 2})));
}

#[derive(Debug, Deserialize)]
struct Outer<T> {
    #[serde(flatten)]
    inner: T,
}

fn flattened<T: DeserializeOwned + Send>(data: &str) -> Result<T, String> {
    let outer = from_kuaishou::<Outer<T>>(data);
    outer
        .map(|outer| outer.inner)
        .map_err(|error| error.to_string())
}

#[test]
fn every_spelling_that_fills_a_plain_field_fills_a_flattened_one() {
    #[derive(Debug, PartialEq, Deserialize)]
    struct Fields {
        address_line_1: Option<u8>,
        address_line2: Option<u8>,
        sku_ids: Option<u8>,
        url_path: Option<u8>,
    }

    let data = r#"{"addressLine1":1,"addressLine2":2,"skuIDs":3,"URLPath":4}"#;
    let expected = || Fields {
        address_line_1: Some(1),
        address_line2: Some(2),
        sku_ids: Some(3),
        url_path: Some(4),
    };
    assert_eq!(from_kuaishou::<Fields>(data).unwrap(), expected());
    assert_eq!(flattened(data), Ok(expected()));
    assert_eq!(flattened(data), Ok(Some(expected())));
}

#[test]
fn a_value_that_only_a_plain_field_can_read_is_an_error_that_says_so() {
    #[derive(Debug, Deserialize)]
    struct Paid {
        pay_time: Option<Timestamp>,
    }

    let on_top = |payload| from_top::<Outer<Paid>>(&format!(r#"{{"a_response":{payload}}}"#));
    for error in [
        flattened::<Links>(r#"{"skuCount":"2"}"#).unwrap_err(),
        flattened::<Paid>(r#"{"payTime":0}"#).unwrap_err(),
        flattened::<Paid>(r#"{"payTime":"soon"}"#).unwrap_err(),
        on_top(r#"{"pay_time":"0"}"#).unwrap_err().to_string(),
    ] {
        assert!(
            error.contains("write its fields in the outer struct"),
            "{error}"
        );
    }
    let paid: Paid = flattened(r#"{"payTime":1795138200000}"#).unwrap();
    assert_eq!(paid.pay_time, "2026-11-20 09:30".parse().ok());
}

#[test]
fn a_field_that_is_read_from_a_copy_has_to_be_spelled_as_it_comes() {
    #[derive(Debug, Deserialize)]
    #[expect(dead_code)]
    struct Nested {
        links: Links,
    }
    #[derive(Debug, Deserialize)]
    #[serde(untagged)]
    #[expect(dead_code)]
    enum Untagged {
        Links(Links),
    }
    #[derive(Debug, PartialEq, Deserialize)]
    #[serde(tag = "kind", rename_all_fields = "camelCase", deny_unknown_fields)]
    enum Renamed {
        Sku { sku_count: u32 },
    }

    for error in [
        flattened::<Nested>(r#"{"links":{"skuCount":2}}"#).unwrap_err(),
        from_kuaishou::<Untagged>(r#"{"skuCount":2}"#)
            .unwrap_err()
            .to_string(),
    ] {
        assert!(
            error.contains("`skuCount`") && error.contains("rename_all"),
            "{error}"
        );
    }
    let renamed: Renamed = from_kuaishou(r#"{"kind":"Sku","skuCount":2}"#).unwrap();
    assert_eq!(renamed, Renamed::Sku { sku_count: 2 });
    let rest: Value = flattened(r#"{"aB":{"cD":[{"eF":1}]}}"#).unwrap();
    assert_eq!(rest, json!({"aB": {"cD": [{"eF": 1}]}}));
}

#[test]
fn a_flattened_option_is_none_for_what_is_missing_and_never_for_what_does_not_fit() {
    #[derive(Debug, PartialEq, Deserialize)]
    struct Paid {
        fee: u32,
        pay_time: Option<Timestamp>,
    }
    #[derive(Debug, PartialEq, Deserialize)]
    enum Tagged {
        Fee(u32),
    }
    #[derive(Debug, PartialEq, Deserialize)]
    #[serde(untagged)]
    enum Untagged {
        Paid { fee: u32 },
        Free { gift: bool },
    }

    let xml = "<a_response><sku_count>2</sku_count></a_response>";
    for error in [
        flattened::<Option<Links>>(r#"{"mainUrl":"u","skuCount":"2"}"#).unwrap_err(),
        flattened::<Option<Paid>>(r#"{"fee":-1}"#).unwrap_err(),
        flattened::<Option<Paid>>(r#"{"fee":1,"payTime":0}"#).unwrap_err(),
        flattened::<Option<Untagged>>(r#"{"fee":"1"}"#).unwrap_err(),
        (from_top::<Outer<Option<Links>>>(xml).unwrap_err()).to_string(),
    ] {
        assert!(
            error.contains("write its fields in the outer struct"),
            "{error}"
        );
    }
    let other = r#"{"other":1}"#;
    assert_eq!(flattened::<Option<Paid>>(other), Ok(None));
    assert_eq!(flattened::<Option<Tagged>>(other), Ok(None));
    assert_eq!(flattened::<Option<Untagged>>(other), Ok(None));
    let free = Untagged::Free { gift: true };
    assert_eq!(flattened(r#"{"gift":true}"#), Ok(free));
}

#[test]
fn json_text_in_a_flattened_struct_keeps_its_tolerance() {
    #[derive(Deserialize)]
    struct Extra {
        extra: kaifang::JsonText<Inner>,
    }
    #[derive(Deserialize)]
    struct Inner {
        count: Option<u32>,
        letter: Option<char>,
        #[serde(default)]
        spare: u32,
    }

    let data = json!({"extra": r#"{"count":"2","letter":"","spare":""}"#});
    let inner = flattened::<Extra>(&data.to_string()).unwrap().extra.0;
    assert_eq!((inner.count, inner.letter, inner.spare), (Some(2), None, 0));
}
