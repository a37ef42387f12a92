//! Any list as a stream of its items.

use std::hash::Hash;

use futures_util::{StreamExt, TryStreamExt};
use kaifang::paging::{Page, Paged};
use kaifang::{Client, ErrorKind, Timestamp, blocking, open_api};
use kaifang_apis::{kuaishou, top, ymatou, zhangzhongyun};
use kaifang_sandbox::{Gateway, Reply, Sandbox};
use serde_json::{Value, json};

use crate::shop::{DAY, HOUR, SECOND, ago, empty};

const METHOD: &str = "taobao.rows.get";

/// A user's own list, which pages in whichever way its reply suggests.
#[open_api(platform = "top", method = "taobao.rows.get", response = Rows, idempotent)]
struct RowsGet {
    page_no: u32,
    cursor: Option<String>,
}

#[derive(serde::Deserialize)]
struct Rows {
    #[serde(default)]
    ids: Vec<u64>,
    total: Option<u64>,
    has_next: Option<bool>,
    cursor: Option<String>,
}

impl Paged for RowsGet {
    type Item = u64;

    fn turn(&mut self, reply: Rows) -> Page<u64> {
        let page = match (reply.has_next, reply.cursor.as_deref()) {
            (Some(has_next), _) => Page::flagged(reply.ids, has_next),
            (_, Some(cursor)) => Page::with_cursor(reply.ids, Some(cursor).filter(|&c| c != "end")),
            _ => Page::numbered(reply.ids, self.page_no, 2),
        };
        (self.page_no, self.cursor) = (self.page_no + 1, reply.cursor);
        page.with_total(reply.total)
    }

    fn id(id: &u64) -> Option<impl Hash> {
        Some(id)
    }
}

fn script(method: &str, pages: &Value) -> Sandbox {
    let sandbox = Sandbox::start_blocking().unwrap();
    for page in pages.as_array().unwrap() {
        sandbox.on(method).once().reply(Reply::payload(page));
    }
    sandbox
}

#[tokio::test]
async fn a_list_is_read_to_its_end_and_no_further() {
    let cases = [
        (
            "a total",
            json!([{"ids": [1, 2], "total": 4}, {"ids": [3, 4], "total": 4}]),
        ),
        (
            "a short page",
            json!([{"ids": [1, 2]}, {"ids": [3, 4]}, {}]),
        ),
        (
            "a capped size",
            json!([1, 2, 3, 4].map(|id| json!({"ids": [id], "total": 4}))),
        ),
        (
            "a total too low",
            json!([{"ids": [1, 2], "total": 0}, {"ids": [3, 4], "total": 0}, {"total": 0}]),
        ),
        (
            "a shifting page",
            json!([{"ids": [1, 2]}, {"ids": [2, 3]}, {"ids": [4]}]),
        ),
        (
            "a flag",
            json!([{"ids": [1], "has_next": true}, {"has_next": true}, {"ids": [2, 3, 4], "has_next": false}]),
        ),
        (
            "a cursor",
            json!([{"ids": [1, 2], "cursor": "a"}, {"cursor": "b"}, {"ids": [3, 4], "cursor": "end"}]),
        ),
    ];
    for (case, pages) in cases {
        let sandbox = script(METHOD, &pages);
        let ids: Vec<u64> = sandbox
            .top()
            .items(RowsGet::new(1))
            .try_collect()
            .await
            .expect(case);
        assert_eq!(ids, [1, 2, 3, 4], "{case}");
        assert_eq!(
            sandbox.received().len(),
            pages.as_array().unwrap().len(),
            "{case}"
        );
    }
}

#[tokio::test]
async fn a_page_is_asked_for_only_when_the_one_before_is_used_up() {
    let sandbox = script(
        METHOD,
        &json!([{"ids": [5, 6], "total": 7}, {"ids": [7], "total": 7}]),
    );
    let mut items = sandbox.top().items(RowsGet::new(3));
    assert_eq!((items.total(), sandbox.received().len()), (None, 0));

    for (id, calls) in [(5, 1), (6, 1), (7, 2)] {
        assert_eq!(items.next().await.unwrap().unwrap(), id);
        assert_eq!((items.total(), sandbox.received().len()), (Some(7), calls));
    }
    assert!(
        tokio::spawn(async move { items.next().await })
            .await
            .unwrap()
            .is_none()
    );
}

