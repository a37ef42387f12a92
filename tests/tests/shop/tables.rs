//! Statuses, amounts and carriers, as the platforms' pages and SDKs give them.

use futures_util::TryStreamExt;
use kaifang::{Douyin, Kuaishou, Pinduoduo, Top};
use kaifang_apis::shop::{Carrier, Marketplace, Order, Refund, Shipment};
use kaifang_sandbox::{Gateway, Reply};
use serde_json::{Value, json};

use crate::platforms::{Scene, minutes_ago, on};

mod odd_replies;

/// The order that the gateway answers with this payload.
async fn read(scene: &Scene, payload: Value) -> Order {
    scene
        .sandbox
        .on(scene.platform.read)
        .reply(Reply::payload(payload));
    scene.shop.order("1").await.unwrap()
}

fn state(order: &Order) -> String {
    format!("{} {}", order.status, order.refund)
}

/// `base`, with the members of `more`.
fn with(mut base: Value, more: &Value) -> Value {
    base.as_object_mut()
        .unwrap()
        .extend(more.as_object().unwrap().clone());
    base
}

#[tokio::test]
async fn tops_statuses() {
    let scene = on(Gateway::Top);
    for (status, refund, expected) in [
        ("TRADE_NO_CREATE_PAY", "NO_REFUND", "unpaid none"),
        ("WAIT_BUYER_PAY", "NO_REFUND", "unpaid none"),
        ("PAY_PENDING", "NO_REFUND", "unpaid none"),
        ("WAIT_PRE_AUTH_CONFIRM", "NO_REFUND", "unpaid none"),
        ("PAID_FORBID_CONSIGN", "NO_REFUND", "on_hold none"),
        ("WAIT_SELLER_SEND_GOODS", "CLOSED", "to_ship none"),
        (
            "WAIT_SELLER_SEND_GOODS",
            "WAIT_SELLER_AGREE",
            "to_ship open",
        ),
        (
            "WAIT_SELLER_SEND_GOODS",
            "SELLER_REFUSE_BUYER",
            "to_ship open",
        ),
        ("WAIT_SELLER_SEND_GOODS", "NEW", "to_ship open"),
        (
            "WAIT_SELLER_SEND_GOODS",
            "SUCCESS",
            "to_ship partly_refunded",
        ),
        ("SELLER_CONSIGNED_PART", "NO_REFUND", "partly_shipped none"),
        (
            "WAIT_BUYER_CONFIRM_GOODS",
            "WAIT_BUYER_RETURN_GOODS",
            "shipped open",
        ),
        ("TRADE_BUYER_SIGNED", "NO_REFUND", "finished none"),
        ("TRADE_FINISHED", "NO_REFUND", "finished none"),
        ("TRADE_CLOSED", "SUCCESS", "closed refunded"),
        ("TRADE_CLOSED_BY_TAOBAO", "NO_REFUND", "closed none"),
        ("NEW", "NO_REFUND", "unknown none"),
    ] {
        let line = json!({"oid": 1, "num": 1, "status": status, "refund_status": refund});
        let order = read(
            &scene,
            json!({"trade": {"tid": 1, "status": status, "orders": [line]}}),
        )
        .await;
        assert_eq!(
            (&*state(&order), order.platform_status.as_deref()),
            (expected, Some(status))
        );
    }
}

#[tokio::test]
async fn douyins_statuses() {
    let scene = on(Gateway::Douyin);
    // The order's and its line's status, then the line's after-sales status, type and payment.
    for ([status, case, kind, payment], expected) in [
        ([1, 0, 0, 0], "unpaid none"),
        ([105, 0, 0, 0], "on_hold none"),
        ([2, 0, 0, 0], "to_ship none"),
        ([2, 6, 2, 1], "to_ship open"),
        ([2, 27, 2, 1], "to_ship open"),
        ([2, 28, 2, 1], "to_ship none"),
        ([2, 99, 2, 1], "to_ship open"),
        ([101, 0, 0, 0], "partly_shipped none"),
        ([3, 12, 1, 3], "shipped refunded"),
        ([3, 12, 6, 3], "shipped partly_refunded"),
        ([5, 14, 3, 0], "finished none"),
        ([4, 12, 2, 3], "closed refunded"),
        ([4, 51, 5, 0], "closed none"),
        ([7, 0, 0, 0], "unknown none"),
    ] {
        let case =
            json!({"after_sale_status": case, "after_sale_type": kind, "refund_status": payment});
        let line = json!({"order_id": "2", "item_num": 1, "order_status": status, "after_sale_info": case});
        let order = json!({"order_id": "1", "order_status": status, "sku_order_list": [line]});
        assert_eq!(
            state(&read(&scene, json!({"shop_order_detail": order})).await),
            expected,
            "{order}"
        );
    }
}

