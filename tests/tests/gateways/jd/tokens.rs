//! A grant that names no shop, a refresh that works only on the last day, and a secret in the URL.

use std::time::Duration;

use kaifang::store::MemoryStore;
use kaifang::{Client, ErrorKind, Jd};
use kaifang_apis::jd::vender::VenderShopQuery;
use kaifang_sandbox::credentials::{JD_KEY, JD_SECRET};
use kaifang_sandbox::{Fault, Reply, Sandbox};
use kaifang_tests::clients::calls_of;
use kaifang_tests::{Trace, closed_port};

use super::app;

const SHOP: &str = "10001234";
const NAMING: &str = "jingdong.vender.shop.query";
const REFRESH: &str = "/oauth2/refresh_token";
const HOUR: Duration = Duration::from_secs(3_600);

/// A sandbox, and two workers of one app on one store.
async fn workers() -> (Sandbox, [Client<Jd>; 2]) {
    let (sandbox, store) = (Sandbox::start().await.unwrap(), MemoryStore::default());
    let workers = [(); 2].map(|()| app(&sandbox).store(store.clone()).build().unwrap());
    (sandbox, workers)
}

async fn ids(app: &Client<Jd>) -> Vec<String> {
    let shops = app.shops().await.unwrap();
    shops.iter().map(|shop| shop.id().to_owned()).collect()
}

/// Calls as the shop, and gives the token that was sent.
async fn call(sandbox: &Sandbox, app: &Client<Jd>) -> String {
    let vender = VenderShopQuery::new().call(&app.shop(SHOP)).await.unwrap();
    assert_eq!(vender.vender_id.as_deref(), Some(SHOP));
    sandbox.received().last().unwrap().token().unwrap().into()
}

#[test]
fn the_consent_url_is_on_the_oauth_host_with_its_one_scope() {
    let app = Client::builder(Jd::new("a&b", "secret")).build().unwrap();
    let consent = app.consent("https://erp.example.com/back").build().unwrap();
    let expected = "https://open-oauth.jd.com/oauth2/to_login?app_key=a%26b&scope=snsapi_base\
                    &response_type=code&redirect_uri=https%3A%2F%2Ferp.example.com%2Fback&state=";
    assert_eq!(consent.url(), expected.to_owned() + consent.state());
}

#[tokio::test]
async fn a_grant_is_stored_under_the_vender_id_that_a_further_call_gives() {
    let (sandbox, [first, second]) = workers().await;
    let shop = first
        .exchange_code(sandbox.oauth().consent(SHOP))
        .await
        .unwrap();
    assert_eq!((shop.id(), shop.name()), (SHOP, Some("沙箱小铺")));
    assert_eq!(
        (sandbox.received().len(), ids(&second).await),
        (2, vec![SHOP.to_owned()])
    );

    let before = call(&sandbox, &first).await;
    first
        .exchange_code(sandbox.oauth().consent(SHOP))
        .await
        .unwrap();
    assert_ne!(call(&sandbox, &first).await, before);
}

