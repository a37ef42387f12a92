//! No grant is lost when a caller, a reply, the store or a worker goes missing mid-refresh.

use std::time::Duration;

use kaifang::{ErrorKind, Timestamp};
use kaifang_sandbox::{Fault, Gateway};
use kaifang_tests::Any;
use serde_json::json;

use crate::{REFRESH, Rig, until};

const SHORT_LEASE: Duration = Duration::from_secs(2);

/// Starts a call that has to refresh, and returns once the gateway has rotated the token but not yet said so.
async fn call_into_slow_refresh(
    rig: &Rig,
) -> tokio::task::JoinHandle<Result<kaifang::Value, kaifang::Error>> {
    rig.sandbox.oauth().expire("tea");
    rig.sandbox
        .on(REFRESH)
        .once()
        .fault(Fault::Slow(Duration::from_secs(3)));
    let call = tokio::spawn(Any::seller(&rig.app.shop("tea")));
    until(async || rig.refreshes() == 1).await;
    call
}

async fn until_stored(rig: &Rig) {
    until(async || rig.store.record(rig.gateway).await["lease"].is_null()).await;
}

#[tokio::test]
async fn a_refresh_is_stored_though_its_caller_is_dropped() {
    let rig = Rig::new(Gateway::Kuaishou).await;
    call_into_slow_refresh(&rig).await.abort();
    until_stored(&rig).await;
    assert_eq!(rig.refreshes(), 1);
    rig.assert_grant_is_safe().await;
}

#[tokio::test]
async fn a_refresh_whose_reply_is_lost_is_asked_for_again_within_the_grace() {
    let rig = Rig::new(Gateway::Kuaishou).await;
    rig.sandbox.oauth().expire("tea");
    rig.sandbox.on(REFRESH).once().fault(Fault::DropAfter);
    rig.call(&rig.app).await.unwrap();
    rig.assert_grant_is_safe().await;
}

#[tokio::test]
async fn a_refresh_that_keeps_losing_its_reply_is_finished_with_no_further_call() {
    let rig = Rig::with_lease(Gateway::Kuaishou, SHORT_LEASE).await;
    rig.sandbox.oauth().expire("tea");
    rig.sandbox.on(REFRESH).times(4).fault(Fault::DropAfter);
    rig.call(&rig.app).await.unwrap_err();
    until_stored(&rig).await;
    rig.assert_grant_is_safe().await;
}

#[tokio::test]
async fn new_tokens_outlast_a_store_that_fails_just_then() {
    let rig = Rig::new(Gateway::Kuaishou).await;
    rig.sandbox.oauth().expire("tea");
    let store = rig.store.clone();
    rig.sandbox
        .on(REFRESH)
        .once()
        .before(move || store.set_down(true));
    for _ in 0..3 {
        rig.call(&rig.app).await.unwrap();
    }
    assert!(!rig.store.record(rig.gateway).await["lease"].is_null());

    rig.store.set_down(false);
    until_stored(&rig).await;
    assert_eq!(rig.refreshes(), 1);
    rig.assert_grant_is_safe().await;
}

#[tokio::test]
async fn a_consent_outlasts_a_store_that_is_down() {
    let rig = Rig::new(Gateway::Kuaishou).await;
    rig.store.set_down(true);
    let error = rig
        .app
        .exchange_code(rig.sandbox.oauth().consent("books"))
        .await
        .unwrap_err();
    assert!(
        error.kind() == ErrorKind::Store && error.message().contains("`books` are kept in memory")
    );
    assert_eq!(
        Any::seller(&rig.app.shop("books")).await.unwrap()["openId"],
        "books"
    );

    rig.store.set_down(false);
    until(async || rig.app.shops().await.unwrap().len() == 2).await;
}

