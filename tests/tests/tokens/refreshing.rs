//! When a token is refreshed, and when it is not.

use std::time::Duration;

use futures_util::FutureExt;
use futures_util::future::{join_all, try_join_all};
use kaifang::{Client, Endpoint, ErrorKind, Kuaishou};
use kaifang_sandbox::credentials::{KUAISHOU_KEY, KUAISHOU_SECRET};
use kaifang_sandbox::{Fault, Gateway, Received, Reply};
use kaifang_tests::Any;
use serde_json::{Value, json};

use crate::{REFRESH, Rig};

const WITH_OAUTH: [Gateway; 2] = [Gateway::Top, Gateway::Kuaishou];

#[tokio::test]
async fn a_token_is_refreshed_ahead_of_its_expiry_and_stored_before_it_is_used() {
    for gateway in WITH_OAUTH {
        let rig = Rig::new(gateway).await;
        rig.store
            .edit(gateway, |record| record["tokens"]["refresh_at"] = 0.into())
            .await;
        let before = rig.store.text(gateway).await;
        // What the store held when the first call reached the gateway.
        let (store, (sender, stored)) = (rig.store.clone(), std::sync::mpsc::channel());
        let look = move || {
            sender
                .send(store.text(gateway).now_or_never().unwrap())
                .unwrap();
        };
        rig.sandbox.on_any().after(1).once().before(look);
        try_join_all((0..50).map(|_| rig.call(&rig.app)))
            .await
            .unwrap();

        let (received, after) = (rig.sandbox.received(), stored.recv().unwrap());
        assert_eq!((rig.refreshes(), received.len()), (1, 51));
        let tokens = received[1..].iter().map(|request| request.token().unwrap());
        assert!(
            tokens
                .into_iter()
                .all(|token| after.contains(token) && !before.contains(token))
        );
    }
}

#[tokio::test]
async fn calls_that_are_told_of_an_expiry_share_one_refresh_and_are_repeated() {
    for gateway in WITH_OAUTH {
        let rig = Rig::new(gateway).await;
        let workers = [rig.app.clone(), rig.worker(), rig.worker()];
        for round in 1..=3 {
            rig.sandbox.oauth().expire("tea");
            try_join_all(workers.iter().cycle().take(60).map(|app| rig.call(app)))
                .await
                .unwrap();
            assert_eq!(rig.refreshes(), round);
        }
        rig.assert_grant_is_safe().await;
    }
}

#[tokio::test]
async fn the_usual_call_reads_no_store_and_ten_thousand_shops_share_a_connection() {
    let rig = Rig::new(Gateway::Kuaishou).await;
    for id in 0..10_000 {
        rig.app
            .save_token(id.to_string(), Any::token(rig.gateway))
            .await
            .unwrap();
        rig.app.shop(id.to_string()).load_token().await.unwrap();
    }
    let (reads, connections) = (rig.store.reads(), rig.sandbox.connections());
    for id in (0..10_000).step_by(20) {
        Any::seller(&rig.app.shop(id.to_string())).await.unwrap();
    }
    assert_eq!(rig.store.reads(), reads);
    assert!(rig.sandbox.connections() <= connections + 2);
}

#[tokio::test]
async fn an_early_refresh_that_fails_fails_no_call_and_makes_no_storm() {
    for failure in [
        Reply::raw(503, [], ""),
        Reply::error(100_200_102, "refreshToken.discarded"),
    ] {
        let rig = Rig::new(Gateway::Kuaishou).await;
        rig.store
            .edit(rig.gateway, |record| {
                record["tokens"]["refresh_at"] = 0.into();
            })
            .await;
        rig.sandbox.on(REFRESH).reply(failure);
        for app in [rig.app.clone(), rig.worker()].iter().cycle().take(40) {
            rig.call(app).await.unwrap();
        }
        // One refresh makes four attempts, and on a slow machine the pause after it can pass.
        assert!((1..=12).contains(&rig.refresh_requests()));
    }
}

#[tokio::test]
async fn an_early_refresh_that_hangs_leaves_a_call_time_to_use_the_old_token() {
    let rig = Rig::new(Gateway::Kuaishou).await;
    rig.store
        .edit(rig.gateway, |record| {
            record["tokens"]["refresh_at"] = 0.into();
        })
        .await;
    rig.sandbox
        .on(REFRESH)
        .fault(Fault::Slow(Duration::from_secs(600)));
    let builder = Any::builder(rig.gateway, rig.sandbox.url()).store(rig.store.clone());
    rig.call(&builder.deadline(Duration::from_secs(4)).build().unwrap())
        .await
        .unwrap();
}

