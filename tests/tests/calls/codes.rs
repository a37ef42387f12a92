//! Every code that the platforms publish, and the kind that it has.

use kaifang::ErrorKind::{
    self, Clock, Credentials, InvalidRequest, Permission, QuotaExhausted, RateLimited, Rejected,
    Signature, Token, Unavailable,
};
use kaifang::{Endpoint, Error};
use kaifang_sandbox::Gateway;
use kaifang_tests::Any;
use serde_json::{Value, json};

fn open(gateway: Gateway, status: u16, body: &Value) -> Error {
    let reply = http::Response::builder()
        .status(status)
        .body(body.to_string())
        .unwrap();
    let client = Any::builder(gateway, "http://127.0.0.1").build().unwrap();
    let endpoint = Endpoint::new("some.method").with_scope("merchant_order");
    client.open::<Value>(&endpoint, &reply).unwrap_err()
}

#[test]
fn top_codes_have_their_kinds() {
    let table: [(&[u32], &str, ErrorKind); 15] = [
        (&[4, 5, 6, 7, 8], "", RateLimited),
        (
            &[7],
            "accesscontrol.limited-by-app-api-access-count",
            RateLimited,
        ),
        (
            &[7],
            "accesscontrol.limited-by-app-access-count",
            QuotaExhausted,
        ),
        (&[10], "", Unavailable),
        (&[1, 15], "", Unavailable),
        (&[44, 53], "", Token),
        (&[15, 50, 530], "isp.remote-service-error", Unavailable),
        (
            &[11, 12, 13],
            "isv.permission-api-package-empty",
            Permission,
        ),
        (
            &[21, 22, 23, 30, 32, 33, 34, 40, 41, 43],
            "",
            InvalidRequest,
        ),
        (&[24, 25], "", Signature),
        (&[26, 27], "", Token),
        (&[28, 29], "", Credentials),
        (&[31], "", Clock),
        (&[15, 50, 530], "isv.item-not-exist", Rejected),
        (&[9_999], "", Rejected),
    ];
    for (codes, sub_code, kind) in table {
        for code in codes {
            let error = open(
                Gateway::Top,
                200,
                &json!({"error_response": {"code": code, "sub_code": sub_code}}),
            );
            assert_eq!(error.kind(), kind, "{code} {sub_code}");
            assert_eq!(error.code(), Some(&*code.to_string()));
            assert_eq!(error.sub_code().unwrap_or_default(), sub_code);
            assert_eq!(
                error.outcome_unknown(),
                kind == Unavailable || (kind == Rejected && sub_code.is_empty()),
                "{code} {sub_code}"
            );
        }
    }
}

#[test]
fn kuaishou_codes_and_texts_have_their_kinds() {
    for (result, text, kind, needs_consent) in [
        (28, "TOKEN过期", Token, false),
        (24, "AUTHORIZATION_REVOKED", Token, true),
        (9, "Exceed qps limit, KEY [a]", RateLimited, false),
        (9, "Exceed quota limit, KEY [a]", QuotaExhausted, false),
        (9, "[1017] exceed quota limit", QuotaExhausted, false),
        (9, "验签失败", Signature, false),
        (9, "签名校验失败", Signature, false),
        (9, "token中无scope权限", Permission, false),
        // With no `Date` to show that the clock is off, the word means nothing.
        (9, "timestamp is out of range", Rejected, false),
        (9, "startTimeTimestamp is too early", Rejected, false),
        (21, "order operation reject", Rejected, false),
        (100_200_101, "", Credentials, false),
        (100_200_102, "refreshToken.discarded", Token, true),
        (100_200_105, "", InvalidRequest, false),
        (100_200_106, "", Permission, false),
        (100_200_500, "", Unavailable, false),
        (24, "", Token, false),
        (100_200_102, "access_denied", Token, false),
        (803_000, "TOKEN过期", Token, false),
        (805_000, "AUTHORIZATION_REVOKED", Unavailable, false),
        (806_000, "Exceed qps limit", Unavailable, false),
    ] {
        let error = open(
            Gateway::Kuaishou,
            200,
            &json!({"result": result, "error_msg": text}),
        );
        assert_eq!(
            (error.kind(), error.needs_consent(), error.message()),
            (kind, needs_consent, text)
        );
    }
}

