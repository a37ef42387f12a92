//! A success with nothing in it is a read that failed, and never the end of a list.

use futures_util::{StreamExt, TryStreamExt};
use kaifang::paging::{Page, Paged};
use kaifang::{
    Douyin, ErrorKind, Kuaishou, Pinduoduo, Timestamp, Top, Ymatou, Zhangzhongyun, open_api,
};
use kaifang_apis::orders::Orders;
use kaifang_apis::{kuaishou, pinduoduo, top, ymatou, zhangzhongyun};
use kaifang_sandbox::{Fault, Gateway, Reply, Sandbox};
use serde_json::{Value, json};

use crate::lists::{List, NewOrders, OrderChanges, RefundChanges, drain};
use crate::shop::{DAY, HOUR, SECOND, Shop, ago, empty, later, on_each_platform};

/// A shop with 250 rows in the hour from the time that is given.
async fn filled<L: List>() -> (Sandbox, Timestamp) {
    let (sandbox, from) = (empty(L::Shop::GATEWAY).await, ago(DAY));
    let rows = L::rows(&sandbox);
    for second in 0..250 {
        rows.add(later(from, second * SECOND), "fixed");
    }
    (sandbox, from)
}

/// Gives `reply` to each of the first calls in turn: once, and then for good.
async fn loses_nothing<L: List>(reply: Reply) {
    let (sandbox, from) = filled::<L>().await;
    let (client, truth) = (L::Shop::client(&sandbox), L::rows(&sandbox).truth());
    let open = || {
        L::reader(&client)
            .by(L::BY)
            .between(from, later(from, HOUR))
    };
    for good_calls in 0..3 {
        sandbox
            .on_any()
            .after(good_calls)
            .once()
            .reply(reply.clone());
        assert_eq!(drain::<L>(&mut open().unwrap()).await, truth, "{reply:?}");

        sandbox.on_any().after(good_calls).reply(reply.clone());
        let (mut rows, mut read) = (open().unwrap(), Vec::new());
        let error = loop {
            let before = rows.checkpoint().reached();
            match rows.next_page().await.expect("the list has not ended") {
                Ok(page) => read.extend(page.iter().map(L::version)),
                Err(error) => {
                    assert!(rows.checkpoint().reached() <= truth[read.len()].1);
                    assert!(rows.checkpoint().reached() >= before);
                    break error;
                }
            }
        };
        assert_eq!(error.kind(), ErrorKind::Unavailable, "{error}");
        assert!(error.message().contains("empty success"), "{error}");

        sandbox.clear_script();
        let rest = L::reader(&client).resume(rows.checkpoint().clone());
        read.extend(drain::<L>(&mut rest.unwrap()).await);
        assert_eq!(read, truth, "{reply:?}");
    }
}

#[tokio::test]
async fn no_order_or_refund_is_lost_to_a_reported_form() {
    let cases: Value = serde_json::from_str(include_str!("../../cases/faults.json")).unwrap();
    for case in cases["hollow"].as_array().unwrap() {
        let reply = Reply::raw(200, [], case["body"].as_str().unwrap());
        match case["platform"].as_str().unwrap() {
            "top" => {
                loses_nothing::<OrderChanges<Top>>(reply.clone()).await;
                loses_nothing::<NewOrders<Top>>(reply.clone()).await;
                loses_nothing::<RefundChanges<Top>>(reply).await;
            }
            "kuaishou" => {
                loses_nothing::<OrderChanges<Kuaishou>>(reply.clone()).await;
                loses_nothing::<RefundChanges<Kuaishou>>(reply).await;
            }
            "ymatou" => loses_nothing::<NewOrders<Ymatou>>(reply).await,
            "zhangzhongyun" => loses_nothing::<NewOrders<Zhangzhongyun>>(reply).await,
            other => panic!("no list for {other}"),
        }
    }
}

