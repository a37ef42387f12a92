//! A gateway given from outside has tokens, orders, faults and a record.

use std::io::ErrorKind;
use std::time::Duration;

use kaifang::Timestamp;
use kaifang_sandbox::custom::{Context, Protocol, Reason, Refusal, Request, Tokens};
use kaifang_sandbox::{Fault, Gateway, OrderStatus, Reply, Sandbox, seed};
use reqwest::{Method, RequestBuilder};
use serde_json::{Value, json};

use crate::caller::{Caller, HOUR, reply, status};

/// Takes JSON at `/kite/{method}`, with its key and token in the query.
struct Kite;

impl Protocol for Kite {
    fn serves(&self, path: &str) -> bool {
        path.starts_with("/kite/")
    }

    fn method(&self, request: &Request<'_>) -> String {
        request.path().trim_start_matches("/kite/").into()
    }

    fn token(&self, request: &Request<'_>) -> Option<String> {
        request.field("token").map(Into::into)
    }

    fn fixed_token(&self) -> Option<&str> {
        Some("fixed")
    }

    fn params(&self, request: &Request<'_>) -> Value {
        serde_json::from_slice(request.body()).unwrap_or_default()
    }

    fn admit(&self, request: &Request<'_>, _: Timestamp) -> Result<(), Refusal> {
        match request.field("key") {
            Some("kite") => Ok(()),
            _ => Err(Refusal::new("key", "no such key")),
        }
    }

    fn run(&self, request: &Request<'_>, context: &mut Context<'_>) -> Result<Value, Refusal> {
        let params = self.params(request);
        let text = |name: &str| params[name].as_str().unwrap();
        let time =
            |name: &str| Timestamp::from_unix_millis(params[name].as_i64().unwrap()).unwrap();
        let pair = |tokens: Result<Tokens, Reason>| {
            let tokens = tokens.map_err(|reason| self.word(reason))?;
            Ok(json!([
                tokens.access_token(),
                tokens.refresh_token(),
                tokens.expires_in().as_secs()
            ]))
        };
        match self.method(request).as_str() {
            "login" => pair(context.exchange(text("code"))),
            "refresh" => pair(context.refresh(text("token"))),
            "whoami" => Ok(json!(context.shop())),
            "orders" => {
                let orders = context.changed(time("from")..time("to"));
                Ok(orders.iter().map(|order| order.id()).collect())
            }
            "ship" if context.ship(seed::ORDER, "SF", text("number")) => Ok(json!("shipped")),
            _ => Err(Refusal::new("no", "refused")),
        }
    }

    fn word(&self, reason: Reason) -> Refusal {
        Refusal::new(format!("{reason:?}"), "refused")
    }

