//! Each platform's rules for listing refunds.

use kaifang_sandbox::{Gateway, RefundStatus, seed};
use reqwest::Method;
use serde_json::json;

use crate::caller::{Caller, DAY, HOUR, ids, reply};

#[tokio::test]
async fn top_lists_the_refunds_of_other_types_of_trade_only_when_asked() {
    let caller = Caller::start().await;
    let (sandbox, at) = (&caller.sandbox, caller.ago(HOUR));
    let ticket = sandbox.orders(Gateway::Top).add_of_type(at, "eticket");
    sandbox.refunds(Gateway::Top).add(ticket, at);

    let cases = [
        ("guarantee_trade,auto_delivery", vec![seed::REFUNDED_ORDER]),
        ("fixed,eticket", vec![ticket, seed::REFUNDED_ORDER]),
    ];
    let list = "taobao.refunds.receive.get";
    let by_default = reply(caller.top(list, &[("fields", "tid")])).await;
    assert_eq!(ids(&by_default["refunds"], "/tid"), cases[0].1);
    for (types, orders) in cases {
        let page = reply(caller.top(list, &[("fields", "tid"), ("type", types)])).await;
        assert_eq!(ids(&page["refunds"], "/tid"), orders);
    }
}

#[tokio::test]
async fn kuaishou_lists_a_day_of_refunds_at_most_and_filters_them_by_state() {
    let caller = Caller::start().await;
    let refunds = caller.sandbox.refunds(Gateway::Kuaishou);
    let [waiting, paid] = [3, 2].map(|hours| refunds.add(seed::ORDER, caller.ago(hours * HOUR)));
    refunds.set_status(paid, RefundStatus::Refunded, caller.ago(HOUR));

    let list = |view: u8, seconds: i64| {
        let end = caller.ago(0).unix_millis();
        let param = json!({
            "type": view, "pageSize": 100, "currentPage": 1, "pcursor": "",
            "beginTime": end - seconds * 1_000, "endTime": end,
        });
        let method = "open.seller.order.refund.pcursor.list";
        reply(caller.kuaishou(Method::GET, method, &param, &[]))
    };
    for (view, expected) in [(9, vec![paid, waiting]), (8, vec![waiting])] {
        let page = &list(view, DAY).await["data"];
        assert_eq!(ids(&page["refundOrderInfoList"], "/refundId"), expected);
        assert_eq!(page["pcursor"], "nomore");
    }
    assert_ne!(list(9, DAY + 1).await["result"], 1);
}
