//! What is JD's own in the common model. Expected values are from the notes on its protocol.

use kaifang::{ErrorKind, Jd, Timestamp};
use kaifang_apis::jd::order::Order;
use kaifang_apis::shop::{
    Carrier, Hold, Marketplace, RefundState, ShipError, Shipment, Shop, Status,
};
use kaifang_sandbox::{Gateway, RefundStatus, Reply, seed};
use kaifang_tests::clients::calls_of;
use serde_json::{Value, json};

use super::open;

fn convert(row: &Value) -> kaifang_apis::shop::Order {
    let row: Order = kaifang::Platform::encoding(&Jd::new("key", "secret"))
        .decode(row.to_string().as_bytes())
        .unwrap();
    Jd::convert(&row)
}

#[test]
fn each_state_has_its_status() {
    for (state, status) in [
        ("WAIT_SELLER_STOCK_OUT", Status::ToShip),
        ("WAIT_SELLER_DELIVERY", Status::ToShip),
        ("WAIT_GOODS_RECEIVE_CONFIRM", Status::Shipped),
        ("FINISHED_L", Status::Finished),
        ("TRADE_CANCELED", Status::Closed),
        ("LOCKED", Status::OnHold),
        ("PAUSE", Status::OnHold),
        ("POP_ORDER_PAUSE", Status::OnHold),
        ("WAIT_SEND_CODE", Status::Unknown),
        ("NEWER", Status::Unknown),
    ] {
        assert_eq!(
            convert(&json!({ "orderId": "1", "orderState": state })).status,
            status,
            "{state}"
        );
    }
}

#[test]
fn what_was_paid_is_never_the_stale_field_nor_cash_that_is_still_to_be_collected() {
    for (pay_type, state, actual, paid) in [
        ("4", "WAIT_SELLER_STOCK_OUT", json!("39.80"), Some("39.80")),
        ("4", "WAIT_SELLER_STOCK_OUT", json!(null), None),
        ("1", "WAIT_SELLER_STOCK_OUT", json!("39.80"), None),
        ("1", "FINISHED_L", json!("39.80"), Some("39.80")),
    ] {
        let row = json!({ "payType": pay_type, "orderState": state, "actualPay": actual, "orderPayment": "1.00" });
        assert_eq!(
            convert(&row).paid,
            paid.map(|yuan| yuan.parse().unwrap()),
            "{row}"
        );
    }
}

#[test]
fn parcels_are_taken_apart_and_two_lines_of_one_sku_have_two_ids() {
    let order = convert(&json!({
        "logisticsId": "467|1327", "waybill": "SF1,SF2|773",
        "itemInfoList": [{ "skuId": "8" }, { "skuId": "9" }, { "skuId": "8" }],
    }));
    let parcels = order
        .parcels
        .iter()
        .map(|it| format!("{} {}", it.carrier.as_ref().unwrap(), it.tracking_number));
    assert_eq!(
        parcels.collect::<Vec<_>>(),
        ["SF SF1", "SF SF2", "1327 773"]
    );
    assert_eq!(
        order.lines.iter().map(|line| &*line.id).collect::<Vec<_>>(),
        ["8", "9", "8-2"]
    );
}

