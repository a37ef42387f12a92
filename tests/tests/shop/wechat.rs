//! WeChat's statuses and lines, as its pages give them.

use futures_util::TryStreamExt;
use kaifang_apis::shop::{Carrier, Order, Refund, Shipment};
use kaifang_sandbox::{Gateway, Reply};
use serde_json::{Value, json};

use crate::platforms::{Scene, minutes_ago, on};

async fn read(scene: &Scene, order: Value) -> Order {
    let reply = Reply::payload(json!({ "order": order }));
    scene.sandbox.on(scene.platform.read).reply(reply);
    scene.shop.order("1").await.unwrap()
}

#[tokio::test]
async fn an_orders_status_and_refund() {
    let scene = on(Gateway::Wechat);
    // The status, then how many of two units are in an open case and in a finished one.
    for ([status, open, finished], expected) in [
        ([10, 0, 0], "unpaid none"),
        ([12, 0, 0], "on_hold none"),
        ([13, 0, 0], "on_hold none"),
        ([20, 0, 0], "to_ship none"),
        ([20, 1, 1], "to_ship open"),
        ([20, 0, 1], "to_ship partly_refunded"),
        ([21, 0, 0], "partly_shipped none"),
        ([30, 0, 2], "shipped refunded"),
        ([100, 0, 0], "finished none"),
        ([200, 0, 0], "closed refunded"),
        ([250, 0, 0], "closed none"),
        ([22, 0, 0], "unknown none"),
    ] {
        let line = json!({"sku_id": "2", "sku_cnt": 2, "on_aftersale_sku_cnt": open, "finish_aftersale_sku_cnt": finished});
        let order =
            json!({"order_id": "1", "status": status, "order_detail": {"product_infos": [line]}});
        let order = read(&scene, order).await;
        assert_eq!(format!("{} {}", order.status, order.refund), expected);
    }
}

#[tokio::test]
async fn lines_of_one_sku_are_one_and_paying_later_has_no_time() {
    let scene = on(Gateway::Wechat);
    let line = |units, fen, gift| json!({"sku_id": "2", "sku_code": "", "out_sku_id": "TEA", "sku_cnt": units, "real_price": fen, "is_free_gift": gift});
    let detail = json!({
        "product_infos": [line(2, 3980, 0), line(1, 0, 1)],
        "pay_info": {"pay_time": 1_795_137_600, "payment_method": 2},
    });
    let order = read(
        &scene,
        json!({"order_id": "1", "status": 20, "order_detail": detail}),
    )
    .await;
    let [line] = &order.lines[..] else {
        panic!("{order:?}")
    };
    assert_eq!(
        (line.sku_code.as_deref(), line.quantity, line.gift),
        (Some("TEA"), Some(3), false)
    );
    assert_eq!(
        (line.paid.unwrap().to_string(), order.paid_at),
        ("39.80".to_owned(), None)
    );
}

#[tokio::test]
async fn a_cases_status() {
    let scene = on(Gateway::Wechat);
    scene.held.refunds().add(scene.place().0, minutes_ago(20));
    for (statuses, expected) in [
        (
            "MERCHANT_PROCESSING MERCHANT_WAIT_RECEIPT USER_WAIT_RETURN PLATFORM_REFUNDING",
            "open",
        ),
        (
            "MERCHANT_REFUND_SUCCESS MERCHANT_RETURN_SUCCESS",
            "refunded",
        ),
        ("MERCHANT_EXCHANGE_SUCCESS", "finished"),
        ("MERCHANT_REJECT_REFUND MERCHANT_REJECT_RETURN", "refused"),
        ("USER_CANCELD RETURN_CLOSED MERCHANT_FAIL", "closed"),
        ("NEW", "unknown"),
    ] {
        for status in statuses.split(' ') {
            let case = Reply::payload(
                json!({"after_sale_order": {"after_sale_order_id": "1", "status": status}}),
            );
            scene
                .sandbox
                .on("/channels/ec/aftersale/getaftersaleorder")
                .reply(case);
            let refunds = scene.shop.refunds().since(minutes_ago(60)).unwrap();
            let refunds: Vec<Refund> = refunds.try_collect().await.unwrap();
            assert_eq!(
                (
                    refunds[0].status.as_str(),
                    refunds[0].platform_status.as_deref()
                ),
                (expected, Some(status))
            );
        }
    }
}

#[tokio::test]
async fn a_carriers_code_comes_from_wechats_list() {
    let scene = on(Gateway::Wechat);
    for (carrier, code) in [
        (Carrier::Yunda, "YD"),
        (Carrier::Jt, "JTSD"),
        (Carrier::code("OTHER"), "OTHER"),
    ] {
        let (id, text) = scene.place();
        scene
            .shop
            .ship(Shipment::new(text, carrier, "4300123"))
            .await
            .unwrap();
        assert_eq!(
            scene.held.orders().get(id).unwrap().parcels()[0].carrier(),
            code
        );
    }
}

#[tokio::test]
async fn a_product_that_cannot_be_read_is_not_taken_for_deleted() {
    let scene = on(Gateway::Wechat);
    scene.held.add_product("龙井", [("TEA", 40)]);
    scene
        .sandbox
        .on("/channels/ec/product/get")
        .once()
        .reply(Reply::error(7777, "a code that is not known"));
    let error = kaifang::Error::from(scene.shop.set_stock("TEA", 7).await.unwrap_err());
    assert_eq!(error.code(), Some("7777"));
}
