//! Batches, which a gateway calls a success whatever became of their rows.

use kaifang::{Error, ErrorKind};
use kaifang_apis::kuaishou::order::{Decrypted, OrderDecryptBatch};
use kaifang_apis::ymatou::order::{OrderAccept, OrderResult};
use kaifang_apis::ymatou::sku::{SkuStock, SkuStockUpdate};
use kaifang_sandbox::{Reply, Sandbox};
use serde_json::{Value, json};

use crate::offline::open;

/// Accepts these orders, and has the gateway answer with these rows. It must be asked only once.
async fn accept(ids: &[u64], results: Value) -> Result<Vec<OrderResult>, Error> {
    let sandbox = Sandbox::start().await.unwrap();
    sandbox
        .on_any()
        .reply(Reply::payload(json!({ "results": results })));
    let accepted = OrderAccept::new(ids).call(&sandbox.ymatou()).await;
    assert_eq!(sandbox.received().len(), 1);
    accepted
}

fn row(id: u64, flag: impl Into<Value>) -> Value {
    json!({"order_id": id, "exec_success": flag.into()})
}

fn ids(rows: Result<Vec<OrderResult>, Error>) -> Vec<u64> {
    rows.unwrap()
        .iter()
        .filter_map(|row| row.order_id)
        .collect()
}

#[tokio::test]
async fn one_failed_row_fails_the_batch_and_both_sides_are_kept() {
    let refused = json!({"order_id": 2, "exec_success": false, "msg": "订单\n不存在"});
    let error = accept(&[1, 2], json!([row(1, true), refused]))
        .await
        .unwrap_err();

    assert_eq!(
        error.to_string(),
        "ymatou.order.accept: rejected: 1 of 2 rows failed: 2 (订单 不存在)"
    );
    let batch = error.batch().unwrap();
    assert_eq!(
        (ids(batch.succeeded()), ids(batch.failed())),
        (vec![1], vec![2])
    );
    assert!(!error.outcome_unknown() && error.raw_reply().is_some());
}

#[tokio::test]
async fn a_row_of_which_the_reply_says_neither_yes_nor_no_may_have_run() {
    for (results, succeeded, unanswered) in [
        (json!([row(1, true)]), vec![1], vec!["2"]),
        (json!([row(2, true)]), vec![2], vec!["1"]),
        (json!([row(1, true), row(1, true)]), vec![1, 1], vec!["2"]),
        (json!([row(1, true), row(3, true)]), vec![1, 3], vec!["2"]),
        (
            json!([row(1, true), row(2, Value::Null)]),
            vec![1],
            vec!["2"],
        ),
        (json!([row(1, false)]), vec![], vec!["2"]),
        (json!([{"exec_success": true}]), vec![], vec!["2"]),
        (json!([]), vec![], vec!["1", "2"]),
        (json!(null), vec![], vec!["1", "2"]),
    ] {
        let error = accept(&[1, 2], results.clone()).await.unwrap_err();
        let batch = error.batch().unwrap();
        assert_eq!(batch.unanswered(), unanswered, "{results}");
        assert_eq!(ids(batch.succeeded()), succeeded, "{results}");
        assert!(error.outcome_unknown(), "{results}");
    }
}

#[tokio::test]
async fn rows_come_in_the_order_in_which_they_were_sent() {
    let mut long = row(3, "true");
    long["more"] = json!({"a": [1, 2, "\"3\""]});
    let results = json!([long, row(1, 1), row(2, true)]);
    assert_eq!(ids(accept(&[1, 2, 3], results).await), [1, 2, 3]);
}

#[tokio::test]
async fn answers_without_ids_are_counted() {
    let results = json!([{"exec_success": true}, row(1, true)]);
    assert_eq!(accept(&[1, 2], results).await.unwrap().len(), 2);
}

#[tokio::test]
async fn a_long_list_of_failures_is_counted_in_the_message_and_whole_in_the_error() {
    let sandbox = Sandbox::start().await.unwrap();
    let update = SkuStockUpdate::new((0..100).map(|n| SkuStock::new(format!("A{n}"), 1)));
    let error = update.call(&sandbox.ymatou()).await.unwrap_err();

    let message = error.message();
    assert!(
        message.starts_with("100 of 100 rows failed: A0 ("),
        "{message}"
    );
    assert!(message.ends_with("), and 95 more"), "{message}");
    assert_eq!(error.batch().unwrap().failed::<Value>().unwrap().len(), 100);
}

#[test]
fn decrypted_rows_are_found_beside_data_and_judged_by_their_codes() {
    let reply = r#"{"result":1,"batchDecryptResultList":[
        {"bizId":"7","encryptedData":"~a~","decryptedData":"13800138000","errorCode":1},
        {"bizId":"8","encryptedData":"~b~","errorCode":0,"errorMsg":"额度不足"}]}"#;

    let error = open::<OrderDecryptBatch>(reply).unwrap_err();

    assert_eq!(error.kind(), ErrorKind::Rejected);
    assert_eq!(error.message(), "1 of 2 rows failed: 8 (额度不足)");
    let decrypted: Vec<Decrypted> = error.batch().unwrap().succeeded().unwrap();
    assert_eq!(decrypted[0].decrypted_data, Some("13800138000".into()));
}
