//! WeChat's stable token, which a client gets and renews by itself.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, mpsc};
use std::time::Duration;

use futures_util::future::try_join_all;
use kaifang::store::MemoryStore;
use kaifang::{Client, ErrorKind, Timestamp, Wechat};
use kaifang_apis::wechat::order::OrderGet;
use kaifang_apis::wechat::shop::BasicsInfoGet;
use kaifang_sandbox::credentials::{SHOP, WECHAT_KEY, WECHAT_SECRET, wechat_secret};
use kaifang_sandbox::{Fault, Gateway, Reply, Sandbox};
use kaifang_tests::Trace;
use kaifang_tests::clients::{builder, calls_of, wechat};
use serde_json::json;

const TOKEN_CALL: &str = "/cgi-bin/stable_token";

async fn calls(shop: &Client<Wechat>, count: usize) {
    try_join_all((0..count).map(|_| BasicsInfoGet::new().call(shop)))
        .await
        .unwrap();
}

fn last_token(sandbox: &Sandbox) -> String {
    sandbox
        .received()
        .last()
        .unwrap()
        .token()
        .unwrap()
        .to_owned()
}

#[tokio::test]
async fn a_new_client_asks_once_and_plainly() {
    let sandbox = Sandbox::start().await.unwrap();
    let shop = sandbox.wechat();
    calls(&shop, 20).await;
    assert_eq!(
        (calls_of(&sandbox, TOKEN_CALL), shop.shop_id()),
        (1, Some(WECHAT_KEY))
    );
    let asked =
        json!({ "grant_type": "client_credential", "appid": WECHAT_KEY, "secret": WECHAT_SECRET });
    assert_eq!(
        (
            sandbox.received()[0].params(),
            sandbox.received()[0].token()
        ),
        (&asked, None)
    );
    assert!(
        shop.shops_needing_consent(Duration::from_secs(86_400))
            .await
            .unwrap()
            .is_empty()
    );
}

#[tokio::test]
async fn processes_that_share_nothing_end_no_token_of_one_another() {
    let sandbox = Sandbox::start().await.unwrap();
    let workers = [(); 3].map(|()| builder(wechat(), &sandbox).build().unwrap());
    for round in 1..=3 {
        for worker in workers.iter().chain(&workers) {
            calls(worker, 4).await;
        }
        assert_eq!(
            (
                calls_of(&sandbox, TOKEN_CALL),
                sandbox.oauth().refreshes(SHOP)
            ),
            (3 * round, round - 1)
        );
        sandbox.oauth().expire(SHOP);
    }
    assert!(
        sandbox
            .received()
            .iter()
            .all(|call| call.params().get("force_refresh").is_none())
    );
}

#[tokio::test]
async fn a_token_is_renewed_before_its_end_with_no_call_refused() {
    let sandbox = Sandbox::start().await.unwrap();
    let shop = sandbox.wechat();
    // The gateway's token lasts, and the client is told of a short one, so that a slow run is safe.
    let token = sandbox.shop(Gateway::Wechat, "early").token();
    let short = json!({ "access_token": token, "expires_in": 4 });
    sandbox.on(TOKEN_CALL).once().reply(Reply::payload(short));
    calls(&shop, 1).await;
    tokio::time::sleep(Duration::from_millis(2_100)).await;
    while last_token(&sandbox) == token {
        shop.load_token().await.unwrap();
        calls(&shop, 1).await;
    }
    assert!(
        sandbox
            .received()
            .iter()
            .all(kaifang_sandbox::Received::took_effect)
    );
}

#[test]
fn a_renewal_falls_inside_the_last_five_minutes_whatever_the_life() {
    let app = wechat();
    for seconds in [300, 345, 3_600, 7_200] {
        let ahead = kaifang::Platform::oauth(&app)
            .unwrap()
            .refresh_ahead(Duration::from_secs(seconds));
        assert!((60..300).contains(&ahead.as_secs()));
    }
}

