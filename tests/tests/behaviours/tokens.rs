//! A stored shop's token is refreshed when the gateway refuses it, where the platform has OAuth.

use std::time::Duration;

use futures_util::future::join_all;
use kaifang::ErrorKind;
use kaifang::oauth::Grant;
use kaifang_sandbox::Fault;
use kaifang_tests::{Rig, SUBJECTS, Subject};

fn with_oauth() -> impl Iterator<Item = &'static Subject> {
    SUBJECTS.iter().filter(|subject| subject.has_oauth())
}

#[tokio::test]
async fn an_expired_token_is_refreshed_once_and_the_write_runs_once() {
    for &Subject {
        gateway, served, ..
    } in with_oauth()
    {
        let rig = Rig::new(gateway).await;
        rig.sandbox.clear_script();
        let oauth = rig.sandbox.oauth();
        let info = rig.shop.exchange_code(oauth.consent("7001")).await.unwrap();
        oauth.expire("7001");
        rig.served(&rig.shop.shop(info.id())).await.unwrap();

        let received = rig.sandbox.received();
        let calls = received.iter().filter(|call| call.method() == served.0);
        let ran: Vec<_> = calls.map(kaifang_sandbox::Received::took_effect).collect();
        assert_eq!(
            (ran, oauth.refreshes("7001")),
            (vec![false, true], 1),
            "{gateway:?}"
        );
    }
}

#[tokio::test]
async fn a_revoked_grant_asks_for_consent() {
    for &Subject { gateway, .. } in with_oauth() {
        let rig = Rig::new(gateway).await;
        rig.sandbox.clear_script();
        let oauth = rig.sandbox.oauth();
        let info = rig.shop.exchange_code(oauth.consent("7001")).await.unwrap();
        oauth.revoke("7001");
        let error = rig.served(&rig.shop.shop(info.id())).await.unwrap_err();
        assert_eq!(
            (error.kind(), error.needs_consent()),
            (ErrorKind::Token, true),
            "{gateway:?}"
        );
    }
}

#[tokio::test]
async fn renewing_on_a_timer_leaves_a_fresh_token_alone() {
    for &Subject { gateway, .. } in with_oauth() {
        let rig = Rig::new(gateway).await;
        rig.sandbox.clear_script();
        let code = rig.sandbox.oauth().consent("7001");
        rig.shop.exchange_code(code).await.unwrap();
        let for_the_grant = rig.arrivals();
        for _ in 0..20 {
            let renewals = rig.shop.renew_due().await.unwrap();
            assert!(renewals.renewed().is_empty() && renewals.failed().is_empty());
        }
        assert_eq!(rig.arrivals(), for_the_grant, "{gateway:?}");
    }
}

#[tokio::test]
async fn a_refresh_that_fails_is_not_made_again_by_each_renewal_and_call() {
    for &Subject { gateway, .. } in with_oauth() {
        // The sandbox does not know this refresh token, so with no fault it is refused for good.
        for fault in [Some(Fault::Unavailable), None] {
            let rig = Rig::with(gateway, |builder| {
                builder
                    .max_attempts(1)
                    .refresh_lease(Duration::from_secs(60))
            })
            .await;
            rig.sandbox.clear_script();
            if let Some(fault) = fault {
                rig.sandbox.on_any().fault(fault);
            }
            let expired = Grant::new("old").refresh_token("unknown");
            let expired = expired.expires_in(Duration::ZERO);
            rig.shop.save_token("7001", expired).await.unwrap();

            for _ in 0..10 {
                for renewals in join_all([(); 4].map(|()| rig.shop.renew_due())).await {
                    assert!(renewals.unwrap().renewed().is_empty());
                }
                let error = rig.served(&rig.shop.shop("7001")).await.unwrap_err();
                assert_eq!(error.needs_consent(), fault.is_none(), "{error}");
            }
            // On a slow machine the first pause, of six seconds, can pass.
            assert!((1..=2).contains(&rig.arrivals()), "{gateway:?} {fault:?}");
        }
    }
}
