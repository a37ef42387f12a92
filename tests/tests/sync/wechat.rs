//! WeChat's lists, which give only ids.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::mpsc;
use std::time::Duration;

use futures_util::TryStreamExt;
use kaifang::{ErrorKind, Timestamp, Wechat};
use kaifang_apis::orders::{Orders, Refunds};
use kaifang_sandbox::{Fault, Gateway, Reply, Sandbox};
use kaifang_tests::clients::calls_of;
use serde_json::json;

use crate::lists::{self, List, NewOrders, OrderChanges, RefundChanges};
use crate::shop::{
    DAY, HOUR, MINUTE, SECOND, Shop, Version, ago, drain, empty, later, let_the_second_end,
};

const LIST: &str = "/channels/ec/order/list/get";
const DETAIL: &str = "/channels/ec/order/get";

/// A shop with so many orders, a second apart, from an hour ago.
async fn shop_with(orders: i64) -> (Sandbox, Timestamp) {
    let (sandbox, from) = (empty(Gateway::Wechat).await, ago(HOUR));
    for second in 0..orders {
        sandbox
            .orders(Gateway::Wechat)
            .add(later(from, second * SECOND));
    }
    (sandbox, from)
}

fn start(sandbox: &Sandbox, from: Timestamp) -> Orders<kaifang_apis::wechat::order::Order> {
    Orders::of(&Wechat::client(sandbox)).since(from).unwrap()
}

#[tokio::test]
async fn a_short_sync_is_one_list_and_one_call_for_each_order_and_decodes_no_address() {
    let (sandbox, from) = shop_with(40).await;
    assert_eq!(
        drain::<Wechat>(&mut start(&sandbox, from)).await,
        Wechat::truth(&sandbox)
    );
    assert_eq!(
        (calls_of(&sandbox, LIST), sandbox.received().len()),
        (1, 41)
    );
}

#[tokio::test]
async fn a_window_that_is_too_full_is_halved_before_any_order_is_read() {
    let (sandbox, from) = shop_with(2_000).await;
    assert_eq!(
        drain::<Wechat>(&mut start(&sandbox, from)).await,
        Wechat::truth(&sandbox)
    );
    assert!(
        sandbox
            .received()
            .iter()
            .any(|call| call.refusal() == Some("31042"))
    );
    // An order on the edge of two windows is read in both.
    let (lists, details) = (calls_of(&sandbox, LIST), calls_of(&sandbox, DETAIL));
    assert!(
        lists < 70 && details < 2_010,
        "{lists} lists, {details} details"
    );
}

#[tokio::test]
async fn a_long_list_that_is_not_refused_is_narrowed_too() {
    let (sandbox, from) = (empty(Gateway::Wechat).await, ago(HOUR));
    for second in 0..1_200 {
        sandbox
            .refunds(Gateway::Wechat)
            .add(1, later(from, second * SECOND));
    }
    let mut refunds = Refunds::of(&Wechat::client(&sandbox)).since(from).unwrap();
    let first = refunds.next_page().await.unwrap().unwrap();
    assert!(
        calls_of(&sandbox, "/channels/ec/aftersale/getaftersaleorder") <= 1_200
            && first.len() <= 1_000
    );
    assert_eq!(
        first.len() + refunds.try_collect::<Vec<_>>().await.unwrap().len(),
        1_200
    );
}

#[tokio::test]
async fn a_second_that_is_always_too_full_is_an_error_and_no_empty_window() {
    let (sandbox, from) = shop_with(1).await;
    sandbox.on(LIST).reply(Reply::error(31042, "订单过多"));
    let mut orders = start(&sandbox, from);
    assert!(orders.next().await.unwrap().is_err());
    assert_eq!(orders.checkpoint().reached(), from);
}

#[tokio::test]
async fn one_failure_costs_one_call() {
    let dropped = [Fault::DropAfter, Fault::Unavailable, Fault::EmptySuccess];
    for fault in dropped {
        let (sandbox, from) = shop_with(60).await;
        sandbox.on(DETAIL).after(30).times(5).fault(fault);
        // This client makes one attempt, so each failure reaches the reader.
        let shop = kaifang_tests::clients::builder(Wechat::app().0, &sandbox).max_attempts(1);
        let mut orders = Orders::of(&shop.build().unwrap()).since(from).unwrap();
        assert_eq!(drain::<Wechat>(&mut orders).await, Wechat::truth(&sandbox));
        assert_eq!(
            (calls_of(&sandbox, LIST), calls_of(&sandbox, DETAIL)),
            (1, 65)
        );
    }
}