#[tokio::test]
async fn a_list_that_would_never_end_ends_with_one_error() {
    type Nth = fn(u64) -> Value;
    let cases: [(Nth, usize, &str); 6] = [
        (|_| json!({"ids": [1, 2]}), 2, "page that it had sent"),
        (
            |n| json!({"ids": [n % 3], "has_next": true}),
            3,
            "page that it had sent",
        ),
        (
            |n| json!({"ids": [n], "cursor": "same"}),
            2,
            "cursor that it had given",
        ),
        (
            |n| json!({"ids": [n], "cursor": (n % 5).to_string()}),
            6,
            "cursor that it had given",
        ),
        (|_| json!({"has_next": true}), 0, "empty pages"),
        (|n| json!({"cursor": n.to_string()}), 0, "empty pages"),
    ];
    for (nth, good, fault) in cases {
        let sandbox = script(METHOD, &(0..200).map(nth).collect());
        let mut items: Vec<_> = sandbox.top().items(RowsGet::new(1)).collect().await;
        let error = items.pop().unwrap().unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Decode);
        assert!(
            error.to_string().contains(fault) && error.to_string().contains(METHOD),
            "{error}"
        );
        assert_eq!(
            items.into_iter().map(Result::unwrap).count(),
            good,
            "{fault}"
        );
    }
}

#[tokio::test]
async fn a_full_page_that_leads_nowhere_is_not_taken_for_the_last() {
    use kuaishou::order::{OrderCursorList, OrderViewStatus};

    async fn check<R: Paged>(client: fn(&Sandbox) -> Client<R::Platform>, request: R, page: Value) {
        let sandbox = script(R::ENDPOINT.method(), &json!([page]));
        let mut items = client(&sandbox).items(request);
        let error = loop {
            if let Err(error) = items.next().await.unwrap() {
                break error;
            }
        };
        assert!(error.message().contains("did not say how"), "{error}");
    }
    let (from, to) = (ago(DAY), ago(HOUR));

    let request = top::trade::TradesSoldIncrementGet::new(["tid"], from, to).page_size(1);
    check(Sandbox::top, request, json!({"trades": [{"tid": 1}]})).await;
    let request = OrderCursorList::new(OrderViewStatus::All, 1, from, to, "");
    let page = json!({"orderList": [{"orderBaseInfo": {"oid": 1}}]});
    check(Sandbox::kuaishou, request, page).await;
}

#[test]
fn the_blocking_client_iterates_and_stops_after_a_failure() {
    let sandbox = script(METHOD, &json!([{"ids": [1, 2], "total": 9}]));
    sandbox
        .on(METHOD)
        .reply(Reply::error(11, "Insufficient isv permissions"));
    let mut items = blocking::Client::new(sandbox.top())
        .unwrap()
        .items(RowsGet::new(1));

    let read: Vec<_> = items
        .by_ref()
        .map(|item| item.map_err(|error| error.kind()))
        .collect();
    assert_eq!(read, [Ok(1), Ok(2), Err(ErrorKind::Permission)]);
    assert_eq!(items.total(), Some(9));
}

async fn count<R: Paged>(client: &Client<R::Platform>, request: R) -> usize {
    client.items(request).map(Result::unwrap).count().await
}

#[tokio::test]
async fn the_ready_made_lists_that_the_sandbox_serves_give_every_row() {
    use kuaishou::order::{OrderCursorList, OrderViewStatus};
    use top::trade::{TradeType, TradesSoldGet};
    use ymatou::order::{DateType, OrderListGet, SortType};

    let sandbox = Sandbox::start().await.unwrap();
    let (from, to) = (ago(6 * DAY), ago(0));
    let sold = TradesSoldGet::new(["tid"])
        .r#type(TradeType::all())
        .page_size(4);
    let placed = OrderListGet::new(DateType::Placed, SortType::Ascending, from, to, 1, 4);
    let orders = [
        count(&sandbox.top(), sold.clone()).await,
        count(&sandbox.top(), sold.use_has_next(true)).await,
        count(
            &sandbox.kuaishou(),
            OrderCursorList::new(OrderViewStatus::All, 4, from, to, ""),
        )
        .await,
        count(&sandbox.ymatou(), placed).await,
        count(
            &sandbox.zhangzhongyun(),
            zhangzhongyun::order::OrdersList::new().per_page(4),
        )
        .await,
    ];
    assert_eq!(orders, [6; 5]);

    let items = [
        // Without `num_iid` the rows have no ids, and none is taken for a repeat.
        count(
            &sandbox.top(),
            top::item::ItemsOnsaleGet::new(["price"]).page_size(1),
        )
        .await,
        count(
            &sandbox.ymatou(),
            ymatou::product::ProductsListGet::new(1, 2),
        )
        .await,
    ];
    assert_eq!(items, [3; 2]);
}