#[tokio::test]
async fn pinduoduos_statuses_take_five_fields() {
    let scene = on(Gateway::Pinduoduo);
    let ready = json!({
        "order_sn": "1", "pay_time": "2026-11-20 09:30:00", "item_list": [{"sku_id": 1, "goods_count": 1}],
        "order_status": 1, "refund_status": 1, "confirm_status": 1, "group_status": 1, "risk_control_status": 0,
    });
    for (change, expected) in [
        (json!({}), "to_ship none"),
        (json!({"refund_status": 2}), "to_ship open"),
        (json!({"refund_status": 3}), "to_ship open"),
        (json!({"refund_status": 4}), "closed refunded"),
        (
            json!({"refund_status": 4, "confirm_status": 2}),
            "closed refunded",
        ),
        (json!({"confirm_status": 2}), "closed none"),
        (json!({"group_status": 2}), "closed none"),
        (
            json!({"group_status": 0, "confirm_status": 0}),
            "on_hold none",
        ),
        (
            json!({"group_status": 0, "confirm_status": 0, "pay_time": ""}),
            "unpaid none",
        ),
        (json!({"risk_control_status": 1}), "on_hold none"),
        (
            json!({"order_tag_list": [{"name": "ship_hold", "value": 1}]}),
            "on_hold none",
        ),
        (
            json!({"order_tag_list": [{"name": "ship_hold", "value": 0}]}),
            "to_ship none",
        ),
        (
            json!({"step_order_info": {"step_trade_status": 1}}),
            "unpaid none",
        ),
        (json!({"order_status": 2}), "shipped none"),
        (
            json!({"order_status": 3, "refund_status": 4}),
            "finished refunded",
        ),
        (json!({"order_status": 9}), "unknown none"),
        (json!({"order_status": null}), "unknown none"),
        (json!({"confirm_status": 9}), "unknown none"),
        (json!({"group_status": 9}), "unknown none"),
        (json!({"risk_control_status": 9}), "unknown none"),
        (json!({"refund_status": 9}), "unknown open"),
    ] {
        let order = read(&scene, json!({"order_info": with(ready.clone(), &change)})).await;
        assert_eq!(state(&order), expected, "{change}");
    }
}

#[tokio::test]
async fn kuaishous_statuses() {
    let scene = on(Gateway::Kuaishou);
    // The base, the units shipped of two, and the refunds' statuses.
    for (base, shipped, refunds, expected) in [
        (json!({"status": 10}), 0, &[][..], "unpaid none"),
        (json!({"status": 30}), 0, &[], "to_ship none"),
        (
            json!({"status": 30, "disableDeliveryReasonCode": [1]}),
            0,
            &[],
            "on_hold none",
        ),
        (
            json!({"status": 30, "riskCode": 10001}),
            0,
            &[],
            "on_hold none",
        ),
        (json!({"status": 30}), 0, &[70, 10], "to_ship open"),
        (json!({"status": 30}), 0, &[12], "to_ship open"),
        (json!({"status": 30}), 0, &[70], "to_ship none"),
        (json!({"status": 30}), 0, &[60], "to_ship partly_refunded"),
        (json!({"status": 30}), 1, &[], "partly_shipped none"),
        (json!({"status": 40}), 1, &[], "partly_shipped none"),
        (json!({"status": 40}), 2, &[], "shipped none"),
        (json!({"status": 50}), 2, &[], "finished none"),
        (json!({"status": 70}), 2, &[], "finished none"),
        (json!({"status": 80}), 0, &[60], "closed refunded"),
        (json!({"status": 0}), 0, &[], "unknown none"),
    ] {
        let order = json!({
            "orderBaseInfo": with(json!({"oid": 1}), &base),
            "orderItemInfo": {"num": 2},
            "orderDeliveryInfo": {"deliveryNum": shipped},
            "orderRefundList": refunds.iter().map(|status| json!({"refundStatus": status})).collect::<Value>(),
        });
        assert_eq!(
            state(&read(&scene, order.clone()).await),
            expected,
            "{order}"
        );
    }
}

