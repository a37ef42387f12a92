//! Failures inside a success: a flag that says no, and a write that is answered with nothing.

use std::sync::{Arc, Mutex};

use kaifang::{Endpoint, Error, ErrorKind, Request, Top, Value, open_api};
use kaifang_apis::top::item::{ItemQuantityUpdate, ItemUpdateDelisting};
use kaifang_apis::top::logistics::{AscpLogisticsOfflineSend, Package};
use kaifang_sandbox::credentials::{TOP_KEY, TOP_SECRET, TOP_TOKEN};
use kaifang_sandbox::{Fault, Gateway, OrderStatus, Reply, Sandbox, seed};
use kaifang_tests::clients::builder;
use serde::Deserialize;
use serde_json::json;

async fn answering(payload: impl std::fmt::Display) -> Sandbox {
    let sandbox = Sandbox::start().await.unwrap();
    sandbox.on_any().reply(Reply::payload(payload));
    sandbox
}

async fn call<R: Request<Platform = Top>>(request: R, payload: &str) -> Result<R::Response, Error> {
    let sandbox = answering(payload).await;
    let app = builder(Top::new(TOP_KEY, TOP_SECRET), &sandbox).build();
    app.unwrap().with_token(TOP_TOKEN).call(&request).await
}

fn shipment() -> AscpLogisticsOfflineSend {
    AscpLogisticsOfflineSend::new(seed::ORDER).consign_pkgs([Package::new("SF", "1")])
}

#[tokio::test]
async fn a_shipment_that_is_answered_with_no_is_an_error_for_the_caller_and_the_observer() {
    let said = format!("bad session {TOP_TOKEN}");
    let sandbox =
        answering(json!({"result": {"success": false, "error_code": "B27", "error_msg": said}}))
            .await;
    let seen = Arc::new(Mutex::new(Vec::new()));
    let kinds = Arc::clone(&seen);
    let app = builder(Top::new(TOP_KEY, TOP_SECRET), &sandbox)
        .observe(move |attempt| kinds.lock().unwrap().push(attempt.error().map(Error::kind)));
    let shop = app.build().unwrap().with_token(TOP_TOKEN);

    let error = shipment().call(&shop).await.unwrap_err();

    assert_eq!(
        (error.code(), error.message()),
        (Some("B27"), "bad session ***")
    );
    assert!(error.request_id().is_some() && error.raw_reply().is_some());
    assert!(!error.outcome_unknown());
    assert_eq!(*seen.lock().unwrap(), [Some(ErrorKind::Rejected)]);
    let payload: Value = error.payload().unwrap().unwrap();
    assert_eq!(payload["result"]["error_msg"], "bad session ***");
    assert!(!String::from_utf8_lossy(error.raw_reply().unwrap()).contains(TOP_TOKEN));
}

