//! The table of codes, and what is sent again after each.

use kaifang::{Client, Endpoint, Error, ErrorKind, Value};
use kaifang_sandbox::credentials::{DOUYIN_KEY, DOUYIN_TOKEN};
use kaifang_sandbox::{Reply, Sandbox};
use kaifang_tests::clients::{builder, douyin};
use serde_json::json;

fn open(method: &'static str, body: &Value) -> Result<Value, Error> {
    let client = Client::builder(douyin()).build().unwrap();
    client.open(
        &Endpoint::new(method),
        &http::Response::new(body.to_string()),
    )
}

#[test]
fn the_sub_code_decides_first_and_then_the_code() {
    use ErrorKind::{
        Credentials, InvalidRequest, Permission, RateLimited, Rejected, Signature, Token,
        Unavailable,
    };
    let (call, token) = ("order.searchList", "token.refresh");
    for (method, code, sub_code, kind, needs_consent) in [
        (call, 40001, "isv.access-token-missing", Token, false),
        (call, 40003, "isv.access-token-invalid", Token, true),
        (call, 30001, "dop.authorization-closed", Token, true),
        (call, 40001, "isv.signature-missing", Signature, false),
        (call, 40003, "isv.app-id-invalid", Credentials, false),
        (call, 40003, "isv.app-id-expired", Credentials, false),
        (
            call,
            40003,
            "isv.authorization-type-invalid",
            Permission,
            false,
        ),
        (
            call,
            40003,
            "isv.timestamp-format-error",
            InvalidRequest,
            false,
        ),
        (call, 40003, "isv.idempotent-id-existed", Rejected, false),
        (call, 60000, "", RateLimited, false),
        (call, 20001, "", Unavailable, false),
        (call, 90000, "dop.unknown-error", Unavailable, false),
        (call, 80000, "", Rejected, false),
        // A token call's number means nothing for another method.
        (call, 50002, "isv.business-failed:31008", Rejected, false),
        (token, 50002, "isv.business-failed:31005", Token, true),
        (token, 50002, "isv.business-failed:31006", Token, true),
        (token, 50002, "isv.business-failed:31009", Token, true),
        (token, 50002, "isv.business-failed:31020", Token, true),
        (
            token,
            50002,
            "isv.business-failed:31003",
            InvalidRequest,
            false,
        ),
        (
            token,
            50002,
            "isv.business-failed:31021",
            InvalidRequest,
            false,
        ),
        (
            token,
            50002,
            "isv.business-failed:31011",
            Credentials,
            false,
        ),
        (token, 50002, "isv.business-failed:7", Unavailable, false),
        (
            token,
            50001,
            "dop.token-generate-failed:token-expired",
            Token,
            true,
        ),
        (
            token,
            50001,
            "dop.token-generate-failed:no-authorization",
            Token,
            true,
        ),
        (
            token,
            50001,
            "dop.token-generate-failed:code-expired",
            InvalidRequest,
            false,
        ),
        (
            token,
            50001,
            "dop.token-generate-failed:app-secret-invalid",
            Credentials,
            false,
        ),
    ] {
        for code in [json!(code), json!(code.to_string())] {
            let body =
                json!({ "code": code, "msg": "类别", "sub_code": sub_code, "sub_msg": "原因" });
            let error = open(method, &body).unwrap_err();
            let read = (error.kind(), error.needs_consent(), error.message());
            assert_eq!(read, (kind, needs_consent, "原因"), "{body}");
        }
    }
}

#[test]
fn the_older_envelope_counts_only_where_it_stands_alone() {
    let old = json!({ "err_no": 0, "message": "success", "data": { "a": 1 } });
    assert_eq!(open("a.b", &old).unwrap(), json!({ "a": 1 }));

    // 30002 was an expired token, and is an untrusted address today.
    let error = open("a.b", &json!({ "err_no": 30002, "message": "已过期" })).unwrap_err();
    let read = (error.kind(), error.code(), error.message());
    assert_eq!(read, (ErrorKind::Rejected, Some("30002"), "已过期"));

    let both = json!({ "code": 60000, "msg": "触发限流", "err_no": 0, "data": {} });
    assert_eq!(
        open("a.b", &both).unwrap_err().kind(),
        ErrorKind::RateLimited
    );
    for foreign in [
        json!({ "code": "ok", "err_no": 0 }),
        json!({ "data": {} }),
        json!({ "code": 0 }),
    ] {
        assert_eq!(open("a.b", &foreign).unwrap_err().kind(), ErrorKind::Decode);
    }
}

#[tokio::test]
async fn a_write_goes_again_only_on_a_code_that_says_it_did_not_run() {
    let sandbox = Sandbox::start().await.unwrap();
    let shop = builder(douyin(), &sandbox).max_attempts(3).build().unwrap();
    let shop = shop.with_token(DOUYIN_TOKEN);
    for (status, code, sub_code, words, sent, may_have_run) in [
        (200, 60000, "isv.traffic-limited", "请稍后重试", 3, false),
        (502, 60000, "isv.traffic-limited", "请稍后重试", 1, true),
        (504, 40003, "isv.access-token-expired", "已过期", 1, true),
        (200, 20000, "isp.service-error:1", "系统错误", 1, true),
        (200, 20001, "", "内部超时", 1, true),
        (200, 50002, "isv.business-failed:1", "系统繁忙", 1, true),
        (200, 10001, "", "部分失败", 1, true),
        (200, 10001, "isv.traffic-limited", "部分失败", 1, true),
        (200, 50001, "dop.unlisted", "平台处理失败", 1, true),
        (200, 90000, "", "其他异常", 1, true),
        (
            200,
            50002,
            "isv.business-failed:2",
            "timestamp 限流 token",
            1,
            false,
        ),
        (200, 90000, "isv.env-suspected", "请稍后再试", 1, false),
    ] {
        let reply = Reply::detailed_error(code, "", sub_code, words).status(status);
        sandbox.on_any().reply(reply);
        let error = shop.untyped("order.logisticsAdd").call().await.unwrap_err();
        let outcome = (sandbox.take_received().len(), error.outcome_unknown());
        assert_eq!(outcome, (sent, may_have_run), "{status} {code} {sub_code}");
    }
}

#[tokio::test]
async fn the_sandbox_tells_a_wrong_key_from_a_wrong_secret_and_the_clock_is_corrected() {
    let sandbox = Sandbox::start().await.unwrap();
    let call = async |douyin| {
        let shop = builder(douyin, &sandbox).build().unwrap();
        let shop = shop.with_token(DOUYIN_TOKEN);
        let reply = shop.untyped("shop.reputation").call().await;
        reply.map(drop).map_err(|error| error.kind())
    };
    let (wrong_key, wrong_secret) = (
        kaifang::Douyin::new("1", "secret"),
        kaifang::Douyin::new(DOUYIN_KEY, "secret"),
    );
    assert_eq!(call(wrong_key).await, Err(ErrorKind::Credentials));
    assert_eq!(call(wrong_secret).await, Err(ErrorKind::Signature));
    sandbox.skew_clock(3_600);
    let md5 = douyin().sign_method(kaifang::douyin::SignMethod::Md5);
    assert_eq!(call(md5).await, Ok(()));
}
