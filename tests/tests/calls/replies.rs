//! Every case of `cases/replies.json`, sent over HTTP, and the envelopes' rules at large.

use kaifang::top::Format;
use kaifang::{Client, Decimal, ErrorKind, Timestamp, Top, Value};
use kaifang_sandbox::credentials::{TOP_KEY, TOP_SECRET};
use kaifang_sandbox::{Gateway, Reply};
use kaifang_tests::{Any, GATEWAYS};
use serde::{Deserialize, Serialize};

use crate::Rig;

#[derive(Debug, Deserialize, Serialize)]
struct Page {
    total: Option<u64>,
    #[serde(default)]
    trades: Vec<Trade>,
}

#[derive(Debug, Deserialize, Serialize)]
struct Trade {
    tid: u64,
    payment: Decimal,
    nick: String,
    created: Option<Timestamp>,
    #[serde(default)]
    tags: Vec<String>,
}

#[derive(Deserialize)]
struct Cases {
    cases: Vec<Case>,
}

#[derive(Deserialize)]
struct Case {
    name: String,
    platform: String,
    status: u16,
    body: String,
    client_asks_for: Option<String>,
    value: Option<Value>,
    error: Option<Failure>,
}

#[derive(Deserialize)]
struct Failure {
    kind: String,
    code: Option<String>,
    request_id: Option<String>,
    retry_after_seconds: Option<u64>,
    mentions: Option<String>,
}

fn simplified(rig: &Rig) -> Client<Top> {
    let top = Top::new(TOP_KEY, TOP_SECRET).format(Format::SimplifiedJson);
    let app = Client::builder(top)
        .base_url(rig.sandbox.url())
        .build()
        .unwrap();
    app.with_token(Any::token(Gateway::Top))
}

#[tokio::test]
async fn every_recorded_case_gives_its_value_or_its_error() {
    let Cases { cases } = serde_json::from_str(include_str!("../../cases/replies.json")).unwrap();
    assert_eq!(cases.len(), 37);
    for Case {
        name,
        platform,
        status,
        body,
        client_asks_for,
        value,
        error,
    } in cases
    {
        let is_named = |gateway: &Gateway| format!("{gateway:?}").to_lowercase() == platform;
        let rig = Rig::new(GATEWAYS.into_iter().find(is_named).unwrap()).await;
        rig.sandbox
            .on_any()
            .reply(Reply::raw(status, [], body.clone()));

        let result = match client_asks_for {
            Some(_) => {
                simplified(&rig)
                    .untyped("taobao.trades.sold.get")
                    .call_as::<Page>()
                    .await
            }
            None => rig.shop.untyped(rig.endpoint("read")).call_as().await,
        };
        match (result, error) {
            (Ok(page), None) => assert_eq!(serde_json::to_value(page).ok(), value, "{name}"),
            (Err(error), Some(expected)) => {
                assert_eq!(format!("{:?}", error.kind()), expected.kind, "{name}");
                assert!(
                    expected.code.is_none_or(|code| error.code() == Some(&code)),
                    "{name}"
                );
                assert_eq!(
                    error.request_id().filter(|_| expected.request_id.is_some()),
                    expected.request_id.as_deref(),
                    "{name}"
                );
                assert_eq!(
                    error.retry_after().map(|wait| wait.as_secs()),
                    expected.retry_after_seconds,
                    "{name}"
                );
                assert!(
                    error
                        .to_string()
                        .contains(&expected.mentions.unwrap_or_default()),
                    "{name}: {error}"
                );
                assert_eq!(error.raw_reply(), Some(body.as_bytes()), "{name}");
            }
            (result, _) => panic!("{name}: {result:?}"),
        }
    }
}

#[tokio::test]
async fn a_simplified_reply_is_unwrapped_only_if_it_is_a_wrapper() {
    let rig = Rig::new(Gateway::Top).await;
    for (body, payload) in [
        (r#"{"user_get_response":{"a":1}}"#, r#"{"a":1}"#),
        (
            r#"{"query_response":{"a":1}}"#,
            r#"{"query_response":{"a":1}}"#,
        ),
        (
            "<user_get_response><a>1</a></user_get_response>",
            r#"{"a":"1"}"#,
        ),
    ] {
        rig.next_call().reply(Reply::raw(200, [], body));
        let value = simplified(&rig)
            .untyped("taobao.user.get")
            .call()
            .await
            .unwrap();
        assert_eq!(value.to_string(), payload);
    }

    rig.next_call()
        .reply(Reply::raw(502, [], r#"{"message":"upstream failed"}"#));
    let error = simplified(&rig)
        .untyped("taobao.user.get")
        .call()
        .await
        .unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Unavailable);
}

#[tokio::test]
async fn a_success_gives_its_request_id() {
    for (gateway, body, id) in [
        (
            Gateway::Top,
            r#"{"x_response":{"request_id":"s7ez"}}"#,
            Some("s7ez"),
        ),
        (
            Gateway::Top,
            "<x_response><request_id>007</request_id></x_response>",
            Some("007"),
        ),
        (
            Gateway::Kuaishou,
            r#"{"requestId":7043,"result":1}"#,
            Some("7043"),
        ),
        (Gateway::Ymatou, r#"{"code":"0000"}"#, None),
    ] {
        let rig = Rig::new(gateway).await;
        rig.next_call().reply(Reply::raw(200, [], body));
        assert_eq!(rig.read().detailed().await.unwrap().request_id(), id);
    }
}

#[tokio::test]
async fn a_reply_that_another_transport_fetched_is_opened_the_same_way() {
    let rig = Rig::new(Gateway::Kuaishou).await;
    let open = |body| {
        rig.shop
            .open::<Page>(&rig.endpoint("read"), &http::Response::new(body))
    };
    assert_eq!(
        open(r#"{"result":1,"data":{"total":"3"}}"#).unwrap().total,
        Some(3)
    );
    assert_eq!(
        open(r#"{"result":28}"#).unwrap_err().kind(),
        ErrorKind::Token
    );
}
