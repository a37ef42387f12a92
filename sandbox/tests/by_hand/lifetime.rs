//! Starting, remembering and stopping.

use std::io::ErrorKind;
use std::time::Duration;

use kaifang_sandbox::credentials::{SHOP, TOP_TOKEN};
use kaifang_sandbox::{Fault, Gateway, Sandbox};
use serde_json::json;

use crate::caller::{Caller, reply};

#[test]
fn a_taken_port_is_refused_by_number() {
    let first = Sandbox::start_blocking().unwrap();
    let port = first.url().rsplit(':').next().unwrap();
    let error = Sandbox::builder()
        .port(port.parse().unwrap())
        .start_blocking()
        .unwrap_err();
    assert_eq!(error.kind(), ErrorKind::AddrInUse);
    assert!(error.to_string().contains(port), "{error}");
}

#[tokio::test]
async fn dropping_the_sandbox_ends_a_call_in_flight() {
    let caller = Caller::start().await;
    let (arrive, mut arrived) = tokio::sync::mpsc::unbounded_channel();
    caller
        .sandbox
        .on_any()
        .before(move || arrive.send(()).unwrap());
    caller.sandbox.on_any().fault(Fault::Slow(Duration::MAX));
    let call = tokio::spawn(caller.top("taobao.time.get", &[]).send());
    arrived.recv().await.unwrap();
    while caller.sandbox.received().is_empty() {
        tokio::task::yield_now().await;
    }
    drop(caller.sandbox);
    assert!(call.await.unwrap().is_err());
}

#[tokio::test]
async fn the_record_keeps_only_the_latest_requests() {
    let caller = Caller::of(Sandbox::builder().keep_received(2).start().await.unwrap());
    for q in ["1", "2", "3"] {
        reply(caller.top("taobao.time.get", &[("q", q)])).await;
    }
    let kept: Vec<_> = caller
        .sandbox
        .received()
        .iter()
        .map(|call| call.params().clone())
        .collect();
    assert_eq!(kept, [json!({ "q": "2" }), json!({ "q": "3" })]);
}

#[tokio::test]
async fn a_record_gives_the_token_but_never_prints_it() {
    let caller = Caller::start().await;
    reply(caller.top("taobao.user.seller.get", &[])).await;
    let call = &caller.sandbox.received()[0];
    assert_eq!(
        (call.gateway(), call.verb(), call.method()),
        (Gateway::Top, "GET", "taobao.user.seller.get")
    );
    assert_eq!(
        (call.token(), call.shop(), call.refusal()),
        (Some(TOP_TOKEN), Some(SHOP), Some("40"))
    );
    assert!(!format!("{call:?} {:?}", caller.sandbox).contains(TOP_TOKEN));
}