#[tokio::test]
async fn a_revoked_grant_asks_for_consent_without_a_storm_until_it_is_given() {
    for gateway in WITH_OAUTH {
        let rig = Rig::new(gateway).await;
        rig.sandbox.oauth().revoke("tea");
        for app in [rig.app.clone(), rig.worker(), rig.app.clone()] {
            for result in join_all((0..20).map(|_| rig.call(&app))).await {
                let error = result.unwrap_err();
                assert_eq!(
                    (error.kind(), error.outcome_unknown()),
                    (ErrorKind::Token, false)
                );
                assert!(
                    error.to_string().ends_with("the seller must consent again"),
                    "{error}"
                );
            }
        }
        // Kuaishou says outright that no refresh helps; TOP has to be asked once.
        assert_eq!(rig.refresh_requests(), usize::from(gateway == Gateway::Top));
        assert!(rig.sandbox.received().len() <= 21);
        assert!(rig.app.shops().await.unwrap()[0].needs_consent());

        rig.worker()
            .exchange_code(rig.sandbox.oauth().consent("tea"))
            .await
            .unwrap();
        assert_eq!(rig.call(&rig.app).await.unwrap(), "tea");
    }
}

#[tokio::test]
async fn a_gateway_that_refuses_even_fresh_tokens_gets_one_refresh_and_one_repeat() {
    let rig = Rig::new(Gateway::Kuaishou).await;
    rig.sandbox
        .on("open.user.seller.get")
        .reply(Reply::error(28, "TOKEN过期"));
    for _ in 0..10 {
        assert_eq!(
            rig.call(&rig.app).await.unwrap_err().kind(),
            ErrorKind::Token
        );
    }
    assert_eq!((rig.refreshes(), rig.sandbox.received().len()), (1, 12));
}

#[tokio::test]
async fn a_top_token_that_cannot_be_refreshed_is_used_until_it_expires() {
    let rig = Rig::new(Gateway::Top).await;
    rig.sandbox.oauth().set_refresh_lifetime(Duration::ZERO);
    rig.app
        .exchange_code(rig.sandbox.oauth().consent("tea"))
        .await
        .unwrap();
    rig.store
        .edit(rig.gateway, |record| {
            record["tokens"]["refresh_at"] = 0.into();
        })
        .await;
    rig.call(&rig.app).await.unwrap();

    rig.store
        .edit(rig.gateway, |record| {
            record["tokens"]["expires_at"] = 0.into();
        })
        .await;
    assert!(rig.call(&rig.worker()).await.unwrap_err().needs_consent());
    assert_eq!(rig.refresh_requests(), 0);
}

#[tokio::test]
async fn a_write_whose_refresh_failed_is_known_not_to_have_run() {
    let rig = Rig::new(Gateway::Kuaishou).await;
    rig.sandbox.oauth().expire("tea");
    rig.sandbox.on(REFRESH).fault(Fault::DropBefore);
    let error = rig
        .app
        .shop("tea")
        .untyped("open.item.sku.stock.update")
        .call()
        .await
        .unwrap_err();
    assert_eq!(
        (error.kind(), error.outcome_unknown(), error.needs_consent()),
        (ErrorKind::Transport, false, false)
    );
    assert!(
        error
            .to_string()
            .starts_with("open.item.sku.stock.update: /oauth2/refresh_token: "),
        "{error}"
    );
    assert!(!rig.sandbox.received().iter().any(Received::took_effect));
}

#[tokio::test]
async fn a_worker_that_lacks_the_app_secret_holds_up_no_other() {
    let rig = Rig::new(Gateway::Kuaishou).await;
    rig.sandbox.oauth().expire("tea");
    let builder = Client::builder(Kuaishou::new(KUAISHOU_KEY, KUAISHOU_SECRET));
    let lacking = builder
        .base_url(rig.sandbox.url())
        .store(rig.store.clone())
        .build()
        .unwrap();
    let call = || {
        lacking
            .shop("tea")
            .untyped(Endpoint::new("open.user.seller.get").idempotent())
            .call()
    };

    assert_eq!(call().await.unwrap_err().kind(), ErrorKind::Credentials);
    rig.call(&rig.app).await.unwrap();
    call().await.unwrap();
}

#[tokio::test]
async fn a_lifetime_that_makes_no_sense_loses_no_rotated_grant() {
    for lifetime in [json!(-1), json!("never"), json!(86_400.5)] {
        let tokens = json!({
            "result": 1,
            "access_token": "new access",
            "refresh_token": "new refresh",
            "expires_in": lifetime,
            "re_expires_in": lifetime,
            "refresh_token_expires_in": lifetime,
        })
        .to_string();
        for (gateway, reply) in [
            (
                Gateway::Top,
                Reply::payload(json!({"token_result": tokens})),
            ),
            (Gateway::Kuaishou, Reply::raw(200, [], tokens)),
        ] {
            let rig = Rig::new(gateway).await;
            rig.sandbox.on_any().reply(reply);
            let make_due = |record: &mut Value| record["tokens"]["refresh_at"] = 0.into();
            rig.store.edit(gateway, make_due).await;
            let renewals = rig.app.renew_due().await.unwrap();
            assert_eq!(renewals.renewed(), ["tea"], "{lifetime}: {renewals:?}");
            let record = rig.store.record(gateway).await;
            assert_eq!(record["tokens"]["refresh_token"], "new refresh");
        }
    }
}
