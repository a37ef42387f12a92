//! Masked receivers and their OAIDs, against the sandbox.

use std::time::Duration;

use kaifang::top::Format;
use kaifang::{Client, ErrorKind, Timestamp, Top};
use kaifang_apis::top::oaid::{
    Extension, MergeQuery, Receiver, ReceiverQuery, Scene, TopOaidDecrypt, TopOaidMerge,
    TopSecretExtend,
};
use kaifang_apis::top::trade::{Trade, TradeFullinfoGet, TradesSoldGet};
use kaifang_sandbox::{Gateway, OrderStatus, Reply, Sandbox, seed};

use crate::sandboxed;

const DAY: Duration = Duration::from_secs(24 * 3600);
const PRIVATE: [&str; 3] = ["张三", "13800138000", "示例路1号 2幢<301>室"];

pub async fn read(shop: &Client<Top>, tid: u64) -> Trade {
    let request = TradeFullinfoGet::new(Trade::fields(), tid).include_oaid(true);
    request.call(shop).await.unwrap().trade
}

async fn oaid(shop: &Client<Top>, tid: u64) -> String {
    read(shop, tid).await.oaid.unwrap()
}

async fn decrypt(shop: &Client<Top>, tid: u64, scene: Scene) -> Receiver {
    let request = TopOaidDecrypt::new([ReceiverQuery::new(tid, oaid(shop, tid).await, scene)]);
    request.call(shop).await.unwrap().remove(0)
}

#[tokio::test]
async fn a_trade_comes_masked_and_has_an_oaid_only_if_its_sources_are_named() {
    let sandbox = Sandbox::start().await.unwrap();
    let shop = sandboxed::top(&sandbox);
    let trade = read(&shop, seed::ORDER).await;
    let listed = TradesSoldGet::new(Trade::fields())
        .call(&shop)
        .await
        .unwrap()
        .trades;
    assert_eq!((listed[0].tid, &listed[0].oaid), (trade.tid, &trade.oaid));
    assert_eq!(trade.receiver_city.as_deref(), Some("杭州市"));
    let stored = serde_json::to_string(&(&trade, &listed)).unwrap();
    assert!(
        !PRIVATE.iter().any(|text| stored.contains(text)),
        "{stored}"
    );

    for source in [
        "receiver_name",
        "receiver_mobile",
        "receiver_phone",
        "receiver_address",
        "created",
    ] {
        let request =
            TradeFullinfoGet::new(Trade::fields().filter(|name| *name != source), seed::ORDER);
        assert_eq!(
            request.call(&shop).await.unwrap().trade.oaid,
            None,
            "{source}"
        );
        let error = request.include_oaid(true).call(&shop).await.unwrap_err();
        assert_eq!(error.sub_code(), Some("isv.oaid-field-miss"));
    }
}

#[tokio::test]
async fn the_oaid_follows_the_address_the_shop_and_the_calendar_week() {
    let sandbox = Sandbox::start().await.unwrap();
    let (shop, orders) = (sandboxed::top(&sandbox), sandbox.orders(Gateway::Top));
    let [monday, sunday, next_monday] = [
        "2026-11-16 00:00:00",
        "2026-11-22 23:59:59",
        "2026-11-23 00:00:00",
    ]
    .map(|time| orders.add(time.parse().unwrap()));
    let first = oaid(&shop, monday).await;
    assert_eq!(oaid(&shop, sunday).await, first);
    assert_ne!(oaid(&shop, next_monday).await, first);

    let other_shop = shop
        .exchange_code(sandbox.oauth().consent("other"))
        .await
        .unwrap();
    assert_ne!(oaid(&shop.shop(other_shop.id()), monday).await, first);

    orders.set_address(monday, "文三路2号", Timestamp::now());
    assert_ne!(oaid(&shop, monday).await, first);
    let queries = [monday, sunday].map(|tid| ReceiverQuery::new(tid, &first, Scene::ByHand));
    let error = TopOaidDecrypt::new(queries).call(&shop).await.unwrap_err();
    let batch = error.batch().unwrap();
    let first = |rows: Result<Vec<kaifang_apis::top::oaid::Receiver>, _>| rows.unwrap()[0].tid;
    assert_eq!(
        (first(batch.failed()), first(batch.succeeded())),
        (Some(monday), Some(sunday))
    );
    assert!(error.to_string().contains("`matched` is false"), "{error}");
}

