//! Consent, and the three things that a refresh can do.

use std::time::Duration;

use futures_util::future::try_join_all;
use kaifang::oauth::Grant;
use kaifang::store::MemoryStore;
use kaifang::{Auth, Client, Douyin, Endpoint, Error, ErrorKind, Timestamp, Value};
use kaifang_apis::douyin::shop::ShopReputation;
use kaifang_sandbox::{Fault, Reply, Sandbox};
use kaifang_tests::clients::{builder, calls_of, douyin};
use serde_json::json;

pub const SHOP: &str = "4400123";
pub const REFRESH: &str = "token.refresh";
const WEEK: Duration = Duration::from_secs(7 * 86_400);

/// A sandbox, and three workers of one app on one store.
async fn workers(douyin: Douyin) -> (Sandbox, [Client<Douyin>; 3]) {
    let (sandbox, store) = (Sandbox::start().await.unwrap(), MemoryStore::default());
    let worker = |()| {
        builder(douyin.clone(), &sandbox)
            .store(store.clone())
            .build()
    };
    let workers = [(); 3].map(worker).map(Result::unwrap);
    (sandbox, workers)
}

pub async fn call(app: &Client<Douyin>) -> Result<(), Error> {
    let shop = ShopReputation::new().call(&app.shop(SHOP)).await?;
    assert_eq!(shop.shop_id, Some(4_400_123));
    Ok(())
}

async fn crowd(workers: &[Client<Douyin>]) {
    let calls = workers.iter().cycle().take(60).map(call);
    try_join_all(calls).await.unwrap();
}

/// Each worker's timer fires a few times, all at once. Gives how often the shop was renewed.
async fn timers(workers: &[Client<Douyin>]) -> usize {
    let mut renewed = 0;
    for _ in 0..10 {
        let round = try_join_all(workers.iter().map(Client::renew_due)).await;
        renewed += usize::from(round.unwrap().iter().any(|it| it.renewed() == [SHOP]));
    }
    renewed
}

/// A token call made by hand, past the store.
async fn token_call(
    app: &Client<Douyin>,
    grant_type: &str,
    with: (&str, &str),
) -> Result<Value, Error> {
    let method = if with.0 == "code" {
        "token.create"
    } else {
        REFRESH
    };
    let request = app.untyped(Endpoint::new(method).with_auth(Auth::None));
    let request = request
        .param("grant_type", grant_type)
        .param(with.0, with.1);
    request.call().await
}

async fn first_pair(sandbox: &Sandbox, app: &Client<Douyin>) -> [String; 2] {
    let code = sandbox.oauth().consent(SHOP);
    let pair = token_call(app, "authorization_code", ("code", &code))
        .await
        .unwrap();
    ["access_token", "refresh_token"].map(|name| pair[name].as_str().unwrap().to_owned())
}

#[test]
fn the_consent_url_has_the_listing_and_the_state_and_nothing_else() {
    let app = |douyin| Client::builder(douyin).build().unwrap();
    let consent = app(douyin().service_id("10 01"))
        .consent("")
        .build()
        .unwrap();
    let (page, query) = consent.url().split_once('?').unwrap();
    let query: Vec<_> = form_urlencoded::parse(query.as_bytes()).collect();
    assert_eq!(page, "https://fuwu.jinritemai.com/authorize");
    let expected = [("service_id", "10 01"), ("state", consent.state())];
    assert_eq!(
        query,
        expected.map(|(name, value)| (name.into(), value.into()))
    );

    let error = app(douyin())
        .consent("https://a.example")
        .build()
        .unwrap_err();
    assert!(error.message().contains("`Douyin::service_id`"), "{error}");
}

#[tokio::test]
async fn the_sandbox_refreshes_as_the_guide_says() {
    let (sandbox, [app, ..]) = workers(douyin()).await;
    let refresh = async |token: &str| {
        let pair = token_call(&app, "refresh_token", ("refresh_token", token)).await?;
        Ok::<_, Error>(pair["refresh_token"].as_str().unwrap().to_owned())
    };
    let [access, first] = first_pair(&sandbox, &app).await;
    assert_eq!(refresh(&first).await.unwrap(), first);

    // In the last hour the old pair works on.
    sandbox.skew_clock(7 * 86_400 - 1_800);
    let second = refresh(&first).await.unwrap();
    assert_ne!(second, first);
    ShopReputation::new()
        .call(&app.with_token(access))
        .await
        .unwrap();

    // After the expiry it dies at once.
    sandbox.skew_clock(14 * 86_400);
    assert!(refresh(&first).await.unwrap_err().needs_consent());
    refresh(&second).await.unwrap();
    assert!(refresh(&second).await.unwrap_err().needs_consent());
}

