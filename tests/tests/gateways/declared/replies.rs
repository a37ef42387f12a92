//! The keys on replies, and what a refused signature shows.

use kaifang::platform::Secret;
use kaifang::{Client, Endpoint, Error, ErrorKind, Platform, Top, Value, open_platform};
use kaifang_sandbox::Sandbox;
use kaifang_sandbox::credentials::{TOP_KEY, TOP_TOKEN};
use serde_json::json;

use super::client;
use super::gateways::{Alibaba, SfExpress, Suning, TikTokShop, WechatPay};

#[open_platform(
    name = "wrapped",
    host = "https://example.com",
    reply(
        failed = "error_response",
        code = "error_response.code",
        message = "error_response.zh_desc|en_desc",
        payload = "*_responce|*_response"
    ),
    errors(InvalidRequest = [4..=7], Unavailable = [-1, "0009"], Rejected = [70], Clock = [says("time")])
)]
struct Wrapped {
    key: String,
    secret: Secret,
}

fn open(platform: impl Platform, status: u16, body: &str) -> Result<Value, Error> {
    let reply = http::Response::builder().status(status).body(body).unwrap();
    client(platform).open(&Endpoint::new("order.ship"), &reply)
}

#[test]
fn a_step_can_be_any_of_several_names_or_an_ending() {
    for body in [
        r#"{"order_get_responce":{"id":7}}"#,
        r#"{"error_response":null,"order_get_response":{"id":7}}"#,
        "<order_get_response><id>7</id></order_get_response>",
    ] {
        let payload = open(Wrapped::new("k", "s"), 200, body).unwrap();
        assert!(
            payload == json!({"id": 7}) || payload == json!({"id": "7"}),
            "{body}"
        );
    }
}

#[test]
fn a_code_decides_before_words_and_one_that_is_not_listed_leaves_a_write_in_doubt() {
    for (code, message, kind, is_in_doubt) in [
        ("5", "bad time", ErrorKind::InvalidRequest, false),
        ("8", "bad time", ErrorKind::Clock, false),
        ("-1", "busy", ErrorKind::Unavailable, true),
        ("0009", "busy", ErrorKind::Unavailable, true),
        ("70", "shipped", ErrorKind::Rejected, false),
        ("9", "who knows", ErrorKind::Rejected, true),
    ] {
        let body = json!({"error_response": {"code": code, "zh_desc": "", "en_desc": message}});
        let error = open(Wrapped::new("k", "s"), 200, &body.to_string()).unwrap_err();
        assert_eq!(
            (
                error.kind(),
                error.code(),
                error.message(),
                error.outcome_unknown()
            ),
            (kind, Some(code), message, is_in_doubt)
        );
    }
}

#[test]
fn a_function_can_stand_for_the_table_and_the_status_for_a_code() {
    #[open_platform(
        name = "statuses",
        host = "https://example.com",
        reply(payload = "data", message = "message"),
        errors = by_status,
        flags = ["done"]
    )]
    struct Statuses {
        key: String,
    }

    fn by_status(code: &str, _: &str) -> Option<ErrorKind> {
        (code == "403").then_some(ErrorKind::Permission)
    }

    let error = open(Statuses::new("k"), 403, r#"{"message":"no"}"#).unwrap_err();
    assert_eq!(
        (error.kind(), error.message()),
        (ErrorKind::Permission, "no")
    );
    assert!(open(Statuses::new("k"), 200, r#"{"data":{"done":false}}"#).is_err());
    assert!(open(Statuses::new("k"), 200, r#"{"data":{"success":false}}"#).is_ok());
}

#[test]
fn what_a_proxy_says_is_no_success() {
    for body in ["{}", "<html><body>Welcome</body></html>", "[]", "OK"] {
        for opened in [
            open(Alibaba::new("k", "s"), 200, body),
            open(Suning::new("k", "s"), 200, body),
            open(TikTokShop::new("k", "s"), 200, body),
            open(WechatPay::new("k", "s", "m"), 200, body),
            open(Wrapped::new("k", "s"), 200, body),
        ] {
            let error = opened.unwrap_err();
            assert_eq!(
                (error.kind(), error.outcome_unknown()),
                (ErrorKind::Decode, true),
                "{body}"
            );
        }
    }
    let limited = open(TikTokShop::new("k", "s"), 429, r#"{"message":"slow down"}"#);
    assert_eq!(limited.unwrap_err().kind(), ErrorKind::RateLimited);
}

#[test]
fn an_empty_list_is_a_payload_and_a_code_without_the_flag_is_a_failure() {
    let rows = open(Alibaba::new("k", Secret::new("s")), 200, r#"{"result":[]}"#);
    assert_eq!(rows.unwrap(), json!({"result": []}));

    let body = "<xml><return_code>SUCCESS</return_code><err_code>NOAUTH</err_code></xml>";
    let error = open(WechatPay::new("k", "s", "m"), 200, body).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Permission);
}

#[test]
fn a_second_envelope_that_is_missing_or_broken_is_no_success() {
    for data in [json!(""), json!("{\"success\":"), json!("{}"), json!(null)] {
        let body = json!({"apiResultCode": "A1000", "apiResponseID": "r-1", "apiResultData": data});
        let error = open(SfExpress::new("k", "s"), 200, &body.to_string()).unwrap_err();
        assert_eq!(
            (error.kind(), error.request_id()),
            (ErrorKind::Decode, Some("r-1")),
            "{data}"
        );
    }
}

#[tokio::test]
async fn a_refused_signature_shows_its_text_only_when_asked_and_masked() {
    let sandbox = Sandbox::start().await.unwrap();
    let top = Top::new(TOP_KEY, "not the secret").sign_method(kaifang::top::SignMethod::Md5);
    let shop = Client::builder(top)
        .base_url(sandbox.url())
        .build()
        .unwrap()
        .with_token(TOP_TOKEN);
    let call = shop
        .untyped("taobao.user.seller.get")
        .param("nick", "张三")
        .call();
    let error = call.await.unwrap_err();

    let sent = &sandbox.received()[0];
    let expected = format!(
        "***app_key{TOP_KEY}formatjsonmethodtaobao.user.seller.getnick张三session***sign_methodmd5\
         timestamp{}v2.0***",
        sent.field("timestamp").unwrap()
    );
    assert_eq!(
        (error.kind(), error.signed_text()),
        (ErrorKind::Signature, Some(&*expected))
    );
    assert!(!format!("{error} {error:?}").contains("张三"));
}

#[test]
fn the_whole_reply_of_two_envelopes_is_the_inner_one() {
    let inner = json!({"success": true, "total": 2, "msgData": {}});
    let body = json!({"apiResultCode": "A1000", "apiResultData": inner.to_string()});
    let reply = http::Response::new(body.to_string());
    let endpoint = Endpoint::new("order.ship").whole_reply();
    let opened: Result<Value, _> = client(SfExpress::new("k", "s")).open(&endpoint, &reply);
    assert_eq!(opened.unwrap(), inner);
}

#[test]
fn where_the_status_decides_a_listed_code_is_a_failure_under_any_status() {
    let refusal = r#"{"error_code":"gw.QosAppFrequencyLimit","error_message":"slow down"}"#;
    let error = open(Alibaba::new("k", "s"), 200, refusal).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::RateLimited);
    assert!(open(Alibaba::new("k", "s"), 200, r#"{"error_code":0,"id":7}"#).is_ok());
}
