//! Failures inside a successful reply.

use kaifang::{Error, ErrorKind};
use kaifang_apis::kuaishou::order::OrderDecryptBatch;
use kaifang_apis::top::logistics::{AscpLogisticsOfflineSend, Package};
use kaifang_apis::top::message::{TmcMessagesConfirm, TmcUserPermit};
use kaifang_apis::ymatou::order::OrderDeliver;
use kaifang_apis::ymatou::sku::SkuStockUpdate;
use kaifang_sandbox::{Fault, Gateway, OrderStatus, Sandbox, seed};
use serde_json::{Value, json};

use crate::offline::open;

fn ymatou(results: &Value) -> String {
    json!({"code": "0000", "message": "成功", "content": {"results": results}}).to_string()
}

#[test]
fn one_failed_row_fails_the_batch_and_both_sides_are_kept() {
    let reply = ymatou(&json!([
        {"order_id": 1, "exec_success": true, "msg": "成功"},
        {"order_id": 2, "exec_success": false, "msg": "订单不存在"},
    ]));

    let error = open::<OrderDeliver>(&reply).unwrap().check().unwrap_err();

    assert_eq!(error.to_string(), "1 of 2 rows failed: 2 (订单不存在)");
    assert_eq!(error.succeeded()[0].order_id, Some(1));
    assert_eq!(error.failed()[0].order_id, Some(2));
    assert_eq!(Error::from(error).kind(), ErrorKind::Rejected);
}

#[test]
fn a_batch_passes_only_on_the_gateways_word() {
    for (results, message) in [
        (
            json!(null),
            "the gateway accepted the batch but reported on none of its rows",
        ),
        (
            json!([{"outer_sku_id": "a"}]),
            "1 of 1 rows failed: a (no reason given)",
        ),
        (
            json!([{"success": "false", "msg": "无\n效"}]),
            "1 of 1 rows failed: an unnamed row (无 效)",
        ),
    ] {
        let batch = open::<SkuStockUpdate>(&ymatou(&results)).unwrap();
        assert_eq!(batch.check().unwrap_err().to_string(), message);
    }
}

#[test]
fn a_long_list_of_failures_is_counted_in_the_message_and_whole_in_the_error() {
    let rows = (0..100).map(|n| json!({"outer_sku_id": n, "success": false, "msg": "x"}));

    let error = open::<SkuStockUpdate>(&ymatou(&rows.collect()))
        .unwrap()
        .check()
        .unwrap_err();

    let message = "100 of 100 rows failed: 0 (x), 1 (x), 2 (x), 3 (x), 4 (x), and 95 more";
    assert_eq!(error.to_string(), message);
    assert_eq!(error.failed().len(), 100);
}

#[test]
fn decrypted_rows_are_found_beside_data_and_judged_by_their_codes() {
    let reply = r#"{"result":1,"batchDecryptResultList":[
        {"bizId":"7","encryptedData":"~a~","decryptedData":"13800138000","errorCode":1},
        {"bizId":"8","encryptedData":"~b~","errorCode":0,"errorMsg":"额度不足"}]}"#;

    let error = open::<OrderDecryptBatch>(reply)
        .unwrap()
        .check()
        .unwrap_err();

    assert_eq!(error.to_string(), "1 of 2 rows failed: 8 (额度不足)");
    assert_eq!(
        error.succeeded()[0].decrypted_data,
        Some("13800138000".into())
    );
}

#[test]
fn a_top_result_passes_only_if_it_says_that_it_succeeded() {
    for (flag, passes) in [
        (json!(true), true),
        (json!("true"), true),
        (json!(false), false),
        (json!(null), false),
    ] {
        let nested = json!({"x_response": {"result": {"success": flag}}}).to_string();
        let flat = json!({"x_response": {"is_success": flag}}).to_string();
        for (method, result) in [
            (
                "offline.send",
                open::<AscpLogisticsOfflineSend>(&nested).unwrap().check(),
            ),
            ("user.permit", open::<TmcUserPermit>(&flat).unwrap().check()),
            (
                "messages.confirm",
                open::<TmcMessagesConfirm>(&flat).unwrap().check(),
            ),
        ] {
            assert_eq!(result.is_ok(), passes, "{method} with {flag}");
            if let Err(error) = result {
                assert_eq!(error.kind(), ErrorKind::Rejected);
                assert!(error.to_string().contains(method), "{error}");
                assert_eq!(error.outcome_unknown(), flag.is_null(), "{error}");
            }
        }
    }
}

#[tokio::test]
async fn a_shipment_that_is_answered_with_an_empty_success_may_have_run() {
    let sandbox = Sandbox::start().await.unwrap();
    sandbox.on_any().fault(Fault::EmptySuccess);

    let send = AscpLogisticsOfflineSend::new(seed::ORDER).consign_pkgs([Package::new("SF", "1")]);
    let error = send
        .call(&sandbox.top())
        .await
        .unwrap()
        .check()
        .unwrap_err();

    let order = sandbox.orders(Gateway::Top).get(seed::ORDER).unwrap();
    assert_eq!(order.status(), OrderStatus::Shipped);
    assert!(error.outcome_unknown(), "{error}");
}

#[test]
fn a_batch_of_writes_may_have_run_unless_each_row_has_a_verdict() {
    let row = |flag: Value| json!({"success": flag, "exec_success": flag});
    for (results, is_unknown) in [
        (json!(null), true),
        (json!([row(json!(true)), row(json!(null))]), true),
        (json!([row(json!(false)), row(json!(null))]), true),
        (json!([row(json!(true)), row(json!(false))]), false),
    ] {
        let reply = ymatou(&results);
        let deliver = open::<OrderDeliver>(&reply).unwrap().check().unwrap_err();
        let stock = open::<SkuStockUpdate>(&reply).unwrap().check().unwrap_err();
        for error in [Error::from(deliver), Error::from(stock)] {
            assert_eq!(error.outcome_unknown(), is_unknown, "{results}");
        }
    }
}

/// Compiles only while dropping each of these replies draws one.
#[test]
#[deny(unfulfilled_lint_expectations)]
fn an_unchecked_reply_draws_a_compiler_warning() -> Result<(), Error> {
    let top = r#"{"x_response":{}}"#;
    #[expect(unused_must_use)]
    open::<AscpLogisticsOfflineSend>(top)?;
    #[expect(unused_must_use)]
    open::<TmcUserPermit>(top)?;
    #[expect(unused_must_use)]
    open::<TmcMessagesConfirm>(top)?;
    #[expect(unused_must_use)]
    open::<OrderDecryptBatch>(r#"{"result":1}"#)?;
    #[expect(unused_must_use)]
    open::<SkuStockUpdate>(r#"{"code":"0000"}"#)?;
    #[expect(unused_must_use)]
    open::<OrderDeliver>(r#"{"code":"0000"}"#)?;
    Ok(())
}
