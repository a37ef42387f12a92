//! Batches of one's own: how rows are found in the request, and matched with their answers.

use kaifang::{Error, Request, Value, Ymatou, open_api};
use kaifang_sandbox::{Reply, Sandbox};
use serde_json::json;

#[open_api(
    platform = "ymatou",
    method = "a.b",
    payload = "results",
    response = Vec<Value>,
    batch(sent = "rows", id = "id", flag = "ok")
)]
struct Update {
    rows: Value,
}

async fn call<R>(request: R, results: Value) -> Result<R::Response, Error>
where
    R: Request<Platform = Ymatou>,
{
    let sandbox = Sandbox::start().await.unwrap();
    let reply = Reply::payload(json!({ "results": results }));
    sandbox.on_any().reply(reply);
    sandbox.ymatou().call(&request).await
}

fn worked(ids: &[&str]) -> Value {
    ids.iter().map(|id| json!({"id": id, "ok": true})).collect()
}

#[tokio::test]
async fn a_list_that_is_sent_as_text_has_its_rows() {
    for rows in ["A,B", r#"["A","B"]"#, r#"[{"id":"A"},{"id":"B"}]"#] {
        let update = || Update { rows: rows.into() };
        let answers = call(update(), worked(&["B", "A"])).await.unwrap();
        assert_eq!(Value::from(answers), worked(&["A", "B"]), "{rows}");

        let error = call(update(), worked(&["A"])).await.unwrap_err();
        assert_eq!(error.batch().unwrap().unanswered(), ["B"], "{rows}");
    }
}

#[tokio::test]
async fn an_answer_never_stands_for_a_row_with_another_id() {
    let update = || Update {
        rows: json!([{"id": "A"}, {"id": "B"}, {"sku": 3}]),
    };
    for (answered, unanswered) in [
        (["A", "A", "C"], "B"),
        (["A", "X", "C"], "B"),
        (["A", "B", "B"], "#3"),
    ] {
        let error = call(update(), worked(&answered)).await.unwrap_err();
        assert_eq!(error.batch().unwrap().unanswered(), [unanswered]);
    }
    let answers = call(update(), worked(&["C", "B", "A"])).await.unwrap();
    assert_eq!(Value::from(answers), worked(&["A", "B", "C"]));
}

#[tokio::test]
async fn a_row_that_met_a_fault_may_have_run() {
    let update = Update {
        rows: json!(["A", "B"]),
    };
    let results = json!([
        {"id": "A", "ok": false, "msg": "商品不存在"},
        {"id": "B", "ok": false, "msg": "系统超时"},
    ]);

    let error = call(update, results).await.unwrap_err();

    let batch = error.batch().unwrap();
    assert_eq!(batch.unanswered(), ["B"]);
    assert_eq!(batch.failed::<Value>().unwrap().len(), 1);
    assert!(error.outcome_unknown());
    assert!(error.message().contains("B (系统超时)"), "{error}");
}