#[tokio::test]
async fn a_token_is_left_alone_until_its_last_hour_and_then_refreshed_once() {
    let (sandbox, workers) = workers(douyin()).await;
    let oauth = sandbox.oauth();
    oauth.set_access_lifetime(Duration::from_secs(70 * 60));
    workers[0].exchange_code(oauth.consent(SHOP)).await.unwrap();
    crowd(&workers).await;
    assert_eq!(calls_of(&sandbox, REFRESH), 0);

    let (sandbox, workers) = self::workers(douyin()).await;
    let oauth = sandbox.oauth();
    oauth.set_access_lifetime(Duration::from_secs(3));
    workers[0].exchange_code(oauth.consent(SHOP)).await.unwrap();
    oauth.set_access_lifetime(WEEK);
    tokio::time::sleep(Duration::from_millis(1_600)).await;
    crowd(&workers).await;
    crowd(&workers).await;
    assert_eq!((calls_of(&sandbox, REFRESH), oauth.refreshes(SHOP)), (1, 1));
}

#[tokio::test]
async fn timers_renew_a_quiet_shop_once_and_only_in_its_last_hour() {
    for (minutes_left, refreshes) in [(70, 0), (45, 1)] {
        let (sandbox, workers) = workers(douyin()).await;
        let oauth = sandbox.oauth();
        oauth.set_access_lifetime(Duration::from_secs(minutes_left * 60));
        let [access, refresh] = first_pair(&sandbox, &workers[0]).await;
        oauth.set_access_lifetime(WEEK);
        let grant = Grant::new(access).refresh_token(refresh);
        // The store thinks it due either way, as it would with a clock that runs ahead.
        let grant = grant.expires_in(Duration::ZERO);
        workers[0].save_token(SHOP, grant).await.unwrap();

        assert_eq!(timers(&workers).await, 1);
        crowd(&workers).await;
        assert_eq!(
            (calls_of(&sandbox, REFRESH), oauth.refreshes(SHOP)),
            (1, refreshes)
        );
    }
}

#[tokio::test]
async fn a_gateway_that_hands_the_same_pair_back_to_the_end_is_asked_once() {
    let (sandbox, workers) = workers(douyin()).await;
    let grant = Grant::new("a").refresh_token("r");
    let grant = grant.expires_in(Duration::from_secs(6));
    let end = workers[0].save_token(SHOP, grant).await.unwrap();
    let end = end.expires_at().unwrap();
    let same = json!({ "access_token": "a", "refresh_token": "r", "expires_in": end.unix_millis() / 1_000 });
    sandbox.on(REFRESH).reply(Reply::payload(same));

    let mut asked_in_time = 0;
    while Timestamp::now().checked_add(Duration::from_millis(1_200)) < Some(end) {
        asked_in_time = calls_of(&sandbox, REFRESH);
        timers(&workers).await;
        tokio::time::sleep(Duration::from_millis(50)).await;
    }
    assert!(asked_in_time <= 1, "{asked_in_time} refreshes");
}

#[tokio::test]
async fn a_sellers_own_app_whose_grant_is_refused_makes_no_storm() {
    let sandbox = Sandbox::start().await.unwrap();
    let app = builder(douyin().sellers_own(), &sandbox);
    let app = [app.refresh_lease(Duration::from_secs(60)).build().unwrap()];
    let expired = Grant::new("a")
        .refresh_token("r")
        .expires_in(Duration::ZERO);
    app[0].save_token(SHOP, expired).await.unwrap();
    let closed = Reply::detailed_error(50_002, "", "isv.business-failed:31006", "授权已关闭");
    sandbox.on_any().reply(closed);

    for _ in 0..10 {
        assert_eq!(timers(&app).await, 0);
        assert_eq!(call(&app[0]).await.unwrap_err().kind(), ErrorKind::Token);
    }
    let calls = [REFRESH, "token.create"].map(|method| calls_of(&sandbox, method));
    // On a slow machine the first pause, of six seconds, can pass.
    assert!(matches!(calls, [1, 1] | [2, 2]), "{calls:?}");
}

#[tokio::test]
async fn a_refresh_that_comes_too_early_gives_the_same_pair_and_is_not_made_again() {
    let (sandbox, workers) = workers(douyin()).await;
    let [access, refresh] = first_pair(&sandbox, &workers[0]).await;
    // The store has it wrong: the token has a week to go.
    let grant = Grant::new(&access).refresh_token(refresh);
    let grant = grant.expires_in(Duration::from_millis(1));
    workers[0].save_token(SHOP, grant).await.unwrap();
    tokio::time::sleep(Duration::from_millis(5)).await;
    crowd(&workers).await;
    crowd(&workers).await;

    assert_eq!(
        (calls_of(&sandbox, REFRESH), sandbox.oauth().refreshes(SHOP)),
        (1, 0)
    );
    assert_eq!(sandbox.received().last().unwrap().token(), Some(&*access));
}

