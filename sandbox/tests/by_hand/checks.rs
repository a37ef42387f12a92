//! What each gateway refuses that a correct client never sends.

use kaifang_sandbox::credentials::KUAISHOU_TOKEN;
use kaifang_sandbox::{Gateway, seed};
use reqwest::Method;
use serde_json::json;

use crate::caller::{Caller, HOUR, reply, status};

#[tokio::test]
async fn top_refuses_each_bad_system_parameter_with_its_code() {
    let caller = Caller::start().await;
    let (utc, late, early) = (
        caller.civil_ago(8 * HOUR),
        caller.civil_ago(660),
        caller.civil_ago(-660),
    );
    for (name, value, code) in [
        ("method", "", 21),
        ("method", "taobao.no.such.method", 22),
        ("sign", "", 24),
        ("sign", "66987CB115214E59E6EC978214934FB8", 25),
        ("sign_method", "sha1", 25),
        ("session", "", 26),
        ("session", KUAISHOU_TOKEN, 27),
        ("app_key", "", 28),
        ("app_key", "12345678", 29),
        ("timestamp", "", 30),
        ("timestamp", &utc, 31),
        ("timestamp", &late, 31),
        ("timestamp", &early, 31),
        ("timestamp", "1795138200000", 31),
        ("v", "", 32),
        ("v", "1.0", 33),
        ("fields", "", 40),
    ] {
        let request = caller.top(
            "taobao.user.seller.get",
            &[("fields", "nick"), (name, value)],
        );
        assert_eq!(
            reply(request).await["error_response"]["code"],
            code,
            "{name}={value}"
        );
    }
}

#[tokio::test]
async fn a_timestamp_nine_minutes_off_is_accepted() {
    let caller = Caller::start().await;
    for seconds in [540, -540] {
        let request = caller.top(
            "taobao.time.get",
            &[("timestamp", &caller.civil_ago(seconds))],
        );
        assert!(reply(request).await["time"].is_string());
    }
}

#[tokio::test]
async fn top_reads_system_parameters_from_the_body_too() {
    let caller = Caller::start().await;
    let request = caller
        .request(Method::POST, "/router/rest", "format=json")
        .header("content-type", "application/x-www-form-urlencoded")
        .body(caller.top_query("taobao.time.get", &[]));
    assert!(reply(request).await["time"].is_string());
}

#[tokio::test]
async fn a_request_laid_out_wrongly_gets_an_http_status() {
    let caller = Caller::start().await;
    let query = caller.top_query("taobao.time.get", &[("q", "x")]);
    let post = |content_type: &str, body: &[u8]| {
        let request = caller.request(Method::POST, "/router/rest", &query);
        request
            .header("content-type", content_type)
            .body(body.to_vec())
    };
    let multipart = "multipart/form-data; boundary=b";
    let in_gbk = b"--b\r\nContent-Disposition: form-data; name=\"r\"\r\n\r\n\xb2\xe8\r\n--b--\r\n";
    for (mistake, request, expected) in [
        (
            "long GET",
            caller.top("taobao.time.get", &[("q", &"x".repeat(1000))]),
            414,
        ),
        (
            "PUT",
            caller.request(Method::PUT, "/router/rest", &query),
            405,
        ),
        ("JSON body", post("application/json", b"{}"), 415),
        ("not UTF-8", post(multipart, in_gbk), 400),
        ("broken multipart", post(multipart, b"--b\r\n\xff"), 400),
        (
            "two values",
            post("application/x-www-form-urlencoded", b"q=y"),
            400,
        ),
        (
            "unknown path",
            caller.request(Method::GET, "/router", &query),
            404,
        ),
        (
            "POST to a GET",
            caller.kuaishou(Method::POST, "open.item.get", &json!({}), &[]),
            405,
        ),
        (
            "GET to a POST",
            caller.kuaishou(Method::GET, "open.item.sku.stock.update", &json!({}), &[]),
            405,
        ),
        (
            "POST",
            caller.request(Method::POST, "/partners/channel/orders/list", ""),
            405,
        ),
        ("GET", caller.request(Method::GET, "/api/v1", ""), 405),
    ] {
        assert_eq!(status(request).await, expected, "{mistake}");
    }
}

#[tokio::test]
async fn kuaishou_names_each_bad_system_parameter() {
    let caller = Caller::start().await;
    let in_seconds = (caller.ago(0).unix_millis() / 1000).to_string();
    for (name, value, mentions) in [
        ("method", "open.item.get", "API不存在"),
        ("appkey", "ks123", "appkey"),
        ("access_token", "", "access_token"),
        ("access_token", "xxx", "TOKEN过期"),
        ("sign", "b389a2d7433a441cf409682cd64de0cd", "签名校验失败"),
        ("timestamp", &in_seconds, "timestamp"),
        ("param", "", "param"),
        ("param", "[]", "param"),
    ] {
        let request = caller.kuaishou(
            Method::GET,
            "open.user.seller.get",
            &json!({}),
            &[(name, value)],
        );
        let reply = reply(request).await;
        assert_ne!(reply["result"], 1);
        assert!(
            reply["error_msg"].as_str().unwrap().contains(mentions),
            "{name}={value}: {reply}"
        );
    }
}

#[tokio::test]
async fn ymatou_refuses_each_bad_system_parameter_with_its_code() {
    let caller = Caller::start().await;
    for (name, value, code) in [
        ("nonce_str", "", "0001"),
        ("auth_code", "", "0001"),
        ("auth_code", "UkeV6CUfk8OKKv1UkjEmfBDU75ZjunA0", "0002"),
        ("timestamp", "2017-01-01 12:00:00", "0003"),
        ("sign", "A950EEDA1342BBDB83AB8C79B759BE44", "0004"),
        ("method", "ymatou.skus.stock.update", "0005"),
        ("biz_content", "{", "0006"),
        ("biz_content", "", "0000"),
    ] {
        let request = caller.ymatou(
            "ymatou.logistics.companies.get",
            &json!({}),
            &[(name, value)],
        );
        assert_eq!(reply(request).await["code"], code, "{name}={value}");
    }
}

#[tokio::test]
async fn a_batch_with_an_unreadable_row_changes_nothing() {
    let caller = Caller::start().await;
    let rows = json!({ "sku_stocks": [
        { "outer_sku_id": seed::OUTER_SKU, "stock_num": 1 },
        { "outer_sku_id": seed::OUTER_SKU, "stock_num": -1 },
    ] });
    assert_eq!(
        reply(caller.ymatou("ymatou.sku.stock.update", &rows, &[])).await["code"],
        "0006"
    );
    assert_eq!(caller.sandbox.stock(Gateway::Ymatou, seed::SKU), Some(100));
}
