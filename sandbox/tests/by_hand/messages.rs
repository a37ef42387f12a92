//! TOP's message queue.

use std::time::Duration;

use kaifang_sandbox::Sandbox;
use serde_json::json;

use crate::caller::{Caller, ids, reply};

async fn consume(caller: &Caller) -> Vec<u64> {
    let batch = reply(caller.top("taobao.tmc.messages.consume", &[("quantity", "10")])).await;
    ids(&batch["messages"], "/id")
}

#[tokio::test]
async fn unconfirmed_messages_come_again_after_new_ones() {
    let caller = Caller::start().await;
    let publish = |tid| {
        caller
            .sandbox
            .publish("taobao_trade_TradeBuyerPay", json!({ "tid": tid }))
    };
    let published: Vec<_> = (0..11).map(publish).collect();
    assert_eq!(consume(&caller).await, published[..10]);

    let handled: Vec<_> = published[1..10].iter().map(u64::to_string).collect();
    reply(caller.top(
        "taobao.tmc.messages.confirm",
        &[("s_message_ids", &handled.join(","))],
    ))
    .await;
    assert_eq!(caller.sandbox.unconfirmed(), [published[0], published[10]]);
    assert_eq!(consume(&caller).await, [published[10], published[0]]);
}

#[tokio::test]
async fn a_consumed_message_stays_away_for_the_time_set() {
    let sandbox = Sandbox::builder()
        .redeliver_after(Duration::from_secs(600))
        .start()
        .await;
    let caller = Caller::of(sandbox.unwrap());
    let id = caller.sandbox.publish("taobao_item_ItemUpdate", "{}");
    assert_eq!(consume(&caller).await, [id]);
    assert!(consume(&caller).await.is_empty());
}
