//! From the consent page to a stored shop.

use std::collections::BTreeMap;
use std::time::Duration;

use kaifang::oauth::{ShopInfo, check_state};
use kaifang::store::MemoryStore;
use kaifang::{Client, ErrorKind, Kuaishou, Timestamp, Top, open_api};
use kaifang_sandbox::{Fault, Gateway, Reply, Sandbox, credentials};
use kaifang_tests::Any;

use crate::{Rig, until};

#[open_api(
    platform = "kuaishou",
    method = "open.order.detail",
    scope = "merchant_order"
)]
struct OrderDetail;

#[open_api(
    platform = "kuaishou",
    method = "open.item.get",
    scope = "merchant_item"
)]
struct ItemGet;

const CALLBACK: &str = "https://erp.example.com/回调?from=a&b=1#top";

fn split(url: &str) -> (&str, BTreeMap<String, String>) {
    let (page, query) = url.split_once('?').unwrap();
    (
        page,
        form_urlencoded::parse(query.as_bytes())
            .into_owned()
            .collect(),
    )
}

fn owned<const N: usize>(pairs: [(&str, &str); N]) -> BTreeMap<String, String> {
    pairs
        .into_iter()
        .map(|(name, value)| (name.into(), value.into()))
        .collect()
}

#[test]
fn the_consent_url_has_the_platforms_parameters_and_the_endpoints_scopes() {
    let kuaishou = Client::builder(Kuaishou::new("ks123", "secret"))
        .build()
        .unwrap();
    let asking = kuaishou
        .consent(CALLBACK)
        .scope_of::<OrderDetail>()
        .scope_of::<ItemGet>();
    let consent = asking
        .scope("merchant_order")
        .scope("user_info")
        .build()
        .unwrap();
    let query = owned([
        ("app_id", "ks123"),
        ("redirect_uri", CALLBACK),
        ("response_type", "code"),
        ("scope", "merchant_order,merchant_item,user_info"),
        ("state", consent.state()),
    ]);
    assert_eq!(
        split(consent.url()),
        ("https://open.kwaixiaodian.com/oauth/authorize", query)
    );

    let top = Client::builder(Top::new("12345678", "secret"))
        .build()
        .unwrap();
    let consent = top.consent(CALLBACK).build().unwrap();
    let query = owned([
        ("client_id", "12345678"),
        ("redirect_uri", CALLBACK),
        ("response_type", "code"),
        ("state", consent.state()),
    ]);
    assert_eq!(
        split(consent.url()),
        ("https://oauth.taobao.com/authorize", query)
    );
}

#[test]
fn only_the_state_that_was_sent_passes() {
    let top = Client::builder(Top::new("12345678", "secret"))
        .build()
        .unwrap();
    let [ours, theirs] = [(); 2].map(|()| top.consent(CALLBACK).build().unwrap());
    check_state(ours.state(), ours.state()).unwrap();
    for (expected, returned) in [
        (ours.state(), theirs.state()),
        (ours.state(), &ours.state()[..8]),
        (ours.state(), ""),
        ("", ""),
    ] {
        check_state(expected, returned).unwrap_err();
    }
}

#[tokio::test]
async fn a_code_becomes_a_shop_that_can_be_listed_called_and_removed() {
    for gateway in [Gateway::Top, Gateway::Kuaishou] {
        let rig = Rig::new(gateway).await;
        assert_eq!(rig.call(&rig.app).await.unwrap(), "tea");

        let code = rig.sandbox.oauth().consent("books");
        let books = rig.app.exchange_code(&code).await.unwrap();
        let left = books
            .expires_at()
            .unwrap()
            .duration_since(Timestamp::now())
            .unwrap();
        assert_eq!(left.as_secs().div_ceil(3_600), 48);
        assert_eq!(books.name().is_some(), gateway == Gateway::Top);
        assert!(
            !rig.app
                .exchange_code(code)
                .await
                .unwrap_err()
                .outcome_unknown()
        );

        let shops = rig.app.shops().await.unwrap();
        assert_eq!(
            shops.iter().map(ShopInfo::id).collect::<Vec<_>>(),
            ["books", "tea"]
        );
        assert!(shops[0] == books && !books.needs_consent());

        assert!(rig.app.remove_shop("tea").await.unwrap());
        assert!(!rig.app.remove_shop("tea").await.unwrap());
        assert!(rig.call(&rig.app).await.unwrap_err().needs_consent());
    }
}

