//! Paging, and a sale of more orders than paging reaches.

use std::collections::BTreeSet;
use std::time::Duration;

use kaifang::{ErrorKind, RawJson, Timestamp};
use kaifang_apis::douyin::after_sale::AfterSaleList;
use kaifang_apis::douyin::order::OrderSearchList;
use kaifang_apis::douyin::product::ProductListV2;
use kaifang_apis::orders::Orders;
use kaifang_sandbox::credentials::DOUYIN_TOKEN;
use kaifang_sandbox::{Fault, Gateway, Reply, Sandbox, seed};
use kaifang_tests::clients::{builder, douyin};
use serde_json::json;

const SEED: u64 = 20_261_111;
const DAY: i64 = 86_400;

/// The start of the second that was this many seconds ago.
fn ago(seconds: i64) -> Timestamp {
    later(Timestamp::now(), -seconds)
}

fn later(time: Timestamp, seconds: i64) -> Timestamp {
    Timestamp::from_unix_millis((time.unix_millis() / 1_000 + seconds) * 1_000).unwrap()
}

#[tokio::test]
async fn a_sale_of_over_50_000_is_read_whole_while_orders_move_and_the_reader_restarts() {
    const SALE: usize = 56_000;

    let sandbox = Sandbox::builder().keep_received(0).start().await.unwrap();
    let (orders, mut rng) = (
        sandbox.orders(Gateway::Douyin),
        fastrand::Rng::with_seed(SEED),
    );
    orders.clear();
    // Five minutes of a live stream, with several pages to a second, in the middle of one window.
    let (from, to) = (ago(DAY), ago(3_600));
    let mut seconds: Vec<_> = (0..SALE).map(|_| 40_000 + rng.i64(0..300)).collect();
    seconds.extend([0, 39_999, 40_300, 80_000]);
    seconds.sort_unstable();
    let ids: Vec<u64> = seconds
        .iter()
        .map(|&at| orders.add(later(from, at)))
        .collect();

    let (mover, mut mover_rng) = (orders.clone(), rng.fork());
    sandbox.on_any().before(move || {
        mover.touch(ids[mover_rng.usize(..SALE)], Timestamp::now());
    });
    let faults = [
        Fault::Unavailable,
        Fault::DropAfter,
        Fault::EmptySuccess,
        Fault::StatusBefore(502),
    ];
    sandbox.on_any().at_rate(0.1, SEED).faults(faults);

    let app = builder(douyin(), &sandbox).max_attempts(1).build().unwrap();
    let shop = app.with_token(DOUYIN_TOKEN);
    let mut reader = Orders::of(&shop).between(from, to).unwrap();
    let (mut read, mut restarts) = (BTreeSet::new(), 0);
    while let Some(page) = reader.next_page().await {
        let must_restart = page.is_err() || rng.u8(..50) == 0;
        for order in page.into_iter().flatten() {
            let id: u64 = order.order_id.unwrap().parse().unwrap();
            assert!(read.insert(id), "{id} came twice");
        }
        if must_restart {
            restarts += 1;
            assert!(restarts < 500, "the reader makes no headway");
            let saved = serde_json::to_string(reader.checkpoint()).unwrap();
            let checkpoint = serde_json::from_str(&saved).unwrap();
            reader = Orders::of(&shop).resume(checkpoint).unwrap();
        }
    }

    // An order that moved belongs to the run that covers the present.
    let mut stayed = orders.all();
    stayed.retain(|order| order.modified() < to);
    assert!(
        stayed.len() > 50_000 && restarts > 20,
        "{} orders, {restarts} restarts",
        stayed.len()
    );
    let missed = stayed.iter().filter(|order| !read.contains(&order.id()));
    assert_eq!(missed.count(), 0);
}

#[tokio::test]
async fn a_second_that_holds_more_than_paging_reaches_is_an_error_and_no_short_list() {
    let sandbox = Sandbox::start().await.unwrap();
    let from = ago(3_600);
    let row = json!({ "order_id": "1", "update_time": from.unix_millis() / 1_000 });
    let full = json!({ "total": 50_000, "shop_order_list": [row] });
    sandbox.on_any().reply(Reply::payload(full));
    let mut reader = Orders::of(&sandbox.douyin())
        .between(from, later(from, 60))
        .unwrap();
    let error = reader.next().await.unwrap().unwrap_err();
    assert!(
        error
            .message()
            .contains("more rows than its paging reaches"),
        "{error}"
    );
}

#[tokio::test]
async fn a_range_from_before_the_last_90_days_is_refused_and_an_older_order_is_never_listed() {
    let sandbox = Sandbox::start().await.unwrap();
    let (shop, orders) = (sandbox.douyin(), sandbox.orders(Gateway::Douyin));
    let error = Orders::of(&shop)
        .between(ago(91 * DAY), ago(DAY))
        .unwrap_err();
    assert!(error.message().contains("90 days"), "{error}");

    orders.clear();
    let [old, recent] = [91, 89].map(|days| orders.add(ago(days * DAY)));
    assert!(orders.touch(old, ago(1_000)) && orders.touch(recent, ago(1_000)));
    let reader = Orders::of(&shop).hold_back(Duration::ZERO).raw();
    let page: Vec<RawJson> = reader
        .between(ago(2_000), ago(10))
        .unwrap()
        .next_page()
        .await
        .unwrap()
        .unwrap();
    assert_eq!(page.len(), 1);
    assert!(page[0].as_str().contains(&recent.to_string()));
}

#[tokio::test]
async fn each_list_is_paged_from_its_own_first_page() {
    let sandbox = Sandbox::start().await.unwrap();
    let (shop, refunds) = (sandbox.douyin(), sandbox.refunds(Gateway::Douyin));
    for _ in 0..4 {
        refunds.add(seed::ORDER, ago(600));
    }
    macro_rules! count {
        ($request:expr) => {{
            let (mut items, mut count) = (shop.items($request), 0);
            while let Some(item) = items.next().await {
                item.unwrap();
                count += 1;
            }
            let received = sandbox.take_received();
            let pages = received
                .iter()
                .map(|call| call.params()["page"].as_u64().unwrap());
            (count, pages.collect::<Vec<_>>())
        }};
    }
    let orders = OrderSearchList::new(0, 2).create_time_start(ago(10 * DAY));
    assert_eq!(count!(orders), (6, vec![0, 1, 2]));
    let cases = AfterSaleList::new(0, 2).update_start_time(ago(10 * DAY));
    assert_eq!(count!(cases), (5, vec![0, 1, 2]));
    assert_eq!(count!(ProductListV2::new(1, 2)), (3, vec![1, 2]));
}

#[tokio::test]
async fn a_list_that_fills_the_depth_of_paging_does_not_pass_for_whole() {
    let sandbox = Sandbox::start().await.unwrap();
    let row = json!({ "order_id": "1" });
    let last_page = json!({ "total": 50_000, "shop_order_list": [row] });
    sandbox.on_any().reply(Reply::payload(last_page));
    let mut items = sandbox.douyin().items(OrderSearchList::new(49_999, 1));
    items.next().await.unwrap().unwrap();
    assert_eq!(
        items.next().await.unwrap().unwrap_err().kind(),
        ErrorKind::Decode
    );
}
