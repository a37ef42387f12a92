//! Refunds, and lists by time of creation.

use kaifang::{Douyin, ErrorKind, Kuaishou, Pinduoduo, Timestamp, Top};
use kaifang_apis::orders::{By, Checkpoint, Orders, Refunds};
use kaifang_apis::{kuaishou, top};
use kaifang_sandbox::{Gateway, Sandbox, seed};

use crate::lists::{List, NewOrders, NewRefunds, RefundChanges, drain};
use crate::shop::{DAY, HOUR, SECOND, Shop, ago, empty, later};

#[tokio::test]
async fn the_seeded_refund_is_the_same_in_a_list_and_alone() {
    let sandbox = Sandbox::start().await.unwrap();

    let shop = sandbox.top();
    let mut refunds = Refunds::of(&shop).since(ago(2 * DAY)).unwrap();
    let listed = refunds.next().await.unwrap().unwrap();
    let request = top::refund::RefundGet::new(top::refund::Refund::fields(), seed::REFUND);
    for refund in [listed, request.call(&shop).await.unwrap().refund] {
        assert_eq!(refund.refund_id, Some(seed::REFUND));
        assert_eq!(refund.tid, Some(seed::REFUNDED_ORDER));
        assert_eq!(refund.status, Some(top::refund::RefundStatus::Success));
        assert_eq!(refund.refund_fee.unwrap().to_string(), "125.00");
    }

    let shop = sandbox.kuaishou();
    let mut refunds = Refunds::of(&shop).since(ago(2 * DAY)).unwrap();
    let listed = refunds.next().await.unwrap().unwrap();
    let request = kuaishou::refund::SellerOrderRefundDetail::new(seed::REFUND);
    for refund in [listed, request.call(&shop).await.unwrap()] {
        assert_eq!(refund.refund_id, Some(seed::REFUND));
        assert_eq!(refund.oid, Some(seed::REFUNDED_ORDER));
        assert_eq!(
            refund.status,
            Some(kuaishou::refund::RefundStatus::Refunded)
        );
    }
    let asked = sandbox.received().into_iter().rev().nth(1).unwrap();
    assert_eq!(asked.params()["option"]["needExchange"], true);
}

#[tokio::test]
async fn a_range_of_any_list_holds_its_start_and_not_its_end_typed_or_raw() {
    async fn check<L: List>() {
        let sandbox = empty(L::Shop::GATEWAY).await;
        let (rows, from, tick) = (L::rows(&sandbox), ago(20 * DAY), L::Shop::TICK);
        for day in 0..=8 {
            for (offset, kind) in [(-tick, "fixed"), (0, "eticket"), (tick, "tmall_i18n")] {
                rows.add(later(from, day * DAY + offset), kind);
            }
        }
        // This takes the row out of a range by change, and leaves it in one by creation.
        rows.settle(rows.truth()[4].0, ago(DAY));
        let to = later(from, 8 * DAY);
        let mut expected = rows.truth();
        expected.retain(|(_, time)| (from..to).contains(time));
        assert_eq!(expected.len(), if L::BY == By::Created { 24 } else { 23 });

        let reader = || L::reader(&L::Shop::client(&sandbox)).by(L::BY);
        let read = drain::<L>(&mut reader().between(from, to).unwrap()).await;
        assert_eq!(read, expected);

        let mut raw = reader().raw().between(from, to).unwrap();
        for (id, _) in expected {
            let row = raw.next().await.unwrap().unwrap();
            assert!(row.as_str().contains(&id.to_string()), "{id}: {row}");
        }
        assert!(raw.next().await.is_none());
    }
    check::<RefundChanges<Top>>().await;
    check::<RefundChanges<Kuaishou>>().await;
    check::<NewRefunds<Kuaishou>>().await;
    check::<NewOrders<Top>>().await;
    check::<NewOrders<Kuaishou>>().await;
    check::<RefundChanges<Douyin>>().await;
    check::<NewOrders<Douyin>>().await;
    check::<RefundChanges<Pinduoduo>>().await;
    check::<NewOrders<Pinduoduo>>().await;
}

#[tokio::test]
async fn a_refund_that_changes_hides_no_other() {
    async fn moving() -> (Sandbox, Vec<u64>) {
        let sandbox = empty(Gateway::Top).await;
        let (rows, from) = (RefundChanges::<Top>::rows(&sandbox), ago(2 * HOUR));
        let add = |n| rows.add(later(from, n * SECOND), "fixed");
        let mut ids: Vec<u64> = (0..250).map(add).collect();
        let changed = ids.pop().unwrap();
        let second_call = sandbox.on_any().after(1).once();
        second_call.before(move || rows.settle(changed, Timestamp::now()));
        (sandbox, ids)
    }
    let (from, to) = (ago(3 * HOUR), ago(HOUR));

    let (sandbox, unchanged) = moving().await;
    let refunds = Refunds::of(&sandbox.top())
        .fields(["tid"])
        .between(from, to);
    let read = drain::<RefundChanges<Top>>(&mut refunds.unwrap()).await;
    assert!(read.iter().map(|version| version.0).eq(unchanged));
}

#[tokio::test]
async fn a_time_that_the_platform_has_no_list_for_is_refused_before_any_call() {
    let sandbox = Sandbox::start().await.unwrap();
    let refunds = Refunds::of(&sandbox.top()).by(By::Created);
    let orders = Orders::of(&sandbox.ymatou()).by(By::Changed);
    let cases = [
        (
            refunds.since(ago(DAY)).unwrap_err(),
            "top lists refunds by time of change",
        ),
        (
            orders.since(ago(DAY)).unwrap_err(),
            "ymatou lists orders by time of creation",
        ),
    ];
    for (error, reason) in cases {
        assert_eq!(error.kind(), ErrorKind::InvalidRequest);
        assert!(error.message().contains(reason), "{error}");
    }
    assert!(sandbox.received().is_empty());
}

/// Users have these names in their databases.
#[tokio::test]
async fn a_checkpoint_names_its_list_and_serves_no_other() {
    let sandbox = Sandbox::start().await.unwrap();
    let (shop, from) = (sandbox.kuaishou(), ago(DAY));
    let stored = |list: &str| {
        let json = serde_json::json!({"version": 1, "platform": list, "from": from});
        json.to_string().parse::<Checkpoint>().unwrap()
    };
    let lists = [
        "kuaishou",
        "kuaishou orders by creation",
        "kuaishou refunds by change",
        "kuaishou refunds by creation",
    ];
    let orders = |by| Orders::of(&shop).by(by).raw();
    let refunds = |by| Refunds::of(&shop).by(by).raw();
    let reader = |index: usize| {
        let by = [By::Changed, By::Created][index % 2];
        if index < 2 { orders(by) } else { refunds(by) }
    };
    for (index, ours) in lists.into_iter().enumerate() {
        let started = serde_json::to_value(reader(index).since(from).unwrap().checkpoint());
        assert_eq!(started.unwrap()["platform"], ours);
        for theirs in lists {
            let refusal = reader(index).resume(stored(theirs)).err();
            let expected = format!("the checkpoint is for {theirs}, not for {ours}");
            assert_eq!(
                refusal.map(|error| error.message().to_owned()),
                (theirs != ours).then_some(expected)
            );
        }
    }
}
