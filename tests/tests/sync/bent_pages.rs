//! Pages that are short, capped, swapped, clamped or shuffled lose no row.

use std::sync::mpsc;

use futures_util::TryStreamExt;
use kaifang::{Douyin, Pinduoduo, Timestamp, Top};
use kaifang_apis::orders::Orders;
use kaifang_apis::top::refund::RefundsReceiveGet;
use kaifang_apis::top::trade::TradesSoldGet;
use kaifang_sandbox::{Fault, Reply, Sandbox};
use serde_json::json;

use crate::lists::{List, NewOrders, OrderChanges, RefundChanges, drain};
use crate::shop::{DAY, MINUTE, SECOND, Shop, Version, ago, empty, later};

/// A shop with a row at each of these seconds after the time that is given.
async fn filled<L: List>(seconds: impl IntoIterator<Item = i64>) -> (Sandbox, Timestamp) {
    let (sandbox, from) = (empty(L::Shop::GATEWAY).await, ago(DAY));
    let rows = L::rows(&sandbox);
    for second in seconds {
        rows.add(later(from, second * SECOND), "fixed");
    }
    (sandbox, from)
}

/// Reads 20 minutes, and gives what came, in the order of the ids. No error may end the stream.
async fn read<L: List>(sandbox: &Sandbox, from: Timestamp) -> Vec<Version> {
    let reader = L::reader(&L::Shop::client(sandbox)).by(L::BY);
    let rows = reader.between(from, later(from, 20 * MINUTE)).unwrap();
    let rows = rows.map_ok(|row| L::version(&row)).try_collect::<Vec<_>>();
    let mut rows = rows.await.unwrap();
    assert!(rows.is_sorted_by_key(|row| row.1), "oldest first");
    rows.sort_unstable();
    rows
}

/// Each of 550 rows comes once from each list, although `times` calls meet `fault`.
async fn loses_nothing(fault: Fault, times: usize) {
    async fn check<L: List>(fault: Fault, times: usize) {
        for sound_calls in [0, 2, 3] {
            let (sandbox, from) = filled::<L>(0..550).await;
            let calls = sandbox.on_any().after(sound_calls).times(times);
            calls.fault(fault);
            let read = read::<L>(&sandbox, from).await;
            let case = format!("{:?} after {sound_calls} calls", L::Shop::GATEWAY);
            assert_eq!(read.len(), 550, "{case}");
            assert_eq!(read, L::rows(&sandbox).truth(), "{case}");
        }
    }
    check::<OrderChanges<Top>>(fault, times).await;
    check::<RefundChanges<Top>>(fault, times).await;
    check::<OrderChanges<Douyin>>(fault, times).await;
    check::<RefundChanges<Douyin>>(fault, times).await;
    check::<OrderChanges<kaifang::Jd>>(fault, times).await;
    check::<RefundChanges<kaifang::Jd>>(fault, times).await;
    check::<OrderChanges<Pinduoduo>>(fault, times).await;
    check::<RefundChanges<Pinduoduo>>(fault, times).await;
}

#[tokio::test]
async fn a_page_that_is_short_twice_is_read_when_it_is_whole() {
    loses_nothing(Fault::MissingRows(90), 2).await;
}

#[tokio::test]
async fn pages_of_half_the_size_that_was_asked_for_are_all_read() {
    loses_nothing(Fault::PageSizeCap(50), usize::MAX).await;
}

#[tokio::test]
async fn a_page_that_is_twice_answered_with_its_neighbour_is_not_stepped_over() {
    loses_nothing(Fault::WrongPage(-1), 2).await;
    loses_nothing(Fault::WrongPage(1), 2).await;
}

#[tokio::test]
async fn a_list_whose_page_number_is_clamped_is_read_in_narrower_windows() {
    loses_nothing(Fault::PageNumberCap(4), usize::MAX).await;
}

#[tokio::test]
async fn a_shuffled_list_that_includes_its_windows_end_is_read_whole() {
    type Confirmed = NewOrders<Pinduoduo>;
    let (sandbox, from) = filled::<Confirmed>([7; 2].into_iter().chain([8; 150])).await;
    sandbox.on_any().fault(Fault::Shuffle);
    for _ in 0..20 {
        let read = read::<Confirmed>(&sandbox, from).await;
        assert_eq!(read.len(), 152);
        assert_eq!(read, Confirmed::rows(&sandbox).truth());
    }
}