#[tokio::test]
async fn no_order_is_lost_to_a_form_with_blanks_for_marks() {
    let xml = "<a_response><trades list=\"true\"/><request_id>a</request_id></a_response>";
    loses_nothing::<OrderChanges<Top>>(Reply::raw(200, [], xml)).await;
    let wrapped = r#"{"a_response":{"trades":{"trade":[]},"total_results":""}}"#;
    loses_nothing::<OrderChanges<Top>>(Reply::raw(200, [], wrapped)).await;
    let unset = json!({"cursor": "", "orderList": [], "pageSize": 50});
    loses_nothing::<OrderChanges<Kuaishou>>(Reply::payload(unset)).await;
    loses_nothing::<NewOrders<Ymatou>>(Reply::payload("{}")).await;
    let nulls = json!({"count": null, "items": null});
    loses_nothing::<NewOrders<Zhangzhongyun>>(Reply::payload(nulls)).await;

    let blanks = json!({"page": 0, "total": null, "shop_order_list": [], "items": []});
    for reply in [Reply::payload("null"), Reply::payload(blanks)] {
        loses_nothing::<OrderChanges<Douyin>>(reply.clone()).await;
        loses_nothing::<NewOrders<Douyin>>(reply.clone()).await;
        loses_nothing::<RefundChanges<Douyin>>(reply).await;
    }
    let blanks =
        json!({"total_count": null, "order_sn_list": [], "order_list": [], "refund_list": []});
    for reply in [Reply::payload("null"), Reply::payload(blanks)] {
        loses_nothing::<OrderChanges<Pinduoduo>>(reply.clone()).await;
        loses_nothing::<NewOrders<Pinduoduo>>(reply.clone()).await;
        loses_nothing::<RefundChanges<Pinduoduo>>(reply).await;
    }
}

#[tokio::test]
async fn a_page_of_no_rows_that_a_total_contradicts_does_not_end_the_window() {
    async fn check<L: List>(good_calls: usize, payload: Value) {
        let (sandbox, from) = filled::<L>().await;
        let client = L::Shop::client(&sandbox);
        let call = sandbox.on_any().after(good_calls).once();
        call.reply(Reply::payload(&payload));

        let rows = L::reader(&client).between(from, later(from, HOUR));
        let (mut rows, mut read) = (rows.unwrap(), Vec::new());
        while let Some(Ok(row)) = rows.next().await {
            read.push(L::version(&row));
        }
        let rest = L::reader(&client).resume(rows.checkpoint().clone());
        read.extend(drain::<L>(&mut rest.unwrap()).await);
        assert_eq!(read, L::rows(&sandbox).truth(), "{payload}");
    }
    for good_calls in 1..=3 {
        check::<OrderChanges<Top>>(good_calls, json!({"total_results": 0})).await;
        check::<OrderChanges<Douyin>>(good_calls, json!({"total": 0})).await;
        check::<OrderChanges<Pinduoduo>>(good_calls, json!({"total_count": 0})).await;
        check::<OrderChanges<Pinduoduo>>(good_calls, json!({"has_next": false})).await;
    }
    check::<NewOrders<Zhangzhongyun>>(1, json!({"items": []})).await;
    check::<NewOrders<Zhangzhongyun>>(1, json!({"items": [], "count": 0})).await;
    check::<NewOrders<Ymatou>>(1, json!({"orders_info": null, "total": 250})).await;
}

#[tokio::test]
async fn a_total_that_comes_with_a_full_page_is_held_against_the_next() {
    let sandbox = empty(Gateway::Ymatou).await;
    let rows: Vec<_> = (1..=100).map(|id| json!({"order_id": id})).collect();
    let first = json!({"orders_info": rows, "total": 250});
    sandbox.on_any().once().reply(Reply::payload(first));
    let second = json!({"orders_info": null});
    sandbox.on_any().reply(Reply::payload(second));

    let from = ago(DAY);
    let orders = Orders::of(&Ymatou::client(&sandbox)).between(from, later(from, HOUR));
    let error = orders.unwrap().try_collect::<Vec<_>>().await.unwrap_err();
    assert!(error.message().contains("counts 250 rows"), "{error}");
}

#[tokio::test]
async fn a_page_with_fewer_rows_than_its_total_leaves_room_for_is_asked_for_again() {
    async fn check<L: List>(payload: Value) {
        for good_calls in 0..4 {
            let (sandbox, from) = filled::<L>().await;
            let call = sandbox.on_any().after(good_calls).once();
            call.reply(Reply::payload(&payload));
            let rows = L::reader(&L::Shop::client(&sandbox)).between(from, later(from, HOUR));
            let read = drain::<L>(&mut rows.unwrap()).await;
            assert_eq!(read, L::rows(&sandbox).truth(), "{payload}");
        }
    }
    let trades = json!({"trade": [{"tid": 1}]});
    check::<OrderChanges<Top>>(json!({"total_results": 250, "trades": trades})).await;
    let orders = json!([{"order_id": "1"}]);
    check::<OrderChanges<Douyin>>(json!({"total": 250, "shop_order_list": orders})).await;
}

