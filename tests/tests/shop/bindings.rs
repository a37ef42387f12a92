//! The bindings under `Shop`, and what the sandbox refuses when they are used directly.

use kaifang::Error;
use kaifang_apis::shop::{Carrier, RefundState, Status, WaybillRequest};
use kaifang_apis::{douyin, kuaishou, pinduoduo, top};
use kaifang_sandbox::{Gateway, OrderStatus, RefundStatus, Reply};
use serde_json::Value;

use crate::platforms::{Scene, minutes_ago, on, sender};

/// A scene whose gateway answers as an integrator's report says.
fn reported(gateway: Gateway, name: &str) -> Scene {
    let reports: Value = serde_json::from_str(include_str!("../../cases/reports.json")).unwrap();
    let case = reports["cases"]
        .as_array()
        .unwrap()
        .iter()
        .find(|case| case["name"] == name)
        .unwrap();
    let scene = on(gateway);
    scene
        .sandbox
        .on(case["method"].as_str().unwrap())
        .reply(Reply::raw(200, [], case["reply"].to_string()));
    scene
}

#[tokio::test]
async fn a_refunded_line_and_the_deadline_can_be_read_on_douyin() {
    let order = reported(Gateway::Douyin, "douyin-refunded-line")
        .order(1)
        .await;
    assert_eq!(
        (order.lines[0].status, order.lines[0].refund),
        (Some(Status::Closed), RefundState::Refunded)
    );
    assert_eq!(
        (order.status, order.ship_by.unwrap().unix_millis()),
        (Status::Closed, 1_795_200_000_000)
    );
}

#[tokio::test]
async fn regional_stock_can_be_read_on_douyin() {
    let scene = reported(Gateway::Douyin, "douyin-regional-stock");
    let skus = douyin::sku::SkuList::new(1)
        .call(scene.shop.client().unwrap())
        .await
        .unwrap();
    assert_eq!((skus[0].sku_type, skus[0].stock_map["W1"]), (Some(1), 40));
}

#[tokio::test]
async fn a_douyin_refund_names_its_line_its_units_and_the_returning_parcel() {
    let scene = reported(Gateway::Douyin, "douyin-refund-line");
    let mut refunds = scene
        .shop
        .refunds()
        .between(minutes_ago(20), minutes_ago(19))
        .unwrap();
    let refund = refunds.next().await.unwrap().unwrap();
    assert_eq!(
        (refund.line_id.as_deref(), refund.quantity),
        (Some("2"), Some(1))
    );
    assert_eq!(refund.return_tracking_number.as_deref(), Some("SF1"));
}

#[tokio::test]
async fn a_gift_and_a_second_parcel_can_be_read_on_pinduoduo() {
    let order = reported(Gateway::Pinduoduo, "pinduoduo-gifts-and-parcels")
        .order(1)
        .await;
    assert_eq!(
        (order.lines[1].gift, order.lines[1].sku_code.as_deref()),
        (true, Some("GIFT"))
    );
    assert_eq!(
        (
            &order.parcels[0].carrier,
            &*order.parcels[0].tracking_number
        ),
        (&Some(Carrier::Sf), "SF2")
    );
}

/// Ships this many units of a line with the platform's own request.
async fn ship_units(scene: &Scene, order: u64, line: u64, units: u32) -> Result<(), Error> {
    let shop = &scene.shop;
    match scene.platform.gateway {
        Gateway::Top => {
            use top::logistics::{AscpLogisticsOfflineSend, ConsignType, Goods, Package};
            let (mut package, mut goods) = (Package::new("SF", "SF1"), Goods::new(line));
            goods.num = Some(units);
            package.goods = Some(vec![goods]);
            let send = AscpLogisticsOfflineSend::new(order).consign_type(ConsignType::Itemized);
            send.consign_pkgs([package])
                .call(shop.client().unwrap())
                .await
        }
        Gateway::Douyin => {
            use douyin::logistics::{OrderLogisticsAddMultiPack, Pack, PackedLine};
            let pack = Pack::new(
                "shunfeng",
                "SF1",
                [PackedLine::new(line.to_string(), units)],
            );
            let add = OrderLogisticsAddMultiPack::new(
                order.to_string(),
                format!("{line}-{units}"),
                [pack],
            );
            add.call(shop.client().unwrap()).await.map(drop)
        }
        _ => {
            use kuaishou::order::{OrderGoodsSplitDeliver, Package, PackedUnits};
            let package = Package::new(4, "SF1", [PackedUnits::new(line, units)]);
            OrderGoodsSplitDeliver::new(order, [package])
                .call(shop.client().unwrap())
                .await
        }
    }
}

