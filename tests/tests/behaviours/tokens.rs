//! A stored shop's token is refreshed when the gateway refuses it, where the platform has OAuth.

use kaifang::ErrorKind;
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