#[tokio::test]
async fn a_lost_answer_to_the_token_call_is_asked_for_again() {
    let sandbox = Sandbox::start().await.unwrap();
    sandbox.on(TOKEN_CALL).once().fault(Fault::DropAfter);
    calls(&builder(wechat(), &sandbox).build().unwrap(), 1).await;
    assert_eq!(
        (
            calls_of(&sandbox, TOKEN_CALL),
            sandbox.oauth().refreshes(SHOP)
        ),
        (2, 0)
    );
}

#[tokio::test]
async fn a_wrong_secret_is_named_is_not_shown_and_causes_no_storm() {
    let (trace, sandbox) = (Trace::start(), Sandbox::start().await.unwrap());
    let shop = builder(Wechat::new(WECHAT_KEY, "mistyped-secret"), &sandbox)
        .build()
        .unwrap();
    let error = BasicsInfoGet::new().call(&shop).await.unwrap_err();
    assert_eq!(
        (error.kind(), error.code(), error.needs_consent()),
        (ErrorKind::Credentials, Some("40125"), false)
    );
    for _ in 0..20 {
        let error = BasicsInfoGet::new().call(&shop).await.unwrap_err();
        assert!(
            error.message().contains("invalid appsecret") && !error.needs_consent(),
            "{error}"
        );
    }
    assert!(sandbox.received().len() <= 3);

    sandbox
        .on_any()
        .reply(Reply::error(40125, format!("bad {WECHAT_SECRET}")));
    let error = sandbox.wechat().load_token().await.unwrap_err();
    let printed = format!("{error} {error:?} {:?} {}", wechat(), trace.text());
    assert!(
        !printed.contains(WECHAT_SECRET) && !printed.contains("mistyped"),
        "{printed}"
    );
}

#[tokio::test]
async fn an_app_serves_only_its_own_shop_and_asks_no_consent() {
    let sandbox = Sandbox::start().await.unwrap();
    let shop = builder(wechat(), &sandbox)
        .store(MemoryStore::new())
        .build()
        .unwrap();
    for (error, words) in [
        (
            BasicsInfoGet::new()
                .call(&shop.shop("wx-other"))
                .await
                .unwrap_err(),
            WECHAT_KEY,
        ),
        (
            shop.consent("https://example.com").build().unwrap_err(),
            "needs no consent",
        ),
        (
            shop.exchange_code("code").await.unwrap_err(),
            "needs no consent",
        ),
    ] {
        assert!(error.message().contains(words), "{error}");
    }
}

#[tokio::test]
async fn many_shops_share_the_connections_store_and_hooks_and_nothing_else() {
    let sandbox = Sandbox::start().await.unwrap();
    let (attempts, (events, told)) = (Arc::new(AtomicUsize::new(0)), mpsc::channel());
    let counted = Arc::clone(&attempts);
    let first = builder(wechat(), &sandbox)
        .store(MemoryStore::new())
        .daily_budget(2)
        .observe(move |_| _ = counted.fetch_add(1, Ordering::Relaxed))
        .on_token_event(move |event| _ = events.send(event.shop_id().unwrap().to_owned()))
        .build()
        .unwrap();
    let open = |id: &str| first.with_app(Wechat::new(id, wechat_secret(id))).unwrap();

    let mut order_before = None;
    for id in (0..50).map(|number| format!("wx{number}")) {
        let order = sandbox
            .shop(Gateway::Wechat, &id)
            .orders()
            .add(Timestamp::now());
        OrderGet::new(order.to_string())
            .call(&open(&id))
            .await
            .unwrap();
        // The token is in the store by now.
        let theirs = OrderGet::new(order_before.replace(order).unwrap_or(1).to_string());
        assert_eq!(
            theirs.call(&open(&id)).await.unwrap_err().code(),
            Some("100002")
        );
        assert_eq!(told.recv_timeout(Duration::from_secs(60)).unwrap(), id);
    }
    assert_eq!(
        (
            calls_of(&sandbox, TOKEN_CALL),
            attempts.load(Ordering::Relaxed)
        ),
        (50, 150)
    );
    assert!(sandbox.connections() < 10);
    assert_eq!(
        first.with_app(Wechat::new("wx1", " ")).unwrap_err().kind(),
        ErrorKind::Credentials
    );
}
