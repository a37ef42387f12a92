//! Which orders a range holds, and which ranges are refused.

use std::time::Duration;

use kaifang::{ErrorKind, Kuaishou, Timestamp, Top, Ymatou, Zhangzhongyun};
use kaifang_apis::orders::Orders;
use kaifang_sandbox::{Gateway, Reply};
use serde_json::json;

use crate::shop::{DAY, HOUR, MINUTE, SECOND, Shop, ago, drain, empty, later, on_each_platform};

#[tokio::test]
async fn a_range_holds_its_start_and_not_its_end_with_each_edge_of_a_window_once() {
    async fn check<P: Shop>() {
        let sandbox = empty(P::GATEWAY).await;
        let (origin, client) = (ago(20 * DAY), P::client(&sandbox));
        for day in 0..=15 {
            for offset in [-SECOND, -P::TICK, 0, P::TICK, SECOND] {
                sandbox
                    .orders(P::GATEWAY)
                    .add(later(origin, day * DAY + offset));
            }
        }
        let ranges = [
            (0, 15 * DAY),
            (500, 7 * DAY + 500),
            (-1, 1),
            (0, SECOND),
            (1, 999),
            (DAY, DAY),
        ];
        for (from, to) in ranges.map(|(from, to)| (later(origin, from), later(origin, to))) {
            let mut orders = Orders::of(&client).between(from, to).unwrap();
            let mut read = drain::<P>(&mut orders).await;
            read.sort_unstable();

            let mut expected = P::truth(&sandbox);
            expected.retain(|(_, time)| (from..to).contains(time));
            assert_eq!(read, expected, "{:?} from {from} to {to}", P::GATEWAY);
            assert!(orders.checkpoint().is_finished());
        }
    }
    on_each_platform!(check);
}

#[tokio::test]
async fn the_last_minutes_are_left_for_a_later_run() {
    async fn check<P: Shop>() {
        let sandbox = empty(P::GATEWAY).await;
        let [old, recent] = [6, 4].map(|minutes| ago(minutes * MINUTE));
        let [old, recent] = [old, recent].map(|time| (sandbox.orders(P::GATEWAY).add(time), time));
        let client = P::client(&sandbox);

        let mut orders = Orders::of(&client)
            .between(ago(30 * MINUTE), ago(-DAY))
            .unwrap();
        assert_eq!(drain::<P>(&mut orders).await, [old]);
        assert!(!orders.checkpoint().is_finished());
        let list = sandbox.received()[0].method().to_owned();
        assert_eq!(kaifang_tests::clients::calls_of(&sandbox, &list), 1);

        let two_minutes_on = Orders::of(&client).hold_back(Duration::from_secs(180));
        let mut orders = two_minutes_on.resume(orders.checkpoint().clone()).unwrap();
        assert_eq!(drain::<P>(&mut orders).await, [recent]);
    }
    on_each_platform!(check);
}

#[tokio::test]
async fn the_hold_back_is_counted_from_the_gateways_clock() {
    for skew in [-HOUR, HOUR] {
        let sandbox = empty(Gateway::Top).await;
        sandbox.skew_clock(skew / SECOND);
        let mut orders = Orders::of(&sandbox.top())
            .since(ago(DAY + 3 * HOUR * skew.signum()))
            .unwrap();
        drain::<Top>(&mut orders).await;

        let reached = orders.checkpoint().reached();
        assert!(
            (ago(7 * MINUTE - skew)..ago(4 * MINUTE - skew)).contains(&reached),
            "{reached}"
        );
    }
}