#[tokio::test]
async fn a_backward_list_does_not_step_over_a_page_that_lacks_its_rows() {
    async fn check<L: List, R: Paged<Platform = L::Shop>>(
        name: &str,
        request: fn(Timestamp, Timestamp) -> R,
    ) {
        let later_pages = [1, 2, 3].map(|good_calls| [(250, good_calls), (0, good_calls)]);
        for &(total, good_calls) in later_pages.as_flattened().iter().chain(&[(50, 0)]) {
            let (sandbox, from) = filled::<L>().await;
            let call = sandbox.on_any().after(good_calls).once();
            call.reply(Reply::payload(json!({name: total})));
            let rows = L::Shop::client(&sandbox).items(request(from, later(from, HOUR / 2)));
            let read = rows.map_ok(drop).try_collect::<Vec<()>>().await;
            let kind = read.map(|rows| rows.len()).map_err(|error| error.kind());
            assert_eq!(kind, Ok(250), "{name} {total} {good_calls}");
        }
    }
    use pinduoduo::order::OrderNumberListIncrementGet;
    use pinduoduo::refund::RefundListIncrementGet;

    check::<OrderChanges<Top>, _>("total_results", |from, to| {
        top::trade::TradesSoldIncrementGet::new(["tid"], from, to).page_size(100)
    })
    .await;
    check::<OrderChanges<Pinduoduo>, _>("total_count", OrderNumberListIncrementGet::all).await;
    check::<RefundChanges<Pinduoduo>, _>("total_count", RefundListIncrementGet::all).await;
}

#[tokio::test]
async fn a_total_that_never_comes_with_rows_is_given_up_after_a_few_calls() {
    let (sandbox, from) = filled::<OrderChanges<Top>>().await;
    let hollow = Reply::payload(json!({"total_results": 250}));
    sandbox.on_any().reply(hollow);
    let orders = Orders::of(&Top::client(&sandbox)).between(from, later(from, HOUR));
    let mut orders = orders.unwrap();
    let error = orders.next().await.unwrap().unwrap_err();
    assert!(error.message().contains("and sends 0"), "{error}");
    assert_eq!(orders.checkpoint().reached(), from);
    assert!(sandbox.received().len() <= 12);
}

#[tokio::test]
async fn a_range_that_is_really_empty_costs_one_call() {
    async fn check<P: Shop>() {
        let (sandbox, from) = (empty(P::GATEWAY).await, ago(DAY));
        let orders = Orders::of(&P::client(&sandbox)).between(from, later(from, 60 * SECOND));
        let mut orders = orders.unwrap();
        assert!(orders.next().await.is_none());
        assert!(orders.checkpoint().is_finished());
        assert_eq!(sandbox.received().len(), 1, "{:?}", P::GATEWAY);
    }
    on_each_platform!(check);
}

#[tokio::test]
async fn a_ready_made_list_asks_again_for_any_page_and_ends_at_once_when_empty() {
    async fn check<R: Paged<Platform: Shop> + Clone>(request: R) {
        let method = R::ENDPOINT.method().to_owned();
        let sandbox = Sandbox::start().await.unwrap();
        let client = R::Platform::client(&sandbox);
        let read = || {
            client
                .items(request.clone())
                .map_ok(drop)
                .try_collect::<Vec<()>>()
        };
        let rows = read().await.unwrap().len();
        let calls = sandbox.take_received().len();
        assert!(rows > 0 && calls > 1, "{method}");

        for good_calls in 0..calls {
            sandbox
                .on_any()
                .after(good_calls)
                .once()
                .fault(Fault::EmptySuccess);
            assert_eq!(read().await.unwrap().len(), rows, "{method}");
            sandbox
                .on_any()
                .after(good_calls)
                .fault(Fault::EmptySuccess);
            assert_eq!(read().await.unwrap_err().kind(), ErrorKind::Unavailable);
            sandbox.clear_script();
        }

        sandbox.orders(R::Platform::GATEWAY).clear();
        sandbox.take_received();
        assert_eq!(read().await.unwrap().len(), 0, "{method}");
        assert_eq!(sandbox.received().len(), 1, "{method}");
    }
    use kuaishou::order::{OrderCursorList, OrderViewStatus};
    use top::trade::{TradesSoldGet, TradesSoldIncrementGet};
    use ymatou::order::{DateType, OrderListGet, SortType};
    let (from, to) = (ago(DAY - SECOND), ago(SECOND));

    check(TradesSoldGet::new(["tid"]).page_size(2)).await;
    check(TradesSoldGet::new(["tid"]).page_size(2).use_has_next(true)).await;
    check(TradesSoldIncrementGet::new(["tid"], from, to).page_size(2)).await;
    check(OrderCursorList::new(OrderViewStatus::All, 2, from, to, "")).await;
    check(OrderListGet::new(
        DateType::Placed,
        SortType::Ascending,
        from,
        to,
        1,
        2,
    ))
    .await;
    check(zhangzhongyun::order::OrdersList::new().per_page(2)).await;
}