#[tokio::test]
async fn an_order_that_cannot_be_read_is_named_and_can_be_set_aside_at_no_further_cost() {
    let misfit = Reply::payload(
        json!({ "order": { "order_detail": { "price_info": { "freight": "free" } } } }),
    );
    for (reply, words) in [
        (Reply::error(100_002, "订单不存在"), "订单不存在"),
        (misfit, "freight"),
    ] {
        let (sandbox, from) = shop_with(20).await;
        sandbox.on(DETAIL).once().reply(reply.clone());
        let mut orders = start(&sandbox, from);
        let error = orders.next().await.unwrap().unwrap_err().to_string();
        let id = sandbox.take_received()[1].params()["order_id"].clone();
        assert!(
            error.contains(words) && error.contains(id.as_str().unwrap()),
            "{error}"
        );
        assert_eq!(orders.checkpoint().reached(), from);

        sandbox.on(DETAIL).once().reply(reply);
        let (keep, kept) = mpsc::channel();
        let orders =
            Orders::of(&Wechat::client(&sandbox)).set_aside(move |row| keep.send(row).unwrap());
        let read = drain::<Wechat>(&mut orders.since(from).unwrap()).await;
        assert_eq!(
            (
                read.len(),
                kept.try_iter().count(),
                sandbox.received().len()
            ),
            (19, 1, 21)
        );
    }
}

#[tokio::test]
async fn a_failure_that_would_meet_any_order_sets_none_aside() {
    for (reply, kind) in [
        (
            Reply::error(48001, "api unauthorized"),
            ErrorKind::Permission,
        ),
        (
            Reply::error(45009, "daily quota"),
            ErrorKind::QuotaExhausted,
        ),
        (Reply::error(-1, "system error"), ErrorKind::Unavailable),
        (
            Reply::error(7777, "a code that is not known"),
            ErrorKind::Rejected,
        ),
    ] {
        let (sandbox, from) = shop_with(200).await;
        sandbox.on(DETAIL).reply(reply);
        let orders = Orders::of(&Wechat::client(&sandbox)).set_aside(|row| panic!("{row}"));
        let mut orders = orders.since(from).unwrap();
        assert_eq!(orders.next().await.unwrap().unwrap_err().kind(), kind);
        assert!(orders.checkpoint().reached() == from && calls_of(&sandbox, DETAIL) < 100);
    }
}

#[tokio::test]
async fn details_are_read_eight_at_a_time() {
    let (sandbox, from) = shop_with(200).await;
    sandbox
        .on(DETAIL)
        .after(100)
        .fault(Fault::Slow(Duration::from_secs(600)));
    let mut orders = start(&sandbox, from);
    let stalled = async {
        while calls_of(&sandbox, DETAIL) < 108 {
            tokio::time::sleep(Duration::from_millis(20)).await;
        }
        tokio::time::sleep(Duration::from_millis(300)).await;
    };
    tokio::select! {
        order = orders.next() => panic!("{order:?}"),
        () = stalled => assert_eq!(calls_of(&sandbox, DETAIL), 108),
    }
}

#[tokio::test]
async fn an_order_that_leaves_between_two_pages_hides_no_other() {
    let (sandbox, from) = shop_with(250).await;
    let orders = sandbox.orders(Gateway::Wechat);
    sandbox.on(LIST).after(1).once().before(move || {
        orders
            .all()
            .iter()
            .step_by(10)
            .for_each(|order| _ = orders.touch(order.id(), Timestamp::now()));
    });
    let read = drain::<Wechat>(&mut start(&sandbox, from)).await;
    let mut stayed = Wechat::truth(&sandbox);
    stayed.retain(|version| version.1 < later(from, 10 * MINUTE));
    assert_eq!((stayed.len(), read), (225, stayed));
}