#[tokio::test]
async fn a_host_that_is_fast_but_not_refused_misses_no_order() {
    async fn check<P: Shop>() {
        let sandbox = empty(P::GATEWAY).await;
        let shop = sandbox.orders(P::GATEWAY);
        sandbox.skew_clock(-8 * 60);
        shop.add(ago(20 * MINUTE));
        let mut orders = Orders::of(&P::client(&sandbox)).since(ago(HOUR)).unwrap();
        let mut read = drain::<P>(&mut orders).await;

        // By the gateway's clock, this order is placed a minute after that run.
        shop.add(ago(7 * MINUTE));
        sandbox.skew_clock(0);
        let next_run = Orders::of(&P::client(&sandbox)).resume(orders.checkpoint().clone());
        read.extend(drain::<P>(&mut next_run.unwrap()).await);
        assert_eq!(read, P::truth(&sandbox), "{:?}", P::GATEWAY);
    }
    on_each_platform!(check);
}

#[tokio::test]
async fn a_window_that_the_gateways_clock_contradicts_halfway_is_cut_again() {
    let sandbox = empty(Gateway::Ymatou).await;
    let shop = sandbox.orders(Gateway::Ymatou);
    for second in 0..550 {
        shop.add(ago(30 * MINUTE - second * SECOND));
    }
    let client = sandbox.ymatou();
    let mut orders = Orders::of(&client).since(ago(HOUR)).unwrap();
    let page = orders.next_page().await.unwrap().unwrap();
    let mut read: Vec<_> = page.iter().filter_map(Ymatou::version).collect();

    sandbox.skew_clock(-8 * 60);
    read.extend(drain::<Ymatou>(&mut orders).await);
    assert!(orders.checkpoint().reached() < ago(12 * MINUTE));

    shop.add(ago(7 * MINUTE));
    sandbox.skew_clock(0);
    let next_run = Orders::of(&sandbox.ymatou()).resume(orders.checkpoint().clone());
    read.extend(drain::<Ymatou>(&mut next_run.unwrap()).await);
    assert_eq!(read, Ymatou::truth(&sandbox));
}

#[tokio::test]
async fn a_range_that_the_platform_no_longer_keeps_is_refused_before_any_call() {
    async fn check<P: Shop>() {
        let sandbox = empty(P::GATEWAY).await;
        let client = P::client(&sandbox);
        let error = Orders::of(&client).since(ago(91 * DAY)).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::InvalidRequest);
        assert!(
            error.message().contains("too old") && error.message().contains("90 days"),
            "{error}"
        );
        assert!(sandbox.received().is_empty());

        let from = ago(90 * DAY - HOUR);
        drain::<P>(&mut Orders::of(&client).between(from, later(from, DAY)).unwrap()).await;
    }
    check::<Top>().await;
    check::<Kuaishou>().await;
}

#[tokio::test]
async fn ranges_at_the_ends_of_time_are_refused_or_empty() {
    let sandbox = empty(Gateway::Ymatou).await;
    let client = sandbox.ymatou();
    let error = Orders::of(&client)
        .between(ago(HOUR), ago(DAY))
        .unwrap_err();
    assert!(error.message().contains("before it starts"), "{error}");

    let last = Timestamp::from(jiff::Timestamp::MAX);
    let builders = [
        Orders::of(&client),
        Orders::of(&client).hold_back(Duration::MAX),
    ];
    for (builder, from) in builders.into_iter().zip([last, ago(DAY)]) {
        assert_eq!(
            drain::<Ymatou>(&mut builder.between(from, last).unwrap()).await,
            []
        );
    }
    assert!(sandbox.received().is_empty());
}

#[tokio::test]
async fn top_is_read_from_the_last_page_to_the_first_in_windows_that_meet() {
    let sandbox = empty(Gateway::Top).await;
    let from = ago(DAY);
    for second in 0..250 {
        sandbox
            .orders(Gateway::Top)
            .add(later(from, second * SECOND));
    }
    let (app, token) = Top::app();
    let app = kaifang::Client::builder(app)
        .base_url(sandbox.url())
        .read_ahead(1, 1);
    let builder = Orders::of(&app.build().unwrap().with_token(token))
        .fields(["payment"])
        .window(Duration::from_secs(1_800));
    let read = drain::<Top>(&mut builder.between(from, later(from, HOUR)).unwrap()).await;
    assert_eq!(read, Top::truth(&sandbox));

    let calls = sandbox.received();
    let param = |name: &str| {
        calls
            .iter()
            .map(|call| call.params()[name].clone())
            .collect::<Vec<_>>()
    };
    assert_eq!(param("page_no"), ["1", "3", "2", "1", "1"]);
    assert_eq!(param("end_modified")[3], param("start_modified")[4]);
    assert_eq!(param("fields")[0], "payment,tid,modified");
}