#[tokio::test]
async fn ymatous_statuses() {
    let scene = on(Gateway::Ymatou);
    // The order's status, and its line's refund with the units that it covers of two.
    for (status, refund, expected) in [
        (1, None, "unpaid none"),
        (2, None, "to_ship none"),
        (17, Some((-1, 2)), "to_ship none"),
        (17, Some((0, 2)), "to_ship open"),
        (17, Some((1, 1)), "to_ship partly_refunded"),
        (17, Some((1, 2)), "closed refunded"),
        (3, None, "shipped none"),
        (4, None, "finished none"),
        (12, None, "closed none"),
        (13, None, "closed none"),
        (14, None, "closed none"),
        (18, None, "closed none"),
        (100, None, "unknown none"),
    ] {
        let (refund, units) = refund.unzip();
        let line = json!({"num": 2, "refund_status": refund, "refund_num": units});
        let order = json!({"order_id": 1, "order_status": status, "order_items_info": [line]});
        assert_eq!(
            state(&read(&scene, json!({"order_info": order})).await),
            expected,
            "{order}"
        );
    }
}

#[tokio::test]
async fn amounts_are_exact_yuan_or_absent() {
    let kuaishou = |total: u32, discount: u32| {
        let base = json!({"oid": 1, "status": 30, "totalFee": total, "expressFee": 800, "discountFee": discount});
        json!({"orderBaseInfo": base, "orderItemInfo": {"price": 1990, "num": 3}}).to_string()
    };
    for (gateway, payload, expected) in [
        (
            Gateway::Top,
            r#"{"trade":{"tid":1,"payment":"200.07","post_fee":"0.00"}}"#.into(),
            json!(["200.07", "0.00"]),
        ),
        (
            Gateway::Top,
            r#"{"trade":{"tid":1}}"#.into(),
            json!([null, null]),
        ),
        (
            Gateway::Douyin,
            r#"{"shop_order_detail":{"order_id":"1","pay_amount":1101,"post_amount":5}}"#.into(),
            json!(["11.01", "0.05"]),
        ),
        (
            Gateway::Pinduoduo,
            r#"{"order_info":{"order_sn":"1","pay_amount":4.5,"postage":0}}"#.into(),
            json!(["4.50", "0.00"]),
        ),
        (
            Gateway::Ymatou,
            r#"{"order_info":{"order_id":1,"payment":601.00,"shipping_fee":0.125}}"#.into(),
            json!(["601.00", "0.125"]),
        ),
        (
            Gateway::Kuaishou,
            kuaishou(5970, 0),
            json!(["67.70", "8.00"]),
        ),
        (
            Gateway::Kuaishou,
            kuaishou(5470, 500),
            json!(["62.70", "8.00"]),
        ),
        (
            Gateway::Kuaishou,
            kuaishou(5970, 500),
            json!([null, "8.00"]),
        ),
    ] {
        let scene = on(gateway);
        scene
            .sandbox
            .on(scene.platform.read)
            .reply(Reply::payload(&payload));
        let order = scene.shop.order("1").await.unwrap();
        assert_eq!(json!([order.paid, order.postage]), expected, "{payload}");
    }
}

#[tokio::test]
async fn a_kuaishou_waybill_that_is_listed_before_shipping_is_not_a_shipped_parcel() {
    let scene = on(Gateway::Kuaishou);
    let waybills = json!([{"expressNo": "SF1", "expressCode": 4}]);
    let order = json!({"orderBaseInfo": {"oid": 1, "status": 30}, "orderItemInfo": {"num": 1}, "orderLogisticsInfo": waybills});
    assert!(read(&scene, order).await.parcels.is_empty());
    scene
        .sandbox
        .on(scene.platform.ship[0])
        .reply(Reply::payload("null"));
    scene
        .shop
        .ship(Shipment::new("1", Carrier::Sf, "SF1"))
        .await
        .unwrap();
    assert_eq!(scene.calls(scene.platform.ship), 1);
}

