//! A refused token is not yet a dead grant, and one method's refusals fail no other.

use std::time::Duration;

use futures_util::future::join_all;
use kaifang::{Client, Error, ErrorKind};
use kaifang_sandbox::{Gateway, Reply};
use kaifang_tests::Any;
use serde_json::json;

use crate::{REFRESH, Rig};

const TOP_REFRESH: &str = "taobao.top.auth.token.refresh";
const PICKY: &str = "taobao.test.picky";

async fn picky(app: &Client<Any>) -> Error {
    app.shop("tea").untyped(PICKY).call().await.unwrap_err()
}

#[tokio::test(flavor = "multi_thread", worker_threads = 2)]
async fn a_method_that_refuses_every_token_fails_no_other_call_of_two_workers() {
    for takes_turns in [true, false] {
        let rig = Rig::new(Gateway::Top).await;
        let (workers, oauth) = ([rig.app.clone(), rig.worker()], rig.sandbox.oauth());
        rig.sandbox
            .on(PICKY)
            .reply(Reply::error(27, "Invalid session"));
        // A refresh ends the token before it.
        rig.sandbox
            .on(TOP_REFRESH)
            .before(move || oauth.expire("tea"));

        let round = async |worker| {
            assert_eq!(rig.call(worker).await.unwrap(), "tea");
            let error = picky(worker).await;
            assert_eq!((error.code(), error.needs_consent()), (Some("27"), false));
        };
        for worker in workers.iter().cycle().take(if takes_turns { 6 } else { 0 }) {
            round(worker).await;
        }
        let tasks = workers.iter().cycle().take(16).map(async |worker| {
            for _ in 0..20 {
                round(worker).await;
            }
        });
        join_all(tasks).await;
        assert!((1..=3).contains(&rig.refreshes()), "{}", rig.refreshes());

        // Nor does it hold up the refresh that another method needs.
        rig.sandbox.oauth().expire("tea");
        assert_eq!(rig.call(&rig.app).await.unwrap(), "tea");
    }
}

#[tokio::test]
async fn a_method_that_refuses_tokens_for_some_arguments_causes_no_storm() {
    let rig = Rig::new(Gateway::Top).await;
    let workers = [rig.app.clone(), rig.worker()];
    for worker in workers.iter().cycle().take(10) {
        rig.sandbox.clear_script();
        // This call carries a token that the other worker's refresh has ended, and gets over that.
        assert_eq!(rig.call(worker).await.unwrap(), "tea");

        let (refusal, method) = (
            Reply::error(27, "Invalid session"),
            "taobao.user.seller.get",
        );
        rig.sandbox.on(method).reply(refusal);
        let oauth = rig.sandbox.oauth();
        rig.sandbox
            .on(TOP_REFRESH)
            .before(move || oauth.expire("tea"));
        assert_eq!(rig.call(worker).await.unwrap_err().code(), Some("27"));
    }
    assert_eq!(rig.refreshes(), 2);
}

#[tokio::test]
async fn a_token_too_old_for_one_top_method_goes_on_serving_the_others() {
    let dead = Reply::detailed_error(15, "Remote error", "isv.param-refresh.token.invalid", "");
    for code in [44, 53] {
        let refusal = Reply::error(code, "Insufficient security level");
        // The refresh works, is not on offer, is refused for good, or is refused as the call was.
        for (days, answer, ends) in [
            (180, None, false),
            (0, None, false),
            (180, Some(dead.clone()), true),
            (180, Some(refusal.clone()), false),
        ] {
            let rig = Rig::new(Gateway::Top).await;
            let oauth = rig.sandbox.oauth();
            oauth.set_refresh_lifetime(Duration::from_secs(days * 86_400));
            rig.app.exchange_code(oauth.consent("tea")).await.unwrap();
            rig.sandbox.on(PICKY).reply(refusal.clone());
            if let Some(answer) = answer {
                rig.sandbox.on(TOP_REFRESH).reply(answer);
            }

            for _ in 0..5 {
                let error = picky(&rig.app).await;
                assert_eq!(
                    (error.kind(), error.code(), error.needs_consent()),
                    (ErrorKind::Token, Some(&*code.to_string()), false)
                );
                assert_eq!(rig.call(&rig.app).await.unwrap(), "tea");
            }
            assert_eq!(rig.refresh_requests(), usize::from(days > 0));
            assert_eq!(rig.call(&rig.worker()).await.unwrap(), "tea");
            assert_eq!(rig.app.shops().await.unwrap()[0].needs_consent(), ends);
        }
    }
}

#[tokio::test]
async fn a_kuaishou_refusal_with_no_word_of_revocation_gets_a_refresh_first() {
    for code in [24, 100_200_102, 100_200_108] {
        let rig = Rig::new(Gateway::Kuaishou).await;
        rig.sandbox
            .on_any()
            .once()
            .reply(Reply::error(code, "access denied"));
        assert_eq!(rig.call(&rig.app).await.unwrap(), "tea");
        assert_eq!(rig.refreshes(), 1);
    }
}

