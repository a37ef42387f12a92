//! Consent, and a grant that no refresh lengthens.

use std::time::Duration;

use futures_util::future::{join_all, try_join_all};
use kaifang::store::MemoryStore;
use kaifang::{Client, Error, Pinduoduo, Timestamp};
use kaifang_apis::pinduoduo::mall::MallInfoGet;
use kaifang_sandbox::{Fault, Reply, Sandbox};
use kaifang_tests::clients::{builder, calls_of, pinduoduo};
use serde_json::json;

const SHOP: &str = "100200300";
const CREATE: &str = "pdd.pop.auth.token.create";
const REFRESH: &str = "pdd.pop.auth.token.refresh";

/// A sandbox, and three workers of one app on one store.
async fn workers() -> (Sandbox, [Client<Pinduoduo>; 3]) {
    let (sandbox, store) = (Sandbox::start().await.unwrap(), MemoryStore::default());
    let workers = [(); 3].map(|()| {
        builder(pinduoduo(), &sandbox)
            .store(store.clone())
            .build()
            .unwrap()
    });
    (sandbox, workers)
}

async fn call(app: &Client<Pinduoduo>) -> Result<(), Error> {
    let mall = MallInfoGet::new().call(&app.shop(SHOP)).await?;
    assert_eq!(mall.mall_id, Some(100_200_300));
    Ok(())
}

async fn crowd(workers: &[Client<Pinduoduo>]) {
    let calls = workers.iter().cycle().take(60).map(call);
    try_join_all(calls).await.unwrap();
}

#[test]
fn the_consent_url_has_the_four_usual_parameters_and_no_scope() {
    let app = Client::builder(Pinduoduo::new("a&b", "secret"))
        .build()
        .unwrap();
    let consent = app
        .consent("https://erp.example.com/back?x=1")
        .scope("any")
        .build()
        .unwrap();
    let (page, query) = consent.url().split_once('?').unwrap();
    let query: Vec<_> = form_urlencoded::parse(query.as_bytes()).collect();
    assert_eq!(page, "https://fuwu.pinduoduo.com/service-market/auth");
    let expected = [
        ("client_id", "a&b"),
        ("response_type", "code"),
        ("redirect_uri", "https://erp.example.com/back?x=1"),
        ("state", consent.state()),
    ];
    assert_eq!(
        query,
        expected.map(|(name, value)| (name.into(), value.into()))
    );
}

#[tokio::test]
async fn a_grant_is_never_refreshed_as_its_end_nears_and_then_needs_consent() {
    let (sandbox, workers) = workers().await;
    sandbox.oauth().set_refresh_lifetime(Duration::from_secs(3));
    let shop = workers[0]
        .exchange_code(sandbox.oauth().consent(SHOP))
        .await
        .unwrap();
    let end = shop
        .expires_at()
        .unwrap()
        .checked_add(Duration::from_secs(1));
    while Some(Timestamp::now()) < end {
        for result in join_all(workers.iter().map(call)).await {
            assert!(result.map_or_else(|error| error.needs_consent(), |()| true));
        }
        for renewals in join_all(workers.iter().map(Client::renew_due)).await {
            assert!(renewals.unwrap().renewed().is_empty());
        }
        tokio::time::sleep(Duration::from_millis(20)).await;
    }
    for app in workers.iter().cycle().take(30) {
        assert!(call(app).await.unwrap_err().needs_consent());
    }
    assert!(calls_of(&sandbox, REFRESH) <= 1);
}

#[tokio::test]
async fn a_refused_token_is_refreshed_once_for_all_and_the_grant_keeps_its_end() {
    let (sandbox, workers) = workers().await;
    let oauth = sandbox.oauth();
    let first = workers[0].exchange_code(oauth.consent(SHOP)).await.unwrap();
    for round in 1..=3 {
        oauth.expire(SHOP);
        crowd(&workers).await;
        assert_eq!(
            (calls_of(&sandbox, REFRESH), oauth.refreshes(SHOP)),
            (round, round)
        );
    }
    let last = workers[0].shops().await.unwrap().remove(0);
    let [first, last] = [first, last].map(|shop| shop.refresh_expires_at().unwrap().unix_millis());
    assert!(first.abs_diff(last) < 60_000);
    // The secret signs, and is never sent.
    assert_eq!(sandbox.received()[0].params().as_object().unwrap().len(), 1);
}