#[tokio::test]
async fn both_kinds_of_refund_have_their_status_kind_and_amount() {
    let (sandbox, client) = open().await;
    let (now, shop) = (Timestamp::now(), Shop::new(client));
    let at = now
        .checked_sub(std::time::Duration::from_secs(3_600))
        .unwrap();
    let cancellations = [
        (0, "open"),
        (1, "open"),
        (2, "refused"),
        (3, "refunded"),
        (4, "refused"),
        (5, "refunded"),
        (6, "refunded"),
        (7, "open"),
        (8, "open"),
        (9, "refunded"),
        (11, "closed"),
        (99, "unknown"),
    ];
    let services = [
        (10_001, 10, "open", "return"),
        (10_002, 11, "open", "refund"),
        (10_005, 20, "open", "exchange"),
        (10_007, 30, "open", "repair"),
        (10_004, 80, "closed", "resend"),
        (10_011, 10, "closed", "return"),
        (10_010, 10, "refunded", "return"),
        (10_010, 20, "finished", "exchange"),
        (10_010, 99, "unknown", "unknown"),
        (10_099, 10, "unknown", "return"),
    ];
    let (mut expected, mut rows) = (Vec::new(), [Vec::new(), Vec::new()]);
    for (id, (code, status)) in (10..).zip(cancellations) {
        rows[0].push(json!({ "id": id, "status": code, "applyRefundSum": 3980.0, "modified": at }));
        expected.push(json!([id.to_string(), status, "refund", "39.80"]));
    }
    for (id, (code, wish, status, kind)) in (10..).zip(services) {
        rows[1].push(json!({ "serviceId": id, "serviceStatus": code, "customerExpect": wish, "updateTime": at }));
        expected.push(json!([format!("service-{id}"), status, kind, null]));
    }
    let payload = json!({
        "queryResult": { "totalCount": rows[0].len(), "result": rows[0] },
        "pageResult": { "totalCount": rows[1].len(), "data": rows[1] },
        "shop_jos_result": { "vender_id": 1 },
    });
    sandbox.on_any().reply(Reply::payload(payload));

    let from = at.checked_sub(std::time::Duration::from_secs(60)).unwrap();
    let (mut refunds, mut read) = (shop.refunds().since(from).unwrap(), Vec::new());
    while let Some(refund) = refunds.next().await {
        let refund = refund.unwrap();
        read.push(json!([
            refund.id,
            refund.status,
            refund.kind,
            refund.amount
        ]));
    }
    assert_eq!(read, expected);
}

#[tokio::test]
async fn an_order_is_held_for_a_cancellation_that_it_does_not_show() {
    let (sandbox, client) = open().await;
    let (shop, id, refunds) = (
        Shop::new(client),
        seed::ORDER.to_string(),
        sandbox.refunds(Gateway::Jd),
    );
    let refund = refunds.add(seed::ORDER, Timestamp::now());
    for spelt in [id.clone(), format!("0{id}"), format!("+{id}")] {
        assert_eq!(shop.order(&spelt).await.unwrap().refund, RefundState::Open);
        let sent = sandbox.take_received();
        assert!(
            sent.iter()
                .any(|call| call.params()["orderId"] == json!(id))
        );
    }
    let dispatch = || shop.ship(Shipment::new(&id, Carrier::Sf, "SF1"));
    assert!(matches!(
        dispatch().await,
        Err(ShipError::Held {
            hold: Hold::Refund,
            ..
        })
    ));

    refunds.set_status(refund, RefundStatus::Closed, Timestamp::now());
    sandbox
        .on("jingdong.pop.afs.soa.refundapply.queryPageList")
        .once()
        .reply(Reply::error(22, "无权限"));
    assert!(
        matches!(dispatch().await, Err(ShipError::Failed(error)) if error.kind() == ErrorKind::Permission)
    );
    assert_eq!(calls_of(&sandbox, "jingdong.pop.order.shipment"), 0);
    dispatch().await.unwrap();
}

#[tokio::test]
async fn a_carrier_without_a_known_id_is_found_among_the_sellers_own() {
    let (sandbox, client) = open().await;
    let (shop, id) = (Shop::new(client), seed::ORDER.to_string());
    let error = shop
        .ship(Shipment::new(&id, Carrier::Sto, "771"))
        .await
        .unwrap_err();
    assert_eq!(kaifang::Error::from(error).kind(), ErrorKind::Unsupported);
    shop.ship(Shipment::new(&id, Carrier::Zto, "781"))
        .await
        .unwrap();
    let order = sandbox.orders(Gateway::Jd).get(seed::ORDER).unwrap();
    assert_eq!(order.parcels()[0].carrier(), "9001");
}