#[tokio::test]
async fn a_refused_token_that_a_refresh_hands_back_makes_no_storm() {
    let (sandbox, workers) = workers(douyin()).await;
    let code = sandbox.oauth().consent(SHOP);
    workers[0].exchange_code(code).await.unwrap();
    let expired = Reply::detailed_error(40_003, "", "isv.access-token-expired", "已过期");
    sandbox.on("shop.reputation").reply(expired);
    for app in workers.iter().cycle().take(60) {
        assert!(!call(app).await.unwrap_err().needs_consent());
    }
    // On a slow machine the pause after a refresh can pass.
    assert!((1..=6).contains(&calls_of(&sandbox, REFRESH)));
}

#[tokio::test]
async fn workers_share_a_late_refresh_though_it_kills_the_old_pair_at_once() {
    let (sandbox, workers) = workers(douyin()).await;
    let oauth = sandbox.oauth();
    workers[0].exchange_code(oauth.consent(SHOP)).await.unwrap();
    for round in 1..=3 {
        oauth.expire(SHOP);
        crowd(&workers).await;
        assert_eq!(
            (calls_of(&sandbox, REFRESH), oauth.refreshes(SHOP)),
            (round, round)
        );
    }
}

#[tokio::test]
async fn a_late_refresh_whose_reply_is_lost_ends_the_grant_and_says_so() {
    let (sandbox, [app, ..]) = workers(douyin()).await;
    app.exchange_code(sandbox.oauth().consent(SHOP))
        .await
        .unwrap();
    sandbox.oauth().expire(SHOP);
    sandbox.on(REFRESH).once().fault(Fault::DropAfter);
    for _ in 0..20 {
        assert!(call(&app).await.unwrap_err().needs_consent());
    }
    assert!(calls_of(&sandbox, REFRESH) <= 4);
}

#[tokio::test]
async fn a_sellers_own_app_needs_no_code_and_outlives_a_lost_refresh() {
    let (sandbox, workers) = workers(douyin().sellers_own()).await;
    crowd(&workers).await;
    let expected = json!({ "code": "", "grant_type": "authorization_self", "shop_id": SHOP });
    assert_eq!(*sandbox.received()[0].params(), expected);
    assert_eq!(calls_of(&sandbox, "token.create"), 1);

    sandbox.oauth().expire(SHOP);
    sandbox.on(REFRESH).once().fault(Fault::DropAfter);
    crowd(&workers).await;
    assert_eq!(calls_of(&sandbox, "token.create"), 2);
}

#[tokio::test]
async fn an_expiry_may_be_a_unix_time_and_the_refresh_token_lasts_a_week_longer() {
    let (sandbox, [app, ..]) = workers(douyin()).await;
    let end = Timestamp::now().unix_millis() / 1_000 + 86_400;
    for expires_in in [86_400, end] {
        let data = json!({ "access_token": "a", "refresh_token": "r", "shop_id": 1, "expires_in": expires_in });
        sandbox.on_any().once().reply(Reply::payload(data));
        let shop = app.exchange_code("code").await.unwrap();
        let ends = [shop.expires_at(), shop.refresh_expires_at()];
        let [access, refresh] = ends.map(|at| at.unwrap().unix_millis() / 1_000);
        assert!((access - end).abs() < 600, "{expires_in}: {access}");
        assert_eq!(refresh - access, 7 * 86_400);
    }
}

#[tokio::test]
async fn tokens_are_kept_whatever_their_expiry_says() {
    let (sandbox, [app, ..]) = workers(douyin()).await;
    let in_a_week = Timestamp::now().checked_add(WEEK).unwrap().unix_millis();
    for expires_in in [
        json!("soon"),
        json!({}),
        json!(null),
        json!(u64::MAX),
        json!(in_a_week),
    ] {
        let data = json!({ "access_token": "a", "shop_id": 1, "expires_in": expires_in });
        sandbox.on_any().once().reply(Reply::payload(data));
        let end = app.exchange_code("code").await.unwrap().expires_at();
        let gap = end.unwrap().unix_millis().abs_diff(in_a_week);
        assert!(gap < 600_000, "{expires_in}: {end:?}");
    }
}

#[tokio::test]
async fn a_stale_code_is_the_requests_fault_and_the_app_has_no_token_of_its_own() {
    let (_sandbox, [app, ..]) = workers(douyin()).await;
    let error = app.exchange_code("stale").await.unwrap_err();
    assert_eq!(error.kind(), ErrorKind::InvalidRequest);
    let error = app.with_app_token().load_token().await.unwrap_err();
    assert!(error.message().contains("only for shops"), "{error}");
}