#[tokio::test]
async fn tokens_outlive_any_failure_to_name_their_shop_and_the_process_that_got_them() {
    let nameless = Reply::payload(r#"{"shop_jos_result":{"shop_id":5}}"#);
    for failure in [
        Err(Fault::DropAfter),
        Err(Fault::Quota),
        Ok(Reply::error(73, "云鼎")),
        Ok(nameless),
        Ok(Reply::payload(r#"{"shop_jos_result":{"vender_id":0}}"#)),
    ] {
        let (sandbox, [first, second]) = workers().await;
        match failure {
            Ok(reply) => sandbox.on(NAMING).reply(reply),
            Err(fault) => sandbox.on(NAMING).fault(fault),
        }
        let error = first
            .exchange_code(sandbox.oauth().consent(SHOP))
            .await
            .unwrap_err();
        drop(first);
        let [unnamed] = &ids(&second).await[..] else {
            panic!()
        };
        assert!(
            unnamed.starts_with("unnamed-") && error.message().contains(unnamed),
            "{error}"
        );
        assert_eq!(second.renew_due().await.unwrap().failed()[0].0, *unnamed);

        sandbox.clear_script();
        assert_eq!(second.renew_due().await.unwrap().renewed(), [SHOP]);
        assert_eq!(ids(&second).await, [SHOP]);
        call(&sandbox, &second).await;
    }
}

#[tokio::test]
async fn tokens_are_in_the_store_before_the_shop_is_asked_for_its_name() {
    let (sandbox, [first, second]) = workers().await;
    sandbox.on(NAMING).once().fault(Fault::Slow(HOUR));
    let code = sandbox.oauth().consent(SHOP);
    tokio::spawn(async move { first.exchange_code(code).await });
    while calls_of(&sandbox, NAMING) == 0 {
        tokio::time::sleep(Duration::from_millis(5)).await;
    }
    assert_eq!(second.renew_due().await.unwrap().renewed(), [SHOP]);
}

#[tokio::test]
async fn tokens_that_are_named_late_do_not_replace_a_newer_consent() {
    let (sandbox, [first, second]) = workers().await;
    sandbox.on(NAMING).once().fault(Fault::Quota);
    first
        .exchange_code(sandbox.oauth().consent(SHOP))
        .await
        .unwrap_err();
    tokio::time::sleep(Duration::from_millis(5)).await;
    first
        .exchange_code(sandbox.oauth().consent(SHOP))
        .await
        .unwrap();
    let newer = call(&sandbox, &first).await;

    assert!(second.renew_due().await.unwrap().failed().is_empty());
    assert_eq!(
        (ids(&second).await, call(&sandbox, &second).await),
        (vec![SHOP.to_owned()], newer)
    );
}

#[tokio::test]
async fn a_quiet_shop_is_refreshed_in_its_tokens_last_day_and_never_before() {
    let jd = Jd::new(JD_KEY, JD_SECRET);
    let ahead = kaifang::oauth::OAuth::refresh_ahead(&jd, 365 * 24 * HOUR);
    assert!((20 * HOUR..24 * HOUR).contains(&ahead));

    let (sandbox, [app, _]) = workers().await;
    let oauth = sandbox.oauth();
    app.exchange_code(oauth.consent("1")).await.unwrap();
    oauth.set_access_lifetime(Duration::from_secs(16));
    app.exchange_code(oauth.consent(SHOP)).await.unwrap();
    oauth.set_access_lifetime(48 * HOUR);
    while oauth.refreshes(SHOP) == 0 {
        assert!(app.renew_due().await.unwrap().failed().is_empty());
        tokio::time::sleep(Duration::from_millis(50)).await;
    }
    call(&sandbox, &app).await;
    assert!(app.renew_due().await.unwrap().renewed().is_empty());
    assert!(
        app.shops_needing_consent(9_000 * HOUR)
            .await
            .unwrap()
            .is_empty()
    );
    assert_eq!(calls_of(&sandbox, REFRESH), 1);
}

#[tokio::test]
async fn the_gateway_refuses_a_refresh_before_the_last_day_and_after_it() {
    for (lifetime, hours_later, works) in [(48, 23, false), (48, 25, true), (48, 49, false)] {
        let (sandbox, [app, _]) = workers().await;
        sandbox.oauth().set_access_lifetime(lifetime * HOUR);
        app.exchange_code(sandbox.oauth().consent(SHOP))
            .await
            .unwrap();
        sandbox.skew_clock(hours_later * 3_600);
        sandbox
            .on(NAMING)
            .once()
            .reply(Reply::error(19, "无效access_token"));
        let error = VenderShopQuery::new().call(&app.shop(SHOP)).await.err();
        assert_eq!(
            error.map(|error| error.needs_consent()),
            (!works).then_some(true)
        );
        assert_eq!(calls_of(&sandbox, REFRESH), 1);
    }
}

#[tokio::test]
async fn one_stray_refusal_before_the_last_day_does_not_end_the_token() {
    let (sandbox, [app, other]) = workers().await;
    sandbox.oauth().set_access_lifetime(9_000 * HOUR);
    app.exchange_code(sandbox.oauth().consent(SHOP))
        .await
        .unwrap();
    let refusal = Reply::error(19, "无效access_token");
    sandbox.on(NAMING).once().reply(refusal);
    let shop = app.shop(SHOP);
    VenderShopQuery::new().call(&shop).await.unwrap_err();

    call(&sandbox, &app).await;
    call(&sandbox, &other).await;
    assert_eq!(calls_of(&sandbox, REFRESH), 1);
}

#[tokio::test]
async fn a_fault_of_the_oauth_host_a_proxy_or_the_apps_secret_does_not_end_a_grant() {
    for (status, body) in [
        (200, r#"{"code":9,"msg":"appSecret错误","requestId":"r"}"#),
        (200, r#"{"code":500,"msg":"系统异常","requestId":"r"}"#),
        (403, r#"{"code":403,"msg":"blocked"}"#),
        (200, r#"{"code":0}"#),
    ] {
        let (sandbox, [app, _]) = workers().await;
        app.exchange_code(sandbox.oauth().consent(SHOP))
            .await
            .unwrap();
        sandbox.oauth().expire(SHOP);
        sandbox.on(REFRESH).reply(Reply::raw(status, [], body));
        let error = VenderShopQuery::new()
            .call(&app.shop(SHOP))
            .await
            .unwrap_err();
        assert!(
            !error.needs_consent() && !app.shops().await.unwrap()[0].needs_consent(),
            "{body}"
        );
    }
}

#[tokio::test]
async fn the_oauth_url_reaches_no_error_and_no_trace() {
    let (trace, sandbox) = (Trace::start(), Sandbox::start().await.unwrap());
    let (_socket, port) = closed_port();
    sandbox.on_any().fault(Fault::Slow(HOUR));
    sandbox.on_any().once().fault(Fault::DropAfter);
    let mut printed = String::new();
    for url in [
        sandbox.url().to_owned(),
        sandbox.url().to_owned(),
        sandbox.url().replace("http:", "https:"),
        format!("http://127.0.0.1:{port}"),
    ] {
        let app = app(&sandbox)
            .base_url(url)
            .attempt_timeout(Duration::from_secs(2));
        let error = app
            .build()
            .unwrap()
            .exchange_code("theCode")
            .await
            .unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Transport);
        let first: &dyn std::error::Error = &error;
        let chain = std::iter::successors(Some(first), |error| error.source());
        printed.extend(chain.map(|error| format!("{error} {error:#?}")));
    }
    assert!(sandbox.received()[0].target().contains(JD_SECRET));
    printed += &trace.text();
    assert!(printed.contains("attempt{"));
    for secret in [JD_SECRET, "theCode", "app_secret"] {
        assert!(!printed.contains(secret), "{printed}");
    }
}
