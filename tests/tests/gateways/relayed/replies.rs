//! Who said what in a reply: the gateway, or the firm behind it.

use kaifang::ErrorKind::{Decode, InvalidRequest, RateLimited, Rejected, Signature, Unavailable};
use kaifang::{Client, Error, Platform, Qimen, QimenCloud, Value};
use kaifang_sandbox::credentials::{
    QIMEN_CUSTOMER_ID, QIMEN_KEY, QIMEN_SECRET, QIMEN_TARGET_APP_KEY,
};
use kaifang_sandbox::{Reply, Sandbox};
use serde_json::json;

fn warehouse() -> Qimen {
    Qimen::new(QIMEN_KEY, QIMEN_SECRET, QIMEN_CUSTOMER_ID)
}

fn provider() -> QimenCloud {
    QimenCloud::new(QIMEN_KEY, QIMEN_SECRET, QIMEN_TARGET_APP_KEY).testing()
}

async fn read(sandbox: &Sandbox, app: impl Platform, body: &str) -> Result<Value, Error> {
    sandbox.on_any().once().reply(Reply::raw(200, [], body));
    let client = Client::builder(app).base_url(sandbox.url()).max_attempts(1);
    client.build().unwrap().untyped("a.b").call().await
}

#[tokio::test]
async fn a_warehouse_succeeds_only_by_its_flag_and_its_codes_are_its_own() {
    let sandbox = Sandbox::start().await.unwrap();
    let success = "<response><flag> success </flag><code>500</code><id>1</id></response>";
    assert_eq!(
        read(&sandbox, warehouse(), success).await.unwrap()["id"],
        "1"
    );
    for (content, kind, outcome_unknown) in [
        ("<flag>failure</flag><code>0</code>", Rejected, false),
        ("<flag>failure</flag><code>7</code>", Rejected, false),
        ("<flag>failure</flag><code>TOPPLED</code>", Rejected, false),
        ("<flag>failure</flag><code>TOP7</code>", RateLimited, false),
        ("<flag>failure</flag><code>TOP25</code>", Signature, false),
        ("<flag>failure</flag><code>TOP60</code>", Rejected, false),
        ("<flag>failure</flag><code>TOP15</code>", Unavailable, true),
        ("<flag>SUCCESS</flag><code>0</code>", Rejected, true),
        ("<code>0</code>", Rejected, true),
    ] {
        let body = format!("<response>{content}<message>no</message></response>");
        let error = read(&sandbox, warehouse(), &body).await.unwrap_err();
        assert_eq!(
            (error.kind(), error.outcome_unknown()),
            (kind, outcome_unknown),
            "{content}"
        );
        assert!(content.contains(error.code().unwrap()) && error.message().ends_with("no"));
    }
    let page = read(&sandbox, warehouse(), "<html><flag>success</flag></html>").await;
    assert_eq!(page.unwrap_err().kind(), Decode);
}

#[tokio::test]
async fn a_providers_payload_is_found_wrapped_or_bare() {
    let sandbox = Sandbox::start().await.unwrap();
    for (body, payload) in [
        (r#"{"response":{"ids":[1]}}"#, json!({ "ids": [1] })),
        (r#"{"ids":[1]}"#, json!({ "ids": [1] })),
        (
            r#"{"response":{"a":1},"total":2}"#,
            json!({ "response": { "a": 1 }, "total": 2 }),
        ),
        (r#"{"response":{"errorcode":5}}"#, json!({ "errorcode": 5 })),
        ("<response><id>1</id></response>", json!({ "id": "1" })),
    ] {
        assert_eq!(read(&sandbox, provider(), body).await.unwrap(), payload);
    }
    for (body, kind) in [
        (
            r#"{"response":{"flag":"failure","code":25,"message":"Invalid signature"}}"#,
            Signature,
        ),
        (
            r#"{"response":{"flag":"failure","code":41},"trace":1}"#,
            InvalidRequest,
        ),
        (r#"{"flag":"failure","code":"E1"}"#, Rejected),
        // The gateway wraps its own refusals, so this 7 is the provider's, and no rate limit.
        (r#"{"flag":"failure","code":7}"#, Rejected),
        (r#"{"error_response":{"code":25}}"#, Signature),
        ("{}", Decode),
        ("<html><body>Sign in</body></html>", Decode),
    ] {
        assert_eq!(
            read(&sandbox, provider(), body).await.unwrap_err().kind(),
            kind,
            "{body}"
        );
    }
}

#[tokio::test]
async fn a_providers_failure_keeps_its_details() {
    let body = r#"{"response":{"flag":"failure","code":15,"message":"Remote service error",
        "sub_code":"isv.no-shop","sub_message":"无此店铺","request_id":"r1"}}"#;
    let error = read(&Sandbox::start().await.unwrap(), provider(), body)
        .await
        .unwrap_err();
    assert_eq!(
        (
            error.kind(),
            error.sub_code(),
            error.request_id(),
            error.message()
        ),
        (
            Rejected,
            Some("isv.no-shop"),
            Some("r1"),
            "Remote service error: 无此店铺"
        )
    );
}
