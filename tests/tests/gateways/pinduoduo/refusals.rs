//! The wrappers, the table of codes, and what is sent again after each.

use kaifang::{Client, Endpoint, Error, ErrorKind, Pinduoduo, Value};
use kaifang_apis::pinduoduo::logistics::LogisticsCompaniesGet;
use kaifang_sandbox::Reply;
use kaifang_sandbox::credentials::PINDUODUO_KEY;
use kaifang_tests::clients::{builder, open_pinduoduo, pinduoduo};
use serde_json::json;

fn read(endpoint: &Endpoint, body: &Value) -> Result<Value, Error> {
    let client = Client::builder(Pinduoduo::new("id", "secret"))
        .build()
        .unwrap();
    client.open(endpoint, &http::Response::new(body.to_string()))
}

#[test]
fn each_code_has_its_kind_as_a_number_or_as_text() {
    let table: [(ErrorKind, &[u32]); 6] = [
        (
            ErrorKind::InvalidRequest,
            &[10002, 20007, 20034, 20035, 21001, 21002, 50012, 52004],
        ),
        (ErrorKind::Credentials, &[10010, 10011, 10018]),
        (ErrorKind::Token, &[10035]),
        (ErrorKind::Permission, &[30000, 30001, 70032, 70034, 70035]),
        (ErrorKind::Unavailable, &[50002, 52001, 52002, 52102, 70033]),
        (ErrorKind::Rejected, &[1, 99999]),
    ];
    for (kind, codes) in table {
        for code in codes
            .iter()
            .flat_map(|code| [json!(code), json!(code.to_string())])
        {
            let body =
                json!({ "error_response": { "error_code": code, "error_msg": "timestamp" } });
            let error = read(&Endpoint::new("pdd.a"), &body).unwrap_err();
            assert_eq!(error.kind(), kind, "{body}");
        }
    }
}

#[test]
fn a_reply_with_a_stray_wrapper_or_none_needs_whole_reply_and_says_so() {
    let (plain, whole) = (Endpoint::new("pdd.a"), Endpoint::new("pdd.a").whole_reply());
    for body in [
        json!({ "logistics_ordertrace_get_resposne": { "request_id": "1" } }),
        json!({ "id": 7, "request_id": "1" }),
    ] {
        let error = read(&plain, &body).unwrap_err();
        assert!(error.message().contains("`whole_reply`"), "{error}");
        assert_eq!(read(&whole, &body).unwrap(), body);
    }
    for foreign in [
        json!({ "response": "blocked" }),
        json!({ "error_response": null }),
        json!({}),
    ] {
        assert_eq!(
            read(&plain, &foreign).unwrap_err().kind(),
            ErrorKind::Decode
        );
    }
    let empty = read(&whole, &json!({})).unwrap_err();
    assert_eq!(
        (empty.kind(), empty.outcome_unknown()),
        (ErrorKind::Unavailable, true)
    );
    let both = json!({ "a_response": {}, "error_response": { "error_code": 50000 } });
    assert_eq!(
        read(&whole, &both).unwrap_err().kind(),
        ErrorKind::Unavailable
    );
}

#[tokio::test]
async fn a_write_goes_again_only_on_a_code_that_says_it_did_not_run() {
    let (sandbox, shop) = open_pinduoduo().await;
    for (status, code, sub_code, sent, may_have_run) in [
        (200, 70031, "", 3, false),
        (200, 52101, "", 3, false),
        (502, 70031, "", 1, true),
        (504, 10019, "", 1, true),
        (200, 50000, "", 1, true),
        (200, 52103, "", 1, true),
        (200, 59999, "", 1, true),
        (200, 50001, "70031", 1, false),
    ] {
        let reply = Reply::detailed_error(code, "timestamp 限流", sub_code, "原因");
        sandbox.on_any().reply(reply.status(status));
        let error = shop
            .untyped("pdd.logistics.online.send")
            .call()
            .await
            .unwrap_err();
        let outcome = (sandbox.take_received().len(), error.outcome_unknown());
        assert_eq!(outcome, (sent, may_have_run), "{status} {code}");
    }
}

#[tokio::test]
async fn the_sandbox_tells_key_secret_and_token_apart_and_the_clock_is_corrected() {
    let (sandbox, shop) = open_pinduoduo().await;
    let call = async |client: &Client<Pinduoduo>| {
        let reply = client.untyped("pdd.mall.info.get").call().await;
        reply.map(drop).map_err(|error| error.kind())
    };
    let app = |id, secret| {
        let builder = Client::builder(Pinduoduo::new(id, secret));
        builder.base_url(sandbox.url()).build().unwrap()
    };
    assert_eq!(call(&app("1", "secret")).await, Err(ErrorKind::Credentials));
    assert_eq!(
        call(&app(PINDUODUO_KEY, "secret")).await,
        Err(ErrorKind::Signature)
    );
    let tokenless = builder(pinduoduo(), &sandbox).build().unwrap();
    assert_eq!(call(&tokenless).await, Err(ErrorKind::Token));
    LogisticsCompaniesGet::new().call(&tokenless).await.unwrap();
    sandbox.skew_clock(-3_600);
    assert_eq!(call(&shop).await, Ok(()));
}

#[tokio::test]
async fn a_parameter_cannot_take_the_name_of_one_of_the_clients_own() {
    let (sandbox, shop) = open_pinduoduo().await;
    for name in [
        "access_token",
        "client_id",
        "data_type",
        "sign",
        "timestamp",
        "type",
    ] {
        let error = shop
            .untyped("pdd.time.get")
            .param(name, "x")
            .call()
            .await
            .unwrap_err();
        assert!(error.message().contains(&format!("`{name}`")), "{error}");
    }
    assert!(sandbox.received().is_empty());
}