#[tokio::test]
async fn zhangzhongyun_is_never_asked_for_a_page_known_to_be_empty() {
    for (count, calls) in [(0, 1), (99, 1), (100, 1), (101, 2), (300, 3)] {
        let sandbox = empty(Gateway::Zhangzhongyun).await;
        let from = ago(2 * DAY);
        for second in 0..count {
            sandbox
                .orders(Gateway::Zhangzhongyun)
                .add(later(from, second / 7 * SECOND));
        }
        let orders = Orders::of(&sandbox.zhangzhongyun()).between(from, later(from, DAY));
        let read = drain::<Zhangzhongyun>(&mut orders.unwrap()).await;
        assert_eq!(read, Zhangzhongyun::truth(&sandbox));
        assert_eq!(sandbox.received().len(), calls, "{count} orders");
    }
}

#[tokio::test]
async fn raw_orders_keep_every_digit_and_unknown_field() {
    let sandbox = empty(Gateway::Ymatou).await;
    let order = r#"{"order_id":7104300007405429233,"payment":601.00,"新":[1e999]}"#;
    let twin = order.replace("233", "234");
    let payload = format!(r#"{{"orders_info":[{order},{twin},{order}]}}"#);
    sandbox
        .on("ymatou.order.list.get")
        .reply(Reply::payload(payload));

    let mut orders = Orders::of(&sandbox.ymatou())
        .raw()
        .between(ago(DAY), ago(HOUR))
        .unwrap();
    let page = orders.next_page().await.unwrap().unwrap();
    assert_eq!(
        page.iter().map(ToString::to_string).collect::<Vec<_>>(),
        [order, &twin]
    );
}

#[tokio::test]
async fn replies_that_do_not_add_up_to_a_list_are_errors_and_never_its_end() {
    async fn check<P: Shop>(payload: serde_json::Value, fault: &str) {
        let sandbox = empty(P::GATEWAY).await;
        sandbox
            .on_gateway(P::GATEWAY)
            .reply(Reply::payload(payload));
        let mut orders = Orders::of(&P::client(&sandbox))
            .between(ago(DAY), ago(HOUR))
            .unwrap();
        let error = loop {
            if let Err(error) = orders.next_page().await.expect(fault) {
                break error;
            }
        };
        assert!(error.message().contains(fault), "{error}");
        assert!(!orders.checkpoint().is_finished());
    }
    let rows = |count: u64, key: &str| (1..=count).map(|id| json!({ key: id })).collect::<Vec<_>>();
    check::<Top>(json!({"trades": rows(100, "tid")}), "how many pages").await;
    check::<Top>(
        json!({"trades": rows(100, "tid"), "total_results": 900}),
        "sent before",
    )
    .await;
    let uncounted = json!({"trades": rows(100, "tid"), "total_results": 0});
    check::<Top>(uncounted, "how many pages").await;
    check::<Top>(json!({"total_results": 7}), "and sends 0").await;
    check::<Ymatou>(json!({"orders_info": rows(100, "order_id")}), "sent before").await;
    check::<Zhangzhongyun>(json!({"items": rows(20, "id"), "count": 50}), "sent before").await;
    check::<Kuaishou>(json!({"orderList": rows(50, "x")}), "reach the next page").await;
    check::<Kuaishou>(json!({"cursor": "again"}), "cursor that it had given").await;
}