#[tokio::test]
async fn an_order_that_changes_after_it_was_listed_is_handed_over_and_moves_no_checkpoint() {
    let (sandbox, from) = shop_with(3).await;
    let (orders, now) = (sandbox.orders(Gateway::Wechat), ago(0));
    let truth = Wechat::truth(&sandbox);
    let moved = truth[1].0;
    sandbox
        .on(DETAIL)
        .once()
        .before(move || _ = orders.touch(moved, now));
    let mut orders = start(&sandbox, from);
    assert_eq!(
        Wechat::version(&orders.next().await.unwrap().unwrap()),
        Some((moved, now))
    );
    assert_eq!(orders.checkpoint().reached(), from);
    assert_eq!(drain::<Wechat>(&mut orders).await, [truth[0], truth[2]]);
}

/// The shared test of a busy shop changes ten rows at each call, which here would be every row.
async fn ten_thousand_moving_rows<L: List<Shop = Wechat>>() {
    let (sandbox, mut rng) = (
        empty(Gateway::Wechat).await,
        fastrand::Rng::with_seed(20_261_120),
    );
    let (rows, to) = (L::rows(&sandbox), ago(10 * MINUTE));
    let from = later(to, -30 * DAY);
    let mut times = [(); 10_000].map(|()| match rng.u8(..100) {
        0 => rng.i64(0..30) * DAY,
        1..4 => 11 * DAY + 30 * SECOND,
        4..50 => rng.i64(0..30 * 24) * HOUR,
        _ => rng.i64(0..30 * DAY),
    });
    times.sort_unstable();
    let ids = times.map(|at| rows.add(later(from, at), "fixed"));
    let (mut hook_rng, hook_rows) = (rng.fork(), rows.clone());
    sandbox.on_any().before(move || match hook_rng.u8(..20) {
        0 => _ = hook_rows.add(Timestamp::now(), "fixed"),
        1..4 => hook_rows.settle(ids[hook_rng.usize(..ids.len())], Timestamp::now()),
        _ => {}
    });
    let faults = [
        Fault::Unavailable,
        Fault::DropBefore,
        Fault::StatusAfter(502),
        Fault::EmptySuccess,
    ];
    sandbox.on_any().at_rate(0.15, 7).faults(faults);

    let client = Wechat::client(&sandbox);
    let mut stream = L::reader(&client).by(L::BY).between(from, to).unwrap();
    let (mut read, mut failures, mut restarts) = (Vec::<Version>::new(), 0, 0);
    while let Some(row) = stream.next().await {
        read.extend(row.iter().map(L::version));
        failures += u32::from(row.is_err());
        assert!(failures < 300, "{:?}", row.err());
        if row.is_err() || rng.u16(..700) == 0 {
            restarts += 1;
            let saved = serde_json::to_string(stream.checkpoint()).unwrap();
            stream = L::reader(&client)
                .resume(serde_json::from_str(&saved).unwrap())
                .unwrap();
        }
    }
    assert!(
        stream.checkpoint().is_finished() && restarts > 5,
        "{restarts} restarts"
    );
    read.retain(|version| version.1 < to);
    let mut unread: BTreeSet<_> = rows
        .truth()
        .into_iter()
        .filter(|version| version.1 < to)
        .collect();
    assert!(unread.len() > 5_000);
    for version in &read {
        unread.remove(version);
    }
    assert_eq!(unread, BTreeSet::new());

    sandbox.clear_script();
    let_the_second_end().await;
    let next_run = L::reader(&client).by(L::BY).hold_back(Duration::ZERO);
    read.extend(lists::drain::<L>(&mut next_run.since(to).unwrap()).await);
    let latest: BTreeMap<_, _> = read.into_iter().collect();
    assert!(latest.len() > ids.len() && latest == rows.truth().into_iter().collect());
}

#[tokio::test]
async fn a_busy_shop_misses_no_order() {
    Box::pin(ten_thousand_moving_rows::<OrderChanges<Wechat>>()).await;
}

#[tokio::test]
async fn a_busy_shop_misses_no_new_order() {
    Box::pin(ten_thousand_moving_rows::<NewOrders<Wechat>>()).await;
}

#[tokio::test]
async fn a_busy_shop_misses_no_refund() {
    Box::pin(ten_thousand_moving_rows::<RefundChanges<Wechat>>()).await;
}