#[test]
fn a_kuaishou_code_counts_as_result_or_as_code() {
    for (code, kind) in [
        (805_000, Unavailable),
        (806_000, Unavailable),
        (802_000, RateLimited),
        (1_016, RateLimited),
        (1_017, QuotaExhausted),
        (27, Signature),
        (22, Permission),
        (804_000, InvalidRequest),
        (803_000, Token),
        (100_200_108, Token),
    ] {
        for body in [
            json!({"result": code}),
            json!({"result": 21, "code": code.to_string()}),
        ] {
            let error = open(Gateway::Kuaishou, 200, &body);
            assert_eq!(
                (error.kind(), error.outcome_unknown()),
                (kind, kind == Unavailable),
                "{body}"
            );
        }
    }
    assert_eq!(
        open(Gateway::Kuaishou, 200, &json!({"code": "805000"})).kind(),
        Unavailable
    );
}

#[test]
fn ymatou_codes_have_their_kinds() {
    for (code, kind) in [
        ("0001", InvalidRequest),
        ("0002", Token),
        ("0003", Clock),
        ("0004", Signature),
        ("0005", InvalidRequest),
        ("0006", InvalidRequest),
        ("0009", Unavailable),
        ("1001", Rejected),
    ] {
        let error = open(
            Gateway::Ymatou,
            200,
            &json!({"code": code, "message": null}),
        );
        assert_eq!((error.kind(), error.code()), (kind, Some(code)));
    }
}

#[test]
fn an_envelope_that_is_unclear_leaves_the_outcome_unknown() {
    for (gateway, body) in [
        (Gateway::Kuaishou, json!({"result": 1, "code": "805000"})),
        (Gateway::Kuaishou, json!({"result": 1, "code": 806_000})),
        (
            Gateway::Ymatou,
            json!({"code": "InternalError", "message": "upstream"}),
        ),
        (Gateway::Ymatou, json!({"code": "FAIL"})),
        (
            Gateway::Ymatou,
            json!({"code": "0007", "message": "系统异常"}),
        ),
        (Gateway::Kuaishou, json!({"result": 1, "code": "802000"})),
        (Gateway::Kuaishou, json!({"result": 1, "code": "803000"})),
        (Gateway::Top, json!({"error_response": {"code": 520}})),
    ] {
        assert!(open(gateway, 200, &body).outcome_unknown(), "{body}");
    }
    let refusal = json!({"error_response": {"code": 520, "sub_code": "isv.trade-not-exist"}});
    assert!(!open(Gateway::Top, 200, &refusal).outcome_unknown());
    assert!(!open(Gateway::Ymatou, 200, &json!({"code": "0005"})).outcome_unknown());
}

#[test]
fn zhangzhongyun_statuses_have_their_kinds_whatever_the_body() {
    for (status, kind) in [
        (400, InvalidRequest),
        (422, InvalidRequest),
        (401, Credentials),
        (403, Permission),
        (429, QuotaExhausted),
        (500, Unavailable),
        (503, Unavailable),
        (404, Rejected),
    ] {
        assert_eq!(
            open(Gateway::Zhangzhongyun, status, &json!({"data": {}})).kind(),
            kind,
            "{status}"
        );
    }
}

#[test]
fn a_proxys_status_counts_where_there_is_no_envelope() {
    for gateway in [Gateway::Top, Gateway::Kuaishou, Gateway::Ymatou] {
        for (status, kind) in [
            (429, RateLimited),
            (500, Unavailable),
            (504, Unavailable),
            (404, Rejected),
        ] {
            assert_eq!(
                open(gateway, status, &json!("oops")).kind(),
                kind,
                "{gateway:?} {status}"
            );
        }
    }
}

#[test]
fn the_text_names_the_method_the_cause_and_what_to_do() {
    let signature =
        json!({"error_response": {"code": 25, "msg": "Invalid\nsignature", "request_id": "9bz1"}});
    assert_eq!(
        open(Gateway::Top, 200, &signature).to_string(),
        "some.method: signature refused: Invalid signature (code 25, request id 9bz1); check the app's signing secret",
    );
    let scope = json!({"result": 9, "error_msg": "token中无scope权限"});
    assert!(
        open(Gateway::Kuaishou, 200, &scope)
            .to_string()
            .ends_with("need the scope `merchant_order`")
    );
    let later = json!({"code": "0009"});
    assert!(
        open(Gateway::Ymatou, 200, &later)
            .to_string()
            .ends_with("check before sending it again")
    );
}
