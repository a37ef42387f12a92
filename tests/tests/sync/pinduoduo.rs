//! Paging, the 30 minutes and the 90 days.

use std::collections::BTreeSet;

use kaifang::paging::Paged;
use kaifang::{Client, ErrorKind, Pinduoduo, Timestamp};
use kaifang_apis::orders::Orders;
use kaifang_apis::pinduoduo::goods::GoodsListGet;
use kaifang_apis::pinduoduo::order::{OrderListGet, OrderNumberListIncrementGet};
use kaifang_apis::pinduoduo::refund::RefundListIncrementGet;
use kaifang_sandbox::{Gateway, Sandbox, seed};
use kaifang_tests::clients::open_pinduoduo;

const DAY: i64 = 86_400;

/// The start of the second that was this many seconds ago.
fn ago(seconds: i64) -> Timestamp {
    later(Timestamp::now(), -seconds)
}

fn later(time: Timestamp, seconds: i64) -> Timestamp {
    Timestamp::from_unix_millis((time.unix_millis() / 1_000 + seconds) * 1_000).unwrap()
}

/// A whole list, and the pages that were asked for.
async fn drain<R>(sandbox: &Sandbox, shop: &Client<Pinduoduo>, request: R) -> (Vec<R::Item>, String)
where
    R: Paged<Platform = Pinduoduo> + Send + 'static,
{
    let (mut items, mut all) = (shop.items(request), Vec::new());
    while let Some(item) = items.next().await {
        all.push(item.unwrap());
    }
    let received = sandbox.take_received();
    let pages = received
        .iter()
        .map(|call| call.field("page").unwrap_or("1"));
    (all, pages.collect::<Vec<_>>().join(" "))
}

#[tokio::test]
async fn a_window_by_change_is_read_from_its_last_page_so_leaving_orders_hide_none() {
    let (sandbox, shop) = open_pinduoduo().await;
    let (orders, start) = (sandbox.orders(Gateway::Pinduoduo), ago(10 * DAY));
    let ids: Vec<u64> = (0..250)
        .map(|second| orders.add(later(start, second)))
        .collect();
    let (mover, mut leaving) = (orders.clone(), ids[200..].to_vec());
    sandbox.on_any().before(move || {
        mover.touch(leaving.pop().unwrap(), Timestamp::now());
    });

    let request = OrderNumberListIncrementGet::all(start, later(start, 1_800)).use_has_next(true);
    let (read, pages) = drain(&sandbox, &shop, request).await;
    assert_eq!(pages, "1 3 2 1");
    let read: Vec<u64> = read
        .iter()
        .map(|order| order.order_sn.as_ref().unwrap().parse().unwrap())
        .collect();
    assert_eq!(read, ids[..246]);
}

#[tokio::test]
async fn the_other_lists_are_paged_to_their_ends() {
    let (sandbox, shop) = open_pinduoduo().await;
    let start = ago(10 * DAY);
    for second in 0..101 {
        sandbox.orders(Gateway::Pinduoduo).add(later(start, second));
        sandbox
            .refunds(Gateway::Pinduoduo)
            .add(seed::ORDER, later(start, second));
    }
    let confirmed = OrderListGet::all(start, later(start, DAY));
    for request in [confirmed.clone(), confirmed.use_has_next(true)] {
        let (orders, pages) = drain(&sandbox, &shop, request).await;
        assert_eq!((orders.len(), &*pages), (101, "1 2"));
    }
    for (seconds, count, expected) in [(1_800, 101, "1 2"), (99, 100, "1"), (0, 1, "1")] {
        let request = RefundListIncrementGet::all(start, later(start, seconds));
        let (refunds, pages) = drain(&sandbox, &shop, request).await;
        let ids: BTreeSet<_> = refunds.iter().map(|refund| refund.id).collect();
        assert_eq!(
            (refunds.len(), ids.len(), &*pages),
            (count, count, expected)
        );
    }
    let (goods, pages) = drain(&sandbox, &shop, GoodsListGet::new().page_size(2)).await;
    assert_eq!((goods.len(), &*pages), (3, "1 2"));
}

#[tokio::test]
async fn the_gateway_refuses_a_window_over_30_minutes_and_the_reader_asks_for_none() {
    let (sandbox, shop) = open_pinduoduo().await;
    let start = ago(DAY + 600);
    let too_long = OrderNumberListIncrementGet::all(start, later(start, 1_801));
    assert_eq!(
        too_long.call(&shop).await.unwrap_err().kind(),
        ErrorKind::InvalidRequest
    );

    sandbox.take_received();
    let (mut reader, mut count) = (
        Orders::of(&shop).between(start, later(start, DAY)).unwrap(),
        0,
    );
    while let Some(order) = reader.next().await {
        count += usize::from(order.unwrap().order_sn.is_some());
    }
    // Four of the sandbox's six orders changed in the last day.
    assert_eq!((count, sandbox.received().len()), (4, 48));
}

#[tokio::test]
async fn a_range_from_before_the_last_90_days_is_refused_and_an_older_order_is_never_listed() {
    let (sandbox, shop) = open_pinduoduo().await;
    let error = Orders::of(&shop)
        .between(ago(91 * DAY), ago(DAY))
        .unwrap_err();
    assert!(error.message().contains("90 days"), "{error}");

    let (orders, changed) = (sandbox.orders(Gateway::Pinduoduo), ago(1_000));
    let [old, recent] = [91, 89].map(|days| orders.add(ago(days * DAY)));
    assert!(orders.touch(old, changed) && orders.touch(recent, changed));
    let (read, _) = drain(
        &sandbox,
        &shop,
        OrderNumberListIncrementGet::all(changed, changed),
    )
    .await;
    let read: Vec<_> = read.into_iter().map(|order| order.order_sn).collect();
    assert_eq!(read, [Some(recent.to_string())]);
}
