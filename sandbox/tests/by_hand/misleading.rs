//! Replies that hide what the method did, on every gateway.

use kaifang_sandbox::{Fault, Gateway, Reply, seed};
use reqwest::{Method, RequestBuilder};
use serde_json::{Value, json};

use crate::caller::{Caller, reply};

/// A read that has a payload, on each gateway.
fn reads(caller: &Caller) -> [RequestBuilder; 4] {
    [
        caller.top("taobao.time.get", &[("simplify", "")]),
        caller.kuaishou(Method::GET, "open.user.seller.get", &json!({}), &[]),
        caller.zhangzhongyun("/partners/channel/orders/list", &[]),
        caller.ymatou("ymatou.logistics.companies.get", &json!({}), &[]),
    ]
}

async fn answer(request: RequestBuilder) -> (u16, String) {
    let response = request.send().await.unwrap();
    (response.status().as_u16(), response.text().await.unwrap())
}

#[tokio::test]
async fn an_empty_success_is_the_envelope_alone() {
    let caller = Caller::start().await;
    caller.sandbox.on_any().fault(Fault::EmptySuccess);
    let expected = [
        json!({ "time_get_response": { "request_id": "sandbox1" } }),
        json!({ "result": 1, "error_msg": "SUCCESS", "requestId": "sandbox2" }),
        json!({ "data": null }),
        json!({ "code": "0000", "message": "成功", "content": null }),
    ];
    for (request, expected) in reads(&caller).into_iter().zip(expected) {
        assert_eq!(reply(request).await, expected);
        assert!(caller.sandbox.take_received()[0].took_effect());
    }
    let refused = reply(caller.top("taobao.no.such.method", &[])).await;
    assert_eq!(refused["error_response"]["code"], 22);
}

#[tokio::test]
async fn an_envelope_under_a_server_error_refuses_a_call_that_ran() {
    let caller = Caller::start().await;
    caller
        .sandbox
        .on_any()
        .times(4)
        .fault(Fault::EnvelopeAfter(504));
    let expected = [
        ("/error_response/code", json!(7)),
        ("/result", json!(9999)),
        ("/message", json!("服务暂不可用")),
        ("/code", json!("0009")),
    ];
    for (request, (pointer, expected)) in reads(&caller).into_iter().zip(expected) {
        let (status, body) = answer(request).await;
        let body: Value = serde_json::from_str(&body).unwrap();
        assert_eq!((status, body.pointer(pointer)), (504, Some(&expected)));
    }
    // No ban was imposed.
    for request in reads(&caller) {
        assert_eq!(answer(request).await.0, 200);
    }
    let received = caller.sandbox.received();
    assert!(
        received
            .iter()
            .all(|call| call.took_effect() && call.refusal().is_none())
    );
}

#[tokio::test]
async fn any_reply_can_follow_a_method_that_ran() {
    let caller = Caller::start().await;
    let sku = seed::SKU.to_string();
    let add_one = |item: u64| {
        let item = item.to_string();
        let pairs = [
            ("num_iid", &*item),
            ("sku_id", &sku),
            ("quantity", "1"),
            ("type", "2"),
        ];
        caller.top("taobao.item.quantity.update", &pairs)
    };
    let limited = || Reply::error(7, "App Call Limited");
    for (scripted, item, status, says, added, refusal) in [
        (
            Reply::raw(418, [], "tea").after_running(),
            seed::ITEM,
            418,
            "tea",
            1,
            None,
        ),
        (
            limited().after_running(),
            seed::ITEM,
            200,
            "Limited",
            1,
            None,
        ),
        (
            limited().status(502).after_running(),
            seed::ITEM,
            502,
            "Limited",
            1,
            None,
        ),
        (
            limited().status(502),
            seed::ITEM,
            502,
            "Limited",
            0,
            Some("7"),
        ),
        (
            Reply::payload(r#"{"fine":1}"#).after_running(),
            404,
            200,
            "fine",
            0,
            Some("15"),
        ),
    ] {
        let stock = || caller.sandbox.stock(Gateway::Top, seed::SKU).unwrap();
        let before = stock();
        caller.sandbox.on_any().once().reply(scripted);
        let (got, body) = answer(add_one(item)).await;
        assert!(got == status && body.contains(says), "{got} {body}");
        assert_eq!(stock() - before, added, "{body}");
        let received = &caller.sandbox.take_received()[0];
        assert_eq!(
            (received.took_effect(), received.refusal()),
            (added == 1, refusal)
        );
    }
}
