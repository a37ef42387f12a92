//! Replies whose fields disagree, repeat or are missing, which the sandbox never sends by itself.

use kaifang_apis::shop::{Carrier, Shipment, WaybillRequest};
use kaifang_sandbox::{Gateway, Reply};
use serde_json::{Value, json};

use super::{read, state, with};
use crate::platforms::{on, sender};
use crate::shipping::outcome;

fn by_sf(number: &str) -> Shipment {
    Shipment::new("1", Carrier::Sf, number)
}

/// What comes of shipping an order that reads so, if nothing is sent.
async fn unsent(gateway: Gateway, order: Value, shipment: Shipment) -> String {
    let scene = on(gateway);
    read(&scene, order).await;
    let outcome = outcome(scene.shop.ship(shipment).await);
    assert_eq!(scene.calls(scene.platform.ship), 0, "{outcome}");
    outcome
}

fn douyin(more: &Value) -> Value {
    json!({"shop_order_detail": with(json!({"order_id": "1", "order_status": 101}), more)})
}

fn pinduoduo(more: &Value) -> Value {
    let ready = json!({
        "order_sn": "1", "order_status": 1, "refund_status": 1, "confirm_status": 1, "group_status": 1,
        "item_list": [{"sku_id": 2, "goods_count": 1}],
    });
    json!({"order_info": with(ready, more)})
}

#[tokio::test]
async fn the_gift_of_an_order_that_was_paid_back_is_held() {
    let lines = json!([
        {"oid": 2, "num": 1, "status": "TRADE_CLOSED", "refund_status": "SUCCESS", "invoice_no": "SF1"},
        {"oid": 3, "num": 1, "status": "WAIT_SELLER_SEND_GOODS", "is_free_gift": true},
    ]);
    let trade = json!({"trade": {"tid": 1, "status": "SELLER_CONSIGNED_PART", "orders": lines}});
    assert_eq!(
        unsent(Gateway::Top, trade, by_sf("SF2")).await,
        "Held(Refund)"
    );
}

#[tokio::test]
async fn money_that_went_back_on_douyin_holds_the_line_whatever_its_case_says() {
    for status in [json!(null), json!(0), json!(14), json!(28)] {
        let case = json!({"after_sale_status": status, "after_sale_type": 2, "refund_status": 3});
        let line =
            json!({"order_id": "2", "item_num": 1, "order_status": 2, "after_sale_info": case});
        let order = douyin(&json!({"order_status": 2, "sku_order_list": [line]}));
        assert_eq!(
            unsent(Gateway::Douyin, order, by_sf("SF1")).await,
            "Held(Refund)"
        );
    }
}

#[tokio::test]
async fn another_order_than_the_one_asked_for_is_not_shipped() {
    let line = json!({"order_id": "1", "item_num": 1, "order_status": 2});
    let parent = douyin(&json!({"order_id": "9", "order_status": 2, "sku_order_list": [line]}));
    assert_eq!(
        unsent(Gateway::Douyin, parent, by_sf("SF1")).await,
        "InvalidRequest"
    );
}

#[tokio::test]
async fn goods_that_a_parcel_holds_do_not_ship_again_while_their_status_lags() {
    let line = json!({"oid": 2, "num": 1, "status": "WAIT_SELLER_SEND_GOODS", "invoice_no": "SF1"});
    let trade = json!({"trade": {"tid": 1, "status": "WAIT_SELLER_SEND_GOODS", "orders": [line]}});
    for (number, expected) in [("SF2", "Conflict"), ("SF1", "Already")] {
        let outcome = unsent(Gateway::Top, trade.clone(), by_sf(number)).await;
        assert_eq!(outcome, expected);
    }
}

#[tokio::test]
async fn an_unshipped_order_with_a_parcel_of_unstated_goods_is_a_conflict() {
    let order = pinduoduo(&json!({"logistics_id": 44, "tracking_number": "SF1"}));
    for shipment in [by_sf("SF2"), by_sf("SF1"), by_sf("SF1").line("2", 1)] {
        let outcome = unsent(Gateway::Pinduoduo, order.clone(), shipment).await;
        assert_eq!(outcome, "Conflict");
    }
}

/// Three units, of which one has left under this number.
fn one_of_three(number: &str) -> Value {
    let units = json!([{"sku_order_id": "2", "product_count": 1}]);
    douyin(&json!({
        "sku_order_list": [{"order_id": "2", "item_num": 3, "order_status": 101}],
        "logistics_info": [{"tracking_no": number, "product_info": units}],
    }))
}

