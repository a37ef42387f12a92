//! The bytes of replies, scripted or not.

use std::io::Read;

use kaifang_sandbox::{Gateway, Reply, seed};
use reqwest::Method;
use serde_json::json;

use crate::caller::{Caller, reply, status, text};

const JSON: &str = r#"{"refunds_get_response":{"refunds":{"refund":[{"fee":1.10,"memo":"a<b&	c","tags":{"string":["x"]}}]},"request_id":"id"}}"#;
const SIMPLIFIED: &str =
    r#"{"refunds":[{"fee":1.10,"memo":"a<b&	c","tags":["x"]}],"request_id":"id"}"#;
const XML: &str = r#"<?xml version="1.0" encoding="utf-8" ?><refunds_get_response><refunds list="true"><refund><fee>1.10</fee><memo>a&lt;b&amp;	c</memo><tags list="true"><string>x</string></tags></refund></refunds><request_id>id</request_id></refunds_get_response><!--sandbox-->"#;

#[tokio::test]
async fn one_scripted_payload_is_served_in_each_of_tops_forms() {
    let caller = Caller::start().await;
    let rows = r#"[{"fee":1.10,"memo":"a<b&\tc","none":null,"nothing":[],"tags":["x"]}]"#;
    for list in [rows.to_owned(), format!(r#"{{"refund":{rows}}}"#)] {
        let payload = format!(r#"{{"refunds":{list},"request_id":"id"}}"#);
        caller
            .sandbox
            .on("taobao.refunds.get")
            .reply(Reply::payload(payload));
        for (format, simplify, expected) in [
            ("json", "", JSON),
            ("json", "true", SIMPLIFIED),
            ("xml", "", XML),
            ("", "true", XML),
        ] {
            let request = caller.top(
                "taobao.refunds.get",
                &[("format", format), ("simplify", simplify)],
            );
            assert_eq!(text(request).await, expected);
        }
    }
}

#[tokio::test]
async fn top_returns_only_the_fields_asked_for() {
    let caller = Caller::start().await;
    let tid = seed::ORDER.to_string();
    let asked = [
        ("tid", tid.as_str()),
        ("fields", "payment,orders.outer_sku_id"),
    ];
    assert_eq!(
        reply(caller.top("taobao.trade.fullinfo.get", &asked)).await["trade"],
        json!({ "payment": "125.00", "orders": [{ "outer_sku_id": "393992" }] }),
    );
}

#[tokio::test]
async fn counted_replies_go_in_order_before_the_newest_standing_one() {
    let caller = Caller::start().await;
    let time = |name| Reply::payload(json!({ "time": name }));
    caller.sandbox.on("taobao.time.get").reply(time("replaced"));
    caller
        .sandbox
        .on("taobao.time.get")
        .once()
        .reply(time("first"));
    caller
        .sandbox
        .on_gateway(Gateway::Top)
        .reply(time("standing"));
    caller
        .sandbox
        .on_gateway(Gateway::Ymatou)
        .reply(time("elsewhere"));
    caller
        .sandbox
        .on("taobao.time.get")
        .times(2)
        .reply(time("second"));
    caller.sandbox.on_any().after(1).once().reply(time("later"));
    for expected in ["first", "second", "second", "standing", "later", "standing"] {
        assert_eq!(
            reply(caller.top("taobao.time.get", &[])).await["time"],
            expected
        );
    }
    caller.sandbox.clear_script();
    assert_ne!(
        reply(caller.top("taobao.time.get", &[])).await["time"],
        "standing"
    );
}

#[tokio::test]
async fn a_script_does_not_excuse_a_bad_signature() {
    let caller = Caller::start().await;
    caller.sandbox.on_any().once().reply(Reply::payload("{}"));
    let refused = reply(caller.top("taobao.a.b", &[("sign", "00")])).await;
    assert_eq!(refused["error_response"]["code"], 25);
    assert!(
        reply(caller.top("taobao.a.b", &[]))
            .await
            .get("error_response")
            .is_none()
    );
}

#[tokio::test]
async fn a_raw_reply_is_sent_as_given() {
    let caller = Caller::start().await;
    caller
        .sandbox
        .on_any()
        .reply(Reply::raw(418, [("Date", "never")], b"\xff\xfe"));
    let response = caller
        .zhangzhongyun("/partners/any", &[])
        .send()
        .await
        .unwrap();
    assert_eq!(response.status(), 418);
    assert_eq!(
        response
            .headers()
            .get_all("date")
            .iter()
            .collect::<Vec<_>>(),
        ["never"]
    );
    assert_eq!(response.bytes().await.unwrap(), b"\xff\xfe"[..]);
}

#[tokio::test]
async fn a_raw_reply_that_is_not_http_becomes_a_500() {
    let caller = Caller::start().await;
    for broken in [
        Reply::raw(7, [], ""),
        Reply::raw(200, [("a", "b\r\nc: d")], ""),
    ] {
        caller.sandbox.on_any().reply(broken);
        assert_eq!(status(caller.top("taobao.time.get", &[])).await, 500);
    }
}

#[tokio::test]
async fn a_long_reply_is_compressed_only_on_request() {
    let caller = Caller::start().await;
    let long = "长".repeat(1000);
    caller.sandbox.on_any().reply(Reply::payload(json!(long)));
    for (offer, compressed) in [("br, gzip", true), ("gzip;q=0", false), ("identity", false)] {
        let request = caller.kuaishou(Method::GET, "open.any", &json!({}), &[]);
        let response = request
            .header("accept-encoding", offer)
            .send()
            .await
            .unwrap();
        assert_eq!(
            response.headers().contains_key("content-encoding"),
            compressed,
            "{offer}"
        );
        if compressed {
            let (bytes, mut body) = (response.bytes().await.unwrap(), String::new());
            flate2::read::GzDecoder::new(&*bytes)
                .read_to_string(&mut body)
                .unwrap();
            assert!(body.contains(&long));
        }
    }
}
