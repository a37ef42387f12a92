//! Each platform's rules for listing orders.

use kaifang_sandbox::{Gateway, OrderStatus};
use reqwest::Method;
use serde_json::{Value, json};

use crate::caller::{Caller, DAY, HOUR, Pairs, ids, reply};

/// Leaves four orders on a gateway, placed 4, 3, 2 and 1 hours ago.
fn four_orders(caller: &Caller, gateway: Gateway) -> [u64; 4] {
    let orders = caller.sandbox.orders(gateway);
    orders.clear();
    [4, 3, 2, 1].map(|hours| orders.add(caller.ago(hours * HOUR)))
}

async fn top_changes(caller: &Caller, from: i64, to: i64, more: Pairs<'_>) -> Value {
    let (start, end) = (caller.civil_ago(from), caller.civil_ago(to));
    let window = [
        ("fields", "tid"),
        ("start_modified", &start),
        ("end_modified", &end),
    ];
    reply(caller.top(
        "taobao.trades.sold.increment.get",
        &[&window, more].concat(),
    ))
    .await
}

async fn kuaishou_page(caller: &Caller, from: i64, to: i64, more: Value) -> Value {
    let mut param = json!({
        "orderViewStatus": 1, "pageSize": 2, "cursor": "",
        "beginTime": caller.ago(from).unix_millis(), "endTime": caller.ago(to).unix_millis(),
    });
    param
        .as_object_mut()
        .unwrap()
        .extend(more.as_object().unwrap().clone());
    reply(caller.kuaishou(Method::GET, "open.order.cursor.list", &param, &[])).await
}

#[tokio::test]
async fn top_skips_a_trade_when_another_changes_between_forward_pages() {
    let caller = Caller::start().await;
    let [first, _skipped, third, fourth] = four_orders(&caller, Gateway::Top);
    let (orders, now) = (caller.sandbox.orders(Gateway::Top), caller.ago(0));
    caller
        .sandbox
        .on_any()
        .after(1)
        .once()
        .before(move || assert!(orders.touch(fourth, now)));

    for (page, expected, total) in [("1", vec![fourth, third], 4), ("2", vec![first], 3)] {
        let reply = top_changes(
            &caller,
            4 * HOUR,
            HOUR,
            &[("page_size", "2"), ("page_no", page)],
        )
        .await;
        assert_eq!(
            (ids(&reply["trades"], "/tid"), &reply["total_results"]),
            (expected, &json!(total))
        );
    }
}

#[tokio::test]
async fn top_gives_has_next_in_place_of_the_total() {
    let caller = Caller::start().await;
    four_orders(&caller, Gateway::Top);
    for (page, has_next) in [("1", true), ("2", false)] {
        let paging = [
            ("page_size", "2"),
            ("page_no", page),
            ("use_has_next", "true"),
        ];
        let reply = top_changes(&caller, DAY, 0, &paging).await;
        assert_eq!(
            (&reply["has_next"], reply.get("total_results")),
            (&json!(has_next), None)
        );
    }
}

#[tokio::test]
async fn top_lists_unusual_trades_only_when_their_type_is_named() {
    let caller = Caller::start().await;
    let orders = caller.sandbox.orders(Gateway::Top);
    orders.clear();
    let (usual, ticket) = (
        orders.add(caller.ago(20)),
        orders.add_of_type(caller.ago(10), "eticket"),
    );
    for (types, expected) in [
        ("", vec![usual]),
        ("eticket", vec![ticket]),
        ("guarantee_trade,eticket", vec![ticket, usual]),
    ] {
        let reply = top_changes(&caller, HOUR, 0, &[("type", types)]).await;
        assert_eq!(ids(&reply["trades"], "/tid"), expected, "{types}");
    }
}

#[tokio::test]
async fn top_refuses_windows_and_pages_past_its_limits() {
    let caller = Caller::start().await;
    for (from, to, size, refused) in [
        (DAY, 0, "100", None),
        (DAY + 1, 0, "100", Some("end_modified")),
        (HOUR, HOUR, "100", Some("end_modified")),
        (93 * DAY, 92 * DAY, "100", Some("start_modified")),
        (DAY, 0, "101", Some("page_size")),
    ] {
        let reply = top_changes(&caller, from, to, &[("page_size", size)]).await;
        let expected = refused.map(|name| format!("isv.invalid-parameter:{name}"));
        assert_eq!(reply["error_response"]["sub_code"], json!(expected));
    }
}