#[tokio::test]
async fn a_scene_decides_what_is_revealed_and_none_of_it_is_printed() {
    let sandbox = Sandbox::start().await.unwrap();
    let shop = sandboxed::top(&sandbox);
    let (orders, now) = (sandbox.orders(Gateway::Top), Timestamp::now());
    let closed = orders.add(now);
    orders.set_status(closed, OrderStatus::Closed, now);
    for (tid, scene, expected) in [
        (seed::ORDER, Scene::SfWaybill, [true; 3]),
        (seed::ORDER, Scene::NameOnly, [true, false, false]),
        (seed::ORDER, Scene::AfterSales, [false, true, false]),
        (seed::ORDER, Scene::AddressOnly, [false, false, true]),
        (closed, Scene::SfWaybill, [false; 3]),
    ] {
        let receiver = decrypt(&shop, tid, scene).await;
        let printed = format!("{receiver:?}");
        assert!(
            !PRIVATE.iter().any(|text| printed.contains(text)),
            "{printed}"
        );
        let values = [receiver.name, receiver.mobile, receiver.address_detail].map(Option::unwrap);
        assert_eq!(
            [0, 1, 2].map(|at| values[at].expose() == PRIVATE[at]),
            expected
        );
    }
}

#[tokio::test]
async fn more_than_twenty_receivers_are_refused_before_they_use_quota() {
    let sandbox = Sandbox::start().await.unwrap();
    let request = TopOaidDecrypt::new(vec![ReceiverQuery::new(1, "a", Scene::Store); 21]);
    let error = request.call(&sandboxed::top(&sandbox)).await.unwrap_err();
    assert_eq!(error.kind(), ErrorKind::InvalidRequest);
    assert!(sandbox.received().is_empty());
}

#[tokio::test]
async fn an_extension_adds_to_a_virtual_numbers_life() {
    let sandbox = Sandbox::start().await.unwrap();
    let (shop, tid) = (sandboxed::top(&sandbox), seed::PROTECTED_ORDER);
    let receiver = decrypt(&shop, tid, Scene::ByHand).await;
    assert_eq!(receiver.privacy_protection, Some(true));
    let oaid = receiver.oaid.unwrap();
    let extend = |days| TopSecretExtend::new(Extension::new(tid, &oaid, Scene::ByHand, days));

    assert_eq!(
        extend(8).call(&shop).await.unwrap_err().kind(),
        ErrorKind::InvalidRequest
    );
    let number = extend(7).call(&shop).await.unwrap().result;
    assert_eq!(number.secret_no, receiver.mobile);
    assert_eq!(
        number.expire_time,
        receiver.secret_no_expire_time.unwrap().checked_add(7 * DAY)
    );
}

#[tokio::test]
async fn trades_merge_by_receiver_and_not_by_oaid() {
    let sandbox = Sandbox::start().await.unwrap();
    let (orders, now) = (sandbox.orders(Gateway::Top), Timestamp::now());
    let [old, recent, moved] =
        [8, 0, 0].map(|days| orders.add(now.checked_sub(days * DAY).unwrap()));
    orders.set_address(moved, "文三路2号", now);
    for format in [Format::Json, Format::Xml] {
        let shop = sandboxed::top_in(format, &sandbox);
        let mut queries = Vec::new();
        for tid in [old, moved, recent] {
            queries.push(MergeQuery::new(tid, oaid(&shop, tid).await));
        }
        let groups = async |queries: &[MergeQuery]| {
            TopOaidMerge::new(queries.to_vec())
                .call(&shop)
                .await?
                .groups()
        };
        assert_eq!(
            groups(&queries).await.unwrap(),
            [vec![old, recent], vec![moved]]
        );
        queries.remove(1);
        assert_eq!(groups(&queries).await.unwrap(), [[old, recent]]);
        for broken in ["{}", r#"{"tid_list":["1,,2"]}"#] {
            sandbox.on_any().once().reply(Reply::payload(broken));
            groups(&queries).await.unwrap_err();
        }
    }
}
