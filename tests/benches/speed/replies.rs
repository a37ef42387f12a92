//! Replies of one trade and of a page of them, and the structs that both sides read them into.

use std::fmt::Write;

use serde::Deserialize;
use serde_json::{Value, json};

/// One trade, under any serde attributes. `Lines` is a list for kaifang, and TOP's wrapper around
/// one for the strict parsers.
macro_rules! trade {
    ($(#[$attribute:meta])* $trade:ident, $line:ident) => {
        #[derive(Debug, PartialEq, Deserialize)]
        $(#[$attribute])*
        pub struct $trade<Money, Time, Lines> {
            pub tid: u64,
            status: String,
            r#type: String,
            buyer_nick: String,
            buyer_open_uid: String,
            seller_nick: String,
            receiver_state: String,
            receiver_city: String,
            receiver_address: String,
            buyer_message: Option<String>,
            num: u32,
            seller_rate: bool,
            pub payment: Money,
            post_fee: Money,
            total_fee: Money,
            discount_fee: Money,
            created: Time,
            modified: Time,
            pub pay_time: Option<Time>,
            orders: Lines,
        }

        #[derive(Debug, PartialEq, Deserialize)]
        $(#[$attribute])*
        pub struct $line<Money> {
            oid: u64,
            num_iid: u64,
            title: String,
            outer_sku_id: String,
            sku_properties_name: String,
            num: u32,
            price: Money,
            payment: Money,
        }
    };
}

trade!(Trade, Line);
trade!(
    #[serde(rename_all = "camelCase")]
    RenamedTrade,
    RenamedLine
);

#[derive(Debug, PartialEq, Deserialize)]
pub struct Page<Trades> {
    #[serde(alias = "totalResults")]
    pub total_results: u64,
    pub trades: Trades,
}

pub type OurPage<Money, Time> = Page<Vec<Trade<Money, Time, Vec<Line<Money>>>>>;
pub type RenamedPage<Money, Time> = Page<Vec<RenamedTrade<Money, Time, Vec<RenamedLine<Money>>>>>;
pub type StrictPage<Money, Time> = Page<WrappedTrades<Money, Time>>;

#[derive(Deserialize)]
pub struct Envelope<Money, Time> {
    pub trades_sold_get_response: StrictPage<Money, Time>,
}

#[derive(Deserialize)]
pub struct WrappedTrades<Money, Time> {
    pub trade: Vec<Trade<Money, Time, WrappedLines<Money>>>,
}

#[derive(Deserialize)]
pub struct WrappedLines<Money> {
    #[serde(rename = "order")]
    _lines: Vec<Line<Money>>,
}

/// Each reply's name and body.
pub fn all() -> [(&'static str, String); 6] {
    let data = as_kuaishou(&page(100)["trades_sold_get_response"]);
    [
        ("one", page(1).to_string()),
        ("page", page(100).to_string()),
        ("ten-pages", page(1_000).to_string()),
        ("xml", xml(&page(100))),
        ("ten-xml", xml(&page(1_000))),
        ("kuaishou", json!({"result": 1, "data": data}).to_string()),
    ]
}

/// The same values with keys in camelCase, and lists without their wrappers.
fn as_kuaishou(value: &Value) -> Value {
    let camel_case = |key: &str| {
        let mut words = key.split('_');
        let first = words.next().unwrap().to_owned();
        words.fold(first, |key, word| {
            key + &word[..1].to_uppercase() + &word[1..]
        })
    };
    match value {
        Value::Array(items) => items.iter().map(as_kuaishou).collect(),
        Value::Object(members) => match members.values().find(|member| member.is_array()) {
            Some(list) => as_kuaishou(list),
            None => members
                .iter()
                .map(|(key, member)| (camel_case(key), as_kuaishou(member)))
                .collect(),
        },
        scalar => scalar.clone(),
    }
}

fn page(trades: u64) -> Value {
    let trade = |index: u64| {
        let time = |hour: u64| {
            format!(
                "2026-11-20 {hour:02}:{:02}:{:02}",
                index % 60,
                index * 7 % 60
            )
        };
        let price = format!("{}.{:02}", 100 + index, index % 100);
        json!({
            "tid": 7_104_300_007_405_429_232 + index,
            "status": "WAIT_SELLER_SEND_GOODS",
            "type": "fixed",
            "buyer_nick": format!("买家{index}"),
            "buyer_open_uid": format!("AAHk5d-EAAeGwJedwSFu{index:04}"),
            "seller_nick": "开放茶铺旗舰店",
            "receiver_state": "浙江省",
            "receiver_city": "杭州市",
            "receiver_address": format!("余杭区文一西路{index}号三单元"),
            "buyer_message": "请尽快发货，谢谢",
            "num": 1,
            "seller_rate": false,
            "payment": price,
            "post_fee": "0.00",
            "total_fee": price,
            "discount_fee": "5.00",
            "created": time(9),
            "modified": time(11),
            "pay_time": time(10),
            "orders": {"order": [{
                "oid": 7_104_300_007_405_429_232 + index,
                "num_iid": 652_874_751_412 + index,
                "title": "明前特级西湖龙井 2026 新茶 250g 礼盒装",
                "outer_sku_id": format!("TEA-{index:05}"),
                "sku_properties_name": "净含量:250g;包装:礼盒",
                "num": 1,
                "price": price,
                "payment": price,
            }]},
        })
    };
    let trades: Vec<_> = (0..trades).map(trade).collect();
    json!({"trades_sold_get_response": {"total_results": trades.len(), "trades": {"trade": trades}, "request_id": "s7ezk3q1m0ab"}})
}

fn xml(reply: &Value) -> String {
    fn write(text: &mut String, name: &str, value: &Value) {
        match value {
            Value::Array(items) => items.iter().for_each(|item| write(text, name, item)),
            Value::Object(fields) => {
                let list = if fields.values().all(Value::is_array) {
                    r#" list="true""#
                } else {
                    ""
                };
                write!(text, "<{name}{list}>").unwrap();
                for (name, value) in fields {
                    write(text, name, value);
                }
                write!(text, "</{name}>").unwrap();
            }
            Value::String(string) => write!(text, "<{name}>{string}</{name}>").unwrap(),
            scalar => write!(text, "<{name}>{scalar}</{name}>").unwrap(),
        }
    }
    let mut text = r#"<?xml version="1.0" encoding="utf-8" ?>"#.to_owned();
    write(
        &mut text,
        "trades_sold_get_response",
        &reply["trades_sold_get_response"],
    );
    text
}