/// A user's own list, written with no thought of marks.
#[open_api(platform = "top", method = "taobao.trades.sold.get", response = Trades, idempotent)]
struct OwnList {
    fields: &'static str,
    page_no: u32,
    page_size: u32,
}

#[derive(serde::Deserialize)]
struct Trades {
    #[serde(default)]
    trades: Vec<top::trade::Trade>,
    total_results: Option<u64>,
}

impl Paged for OwnList {
    type Item = top::trade::Trade;

    fn turn(&mut self, reply: Trades) -> Page<Self::Item> {
        let page = Page::numbered(reply.trades, self.page_no, self.page_size);
        self.page_no += 1;
        page.with_total(reply.total_results)
    }

    fn id(trade: &Self::Item) -> Option<impl std::hash::Hash> {
        trade.tid
    }
}

#[tokio::test]
async fn a_list_without_marks_is_guarded_on_its_first_page_and_on_later_ones() {
    let (sandbox, _) = filled::<NewOrders<Top>>().await;
    for good_calls in 0..3 {
        sandbox
            .on_any()
            .after(good_calls)
            .once()
            .fault(Fault::EmptySuccess);
        let request = OwnList {
            fields: "tid",
            page_no: 1,
            page_size: 100,
        };
        let trades = Top::client(&sandbox).items(request);
        assert_eq!(trades.map(Result::unwrap).count().await, 250);
    }
}

#[tokio::test]
async fn a_page_that_was_promised_rows_may_not_be_a_bare_empty_list() {
    let (sandbox, _) = filled::<NewOrders<Zhangzhongyun>>().await;
    let second_call = sandbox.on_any().after(1).once();
    second_call.reply(Reply::payload(json!({"items": []})));
    let request = zhangzhongyun::order::OrdersList::new();
    let orders = Zhangzhongyun::client(&sandbox).items(request);
    assert_eq!(orders.map(Result::unwrap).count().await, 250);
}

#[tokio::test]
async fn a_total_that_falls_to_nothing_does_not_end_a_list() {
    let (sandbox, from) = filled::<NewOrders<Top>>().await;
    let fall = |times| {
        let later_calls = sandbox.on_any().after(1).times(times);
        later_calls.reply(Reply::payload(json!({"total_results": 0})));
    };
    let (shop, request) = (
        Top::client(&sandbox),
        top::trade::TradesSoldGet::new(["tid"]),
    );
    let items = || shop.items(request.clone()).try_collect::<Vec<_>>();
    fall(1);
    assert_eq!(items().await.unwrap().len(), 250);
    fall(100);
    assert!(
        items()
            .await
            .unwrap_err()
            .message()
            .contains("and then none")
    );

    sandbox.clear_script();
    fall(100);
    let mut orders = Orders::of(&shop).between(from, later(from, HOUR)).unwrap();
    let error = orders.next().await.unwrap().unwrap_err();
    assert!(error.message().contains("and then none"), "{error}");
    assert_eq!(orders.checkpoint().reached(), from);
}

#[tokio::test]
async fn one_item_in_place_of_a_page_is_a_list_of_one() {
    let sandbox = Sandbox::start().await.unwrap();
    let item = json!({"kwaiItemId": "7104300007405429233", "relItemId": 7, "title": "T恤",
        "price": 12500, "createTime": 0, "imageUrls": null, "skuList": [{"kwaiSkuId": 1}]});
    sandbox
        .on_gateway(Gateway::Kuaishou)
        .reply(Reply::payload(item));

    let request = kuaishou::item::ItemListGet::new().rel_item_id(7);
    let items: Vec<_> = sandbox
        .kuaishou()
        .items(request)
        .try_collect()
        .await
        .unwrap();
    let [item] = items.as_slice() else {
        panic!("{items:?}")
    };
    assert_eq!(item.kwai_item_id, Some(7_104_300_007_405_429_233));
    assert_eq!(
        (item.title.as_deref(), item.create_time),
        (Some("T恤"), None)
    );
    assert_eq!((item.sku_list.len(), sandbox.received().len()), (1, 1));
}