#[tokio::test]
async fn a_number_that_was_entered_with_spaces_is_the_same_parcel() {
    let (order, again) = (one_of_three("sf 12\u{3000}3"), by_sf("SF123").line("2", 1));
    assert_eq!(unsent(Gateway::Douyin, order, again).await, "Already");
}

#[tokio::test]
async fn a_refusal_is_no_success_if_the_number_went_to_other_goods() {
    let scene = on(Gateway::Douyin);
    let line = json!({"order_id": "2", "item_num": 3, "order_status": 2});
    let before = douyin(&json!({"order_status": 2, "sku_order_list": [line]}));
    let (reads, ships) = (scene.platform.read, scene.platform.ship[0]);
    let after = Reply::payload(one_of_three("SF1"));
    scene.sandbox.on(reads).reply(after);
    scene.sandbox.on(reads).once().reply(Reply::payload(before));
    scene.sandbox.on(ships).reply(Reply::error(50002, "no"));
    assert_eq!(outcome(scene.shop.ship(by_sf("SF1")).await), "Conflict");
    assert_eq!(scene.calls(&[ships]), 1);
}

fn kuaishou(shipped: u32, packages: u32) -> Value {
    json!({
        "orderBaseInfo": {"oid": 1, "status": 30},
        "orderItemInfo": {"num": 2},
        "orderDeliveryInfo": {"deliveryNum": shipped, "packageNum": packages},
        "orderLogisticsInfo": [{"expressNo": "SF1", "expressCode": 4}],
    })
}

#[tokio::test]
async fn a_kuaishou_order_whose_units_have_all_left_is_shipped() {
    let order = read(&on(Gateway::Kuaishou), kuaishou(2, 1)).await;
    assert_eq!(state(&order), "shipped none");
}

#[tokio::test]
async fn a_kuaishou_parcel_that_is_not_counted_does_not_ship_again() {
    let (order, again) = (kuaishou(1, 0), by_sf("SF1").line("1", 1));
    assert_eq!(unsent(Gateway::Kuaishou, order, again).await, "Already");
}

#[tokio::test]
async fn an_unknown_status_has_an_amount_only_with_a_time_of_payment() {
    for (paid_at, expected) in [(0, json!(null)), (1_795_200_000, json!("11.01"))] {
        let order = douyin(&json!({"order_status": 7, "pay_amount": 1101, "pay_time": paid_at}));
        assert_eq!(
            json!(read(&on(Gateway::Douyin), order).await.paid),
            expected
        );
    }
}

#[tokio::test]
async fn two_lines_of_one_sku_have_ids_of_their_own() {
    let gift = json!({"sku_id": 3, "goods_count": 1});
    let order = pinduoduo(&json!({"gift_list": [gift, gift]}));
    let lines = read(&on(Gateway::Pinduoduo), order).await.lines;
    let ids: Vec<_> = lines.iter().map(|line| &*line.id).collect();
    assert_eq!(ids, ["2", "gift-3", "gift-3-2"]);
}

#[tokio::test]
async fn a_sku_that_is_listed_twice_gets_its_difference_once() {
    let scene = on(Gateway::Kuaishou);
    let id = scene.held.add_product("龙井", [("TEA", 40)])[0];
    let sku = json!({"kwaiSkuId": id, "skuNick": "TEA", "skuStock": 40});
    let twice = Reply::payload(json!({"skuList": [sku, sku]}));
    scene.sandbox.on("open.item.sku.list.get").reply(twice);
    let updated = scene.shop.set_stock("TEA", 50).await.unwrap();
    assert_eq!((updated.len(), scene.held.stock(id)), (1, Some(50)));
}

#[tokio::test]
async fn a_waybill_that_was_granted_but_is_incomplete_is_an_unknown_outcome() {
    for gateway in [Gateway::Pinduoduo, Gateway::Top] {
        for row in [
            json!({"waybill_code": "781"}),
            json!({"waybill_code": " ", "print_data": "{}"}),
            json!({"print_data": "{}"}),
        ] {
            let scene = on(gateway);
            let granted = Reply::payload(json!({"modules": [row]}));
            let method = scene.platform.waybill.unwrap().0;
            scene.sandbox.on(method).reply(granted);
            let request = WaybillRequest::new(scene.place().1, Carrier::Zto, &sender());
            let outcome = outcome(scene.shop.waybill(request).await);
            assert_eq!(outcome, "Unknown", "{row}");
        }
    }
}
