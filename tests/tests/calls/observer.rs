//! What an observer of attempts is told.

use std::sync::mpsc::{self, Receiver};
use std::time::Duration;

use kaifang::{ErrorKind, Observation};
use kaifang_sandbox::{Fault, Gateway, Reply};

use crate::Rig;

/// A rig whose observer sends on what `note` makes of each attempt.
async fn observed<T: Send + 'static>(note: fn(&Observation<'_>) -> T) -> (Rig, Receiver<T>) {
    let (sender, notes) = mpsc::channel();
    let pause = Duration::from_millis(80);
    let rig = Rig::with(Gateway::Top, |builder| {
        builder
            .backoff(pause, pause)
            .observe(move |attempt| _ = sender.send(note(attempt)))
    });
    (rig.await, notes)
}

#[tokio::test]
async fn each_attempt_is_told_with_its_shop_outcome_and_request_id() {
    let (rig, notes) = observed(|seen| {
        let (kind, id) = (seen.error().map(kaifang::Error::kind), seen.request_id());
        let (platform, method, shop) = (seen.platform(), seen.method(), seen.shop_id());
        format!(
            "{platform} {method} {shop:?} {} {kind:?} {id:?}",
            seen.attempt()
        )
    })
    .await;
    rig.shop
        .save_token("tea", kaifang_sandbox::credentials::TOP_TOKEN)
        .await
        .unwrap();
    for body in [
        r#"{"error_response":{"code":10,"request_id":"a"}}"#,
        r#"{"x_response":{"request_id":"b"}}"#,
    ] {
        rig.next_call().reply(Reply::raw(200, [], body));
    }
    let read = rig
        .shop
        .shop("tea")
        .untyped(rig.endpoint("read").idempotent());
    read.call().await.unwrap();
    assert_eq!(
        notes.try_iter().collect::<Vec<_>>(),
        [
            r#"top taobao.test.read Some("tea") 1 Some(Unavailable) Some("a")"#,
            r#"top taobao.test.read Some("tea") 2 None Some("b")"#,
        ]
    );
}

#[tokio::test]
async fn a_refresh_is_told_with_its_shop() {
    let (rig, notes) = observed(|seen| format!("{} {:?}", seen.method(), seen.shop_id())).await;
    rig.sandbox.clear_script();
    let code = rig.sandbox.oauth().consent("tea");
    rig.shop.exchange_code(code).await.unwrap();
    rig.sandbox.oauth().expire("tea");
    let seller = rig.shop.shop("tea").untyped("taobao.user.seller.get");
    seller.param("fields", "open_uid").call().await.unwrap();
    assert_eq!(
        notes.try_iter().collect::<Vec<_>>(),
        [
            "taobao.top.auth.token.create None",
            r#"taobao.user.seller.get Some("tea")"#,
            r#"taobao.top.auth.token.refresh Some("tea")"#,
            r#"taobao.user.seller.get Some("tea")"#,
        ]
    );
}

#[tokio::test]
async fn the_backoff_counts_as_waiting_and_a_slow_reply_as_taking() {
    let (rig, notes) = observed(|seen| (seen.waited(), seen.took())).await;
    let slow = Duration::from_millis(60);
    rig.next_call().fault(Fault::Unavailable);
    rig.next_call().fault(Fault::Slow(slow));
    rig.read().await.unwrap();
    let (waited, took) = notes.try_iter().nth(1).unwrap();
    assert!(waited >= Duration::from_millis(40) && took >= slow);
}

#[tokio::test]
async fn a_reply_is_given_only_by_name_and_never_one_with_tokens() {
    let (rig, notes) = observed(|seen| {
        let reply = seen.raw_reply().or_else(|| seen.error()?.raw_reply());
        (format!("{seen:?}"), reply.map(<[u8]>::to_vec))
    })
    .await;
    let body = r#"{"x_response":{"receiver_mobile":"13800138000"}}"#;
    rig.next_call().reply(Reply::raw(200, [], body));
    rig.read().await.unwrap();
    let (printed, reply) = notes.try_recv().unwrap();
    assert!(!printed.contains("13800138000"));
    assert_eq!(reply.unwrap(), body.as_bytes());

    rig.sandbox.clear_script();
    rig.shop
        .exchange_code(rig.sandbox.oauth().consent("tea"))
        .await
        .unwrap();
    rig.shop.exchange_code("used up").await.unwrap_err();
    assert_eq!(
        notes.try_iter().map(|(_, reply)| reply).collect::<Vec<_>>(),
        [None, None]
    );
}

#[tokio::test]
async fn a_write_that_is_dropped_half_way_is_told_as_unknown() {
    let (rig, notes) = observed(|seen| {
        seen.error()
            .map(|error| (error.kind(), error.outcome_unknown()))
    })
    .await;
    rig.next_call().fault(Fault::Slow(Duration::from_secs(600)));
    tokio::time::timeout(Duration::from_millis(50), rig.write())
        .await
        .unwrap_err();
    assert_eq!(
        notes.try_iter().collect::<Vec<_>>(),
        [Some((ErrorKind::Transport, true))]
    );
}

#[tokio::test]
async fn an_observer_that_panics_does_not_lose_the_answer() {
    let (rig, _notes) = observed::<()>(|_| panic!("the metrics are down")).await;
    assert_eq!(rig.write().await.unwrap()["done"], true);
}