#[tokio::test]
async fn only_some_answers_to_a_kuaishou_refresh_end_the_grant() {
    for (code, ends) in [
        (100_200_102, true),
        (100_200_106, true),
        (100_200_109, true),
        (100_200_110, true),
        (100_200_111, true),
        (100_200_113, true),
        (100_200_101, false),
        (100_200_500, false),
    ] {
        let rig = Rig::new(Gateway::Kuaishou).await;
        rig.sandbox.oauth().expire("tea");
        rig.sandbox
            .on(REFRESH)
            .reply(Reply::error(code, "access denied"));
        let error = rig.call(&rig.app).await.unwrap_err();
        let listed = rig.app.shops().await.unwrap()[0].needs_consent();
        assert_eq!((error.needs_consent(), listed), (ends, ends), "{code}");
    }
}

#[tokio::test]
async fn a_top_sub_account_is_stored_beside_its_main_account() {
    for (more, id) in [
        (json!({"taobao_open_sub_uid": "AAclerk"}), "tea:AAclerk"),
        (json!({"sub_taobao_user_id": 2_200_001}), "tea:2200001"),
        (
            json!({"taobao_open_sub_uid": "", "sub_taobao_user_id": "7"}),
            "tea:7",
        ),
        (
            json!({"taobao_open_sub_uid": null, "sub_taobao_user_id": 0}),
            "tea",
        ),
        (json!({"taobao_open_sub_uid": "tea"}), "tea"),
    ] {
        let (rig, mut tokens) = (Rig::new(Gateway::Top).await, more);
        tokens["access_token"] = "the clerk's".into();
        tokens["taobao_open_uid"] = "tea".into();
        tokens["taobao_user_nick"] = "%E8%8C%B6".into();
        tokens["sub_taobao_user_nick"] = "%E8%8C%B6%3Aclerk".into();
        let reply = Reply::payload(json!({"token_result": tokens.to_string()}));
        rig.sandbox.on("taobao.top.auth.token.create").reply(reply);

        let shop = rig.app.exchange_code("code").await.unwrap();
        let (is_apart, shops) = (id != "tea", rig.app.shops().await.unwrap());
        let name = if is_apart { "茶:clerk" } else { "茶" };
        assert_eq!((shop.id(), shop.name()), (id, Some(name)));
        assert_eq!(shops.len(), 1 + usize::from(is_apart));
        assert_eq!(rig.call(&rig.app).await.is_ok(), is_apart);
    }
}

#[tokio::test]
async fn a_stored_grant_keeps_its_id_when_a_refresh_shows_it_to_be_a_sub_accounts() {
    let rig = Rig::new(Gateway::Top).await;
    let tokens = json!({
        "access_token": "the clerk's",
        "expires_in": 86_400,
        "taobao_open_uid": "tea",
        "taobao_open_sub_uid": "AAclerk",
    });
    let reply = Reply::payload(json!({"token_result": tokens.to_string()}));
    rig.sandbox.on(TOP_REFRESH).reply(reply);
    rig.store
        .edit(rig.gateway, |record| {
            record["tokens"]["refresh_at"] = 0.into();
        })
        .await;

    assert_eq!(rig.app.renew_due().await.unwrap().renewed(), ["tea"]);
    let record = rig.store.record(rig.gateway).await;
    assert_eq!(record["tokens"]["access_token"], "the clerk's");
    assert_eq!(rig.app.shops().await.unwrap().len(), 1);
}

#[tokio::test]
async fn a_final_refusal_of_a_kuaishou_refresh_counts_as_result_or_as_code() {
    for body in [
        json!({"result": 100_200_109}),
        json!({"result": 21, "code": "100200109"}),
    ] {
        let rig = Rig::new(Gateway::Kuaishou).await;
        rig.sandbox.oauth().expire("tea");
        let refusal = Reply::raw(200, [], body.to_string());
        rig.sandbox.on(REFRESH).reply(refusal);
        let error = rig.call(&rig.app).await.unwrap_err();
        assert!(error.needs_consent(), "{body}: {error}");
    }
}

#[tokio::test]
async fn a_last_token_is_listed_as_dead_for_as_long_as_no_method_takes_it() {
    let rig = Rig::new(Gateway::Top).await;
    let oauth = rig.sandbox.oauth();
    oauth.set_refresh_lifetime(Duration::ZERO);
    rig.app.exchange_code(oauth.consent("tea")).await.unwrap();
    let listed = async || {
        rig.worker()
            .shops_needing_consent(Duration::ZERO)
            .await
            .unwrap()
            .len()
    };
    rig.sandbox
        .on(PICKY)
        .reply(Reply::error(27, "Invalid session"));

    // Nothing speaks for the token yet, and then a call of another worker does.
    picky(&rig.app).await;
    assert_eq!(listed().await, 1);
    let worker = rig.worker();
    rig.call(&worker).await.unwrap();
    assert_eq!(listed().await, 0);
    picky(&worker).await;
    assert_eq!(listed().await, 0);

    oauth.expire("tea");
    assert!(rig.call(&worker).await.unwrap_err().needs_consent());
    assert_eq!(listed().await, 1);
    rig.app.exchange_code(oauth.consent("tea")).await.unwrap();
    assert_eq!(listed().await, 0);
}