#[tokio::test]
async fn kuaishou_pages_by_cursor_in_either_direction_until_nomore() {
    let caller = Caller::start().await;
    let [a, b, c, d] = four_orders(&caller, Gateway::Kuaishou);
    caller
        .sandbox
        .orders(Gateway::Kuaishou)
        .touch(a, caller.ago(60));
    for (sort, query_type, pages) in [
        (1, 1, [[d, c], [b, a]]),
        (2, 1, [[a, b], [c, d]]),
        (2, 2, [[b, c], [d, a]]),
    ] {
        let mut cursor = json!("");
        for expected in pages {
            let more = json!({ "sort": sort, "queryType": query_type, "cursor": cursor });
            let page = kuaishou_page(&caller, DAY, 0, more).await;
            assert_eq!(
                ids(&page["data"]["orderList"], "/orderBaseInfo/oid"),
                expected
            );
            cursor = page["data"]["cursor"].clone();
        }
        assert_eq!(cursor, "nomore");
    }
}

#[tokio::test]
async fn kuaishou_refuses_windows_and_pages_past_its_limits() {
    let caller = Caller::start().await;
    for (from, to, more, message) in [
        (7 * DAY, 0, json!({ "pageSize": 50 }), "SUCCESS"),
        (7 * DAY + 1, 0, json!({}), "endTime"),
        (90 * DAY + 1, 89 * DAY, json!({}), "beginTime"),
        (DAY, 0, json!({ "pageSize": 51 }), "pageSize"),
        (DAY, 0, json!({ "cursor": "nomore" }), "cursor"),
        (DAY, 0, json!({ "cursor": null }), "cursor"),
    ] {
        let reply = kuaishou_page(&caller, from, to, more).await;
        assert!(
            reply["error_msg"].as_str().unwrap().contains(message),
            "{reply}"
        );
    }
}

#[tokio::test]
async fn zhangzhongyun_filters_by_each_operator_and_by_status() {
    let caller = Caller::start().await;
    let [a, b, c, d] = four_orders(&caller, Gateway::Zhangzhongyun);
    caller
        .sandbox
        .orders(Gateway::Zhangzhongyun)
        .set_status(c, OrderStatus::Closed, caller.ago(0));
    let at_b = format!("{}+08:00", caller.civil_ago(3 * HOUR).replace(' ', "T"));
    for (filter, expected) in [
        (("created_at[lt]", at_b.as_str()), vec![a]),
        (("created_at[lte]", &at_b), vec![b, a]),
        (("created_at[eq]", &at_b), vec![b]),
        (("created_at[gte]", &at_b), vec![d, c, b]),
        (("created_at[gt]", &at_b), vec![d, c]),
        (("status", "0,3"), vec![c]),
        (("order_by", "created_at asc"), vec![a, b, c, d]),
    ] {
        let reply = reply(caller.zhangzhongyun("/partners/channel/orders/list", &[filter])).await;
        assert_eq!(reply["data"]["count"], expected.len(), "{filter:?}");
        assert_eq!(ids(&reply["data"]["items"], "/id"), expected, "{filter:?}");
    }
}

#[tokio::test]
async fn ymatou_pages_by_the_date_asked_for_and_gives_no_total() {
    let caller = Caller::start().await;
    let [a, b, c, d] = four_orders(&caller, Gateway::Ymatou);
    caller
        .sandbox
        .orders(Gateway::Ymatou)
        .set_status(b, OrderStatus::Shipped, caller.ago(HOUR));
    for (date_type, sort_type, page_no, expected) in [
        (1, 1, 1, vec![a, b, c]),
        (1, 1, 2, vec![d]),
        (2, 0, 1, vec![d, c, b]),
        (3, 0, 1, vec![b]),
        (4, 0, 1, vec![]),
    ] {
        let content = json!({
            "date_type": date_type, "sort_type": sort_type, "page_no": page_no, "page_rows": 3,
            "start_date": caller.civil_ago(4 * HOUR), "end_date": caller.civil_ago(HOUR),
        });
        let reply = reply(caller.ymatou("ymatou.order.list.get", &content, &[])).await;
        assert_eq!(reply["content"].as_object().unwrap().len(), 1);
        assert_eq!(ids(&reply["content"]["orders_info"], "/order_id"), expected);
    }
}

#[tokio::test]
async fn thirty_thousand_orders_added_in_any_order_page_without_gap_or_repeat() {
    let caller = Caller::start().await;
    let (orders, mut random) = (
        caller.sandbox.orders(Gateway::Top),
        fastrand::Rng::with_seed(4),
    );
    orders.clear();
    let mut expected = Vec::new();
    for _ in 0..30_000 {
        let age = random.i64(0..30 * DAY);
        let id = orders.add(caller.ago(age));
        expected.extend((age <= DAY).then_some((-age, id)));
    }
    expected.sort_unstable();

    let mut found = Vec::new();
    for page in 1..=expected.len().div_ceil(100) {
        let reply = top_changes(
            &caller,
            DAY,
            0,
            &[("page_size", "100"), ("page_no", &page.to_string())],
        )
        .await;
        found.extend(ids(&reply["trades"], "/tid"));
    }
    assert!(
        found
            .into_iter()
            .eq(expected.into_iter().rev().map(|(_, id)| id))
    );
}
