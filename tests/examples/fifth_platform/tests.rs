//! What to try on any new platform.

use std::collections::BTreeSet;
use std::time::Duration;

use kaifang::platform::Secret;
use kaifang::store::MemoryStore;
use kaifang::{Client, ErrorKind, Request, Timestamp};
use kaifang_apis::orders::Orders;
use kaifang_sandbox::{Fault, Gateway, OrderStatus, Sandbox, seed};

use crate::gateway::LanternGateway;
use crate::lantern::Lantern;
use crate::requests::{LampFind, OrderShip};
use crate::{TWO_DAYS, lantern};

const SHOP: &str = "lamp-shop";

async fn consenting_shop() -> (Sandbox, Client<Lantern>) {
    let sandbox = Sandbox::builder().gateway(LanternGateway);
    let sandbox = sandbox.start().await.unwrap();
    let app = Client::builder(lantern()).base_url(sandbox.url());
    let app = app.store(MemoryStore::new());
    let app = app.backoff(Duration::ZERO, Duration::ZERO).build().unwrap();
    let code = sandbox.oauth().consent(SHOP);
    app.exchange_code(code).await.unwrap();
    (sandbox, app.shop(SHOP))
}

fn shipment() -> OrderShip {
    OrderShip::new(seed::ORDER, "SF", "SF1")
}

#[test]
fn the_example_runs() {
    crate::main().unwrap();
}

/// The signature was computed with `sha256sum`.
#[test]
fn a_call_is_signed_and_its_reply_opened_with_no_io() -> Result<(), Box<dyn std::error::Error>> {
    let shop = Client::builder(lantern()).build()?.with_token("t-1");
    let signed = OrderShip::new(7, "顺丰", "A 1").sign(&shop, "2026-11-20 09:30:00".parse()?)?;
    let text = "order.ship\napp:my-app\ncarrier:顺丰\nid:7\ntime:1795138200\ntoken:***\n\
                tracking_number:A 1\n***";
    assert_eq!(signed.signed_text().as_deref(), Some(text));
    let expected = "85bd00d6dd0bbc1247fb86a3eb66a2f9f7449184048c0698d8d09bc5bd7fe313";
    assert_eq!(signed.headers()["x-sign"], expected);

    let reply = http::Response::new(r#"{"ok":false,"why":"busy"}"#);
    let error = shop.open::<()>(&OrderShip::ENDPOINT, &reply).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::RateLimited);
    Ok(())
}

#[tokio::test]
async fn a_wrong_secret_is_refused_and_a_wrong_clock_is_corrected() {
    let (sandbox, shop) = consenting_shop().await;
    let secret = Secret::new("another");
    let stranger = Client::builder(Lantern {
        secret,
        ..lantern()
    });
    let stranger = stranger.base_url(sandbox.url()).build().unwrap();
    let refusal = LampFind::new("red").call(&stranger).await.err().unwrap();
    assert_eq!(refusal.kind(), ErrorKind::Signature);

    sandbox.skew_clock(3_600);
    let lamp = LampFind::new("red").call(&shop).await.unwrap();
    assert_eq!(lamp.id, 7_104_300_007_405_429_232);
}

#[tokio::test]
async fn an_expired_token_is_refreshed_though_an_answer_is_lost() {
    let (sandbox, shop) = consenting_shop().await;
    sandbox.oauth().expire(SHOP);
    sandbox.on("token.refresh").once().fault(Fault::DropAfter);

    shipment().call(&shop).await.unwrap();
    assert_eq!(sandbox.oauth().refreshes(SHOP), 2);
}

#[tokio::test]
async fn a_revoked_grant_needs_consent() {
    let (sandbox, shop) = consenting_shop().await;
    sandbox.oauth().revoke(SHOP);

    assert!(shipment().call(&shop).await.unwrap_err().needs_consent());
    assert!(shop.shops().await.unwrap()[0].needs_consent());
}

#[tokio::test]
async fn a_write_that_may_have_run_is_not_sent_again() {
    for fault in [Fault::DropAfter, Fault::EnvelopeAfter(502)] {
        let (sandbox, shop) = consenting_shop().await;
        sandbox.take_received();
        sandbox.on("order.ship").once().fault(fault);

        assert!(shipment().call(&shop).await.unwrap_err().outcome_unknown());
        assert_eq!(sandbox.received().len(), 1);
        let order = sandbox.orders(Gateway::Custom).get(seed::ORDER).unwrap();
        assert_eq!(order.status(), OrderStatus::Shipped);
    }
}

#[tokio::test]
async fn no_order_is_missed_while_orders_change_calls_fail_and_the_reader_restarts() {
    let (sandbox, shop) = consenting_shop().await;
    let from = Timestamp::now().checked_sub(TWO_DAYS).unwrap();
    let after = |seconds| from.checked_add(Duration::from_secs(seconds)).unwrap();
    let (book, to) = (sandbox.orders(Gateway::Custom), after(30 * 3_600));
    book.clear();
    let ids: Vec<_> = (1..=1_000).map(|n| book.add(after(n * 100))).collect();

    let (changing, mut rng) = (book.clone(), fastrand::Rng::with_seed(1));
    sandbox.on("order.list").before(move || {
        changing.touch(ids[rng.usize(..ids.len())], Timestamp::now());
    });
    let faults = [Fault::EmptySuccess, Fault::EnvelopeAfter(502)];
    sandbox.on("order.list").at_rate(0.3, 1).faults(faults);

    let (mut orders, mut read) = (
        Orders::of(&shop).between(from, to).unwrap(),
        BTreeSet::new(),
    );
    while let Some(page) = orders.next_page().await {
        if let Err(error) = &page {
            assert_eq!(error.kind(), ErrorKind::Unavailable, "{error}");
        }
        for order in page.into_iter().flatten() {
            assert!(read.insert(order.id), "{} came twice", order.id);
        }
        let saved = orders.checkpoint().to_string();
        orders = Orders::of(&shop).resume(saved.parse().unwrap()).unwrap();
    }

    let mut unchanged = book.all();
    unchanged.retain(|order| order.modified() < to);
    assert!((600..1_000).contains(&unchanged.len()));
    assert!(unchanged.iter().all(|order| read.contains(&order.id())));
}

#[tokio::test]
async fn a_shop_ships_once_despite_a_lost_answer_and_refuses_what_lantern_lacks() {
    use kaifang_apis::shop::{Carrier, Shipment, Shipped, Shop};

    let (sandbox, client) = consenting_shop().await;
    let shop = Shop::new(client);
    sandbox.on("order.ship").once().fault(Fault::DropAfter);
    let parcel = Shipment::new(seed::ORDER.to_string(), Carrier::Sf, "SF1");
    assert_eq!(shop.ship(parcel.clone()).await.unwrap(), Shipped::Now);
    assert_eq!(shop.ship(parcel).await.unwrap(), Shipped::Already);
    let order = sandbox.orders(Gateway::Custom).get(seed::ORDER).unwrap();
    assert_eq!(order.parcels()[0].carrier(), "sf-express");

    let error = shop.set_stock("LAMP", 1).await.unwrap_err();
    assert_eq!(error.error().kind(), ErrorKind::Unsupported);
}