async fn trade_ids(sandbox: &Sandbox) -> Vec<u64> {
    let trades = Top::client(sandbox).items(TradesSoldGet::new(["tid"]));
    let ids = trades.map_ok(|trade| trade.tid.unwrap());
    ids.try_collect().await.unwrap()
}

#[tokio::test]
async fn items_go_on_after_a_page_with_a_total_and_no_rows() {
    let (sandbox, _) = filled::<NewOrders<Top>>(0..500).await;
    let second_call = sandbox.on_any().after(1).once();
    second_call.fault(Fault::MissingRows(40));
    assert_eq!(trade_ids(&sandbox).await.len(), 500);
}

#[tokio::test]
async fn items_skip_no_unchanged_row_when_the_total_falls() {
    let (sandbox, from) = filled::<RefundChanges<Top>>(0..100).await;
    let rows = RefundChanges::<Top>::rows(&sandbox);
    let ids: Vec<_> = rows.truth().iter().map(|row| row.0).collect();
    let (newest, second_call) = (ids[99], sandbox.on_any().after(1).once());
    second_call.before(move || rows.settle(newest, Timestamp::now()));

    let request = RefundsReceiveGet::new(["refund_id"]).start_modified(from);
    let refunds = Top::client(&sandbox).items(request.end_modified(later(from, 20 * MINUTE)));
    let read = refunds.map_ok(|refund| refund.refund_id.unwrap());
    let mut read: Vec<_> = read.try_collect().await.unwrap();
    read.sort_unstable();
    assert_eq!(read, ids);
}

#[tokio::test]
async fn items_lose_nothing_to_any_fault_that_passes() {
    let faults = [
        (Fault::MissingRows(30), 2),
        (Fault::PageSizeCap(25), 100),
        (Fault::WrongPage(-1), 2),
        (Fault::WrongPage(1), 2),
        (Fault::Shuffle, 1_000),
    ];
    for (fault, times) in faults {
        let (sandbox, _) = filled::<NewOrders<Top>>(0..150).await;
        sandbox.on_any().times(times).fault(fault);
        let mut ids = trade_ids(&sandbox).await;
        ids.sort_unstable();
        let truth = NewOrders::<Top>::rows(&sandbox).truth();
        assert!(truth.iter().map(|row| row.0).eq(ids), "{fault:?}");
    }
}

#[tokio::test]
async fn a_list_that_stays_short_is_an_error_unless_gaps_are_accepted() {
    type Changes = OrderChanges<Top>;
    let (sandbox, from) = filled::<Changes>(0..30).await;
    sandbox.on_any().fault(Fault::MissingRows(1));
    let (shop, to) = (Top::client(&sandbox), later(from, 20 * MINUTE));

    let mut orders = Orders::of(&shop).between(from, to).unwrap();
    let error = orders.next().await.unwrap().unwrap_err();
    let window = format!("rows from {from} to ");
    assert!(error.message().contains(&window), "{error}");
    assert_eq!(orders.checkpoint().reached(), from);

    let (sender, gaps) = mpsc::channel();
    let accepting = Orders::of(&shop).accept_gaps(move |gap| sender.send(gap).unwrap());
    let mut orders = accepting.resume(orders.checkpoint().clone()).unwrap();
    let read = drain::<Changes>(&mut orders).await;
    assert!(orders.checkpoint().is_finished());
    let gaps: Vec<_> = gaps.try_iter().collect();
    assert!(gaps.iter().all(|gap| gap.total() == gap.read() + 1));
    for row in Changes::rows(&sandbox).truth() {
        let is_told = gaps
            .iter()
            .any(|gap| gap.window().unwrap().contains(&row.1));
        assert!(read.contains(&row) || is_told, "{row:?}");
    }

    let trades = || shop.items(TradesSoldGet::new(["tid"]));
    let error = trades().try_collect::<Vec<_>>().await.unwrap_err();
    assert!(
        error.message().contains("counts 30 rows and sends 29"),
        "{error}"
    );
    let (sender, gaps) = mpsc::channel();
    let accepting = trades().accept_gaps(move |gap| sender.send(gap).unwrap());
    assert_eq!(accepting.try_collect::<Vec<_>>().await.unwrap().len(), 29);
    assert_eq!(gaps.try_recv().unwrap().total(), 30);
}

