//! Kuaishou's camelCase, at every depth.

use std::collections::BTreeMap;

use kaifang::platform::{Encoding, TimeFormat};
use kaifang::{Endpoint, JsonText, Timestamp, Value, open_api};
use serde::{Deserialize, Serialize};
use serde_json::json;

use super::{KUAISHOU, from_kuaishou, from_top};

#[derive(Debug, PartialEq, Serialize, Deserialize)]
struct Sku {
    sku_id: u64,
}

#[derive(Debug, Default, PartialEq, Deserialize)]
#[serde(default)]
struct Goods {
    item_id: Option<u64>,
    sku_list: Vec<Sku>,
    stock_count: u32,
    main_url: Option<String>,
    by_name: BTreeMap<String, u64>,
    extra_info: Option<JsonText<Sku>>,
}

fn param_of(signed: &kaifang::SignedRequest) -> String {
    let query = signed.uri().query().unwrap_or_default().as_bytes();
    let mut pairs = form_urlencoded::parse(query).chain(form_urlencoded::parse(signed.body()));
    pairs
        .find(|(name, _)| name == "param")
        .unwrap()
        .1
        .into_owned()
}

fn sent(value: &impl Serialize) -> Value {
    let request = KUAISHOU.untyped(Endpoint::new("open.a")).param("v", value);
    let signed = request.sign(Timestamp::UNIX_EPOCH).unwrap();
    serde_json::from_str::<Value>(&param_of(&signed)).unwrap()["v"].take()
}