    fn envelope(&self, content: Result<&str, Refusal>) -> http::Response<Vec<u8>> {
        let (status, body) = match content {
            Ok(payload) => (200, format!(r#"{{"ok":{payload}}}"#)),
            Err(refusal) => (422, json!({ "why": refusal.code() }).to_string()),
        };
        http::Response::builder()
            .status(status)
            .body(body.into())
            .unwrap()
    }
}

async fn start() -> Caller {
    Caller::of(Sandbox::builder().gateway(Kite).start().await.unwrap())
}

fn kite(caller: &Caller, method: &str, token: Option<&str>, params: &Value) -> RequestBuilder {
    let token = token
        .map(|token| format!("&token={token}"))
        .unwrap_or_default();
    caller
        .request(
            Method::POST,
            &format!("/kite/{method}"),
            &format!("key=kite{token}"),
        )
        .header("content-type", "application/json")
        .body(params.to_string())
}

#[tokio::test]
async fn its_tokens_are_issued_expired_refreshed_and_revoked() {
    let caller = start().await;
    let oauth = caller.sandbox.oauth();
    let whoami = |token: &Value| reply(kite(&caller, "whoami", token.as_str(), &Value::Null));
    assert_eq!(whoami(&json!("fixed")).await["ok"], "sandbox-shop");

    let code = json!({ "code": oauth.consent("tea") });
    let first = &reply(kite(&caller, "login", None, &code)).await["ok"];
    assert_eq!(first[2], 48 * HOUR);
    assert_eq!(
        reply(kite(&caller, "login", None, &code)).await["why"],
        "Code"
    );
    assert_eq!(whoami(&first[0]).await["ok"], "tea");

    oauth.expire("tea");
    assert_eq!(whoami(&first[0]).await["why"], "Token");
    let second = &reply(kite(
        &caller,
        "refresh",
        None,
        &json!({ "token": first[1] }),
    ))
    .await["ok"];
    assert_eq!(whoami(&second[0]).await["ok"], "tea");
    assert_eq!(oauth.refreshes("tea"), 1);

    oauth.revoke("tea");
    assert_eq!(whoami(&second[0]).await["why"], "Revoked");
}

#[tokio::test]
async fn its_orders_are_the_ones_that_the_test_changes() {
    let caller = start().await;
    let orders = caller.sandbox.orders(Gateway::Custom);
    let ids = [300, 200, 100].map(|age| orders.add(caller.ago(age)));
    let range =
        json!({ "from": caller.ago(300).unix_millis(), "to": caller.ago(100).unix_millis() });
    let listed = || reply(kite(&caller, "orders", None, &range));
    assert_eq!(listed().await["ok"], json!(ids[..2]));
    orders.touch(ids[0], caller.ago(150));
    assert_eq!(listed().await["ok"], json!([ids[1], ids[0]]));

    let ship = || reply(kite(&caller, "ship", None, &json!({ "number": "SF1" })));
    assert_eq!(ship().await["ok"], "shipped");
    assert_eq!(ship().await["why"], "no");
    assert_eq!(
        orders.get(seed::ORDER).unwrap().tracking_number(),
        Some("SF1")
    );
    let elsewhere = caller
        .sandbox
        .orders(Gateway::Top)
        .get(seed::ORDER)
        .unwrap();
    assert_eq!(elsewhere.status(), OrderStatus::Paid);
}

#[tokio::test]
async fn it_meets_faults_and_scripts_in_its_own_envelope() {
    let caller = start().await;
    let params = json!({ "nested": [1] });
    let call = || kite(&caller, "whoami", Some("fixed"), &params);
    for (fault, expected, ran) in [
        (Fault::Quota, (422, r#"{"why":"Quota"}"#), false),
        (Fault::Unavailable, (422, r#"{"why":"Unavailable"}"#), false),
        (Fault::EmptySuccess, (200, r#"{"ok":null}"#), true),
        (
            Fault::EnvelopeAfter(502),
            (502, r#"{"why":"Banned(1s)"}"#),
            true,
        ),
        (
            Fault::Ban(Duration::from_secs(90)),
            (422, r#"{"why":"Banned(90s)"}"#),
            false,
        ),
    ] {
        caller
            .sandbox
            .on_gateway(Gateway::Custom)
            .once()
            .fault(fault);
        let response = call().send().await.unwrap();
        assert_eq!(
            (response.status().as_u16(), &*response.text().await.unwrap()),
            expected
        );
        let received = &caller.sandbox.take_received()[0];
        assert_eq!(
            (received.gateway(), received.took_effect()),
            (Gateway::Custom, ran)
        );
        assert_eq!(received.params(), &params);
    }

    caller.sandbox.clear_script();
    caller.sandbox.on("whoami").reply(Reply::payload("[7]"));
    assert_eq!(reply(call()).await, json!({ "ok": [7] }));
    let keyless = caller.request(Method::GET, "/kite/whoami", "");
    assert_eq!(reply(keyless).await["why"], "key");
    assert_eq!(status(caller.top("taobao.time.get", &[])).await, 200);
}

#[test]
fn a_second_custom_gateway_is_refused() {
    let started = Sandbox::builder()
        .gateway(Kite)
        .gateway(Kite)
        .start_blocking();
    assert_eq!(started.unwrap_err().kind(), ErrorKind::InvalidInput);
}