#[tokio::test]
async fn the_sandbox_refuses_wrong_lines_wrong_quantities_and_refunded_goods() {
    for scene in [Gateway::Top, Gateway::Douyin, Gateway::Kuaishou].map(on) {
        let (id, _) = scene.place();
        for (line, units) in [(7, 1), (id, 99), (id, 0)] {
            ship_units(&scene, id, line, units).await.unwrap_err();
        }
        ship_units(&scene, id, id, 1).await.unwrap();
        ship_units(&scene, id, id, 3).await.unwrap_err();
        assert_eq!(
            scene.held.orders().get(id).unwrap().status(),
            OrderStatus::PartlyShipped
        );

        let refund = scene.held.refunds().add_for_line(id, id, minutes_ago(0));
        scene
            .held
            .refunds()
            .set_status(refund, RefundStatus::Refunded, minutes_ago(0));
        ship_units(&scene, id, id, 2).await.unwrap_err();
        assert_eq!(scene.numbers(id), ["SF1"]);
    }
}

async fn labelled(gateway: Gateway) -> (Scene, u64, String) {
    let scene = on(gateway);
    let (id, text) = scene.place();
    let waybill = scene
        .shop
        .waybill(WaybillRequest::new(text, Carrier::Zto, &sender()))
        .await;
    (scene, id, waybill.unwrap().tracking_number)
}

#[tokio::test]
async fn a_douyin_waybill_is_printed_changed_and_cancelled() {
    use douyin::waybill::{Item, LogisticsCancelOrder, LogisticsUpdateOrder, print_params};
    let (scene, id, number) = labelled(Gateway::Douyin).await;
    let client = scene.shop.client().unwrap();
    let params = print_params(client).await.unwrap();
    for part in [
        "method=logistics.getShopKey",
        "access_token=",
        "sign=",
        "param_json={}",
    ] {
        assert!(params.expose().contains(part), "{part}");
    }
    LogisticsUpdateOrder::new("zhongtong", &number)
        .items([Item::new("茶", 1)])
        .call(client)
        .await
        .unwrap();
    let cancel = LogisticsCancelOrder::new("zhongtong", &number);
    cancel.call(client).await.unwrap();
    assert!(scene.held.waybills(id).is_empty() && cancel.call(client).await.is_err());
}

#[tokio::test]
async fn a_pinduoduo_waybill_is_found_changed_and_cancelled() {
    use pinduoduo::waybill::{
        Change, WaybillCancel, WaybillQuery, WaybillQueryByWaybillcode, WaybillUpdate,
    };
    let (scene, id, number) = labelled(Gateway::Pinduoduo).await;
    let client = scene.shop.client().unwrap();
    let sent = scene.sandbox.received().pop().unwrap().params().to_string();
    assert!(
        sent.contains("trade_order_info_dtos") && !sent.contains("null"),
        "{sent}"
    );
    let found = WaybillQueryByWaybillcode::new([WaybillQuery::new("1", "ZTO", &number)])
        .call(client)
        .await
        .unwrap();
    let changed = WaybillUpdate::new(Change::new("ZTO", &number))
        .call(client)
        .await
        .unwrap();
    assert!(
        changed.print_data.is_some()
            && found[0].waybill_cloud_print_response.print_data == changed.print_data
    );
    let cancel = WaybillCancel::new("ZTO", &number);
    cancel.call(client).await.unwrap();
    assert!(scene.held.waybills(id).is_empty() && cancel.call(client).await.is_err());
}

#[tokio::test]
async fn a_kuaishou_waybill_ships_only_with_its_carrier_and_is_cancelled() {
    let (scene, id, number) = labelled(Gateway::Kuaishou).await;
    let client = scene.shop.client().unwrap();
    let by_another = kuaishou::order::SellerOrderGoodsDeliver::new(id, 4, &number)
        .call(client)
        .await;
    assert_eq!(by_another.unwrap_err().code(), Some("11"));
    kuaishou::waybill::ExpressEbillCancel::new("ZTO", &number)
        .call(client)
        .await
        .unwrap();
    assert!(scene.held.waybills(id).is_empty());
}
