//! What a service does besides calling: renewing on a timer, asking for consent in time, shutting down.

use std::sync::mpsc;
use std::time::Duration;

use kaifang::oauth::{Grant, ShopInfo, TokenEventKind};
use kaifang::store::Store;
use kaifang::{ErrorKind, Timestamp};
use kaifang_sandbox::{Fault, Gateway};
use kaifang_tests::Any;

use crate::watched::shops;
use crate::{REFRESH, Rig};

const DAY: Duration = Duration::from_secs(86_400);
const PATIENCE: Duration = Duration::from_secs(90);

#[tokio::test]
async fn a_shop_that_makes_no_calls_is_renewed_once_by_two_timers() {
    for gateway in [Gateway::Top, Gateway::Kuaishou] {
        let rig = Rig::new(gateway).await;
        rig.app
            .exchange_code(rig.sandbox.oauth().consent("fresh"))
            .await
            .unwrap();
        let spent = Grant::new("token").expires_in(Duration::ZERO);
        rig.app.save_token("cannot refresh", spent).await.unwrap();
        rig.store
            .edit(gateway, |record| record["tokens"]["refresh_at"] = 0.into())
            .await;

        let worker = rig.worker();
        let (first, second) = tokio::try_join!(rig.app.renew_due(), worker.renew_due()).unwrap();
        assert_eq!(first.renewed(), ["tea"]);
        assert!(first.failed().is_empty() && second.failed().is_empty());
        assert!(rig.app.renew_due().await.unwrap().renewed().is_empty());
        assert_eq!(rig.refresh_requests(), 1);
        rig.assert_grant_is_safe().await;
    }
}

#[tokio::test]
async fn a_dead_grant_or_a_damaged_record_fails_alone_and_the_app_is_told() {
    let (rig, (sender, events)) = (Rig::new(Gateway::Kuaishou).await, mpsc::channel());
    let (oauth, space) = (rig.sandbox.oauth(), shops(rig.gateway));
    oauth.set_access_lifetime(Duration::from_secs(1));
    rig.app.exchange_code(oauth.consent("books")).await.unwrap();
    oauth.set_access_lifetime(DAY);
    tokio::time::sleep(Duration::from_secs(1)).await;
    oauth.revoke("tea");
    rig.store
        .edit(rig.gateway, |record| {
            record["tokens"]["refresh_at"] = 0.into();
        })
        .await;
    rig.store
        .swap(&space, "damaged", None, Some("{"))
        .await
        .unwrap();

    let builder = Any::builder(rig.gateway, rig.sandbox.url()).store(rig.store.clone());
    let app = builder
        .on_token_event(move |event| _ = sender.send(event))
        .build()
        .unwrap();
    let renewals = app.renew_due().await.unwrap();
    let failed = renewals.failed().iter();
    let failed: Vec<_> = failed
        .map(|(id, error)| (&**id, error.kind(), error.needs_consent()))
        .collect();
    assert_eq!(renewals.renewed(), ["books"]);
    assert_eq!(
        failed,
        [
            ("damaged", ErrorKind::Store, false),
            ("tea", ErrorKind::Token, true)
        ]
    );

    let mut told = std::iter::repeat_with(|| events.recv_timeout(PATIENCE).unwrap());
    let end = told
        .find(|event| event.kind() == TokenEventKind::NeedsConsent)
        .unwrap();
    assert_eq!(end.shop_id(), Some("tea"));
    assert_eq!(end.error().unwrap().raw_reply(), None);
    assert!(app.renew_due().await.unwrap().renewed().is_empty());
    assert_eq!(rig.refresh_requests(), 2);
}

#[tokio::test]
async fn grants_that_will_soon_need_consent_are_listed_the_most_urgent_first() {
    let rig = Rig::new(Gateway::Kuaishou).await;
    let lasting = |days| Grant::new("token").expires_in(DAY * days);
    let renewable = |days| {
        lasting(2)
            .refresh_token("refresh")
            .refresh_expires_in(DAY * days)
    };
    for (id, grant) in [
        ("a: renewable for months", renewable(180)),
        ("b: renewable for days", renewable(6)),
        ("c: not renewable", lasting(3)),
        ("d: run out", lasting(0)),
        ("e: for ever", "token".into()),
    ] {
        rig.app.save_token(id, grant).await.unwrap();
    }
    for (within, expected) in [
        (Duration::ZERO, "d"),
        (DAY * 7, "dcb"),
        (Duration::MAX, "dcba"),
    ] {
        let listed = rig.app.shops_needing_consent(within).await.unwrap();
        let ids = listed.iter().map(ShopInfo::id).filter(|id| *id != "tea");
        assert_eq!(ids.map(|id| &id[..1]).collect::<String>(), expected);
    }
    let due = rig.app.shops().await.unwrap()[1].consent_due_at().unwrap();
    let days = (due.unix_millis() - Timestamp::now().unix_millis() + 3_600_000) / 86_400_000;
    assert_eq!(days, 6);
}

#[tokio::test]
async fn shutting_down_waits_for_a_refresh_and_a_consent_whose_callers_are_gone() {
    let rig = Rig::new(Gateway::Kuaishou).await;
    rig.app.flush_tokens(Duration::ZERO).await.unwrap();
    rig.sandbox.oauth().expire("tea");
    for exchange in [REFRESH, "/oauth2/access_token"] {
        rig.sandbox
            .on(exchange)
            .once()
            .fault(Fault::Slow(Duration::from_secs(1)));
    }
    let code = rig.sandbox.oauth().consent("books");
    tokio::select! {
        _ = async { tokio::join!(rig.call(&rig.app), rig.app.exchange_code(code)) } => {}
        () = crate::until(async || rig.refreshes() == 1) => {}
    }

    rig.app.flush_tokens(PATIENCE).await.unwrap();
    assert!(rig.store.record(rig.gateway).await["lease"].is_null());
    assert_eq!(rig.app.shops().await.unwrap().len(), 2);
}

#[tokio::test]
async fn shutting_down_names_the_shops_whose_tokens_the_store_has_not_taken() {
    let rig = Rig::new(Gateway::Kuaishou).await;
    rig.store.set_down(true);
    rig.app.save_token("books", "token").await.unwrap_err();
    let error = rig
        .app
        .flush_tokens(Duration::from_millis(20))
        .await
        .unwrap_err();
    assert!(
        error.kind() == ErrorKind::Store && error.message().contains("`books`"),
        "{error}"
    );

    rig.store.set_down(false);
    rig.app.flush_tokens(PATIENCE).await.unwrap();
    assert_eq!(rig.worker().shops().await.unwrap().len(), 2);
}