#[tokio::test]
async fn a_declared_flag_passes_only_if_it_is_true() {
    for (flag, failure) in [
        ("true", None),
        (r#""true""#, None),
        ("1", None),
        ("false", Some((ErrorKind::Rejected, false))),
        (r#""0""#, Some((ErrorKind::Rejected, false))),
        ("null", Some((ErrorKind::Unavailable, true))),
        (r#""maybe""#, Some((ErrorKind::Decode, true))),
    ] {
        let payload = format!(r#"{{"result":{{"success":{flag}}}}}"#);
        let error = call(shipment(), &payload).await.err();
        assert_eq!(
            error.map(|error| (error.kind(), error.outcome_unknown())),
            failure,
            "{flag}"
        );
    }
}

#[tokio::test]
async fn a_declared_code_passes_only_if_it_is_the_one_given() {
    #[open_api(platform = "top", method = "a.b", response = (), ok("result.code" = 200))]
    struct Add;

    call(Add, r#"{"result":{"code":"200"}}"#).await.unwrap();
    let error = call(Add, r#"{"result":{"code":0,"msg":"满了"}}"#)
        .await
        .unwrap_err();
    assert_eq!((error.code(), error.message()), (Some("0"), "满了"));
}

#[tokio::test]
async fn the_usual_flag_fails_any_method_once_unless_it_is_a_rows_or_an_answer() {
    for (payload, fails) in [
        (r#"{"is_success":false}"#, true),
        (r#"{"success":"false"}"#, true),
        (r#"{"result":{"isSuccess":0}}"#, true),
        (r#"{"is_success":true,"result":{"success":false}}"#, true),
        (r#"{"is_success":true,"has_next":false}"#, false),
        (r#"{"success":{"id":1}}"#, false),
        (r#"{"logs":[{"success":false}]}"#, false),
        (r#"{"logs":{"log":[{"success":false}]}}"#, false),
        (r#"{"result":{"last":{"success":false}}}"#, false),
    ] {
        let sandbox = answering(payload).await;
        let shop = sandbox.top();
        let call = async |endpoint| shop.untyped(endpoint).call().await.err();
        let write = call(Endpoint::new("a.b")).await;
        let read = call(Endpoint::new("a.b").idempotent()).await;
        let check = call(Endpoint::new("a.b").flag_is_answer()).await;

        let is_unknown = |error: Option<Error>| error.map(|error| error.outcome_unknown());
        let expected = [fails.then_some(true), fails.then_some(false), None];
        assert_eq!([write, read, check].map(is_unknown), expected, "{payload}");
        assert_eq!(sandbox.received().len(), 3);
    }
}

#[tokio::test]
async fn a_method_of_ones_own_fails_by_the_usual_flag_unless_it_says_that_it_is_an_answer() {
    #[open_api(platform = "top", method = "a.b", response = ())]
    struct Add;
    #[open_api(platform = "top", method = "a.b", payload = "is_success", response = bool, flag_is_answer)]
    struct Check;

    let error = call(Add, r#"{"is_success":false}"#).await.unwrap_err();
    assert_eq!(error.message(), "`is_success` is false");
    assert!(!call(Check, r#"{"is_success":false}"#).await.unwrap());
}

#[tokio::test]
async fn a_shipment_that_is_answered_with_an_empty_success_may_have_run() {
    let sandbox = Sandbox::start().await.unwrap();
    sandbox.on_any().fault(Fault::EmptySuccess);

    let error = shipment().call(&sandbox.top()).await.unwrap_err();

    let order = sandbox.orders(Gateway::Top).get(seed::ORDER).unwrap();
    assert_eq!(order.status(), OrderStatus::Shipped);
    assert!(error.outcome_unknown(), "{error}");
    assert_eq!(sandbox.received().len(), 1);
}

#[tokio::test]
async fn a_write_that_describes_an_answer_needs_one() {
    #[derive(Deserialize)]
    struct Added {
        id: Option<u64>,
    }
    #[open_api(platform = "top", method = "a.b", response = Added)]
    struct Add;
    #[open_api(platform = "top", method = "a.b", response = Option<Added>)]
    struct MayAdd;
    #[open_api(platform = "top", method = "a.b", response = Added, idempotent)]
    struct Get;

    for empty in ["{}", r#"{"item":{},"id":null}"#] {
        for error in [
            call(Add, empty).await.err(),
            call(ItemQuantityUpdate::new(1, 1), empty).await.err(),
            call(ItemUpdateDelisting::new(1), empty).await.err(),
        ] {
            assert!(error.unwrap().outcome_unknown(), "{empty}");
        }
        call(MayAdd, empty).await.unwrap();
        assert_eq!(call(Get, empty).await.unwrap().id, None);
    }
    assert_eq!(call(Add, r#"{"id":7}"#).await.unwrap().id, Some(7));
}

#[tokio::test]
async fn a_write_that_describes_a_list_needs_one_or_a_sign_that_it_is_empty() {
    #[open_api(platform = "top", method = "a.b", payload = "ids", response = Vec<u64>)]
    struct Add;

    #[open_api(platform = "top", method = "a.b", payload = "ids", response = Vec<u64>, marks = [])]
    struct Find;

    // The sandbox would leave out an empty list, as TOP does.
    let sandbox = Sandbox::start().await.unwrap();
    let open = |endpoint: &Endpoint, payload: &str| {
        let reply = http::Response::new(format!(r#"{{"a_b_response":{payload}}}"#));
        sandbox.top().open::<Vec<u64>>(endpoint, &reply)
    };
    assert!(open(&Find::ENDPOINT, "{}").unwrap().is_empty());
    for empty in ["{}", r#"{"ids":null}"#, r#"{"requestId":"r"}"#] {
        let error = open(&Add::ENDPOINT, empty).unwrap_err();
        assert!(error.outcome_unknown(), "{empty}");
    }
    for none in [r#"{"ids":[]}"#, r#"{"ids":{}}"#, r#"{"total":0}"#] {
        assert!(open(&Add::ENDPOINT, none).unwrap().is_empty(), "{none}");
    }
}

#[tokio::test]
async fn a_no_that_speaks_of_a_fault_may_have_run() {
    let payload = r#"{"result":{"success":false,"error_msg":"系统异常，请稍后查看"}}"#;
    let error = call(shipment(), payload).await.unwrap_err();
    assert!(error.outcome_unknown(), "{error}");
}