#[test]
fn a_nested_struct_is_sent_in_camel_case() {
    #[open_api(platform = "kuaishou", method = "open.item.new")]
    struct ItemNew {
        sku_list: Vec<Sku>,
    }

    let request = ItemNew {
        sku_list: vec![Sku { sku_id: 1 }],
    };
    let signed = request.sign(&KUAISHOU, Timestamp::UNIX_EPOCH).unwrap();
    assert_eq!(param_of(&signed), r#"{"skuList":[{"skuId":1}]}"#);
    assert_eq!(sent(&JsonText(Sku { sku_id: 1 })), r#"{"skuId":1}"#);
}

#[test]
fn keys_variants_and_names_chosen_by_hand_are_sent_as_they_are() {
    #[derive(Serialize)]
    #[serde(rename_all = "SCREAMING_SNAKE_CASE")]
    struct Loud {
        sku_id: u8,
    }

    #[derive(Serialize)]
    #[serde(rename_all = "snake_case")]
    enum Change {
        SoldOut,
        NewStock(u8),
        NewPrice { sale_price: u8 },
    }

    assert_eq!(
        sent(&BTreeMap::from([("a_b", Sku { sku_id: 1 })])),
        json!({"a_b": {"skuId": 1}})
    );
    assert_eq!(
        sent(&json!({"a_b": {"c_d": 1}})),
        json!({"a_b": {"c_d": 1}})
    );
    assert_eq!(sent(&Loud { sku_id: 1 }), json!({"SKU_ID": 1}));
    assert_eq!(
        sent(&[
            Change::SoldOut,
            Change::NewStock(1),
            Change::NewPrice { sale_price: 2 }
        ]),
        json!(["sold_out", {"new_stock": 1}, {"new_price": {"salePrice": 2}}])
    );
}

#[test]
fn a_struct_with_flattened_fields_is_still_a_struct() {
    #[derive(Serialize)]
    struct Row {
        item_id: u8,
        #[serde(flatten)]
        sku: Sku,
        #[serde(flatten)]
        rest: BTreeMap<&'static str, u8>,
    }

    let row = Row {
        item_id: 1,
        sku: Sku { sku_id: 2 },
        rest: [("a_b", 3)].into(),
    };
    assert_eq!(sent(&row), json!({"itemId": 1, "skuId": 2, "a_b": 3}));
}

#[test]
fn a_member_fills_the_field_in_snake_case() {
    let data = r#"{"itemId":7,"skuList":[{"skuId":1},{"sku_id":2}],"stockCount":"","mainURL":"u",
        "byName":{"darkRed":3},"extraInfo":"{\"skuId\":4}"}"#;
    let item = Goods {
        item_id: Some(7),
        sku_list: vec![Sku { sku_id: 1 }, Sku { sku_id: 2 }],
        stock_count: 0,
        main_url: Some("u".into()),
        by_name: [("darkRed".into(), 3)].into(),
        extra_info: Some(JsonText(Sku { sku_id: 4 })),
    };
    assert_eq!(from_kuaishou::<Goods>(data).unwrap(), item);
}

#[test]
fn rows_may_differ_in_their_members_and_their_order() {
    #[derive(Debug, Default, PartialEq, Deserialize)]
    #[serde(default)]
    struct Row {
        sku_id: u8,
        sku_no: u8,
        sku_ids: u8,
        estimated_settlement_amount_in_fen_of_a: u8,
        estimated_settlement_amount_in_fen_of_b: u8,
    }

    let members = [
        r#""skuId":1"#,
        r#""skuNo":2"#,
        r#""sku\u0049ds":3"#,
        r#""estimatedSettlementAmountInFenOfA":4"#,
        r#""estimatedSettlementAmountInFenOfB":5"#,
    ];
    let mut random = fastrand::Rng::with_seed(1);
    // With the second, there are more keys than are remembered.
    for strangers in [0, 300] {
        let (mut rows, mut expected) = (Vec::new(), Vec::new());
        for row in 0..100 {
            let mut present: Vec<_> = (1..=5_u8).filter(|_| random.u8(..4) > 0).collect();
            random.shuffle(&mut present);
            let unknown =
                (0..if row == 0 { strangers } else { 0 }).map(|n| format!(r#""skuId{n}":9"#));
            let known = present
                .iter()
                .map(|&n| members[usize::from(n - 1)].to_owned());
            rows.push(format!(
                "{{{}}}",
                unknown.chain(known).collect::<Vec<_>>().join(",")
            ));
            let sent = |n| if present.contains(&n) { n } else { 0 };
            expected.push(Row {
                sku_id: sent(1),
                sku_no: sent(2),
                sku_ids: sent(3),
                estimated_settlement_amount_in_fen_of_a: sent(4),
                estimated_settlement_amount_in_fen_of_b: sent(5),
            });
        }
        let data = format!("[{}]", rows.join(","));
        assert_eq!(from_kuaishou::<Vec<Row>>(&data).unwrap(), expected);
    }
}

#[test]
fn the_member_of_exactly_a_fields_name_comes_first() {
    #[derive(Deserialize)]
    struct Both {
        sku_id: Option<u8>,
        #[serde(rename = "skuId")]
        camel: u8,
    }

    for data in [
        r#"{"skuId":1,"sku_id":2}"#,
        r#"{"sku_id":2,"skuId":1}"#,
        r#"{"skuId":"x","sku_id":2}"#,
    ] {
        assert_eq!(from_kuaishou::<Sku>(data).unwrap().sku_id, 2, "{data}");
    }
    let both: Both = from_kuaishou(r#"{"skuId":1}"#).unwrap();
    assert_eq!((both.sku_id, both.camel), (None, 1));
    assert!(from_kuaishou::<Sku>(r#"{"skuId":1,"skuId":2}"#).is_err());
}

#[test]
fn an_error_names_the_member_as_it_came() {
    let error = from_kuaishou::<Goods>(r#"{"skuList":[{"skuId":1.5}]}"#).unwrap_err();
    assert!(
        error.to_string().contains("skuList[0].skuId: expected u64"),
        "{error}"
    );
}

#[test]
fn only_a_platform_that_asks_for_it_is_respelled() {
    let (json, body) = (Encoding::json(TimeFormat::Local), br#"{"skuId":1}"#);
    assert_eq!(
        json.camel_case_throughout().decode(body),
        Ok(Sku { sku_id: 1 })
    );
    assert!(json.camel_case().decode::<Sku>(body).is_err());
    assert!(from_top::<Sku>(r#"{"a_response":{"skuId":1}}"#).is_err());
}