#[tokio::test]
async fn an_exchange_is_stored_though_its_caller_gives_up() {
    let rig = Rig::new(Gateway::Kuaishou).await;
    rig.sandbox
        .on_any()
        .once()
        .fault(Fault::Slow(Duration::from_millis(200)));
    let exchange = rig.app.exchange_code(rig.sandbox.oauth().consent("books"));
    tokio::time::timeout(Duration::from_millis(10), exchange)
        .await
        .unwrap_err();
    until(async || rig.app.shops().await.unwrap().len() == 2).await;
}

#[tokio::test]
async fn the_apps_own_token_is_fetched_once_and_is_no_shop() {
    let rig = Rig::new(Gateway::Kuaishou).await;
    rig.sandbox
        .on("open.item.category")
        .reply(Reply::payload("{}"));
    for app in [rig.app.clone(), rig.app.clone(), rig.worker()] {
        app.with_app_token()
            .untyped("open.item.category")
            .call()
            .await
            .unwrap();
    }
    let received = rig.sandbox.received();
    assert_eq!(
        (received.len(), received[0].field("grant_type")),
        (4, Some("client_credentials"))
    );
    assert_eq!(rig.app.shops().await.unwrap().len(), 1);
}

#[tokio::test]
async fn a_fixed_token_is_stored_like_any_other_and_keyed_by_platform() {
    let rig = Rig::new(Gateway::Kuaishou).await;
    let ymatou = Any::builder(Gateway::Ymatou, rig.sandbox.url())
        .store(rig.store.clone())
        .build()
        .unwrap();
    assert_eq!(
        ymatou.consent(CALLBACK).build().unwrap_err().kind(),
        ErrorKind::InvalidRequest
    );
    let call = || {
        ymatou
            .shop("tea")
            .untyped("ymatou.logistics.companies.get")
            .call()
    };

    ymatou.save_token("tea", "withdrawn").await.unwrap();
    assert!(call().await.unwrap_err().needs_consent());
    let saved = ymatou
        .save_token("tea", credentials::YMATOU_TOKEN)
        .await
        .unwrap();
    assert_eq!(saved.expires_at(), None);
    call().await.unwrap();
    assert_eq!(rig.call(&rig.worker()).await.unwrap(), "tea");
}

#[tokio::test]
async fn oauth_on_kuaishou_asks_for_the_app_secret() {
    let sandbox = Sandbox::start().await.unwrap();
    let app = Client::builder(Kuaishou::new("ks123", "xxxxxx"))
        .base_url(sandbox.url())
        .store(MemoryStore::new())
        .build()
        .unwrap();
    let error = app.exchange_code("code").await.unwrap_err();
    assert!(error.kind() == ErrorKind::Credentials && error.message().contains("app_secret"));
    assert!(sandbox.received().is_empty());
}

#[tokio::test]
async fn a_shops_client_signs_once_its_token_is_loaded() {
    let rig = Rig::new(Gateway::Kuaishou).await;
    let shop = rig.app.shop("tea");
    let sign = || shop.untyped("open.user.seller.get").sign(Timestamp::now());
    assert_eq!(sign().unwrap_err().kind(), ErrorKind::Token);
    shop.load_token().await.unwrap();
    assert!(
        sign()
            .unwrap()
            .uri()
            .to_string()
            .contains("access_token=sandboxAccess")
    );
}

#[tokio::test]
async fn with_no_store_chosen_no_token_is_taken_and_no_code_is_spent() {
    use kaifang_sandbox::credentials::{TOP_KEY, TOP_SECRET};
    let sandbox = Sandbox::start().await.unwrap();
    let builder =
        || Client::builder(kaifang::Top::new(TOP_KEY, TOP_SECRET)).base_url(sandbox.url());
    let (app, code) = (builder().build().unwrap(), sandbox.oauth().consent("tea"));
    for refused in [
        app.exchange_code(&code).await,
        app.save_token("tea", "token").await,
    ] {
        let error = refused.unwrap_err();
        assert_eq!(error.kind(), ErrorKind::InvalidRequest);
        assert!(error.message().contains("`MemoryStore`"), "{error}");
    }
    let app = builder().store(MemoryStore::new()).build().unwrap();
    app.exchange_code(code).await.unwrap();
}
