use kaifang::{Endpoint, ErrorKind, Timestamp, Verb};
use kaifang_apis::wechat::delivery::{Delivery, Goods, OrderDeliverySend};
use kaifang_apis::wechat::order::{OrderMerchantNotesUpdate, OrderSensitiveInfoDecode};
use kaifang_apis::wechat::product::{ProductStockGet, ProductStockUpdate, StockChange};
use kaifang_sandbox::{Gateway, Sandbox, seed};
use serde_json::json;

#[tokio::test]
async fn the_sandbox_refuses_what_wechat_would() {
    let sandbox = Sandbox::start().await.unwrap();
    let shop = sandbox.wechat();
    let range =
        |seconds: u32| json!({ "start_time": 1_795_138_200, "end_time": 1_795_138_200 + seconds });
    let list = "order/list/get";
    for (verb, path, params, code) in [
        (Verb::Post, "basics/info/get", json!({}), "43001"),
        (Verb::Get, "order/get", json!({ "order_id": "1" }), "43002"),
        (Verb::Post, "order/gets", json!({}), "40066"),
        (Verb::Post, "order/get", json!({}), "40097"),
        (
            Verb::Post,
            "order/get",
            json!({ "order_id": seed::ORDER }),
            "47001",
        ),
        (
            Verb::Post,
            "order/get",
            json!({ "order_id": "1" }),
            "100002",
        ),
        (
            Verb::Post,
            list,
            json!({ "update_time_range": range(1), "page_size": "10" }),
            "47001",
        ),
        (
            Verb::Post,
            list,
            json!({ "update_time_range": range(1), "page_size": 101 }),
            "47001",
        ),
        (
            Verb::Post,
            list,
            json!({ "update_time_range": range(604_801), "page_size": 10 }),
            "40097",
        ),
        (
            Verb::Post,
            list,
            json!({ "update_time_range": range(1), "page_size": 10, "next_key": "k" }),
            "606006",
        ),
        (
            Verb::Post,
            "aftersale/getaftersalelist",
            json!({ "begin_update_time": 1, "end_update_time": 86_402 }),
            "40097",
        ),
    ] {
        let call = shop.untyped(Endpoint::named(format!("/channels/ec/{path}")).with_verb(verb));
        let params = params.as_object().unwrap().iter();
        let error = params
            .fold(call, |call, (name, value)| call.param(name, value))
            .call()
            .await
            .unwrap_err();
        assert_eq!(
            (error.code(), error.outcome_unknown()),
            (Some(code), false),
            "{error}"
        );
        assert!(error.request_id().is_some());
    }
}

#[tokio::test]
async fn a_shipment_must_list_goods_of_the_order() {
    let sandbox = Sandbox::start().await.unwrap();
    let shop = sandbox.wechat();
    let refunded = sandbox.orders(Gateway::Wechat).add(Timestamp::now());
    sandbox
        .refunds(Gateway::Wechat)
        .add(refunded, Timestamp::now());
    let goods = |sku: u64, units| vec![Goods::new(seed::ITEM.to_string(), sku.to_string(), units)];
    for (order, number, goods, code) in [
        (seed::ORDER, "SF1", Vec::new(), Some("109002")),
        (seed::ORDER, "SF1", goods(seed::SKU + 1, 1), Some("109000")),
        (seed::ORDER, "SF1", goods(seed::SKU, 2), Some("606031")),
        (seed::ORDER, "单号", goods(seed::SKU, 1), Some("606005")),
        (refunded, "SF1", goods(seed::SKU, 1), Some("108009")),
        (seed::ORDER, "SF1", goods(seed::SKU, 1), None),
        (seed::ORDER, "SF2", goods(seed::SKU, 1), Some("109001")),
    ] {
        let send = OrderDeliverySend::new(order.to_string(), [Delivery::new("SF", number, goods)]);
        let error = send.call(&shop).await.err();
        assert_eq!(error.as_ref().and_then(kaifang::Error::code), code);
        assert!(error.is_none_or(|error| error.kind() == ErrorKind::Rejected && !error.outcome_unknown()));
    }
    OrderMerchantNotesUpdate::new(seed::ORDER.to_string(), "加急")
        .call(&shop)
        .await
        .unwrap();
}

#[tokio::test]
async fn stock_is_added_taken_and_set() {
    let sandbox = Sandbox::start().await.unwrap();
    let (shop, item, sku) = (
        sandbox.wechat(),
        seed::ITEM.to_string(),
        seed::SKU.to_string(),
    );
    for (change, units, is_done, left) in [
        (StockChange::Set, 10, true, 10),
        (StockChange::Add, 5, true, 15),
        (StockChange::Subtract, 16, false, 15),
        (StockChange::Subtract, 15, true, 0),
    ] {
        let result = ProductStockUpdate::new(&item, &sku, change, units)
            .call(&shop)
            .await;
        let stock = ProductStockGet::new(&item, &sku).call(&shop).await.unwrap();
        assert_eq!(
            (result.is_ok(), stock.normal_stock_num),
            (is_done, Some(left))
        );
    }
}

#[tokio::test]
async fn a_shop_decodes_thirty_orders_a_day_and_each_counts_once() {
    kaifang_tests::clear_of_midnight().await;
    let sandbox = Sandbox::start().await.unwrap();
    let shop = sandbox.wechat();
    let ids = [(); 31].map(|()| sandbox.orders(Gateway::Wechat).add(Timestamp::now()));
    let decode = |id: u64| OrderSensitiveInfoDecode::new(id.to_string()).call(&shop);
    for &id in ids[..30].iter().chain(&ids[..1]) {
        let receiver = decode(id).await.unwrap();
        assert!(!format!("{receiver:?}").contains("张三"));
        assert_eq!(receiver.address_info.user_name.unwrap().expose(), "张三");
    }
    assert_eq!(
        decode(ids[30]).await.unwrap_err().kind(),
        ErrorKind::Rejected
    );
}