#[tokio::test]
async fn the_other_ready_made_lists_ask_for_their_second_page() {
    use kuaishou::refund::{RefundView, SellerOrderRefundPcursorList};
    use kuaishou::service_market::{ServiceMarketOrderList, ServiceOrderTime};

    async fn check<R: Paged>(
        client: fn(&Sandbox) -> Client<R::Platform>,
        request: R,
        page: fn(u64) -> Value,
        (name, second): (&str, Value),
    ) {
        let sandbox = script(R::ENDPOINT.method(), &json!([page(1), page(2)]));
        assert_eq!(
            count(&client(&sandbox), request).await,
            2,
            "{}",
            R::ENDPOINT.method()
        );
        assert_eq!(
            sandbox.received()[1].params()[name],
            second,
            "{}",
            R::ENDPOINT.method()
        );
    }
    let (from, to) = (ago(HOUR), ago(0));

    let request = top::item::ItemsInventoryGet::new(["num_iid"]);
    let page = |id| json!({"items": {"item": [{"num_iid": id}]}, "total_results": 2});
    check(Sandbox::top, request, page, ("page_no", json!("2"))).await;

    let request = top::refund::RefundsReceiveGet::new(["refund_id"]).use_has_next(true);
    let page = |id| json!({"refunds": {"refund": [{"refund_id": id}]}, "has_next": id == 1});
    check(Sandbox::top, request, page, ("page_no", json!("2"))).await;

    let request = SellerOrderRefundPcursorList::new(from, to, RefundView::All, 1, 1, "");
    let page = |id| {
        let cursor = if id == 1 { "next" } else { "nomore" };
        json!({"refundOrderInfoList": [{"refundId": id}], "pcursor": cursor})
    };
    check(Sandbox::kuaishou, request, page, ("pcursor", json!("next"))).await;

    let page = |id| json!({"items": [{"kwaiItemId": id}], "totalItemCount": 2});
    check(
        Sandbox::kuaishou,
        kuaishou::item::ItemListGet::new(),
        page,
        ("pageNumber", json!(2)),
    )
    .await;

    let request = ServiceMarketOrderList::new(from, to, ServiceOrderTime::Paid, 1, 1);
    let page = |id| json!({"orderList": [{"oid": id}], "totalCount": 2});
    check(Sandbox::kuaishou, request, page, ("pageNum", json!(2))).await;

    let request = kuaishou::comment::CommentListGet::new(0, 1);
    let page = |id| json!({"rootComment": [{"commentId": id}], "total": 2});
    check(Sandbox::kuaishou, request, page, ("offset", json!(1))).await;

    let request = kuaishou::logistics::LogisticsExpressTemplateList::new(0, 1, false);
    let page = |id| json!({"expressTemplateDetailVOS": [{"id": id}], "total": 2});
    check(Sandbox::kuaishou, request, page, ("offset", json!(1))).await;

    let request = zhangzhongyun::channel::ChannelsList::new();
    let page = |id| json!({"items": [{"id": id}], "count": 2});
    check(Sandbox::zhangzhongyun, request, page, ("page", json!("2"))).await;
}

#[tokio::test]
async fn tops_incremental_list_is_read_backward_so_a_change_hides_no_other_trade() {
    let sandbox = empty(Gateway::Top).await;
    let orders = sandbox.orders(Gateway::Top);
    let mut ids: Vec<u64> = (0..25)
        .map(|n| orders.add(ago(2 * HOUR - n * SECOND)))
        .collect();
    let changed = ids.remove(22);
    sandbox
        .on_gateway(Gateway::Top)
        .after(2)
        .once()
        .before(move || {
            orders.touch(changed, Timestamp::now());
        });

    let request = top::trade::TradesSoldIncrementGet::new(["tid"], ago(3 * HOUR), ago(HOUR));
    let trades = sandbox
        .top()
        .items(request.page_size(10).page_no(1).use_has_next(true));
    assert_eq!(
        trades
            .map(|trade| trade.unwrap().tid.unwrap())
            .collect::<Vec<_>>()
            .await,
        ids
    );
}