#[tokio::test]
async fn a_consent_whose_write_only_seemed_to_fail_is_not_written_over_its_own_refresh() {
    let rig = Rig::new(Gateway::Kuaishou).await;
    rig.store.lose_next_answer();
    rig.app
        .exchange_code(rig.sandbox.oauth().consent("tea"))
        .await
        .unwrap_err();
    rig.sandbox.oauth().expire("tea");
    rig.call(&rig.worker()).await.unwrap();
    let refreshed = rig.store.text(rig.gateway).await;

    rig.store.set_down(false);
    rig.call(&rig.app).await.unwrap();
    assert_eq!(rig.store.text(rig.gateway).await, refreshed);
}

#[tokio::test]
async fn a_consent_that_a_damaged_record_kept_out_is_stored_once_that_is_removed() {
    let rig = Rig::new(Gateway::Kuaishou).await;
    rig.store
        .edit(rig.gateway, |record| record["tokens"] = 0.into())
        .await;
    rig.app
        .exchange_code(rig.sandbox.oauth().consent("tea"))
        .await
        .unwrap_err();
    rig.app.remove_shop("tea").await.unwrap();
    rig.call(&rig.app).await.unwrap();
    rig.assert_grant_is_safe().await;
}

#[tokio::test]
async fn while_the_store_is_down_cached_tokens_work_and_nothing_is_rotated() {
    let rig = Rig::new(Gateway::Kuaishou).await;
    rig.call(&rig.app).await.unwrap();
    rig.store.set_down(true);
    rig.call(&rig.app).await.unwrap();

    assert_eq!(
        Any::seller(&rig.app.shop("uncached"))
            .await
            .unwrap_err()
            .kind(),
        ErrorKind::Store
    );
    rig.sandbox.oauth().expire("tea");
    assert_eq!(
        rig.call(&rig.app).await.unwrap_err().kind(),
        ErrorKind::Store
    );
    assert_eq!(rig.refresh_requests(), 0);

    rig.store.set_down(false);
    rig.call(&rig.app).await.unwrap();
}

#[tokio::test]
async fn a_dead_holders_lock_expires_even_if_its_clock_ran_ahead() {
    for left in [300, 3_600_000] {
        let rig = Rig::with_lease(Gateway::Kuaishou, SHORT_LEASE).await;
        let end = Timestamp::now().unix_millis() + left;
        rig.store
            .edit(rig.gateway, |record| {
                record["lease"] = json!({"turn": end, "until": end, "failures": 0});
                record["tokens"]["expires_at"] = 0.into();
            })
            .await;
        rig.call(&rig.app).await.unwrap();
        assert_eq!(rig.refreshes(), 1);
    }
}

#[tokio::test]
async fn a_late_holder_cannot_overwrite_a_newer_token() {
    let rig = Rig::new(Gateway::Kuaishou).await;
    let late = call_into_slow_refresh(&rig).await;
    rig.store
        .edit(rig.gateway, |record| record["lease"]["until"] = 0.into())
        .await;
    rig.call(&rig.worker()).await.unwrap();
    let newer = rig.store.text(rig.gateway).await;

    late.await.unwrap().unwrap();
    assert_eq!(
        (rig.refreshes(), rig.store.text(rig.gateway).await),
        (2, newer)
    );
}

#[tokio::test]
async fn a_refresh_under_way_undoes_neither_a_removal_nor_a_new_consent() {
    let rig = Rig::new(Gateway::Kuaishou).await;
    let late = call_into_slow_refresh(&rig).await;
    rig.worker().remove_shop("tea").await.unwrap();
    assert!(late.await.unwrap().unwrap_err().needs_consent());
    assert!(rig.app.shops().await.unwrap().is_empty());

    let rig = Rig::new(Gateway::Kuaishou).await;
    let late = call_into_slow_refresh(&rig).await;
    rig.worker()
        .exchange_code(rig.sandbox.oauth().consent("tea"))
        .await
        .unwrap();
    let consented = rig.store.text(rig.gateway).await;
    late.await.unwrap().unwrap();
    assert_eq!(rig.store.text(rig.gateway).await, consented);
}