#[tokio::test]
async fn a_refresh_that_gives_a_token_with_no_time_left_is_not_made_again_at_once() {
    let (sandbox, workers) = workers().await;
    let spent =
        json!({ "access_token": "a", "refresh_token": "r", "owner_id": SHOP, "expires_in": 0 });
    for method in [CREATE, REFRESH] {
        sandbox.on(method).reply(Reply::payload(&spent));
    }
    workers[0].exchange_code("code").await.unwrap();
    for _ in 0..20 {
        let round = try_join_all(workers.iter().map(Client::renew_due)).await;
        assert!(round.unwrap().iter().all(|it| it.failed().is_empty()));
    }
    assert_eq!(calls_of(&sandbox, REFRESH), 1);

    // The gateway refuses that token, and each worker believes it once.
    for app in workers.iter().cycle().take(60) {
        call(app).await.unwrap_err();
    }
    assert!(calls_of(&sandbox, REFRESH) <= 1 + workers.len());
}

#[tokio::test]
async fn a_code_whose_reply_is_lost_is_used_again() {
    let (sandbox, workers) = workers().await;
    sandbox.on(CREATE).once().fault(Fault::DropAfter);
    workers[0]
        .exchange_code(sandbox.oauth().consent(SHOP))
        .await
        .unwrap();
    crowd(&workers).await;
    assert_eq!(
        (calls_of(&sandbox, CREATE), calls_of(&sandbox, REFRESH)),
        (2, 0)
    );
}

#[tokio::test]
async fn after_a_new_consent_kills_their_tokens_workers_find_the_new_ones_in_the_store() {
    let (sandbox, workers) = workers().await;
    for _ in 0..2 {
        workers[0]
            .exchange_code(sandbox.oauth().consent(SHOP))
            .await
            .unwrap();
        crowd(&workers).await;
    }
    let received = sandbox.received();
    assert!(received.iter().any(|call| call.refusal() == Some("10019")));
    assert_eq!(calls_of(&sandbox, REFRESH), 0);
}

#[tokio::test]
async fn only_the_gateways_own_refusal_of_a_refresh_ends_the_grant() {
    for (failure, ends_grant) in [
        (Reply::error(10_000, "参数错误"), true),
        (Reply::error(50_001, "业务服务错误"), true),
        (Reply::error(10_019, "已过期"), true),
        (Reply::error(50_000, "系统内部错误"), false),
        (Reply::error(20_004, "签名sign校验失败"), false),
        (Reply::error(59_999, "未知"), false),
        (Reply::error(10_000, "参数错误").status(502), false),
        (Reply::raw(403, [], "Forbidden"), false),
    ] {
        let (sandbox, [app, ..]) = workers().await;
        app.exchange_code(sandbox.oauth().consent(SHOP))
            .await
            .unwrap();
        sandbox.oauth().expire(SHOP);
        sandbox.on(REFRESH).reply(failure);
        let error = call(&app).await.unwrap_err();
        assert_eq!(error.needs_consent(), ends_grant, "{error}");
    }
}

#[tokio::test]
async fn tokens_are_kept_whatever_comes_with_them() {
    let (sandbox, [app, ..]) = workers().await;
    let end = Timestamp::now().unix_millis() / 1_000 + 3_600;
    let odd = json!({ "access_token": "a", "owner_id": 7, "expires_in": "soon", "expires_at": end, "scope": { "a": [] } });
    sandbox.on_any().reply(Reply::payload(odd));
    let shop = app.exchange_code("code").await.unwrap();
    assert_eq!(shop.id(), "7");
    assert!((shop.expires_at().unwrap().unix_millis() / 1_000).abs_diff(end) < 600);
}