#[tokio::test]
async fn a_row_that_cannot_be_decoded_is_named_and_can_be_set_aside() {
    let (sandbox, from) = filled::<OrderChanges<Top>>([]).await;
    let trade = |tid: i64, num| json!({"tid": tid, "modified": later(from, tid * SECOND), "orders": [{"num": num}]});
    let trades = [trade(3, "1"), trade(2, "一件"), trade(1, "1")];
    let page = json!({"total_results": 3, "trades": trades});
    sandbox.on_any().reply(Reply::payload(page));
    let shop = Top::client(&sandbox);

    let mut orders = Orders::of(&shop)
        .between(from, later(from, MINUTE))
        .unwrap();
    assert_eq!(orders.next_page().await.unwrap().unwrap().len(), 1);
    let error = orders.next_page().await.unwrap().unwrap_err();
    assert!(
        error
            .message()
            .starts_with("row 2 cannot be read: orders[0].num"),
        "{error}"
    );
    assert!(orders.next_page().await.is_none());

    let (sender, kept) = mpsc::channel();
    let going_on = Orders::of(&shop).set_aside(move |row| sender.send(row).unwrap());
    let mut orders = going_on.resume(orders.checkpoint().clone()).unwrap();
    let read = drain::<OrderChanges<Top>>(&mut orders).await;
    assert_eq!(read, [(3, later(from, 3 * SECOND))]);
    let row = kept.try_recv().unwrap();
    assert_eq!(row.id(), Some("2"));
    assert!(row.raw().as_str().contains("一件") && !format!("{row:?}").contains("一件"));
}

#[tokio::test]
async fn raw_and_typed_rows_get_the_same_times() {
    let sandbox = empty(kaifang_sandbox::Gateway::Ymatou).await;
    let rows = json!([{"order_id": 1, "order_time": 20_241_120_093_000_u64}, {"order_id": 2, "order_time": "2024-11-20 10:00:00"}]);
    sandbox
        .on_any()
        .reply(Reply::payload(json!({"orders_info": rows})));
    let (shop, from) = (sandbox.ymatou(), "2024-11-20".parse().unwrap());
    let mut typed = Orders::of(&shop).between(from, later(from, DAY)).unwrap();
    let mut raw = Orders::of(&shop)
        .raw()
        .between(from, later(from, DAY))
        .unwrap();
    typed.next().await.unwrap().unwrap();
    raw.next().await.unwrap().unwrap();
    assert_eq!(raw.checkpoint(), typed.checkpoint());
    assert_eq!(
        raw.checkpoint().reached().to_string(),
        "2024-11-20T09:30:00+08:00"
    );
}

#[tokio::test]
async fn items_ask_for_every_type_of_trade_unless_one_is_chosen() {
    let sandbox = Sandbox::start().await.unwrap();
    assert_eq!(trade_ids(&sandbox).await.len(), 6);
    let request = TradesSoldGet::new(["tid"]).r#type([kaifang_apis::top::trade::TradeType::Fixed]);
    let fixed = sandbox.top().items(request).try_collect::<Vec<_>>().await;
    assert_eq!(fixed.unwrap().len(), 5);
}

#[tokio::test]
async fn douyins_refund_reader_asks_for_special_cases() {
    let (sandbox, from) = filled::<RefundChanges<Douyin>>([1]).await;
    read::<RefundChanges<Douyin>>(&sandbox, from).await;
    assert_eq!(sandbox.received()[0].params()["need_special_type"], true);
}

#[tokio::test]
async fn a_gap_in_a_short_window_is_found_in_a_dozen_calls() {
    let (sandbox, from) = filled::<OrderChanges<Top>>([7; 3]).await;
    sandbox.on_any().fault(Fault::MissingRows(1));
    let orders = Orders::of(&Top::client(&sandbox)).between(from, later(from, 120 * MINUTE));
    let error = orders.unwrap().next().await.unwrap().unwrap_err();
    assert!(error.message().contains("counts 3 rows"), "{error}");
    assert!(
        sandbox.received().len() <= 12,
        "{}",
        sandbox.received().len()
    );
}