#[tokio::test]
async fn refunds_statuses_and_kinds() {
    type Page = fn(&str, &str) -> Value;
    let top: Page = |status, kind| json!({"total_results": 1, "refunds": [{"refund_id": 1, "status": status, "dispute_type": kind}]});
    let douyin: Page = |status, kind| json!({"total": 1, "items": [{"aftersale_info": {"aftersale_id": "1", "aftersale_status": status, "aftersale_type": kind}}]});
    let pinduoduo: Page = |status, kind| json!({"total_count": 1, "refund_list": [{"id": 1, "after_sales_status": status, "after_sales_type": kind}]});
    let kuaishou: Page = |status, kind| json!({"pcursor": "nomore", "refundOrderInfoList": [{"refundId": 1, "status": status, "handlingWay": kind}]});
    let expected = [
        "open refund",
        "refused return",
        "refunded return",
        "finished exchange",
        "closed resend",
        "unknown unknown",
    ];
    for (gateway, page, statuses, kinds) in [
        (
            Gateway::Top,
            top,
            "WAIT_SELLER_AGREE SELLER_REFUSE_BUYER SUCCESS SUCCESS CLOSED NEW",
            "REFUND REFUND_AND_RETURN REFUND_AND_RETURN TMALL_EXCHANGE RESHIPPING NEW",
        ),
        (Gateway::Douyin, douyin, "6 27 12 14 28 99", "2 0 0 3 7 99"),
        (
            Gateway::Pinduoduo,
            pinduoduo,
            "2 6 10 16 11 99",
            "2 3 3 4 5 99",
        ),
        (
            Gateway::Kuaishou,
            kuaishou,
            "10 12 60 60 70 99",
            "10 1 1 3 4 99",
        ),
    ] {
        let scene = on(gateway);
        for ((status, kind), expected) in statuses.split(' ').zip(kinds.split(' ')).zip(expected) {
            scene
                .sandbox
                .on_any()
                .reply(Reply::payload(page(status, kind)));
            let refunds = scene
                .shop
                .refunds()
                .between(minutes_ago(20), minutes_ago(19))
                .unwrap();
            let refunds: Vec<Refund> = refunds.try_collect().await.unwrap();
            assert_eq!(
                format!("{} {}", refunds[0].status, refunds[0].kind),
                expected
            );
            assert_eq!(refunds[0].platform_status.as_deref(), Some(status));
        }
    }
}

#[test]
fn carriers_have_these_codes() {
    fn codes<P: Marketplace>(carrier: &Carrier) -> [&'static str; 2] {
        [P::CARRIERS, P::WAYBILL_CARRIERS].map(|codes| {
            codes
                .iter()
                .find(|known| known.0 == *carrier)
                .map_or("-", |known| known.1)
        })
    }
    // For shipping and then for waybills, on TOP, Douyin, Pinduoduo and Kuaishou.
    for (name, expected) in [
        ("顺丰", "SF SF shunfeng shunfeng 44 SF 4 SF"),
        ("中通", "ZTO ZTO zhongtong zhongtong 115 ZTO 9 ZTO"),
        ("圆通", "YTO YTO yuantong yuantong 85 YTO 6 YTO"),
        ("申通", "STO STO shentong shentong 1 STO 3 STO"),
        ("韵达", "YUNDA YUNDA yunda yunda 121 YUNDA 11 YUNDA"),
        ("极兔", "HTKY HTKY jtexpress jtexpress 384 JTSD 109 JT"),
        ("京东", "- LE04284890 jd jd 120 JD 14 JD"),
        ("EMS", "EMS EMS ems ems 118 EMS 2 EMS"),
        (
            "邮政快递包裹",
            "POSTB POSTB youzhengguonei youzhengguonei 132 YZXB 8 POSTB",
        ),
        ("德邦快递", "DBKD DBKD debangwuliu debangwuliu 131 DB 53 -"),
    ] {
        let carrier: Carrier = name.parse().unwrap();
        let all = [
            codes::<Top>(&carrier),
            codes::<Douyin>(&carrier),
            codes::<Pinduoduo>(&carrier),
            codes::<Kuaishou>(&carrier),
        ];
        assert_eq!((carrier.name(), &*all.concat().join(" ")), (name, expected));
        for spelling in [all[1][0], &carrier.to_string()] {
            assert_eq!(spelling.parse::<Carrier>().unwrap(), carrier);
        }
    }
}

#[test]
fn a_carrier_parses_as_people_type_it_and_is_never_guessed() {
    for text in [
        "顺丰",
        "顺丰速运",
        "顺丰快递",
        "\u{3000}SF\n",
        "sf",
        "ShunFeng",
    ] {
        assert_eq!(text.parse::<Carrier>().unwrap(), Carrier::Sf, "{text}");
    }
    for code in ["44", "DBL", "DEBANGWULIU", "zhongtongkuaiyun"] {
        assert_eq!(code.parse::<Carrier>().unwrap(), Carrier::code(code));
    }
    for text in ["", "顺风", "韵达快运", "德邦物流", "邮政", "快递", "SF 1"] {
        assert!(
            text.parse::<Carrier>()
                .unwrap_err()
                .to_string()
                .contains("write one of 顺丰"),
            "{text}"
        );
    }
}
