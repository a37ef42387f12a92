use std::time::Duration;

use kaifang::{Client, Endpoint, Error, Request, Timestamp, Wechat};
use kaifang_apis::wechat::{after_sale, delivery, order};
use kaifang_sandbox::{Reply, Sandbox};
use kaifang_tests::clients::{builder, wechat};
use serde::Serialize;
use serde_json::{Value, json};

use super::{cases, text};

fn assert_within(expected: &Value, read: &Value, name: &Value) {
    match expected {
        Value::Object(members) => members
            .iter()
            .for_each(|(key, value)| assert_within(value, &read[key], name)),
        Value::Array(items) => {
            assert_eq!(items.len(), read.as_array().unwrap().len(), "{name}");
            (0..items.len()).for_each(|at| assert_within(&items[at], &read[at], name));
        }
        _ => assert_eq!(read, expected, "{name}"),
    }
}

/// Reads a case as its ready-made request does, and writes that under the gateway's names.
fn read(case: &Value) -> Result<Value, Error> {
    fn typed<R: Request<Response: Serialize>>(
        app: &Client<Wechat>,
        reply: &http::Response<&str>,
    ) -> Result<Value, Error> {
        let endpoint = R::ENDPOINT;
        let read = json!(app.open::<R::Response>(&endpoint, reply)?);
        Ok(endpoint
            .payload()
            .map_or(read.clone(), |name| json!({ name: read })))
    }

    let app = Client::builder(wechat())
        .base_url("http://127.0.0.1")
        .build()
        .unwrap();
    let status = u16::try_from(case["status"].as_u64().unwrap()).unwrap();
    let reply = http::Response::builder()
        .status(status)
        .body(text(&case["body"]))
        .unwrap();
    let method = text(&case["method"]);
    match method.strip_prefix("/channels/ec/") {
        Some("order/list/get") => typed::<order::OrderListGet>(&app, &reply),
        Some("order/get") => typed::<order::OrderGet>(&app, &reply),
        Some("order/sensitiveinfo/decode") => {
            typed::<order::OrderSensitiveInfoDecode>(&app, &reply)
        }
        Some("order/delivery/send") => typed::<delivery::OrderDeliverySend>(&app, &reply),
        Some("order/deliverycompanylist/new/get") => {
            typed::<delivery::OrderDeliveryCompanyListGet>(&app, &reply)
        }
        Some("aftersale/getaftersaleorder") => typed::<after_sale::GetAfterSaleOrder>(&app, &reply),
        Some(other) => panic!("{other} has no request"),
        None => app.open(&Endpoint::named(method), &reply),
    }
}

#[test]
fn every_reply_gives_its_value_or_its_failure() {
    for case in cases("replies", 27) {
        let name = &case["name"];
        match (read(&case), case.get("value")) {
            (Ok(read), Some(expected)) => assert_within(expected, &read, name),
            (Err(error), None) => {
                let mut expected = case["error"].clone();
                if let Some(words) = expected.as_object_mut().unwrap().remove("mentions") {
                    assert!(error.to_string().contains(text(&words)), "{name}");
                }
                let read = json!({
                    "kind": format!("{:?}", error.kind()),
                    "code": error.code(),
                    "request_id": error.request_id(),
                    "needs_consent": error.needs_consent(),
                    "outcome_unknown": error.outcome_unknown(),
                });
                assert_within(&expected, &read, name);
                assert_eq!(
                    error.request_id(),
                    expected["request_id"].as_str(),
                    "{name}"
                );
                assert_eq!(
                    error.needs_consent(),
                    expected["needs_consent"] == true,
                    "{name}"
                );
            }
            (outcome, _) => panic!("{name}: {outcome:?}"),
        }
    }
}

#[tokio::test]
async fn every_recorded_token_is_kept_for_the_seconds_that_it_has_left() {
    let sandbox = Sandbox::start().await.unwrap();
    let mut cases = cases("replies", 27);
    cases.retain(|case| case["value"]["access_token"].is_string());
    assert_eq!(cases.len(), 2);
    for case in cases {
        sandbox
            .on_any()
            .reply(Reply::raw(200, [], text(&case["body"])));
        let shop = builder(wechat(), &sandbox).build().unwrap();
        let before = Timestamp::from_unix_millis(Timestamp::now().unix_millis()).unwrap();
        shop.load_token().await.unwrap();
        let life = Duration::from_secs(case["value"]["expires_in"].as_u64().unwrap());
        let end = shop.shops().await.unwrap()[0].expires_at().unwrap();
        assert!((before..=Timestamp::now()).contains(&end.checked_sub(life).unwrap()));
    }
}

#[test]
fn a_call_is_a_path_with_the_token_in_its_query_and_nothing_signed() {
    let shop = Client::builder(wechat())
        .build()
        .unwrap()
        .with_token("a+b/c&d");
    let at: Timestamp = "2026-11-20 09:30:00".parse().unwrap();
    let url =
        |path| format!("https://api.weixin.qq.com/channels/ec/{path}?access_token=a%2Bb%2Fc%26d");
    let sent = |signed: Result<kaifang::SignedRequest, Error>| {
        let signed = signed.unwrap();
        let body = String::from_utf8(signed.body().clone()).unwrap();
        (signed.method().to_string(), signed.uri().to_string(), body)
    };
    let list = order::OrderListGet::new(100).update_time_range(order::TimeRange::new(at, at));
    let parcel = delivery::Delivery::without_carrier([delivery::Goods::new("1", "2", 3)]);
    for (signed, verb, path, body) in [
        (
            list.sign(&shop, at),
            "POST",
            "order/list/get",
            r#"{"page_size":100,"update_time_range":{"start_time":1795138200,"end_time":1795138200}}"#,
        ),
        (
            order::OrderMerchantNotesUpdate::new("3700000000000000001", "加急").sign(&shop, at),
            "POST",
            "order/merchantnotes/update",
            r#"{"order_id":"3700000000000000001","merchant_notes":"加急"}"#,
        ),
        (
            delivery::OrderDeliverySend::new("7", [parcel]).sign(&shop, at),
            "POST",
            "order/delivery/send",
            r#"{"order_id":"7","delivery_list":[{"deliver_type":3,"product_infos":[{"product_id":"1","sku_id":"2","product_cnt":3}]}]}"#,
        ),
        (
            shop.untyped("/channels/ec/any").sign(at),
            "POST",
            "any",
            "{}",
        ),
        (
            kaifang_apis::wechat::shop::BasicsInfoGet::new().sign(&shop, at),
            "GET",
            "basics/info/get",
            "",
        ),
    ] {
        assert_eq!(sent(signed), (verb.to_owned(), url(path), body.to_owned()));
    }
}
