//! Every binding, against the sandbox's shop. What is sent is compared with the method's own types.

use kaifang::{Client, Douyin, ErrorKind, Fen, Request, Timestamp};
use kaifang_apis::douyin::after_sale::{
    AfterSaleDetail, AfterSaleList, AfterSaleStatus, AfterSaleType, Sort,
};
use kaifang_apis::douyin::logistics::{
    OrderLogisticsAdd, OrderLogisticsAddMultiPack, OrderLogisticsCompanyList, Pack, PackedLine,
};
use kaifang_apis::douyin::order::{
    AnyStatus, Cipher, Decrypted, Order, OrderAddOrderRemark, OrderBatchDecrypt,
    OrderBatchSensitive, OrderBy, OrderOrderDetail, OrderSearchList, OrderStatus,
};
use kaifang_apis::douyin::product::{ProductDetail, ProductListV2, ProductStatus};
use kaifang_apis::douyin::shop::ShopReputation;
use kaifang_apis::douyin::sku::{SkuEditPrice, SkuList, SkuSyncStock};
use kaifang_sandbox::credentials::DOUYIN_TOKEN;
use kaifang_sandbox::{Fault, Gateway, Reply, Sandbox, seed};
use kaifang_tests::clients::{builder, calls_of, douyin};
use serde_json::json;

const ORDER: &str = "7104300007405429233";

async fn open() -> (Sandbox, Client<Douyin>) {
    let sandbox = Sandbox::start().await.unwrap();
    let app = builder(douyin(), &sandbox).build().unwrap();
    (sandbox, app.with_token(DOUYIN_TOKEN))
}

async fn order(shop: &Client<Douyin>) -> Order {
    OrderOrderDetail::new(ORDER).call(shop).await.unwrap()
}

fn last_body(sandbox: &Sandbox) -> String {
    String::from_utf8(sandbox.received().last().unwrap().body().into()).unwrap()
}

#[test]
fn each_method_is_in_the_manual_and_is_repeated_only_if_that_is_safe() {
    fn row<R: Request>(method: &str, is_repeated: bool) {
        assert_eq!(R::ENDPOINT.method(), method);
        assert_eq!(R::ENDPOINT.is_idempotent(), is_repeated, "{method}");
        let path: Vec<_> = std::any::type_name::<R>().split("::").collect();
        let (subject, name) = (path[2], path[path.len() - 1]);
        let repeated = if is_repeated { "yes" } else { "no" };
        let row = format!("| `{method}` | `{subject}::{name}` | {repeated} |");
        let manual = include_str!("../../../docs/platforms/douyin.md");
        assert!(manual.contains(&row), "the manual lacks {row}");
    }
    row::<OrderSearchList>("order.searchList", true);
    row::<OrderOrderDetail>("order.orderDetail", true);
    row::<OrderBatchDecrypt>("order.batchDecrypt", true);
    row::<OrderBatchSensitive>("order.batchSensitive", true);
    row::<OrderAddOrderRemark>("order.addOrderRemark", true);
    row::<OrderLogisticsAdd>("order.logisticsAdd", false);
    row::<OrderLogisticsAddMultiPack>("order.logisticsAddMultiPack", true);
    row::<OrderLogisticsCompanyList>("order.logisticsCompanyList", true);
    row::<AfterSaleList>("afterSale.List", true);
    row::<AfterSaleDetail>("afterSale.Detail", true);
    row::<ProductListV2>("product.listV2", true);
    row::<ProductDetail>("product.detail", true);
    row::<SkuList>("sku.list", true);
    row::<SkuSyncStock>("sku.syncStock", false);
    row::<SkuEditPrice>("sku.editPrice", true);
    row::<ShopReputation>("shop.reputation", true);
}

#[tokio::test]
async fn an_order_has_fen_seconds_whole_ids_and_no_buyers_detail_in_its_debug() {
    let (sandbox, shop) = open().await;
    let (order, truth) = (
        order(&shop).await,
        sandbox.orders(Gateway::Douyin).get(seed::ORDER),
    );
    assert_eq!(order.order_status, Some(OrderStatus::ToShip));
    assert_eq!(order.pay_amount, Some(Fen(12_500)));
    assert_eq!(order.create_time, Some(truth.unwrap().created()));
    assert_eq!(order.ship_time, None);
    assert_eq!(order.sku_order_list[0].sku_id, Some(seed::SKU));
    let printed = format!("{order:?}");
    for private in ["c2FuZGJveA", "138****", "张*", "请发顺丰"] {
        assert!(!printed.contains(private), "{private} in {printed}");
    }
}

#[tokio::test]
async fn a_search_is_sent_sorted_with_seconds_and_its_statuses_joined() {
    let (sandbox, shop) = open().await;
    let start = Timestamp::now().unix_millis() / 1_000 - 86_400;
    let page = OrderSearchList::new(0, 10)
        .update_time_start(Timestamp::from_unix_millis(start * 1_000).unwrap())
        .order_by(OrderBy::UpdateTime)
        .order_asc(true)
        .combine_status(AnyStatus::new([OrderStatus::Unpaid, OrderStatus::Shipped]))
        .call(&shop)
        .await
        .unwrap();
    let expected = format!(
        r#"{{"combine_status":[{{"order_status":"1,3"}}],"order_asc":true,"order_by":"update_time","page":0,"size":10,"update_time_start":{start}}}"#
    );
    assert_eq!(last_body(&sandbox), expected);
    let statuses = page
        .shop_order_list
        .into_iter()
        .map(|order| order.order_status.unwrap());
    assert!(statuses.eq([OrderStatus::Shipped, OrderStatus::Unpaid]));

    let no_status = OrderSearchList::new(0, 10).combine_status(AnyStatus::new([]));
    for unsendable in [no_status, OrderSearchList::new(0, 101)] {
        let error = unsendable.call(&shop).await.unwrap_err();
        assert_eq!(error.kind(), ErrorKind::InvalidRequest);
    }
    assert_eq!(sandbox.received().len(), 1);
}

#[tokio::test]
async fn a_remark_keeps_its_text_and_sends_its_flag_as_text() {
    let (sandbox, shop) = open().await;
    let text = "<加急> A&B=\"1/2\"\u{2028}😀\n";
    let remark = OrderAddOrderRemark::new(ORDER, text)
        .is_add_star(true)
        .star(3);
    remark.call(&shop).await.unwrap();
    let sent = json!({ "order_id": ORDER, "remark": text, "is_add_star": "true", "star": "3" });
    assert_eq!(*sandbox.received()[0].params(), sent);
    assert_eq!(order(&shop).await.seller_words.unwrap().expose(), text);
}

#[tokio::test]
async fn a_batch_is_decrypted_and_the_good_rows_of_a_refused_one_are_kept() {
    let (sandbox, shop) = open().await;
    let phone = Cipher::new(ORDER, order(&shop).await.encrypt_post_tel.unwrap());
    let opened = |mut rows: Vec<Decrypted>| rows.remove(0).decrypt_text.unwrap();
    let plain = OrderBatchDecrypt::new([phone.clone()]).call(&shop).await;
    assert_eq!(opened(plain.unwrap()).expose(), "13800138000");
    let starred = OrderBatchSensitive::new([phone.clone()]).call(&shop).await;
    assert_eq!(opened(starred.unwrap()).expose(), "138****8000");

    let mixed = OrderBatchDecrypt::new([phone.clone(), Cipher::new(ORDER, "broken")]);
    let error = mixed.call(&shop).await.unwrap_err();
    assert!(!format!("{error} {error:?}").contains("13800138000"));
    let batch = error.batch().unwrap();
    assert_eq!(opened(batch.succeeded().unwrap()).expose(), "13800138000");
    assert_eq!(batch.failed::<Decrypted>().unwrap().len(), 1);

    let fault =
        json!({ "decrypt_infos": [], "custom_err": { "err_code": 7, "err_msg": "额度不足" } });
    sandbox.on_any().reply(Reply::payload(fault));
    let error = OrderBatchDecrypt::new([phone])
        .call(&shop)
        .await
        .unwrap_err();
    assert_eq!((error.code(), error.message()), (Some("7"), "额度不足"));
}

#[tokio::test]
async fn a_whole_shipment_is_never_sent_twice_and_one_with_a_request_id_is() {
    let (sandbox, shop) = open().await;
    let carriers = OrderLogisticsCompanyList::new().call(&shop).await.unwrap();
    let carrier = carriers[0].code.as_deref().unwrap();
    sandbox
        .on("order.logisticsAdd")
        .once()
        .fault(Fault::DropAfter);
    let shipment = OrderLogisticsAdd::new(ORDER, carrier, "YT1");
    assert!(shipment.call(&shop).await.unwrap_err().outcome_unknown());
    assert_eq!(calls_of(&sandbox, "order.logisticsAdd"), 1);
    let again = shipment.call(&shop).await.unwrap_err();
    assert_eq!(again.sub_code(), Some("isv.business-failed:60110"));
    assert_eq!(
        order(&shop).await.logistics_info[0].tracking_no.as_deref(),
        Some("YT1")
    );

    let id = sandbox
        .orders(Gateway::Douyin)
        .add(Timestamp::now())
        .to_string();
    sandbox.on_any().once().fault(Fault::DropAfter);
    let pack = Pack::new(carrier, "YT2", [PackedLine::new(&id, 1)]);
    let shipment = OrderLogisticsAddMultiPack::new(&id, "shipment-1", [pack]);
    let shipped = shipment.call(&shop).await.unwrap();
    assert_eq!(shipped.pack_list[0].logistics_code.as_deref(), Some("YT2"));
    assert_eq!(calls_of(&sandbox, "order.logisticsAddMultiPack"), 2);
}

#[tokio::test]
async fn a_case_reads_the_same_in_the_list_and_in_detail() {
    let (sandbox, shop) = open().await;
    let list = AfterSaleList::new(0, 100)
        .order_by([Sort::UpdateTimeAsc])
        .standard_aftersale_status([AfterSaleStatus::Succeeded]);
    let listed = list.call(&shop).await.unwrap().items.remove(0);
    let sent =
        r#"{"order_by":["update_time asc"],"page":0,"size":100,"standard_aftersale_status":[12]}"#;
    assert_eq!(last_body(&sandbox), sent);
    let summary = listed.aftersale_info;
    assert_eq!(summary.aftersale_id, Some(seed::REFUND.to_string()));
    assert_eq!(summary.refund_amount, Some(Fen(12_500)));

    let detail = AfterSaleDetail::new(seed::REFUND.to_string())
        .call(&shop)
        .await
        .unwrap();
    let info = detail.process_info.after_sale_info;
    assert_eq!(
        detail.order_info.shop_order_id,
        listed.order_info.shop_order_id
    );
    assert_eq!(info.after_sale_id, summary.aftersale_id);
    assert_eq!(info.after_sale_type, Some(AfterSaleType::Return));
    assert_eq!(info.apply_time, summary.apply_time);
}

#[tokio::test]
async fn a_products_times_are_the_same_as_seconds_and_as_text() {
    let (sandbox, shop) = open().await;
    let list = ProductListV2::new(1, 1).status(ProductStatus::OnSale);
    let listed = list.call(&shop).await.unwrap().data.remove(0);
    let detail = ProductDetail::new()
        .product_id(seed::ITEM)
        .call(&shop)
        .await
        .unwrap();
    assert_eq!(last_body(&sandbox), r#"{"product_id":"11223344"}"#);
    assert!(listed.create_time.is_some());
    assert_eq!(
        (detail.create_time, detail.name),
        (listed.create_time, listed.name)
    );
    assert_eq!(detail.spec_prices[0].sku_id, Some(seed::SKU));
}

#[tokio::test]
async fn stock_and_prices_change_and_a_change_with_an_id_is_made_once() {
    let (sandbox, shop) = open().await;
    SkuSyncStock::new(7)
        .code(seed::OUTER_SKU)
        .call(&shop)
        .await
        .unwrap();
    let change = SkuSyncStock::new(-2)
        .sku_id(seed::SKU)
        .incremental(true)
        .idempotent_id("pick-1");
    change.call(&shop).await.unwrap();
    assert!(SkuSyncStock::is_already_done(
        &change.call(&shop).await.unwrap_err()
    ));
    change.idempotent_id("pick-2").call(&shop).await.unwrap();
    let missing = SkuSyncStock::new(1)
        .sku_id(1)
        .call(&shop)
        .await
        .unwrap_err();
    assert!(!SkuSyncStock::is_already_done(&missing));

    SkuEditPrice::new(Fen(1_990))
        .sku_id(seed::SKU)
        .call(&shop)
        .await
        .unwrap();
    assert_eq!(
        last_body(&sandbox),
        r#"{"price":1990,"sku_id":5208417396024681357}"#
    );
    let sku = SkuList::new(seed::ITEM)
        .call(&shop)
        .await
        .unwrap()
        .remove(0);
    assert_eq!((sku.stock_num, sku.price), (Some(3), Some(Fen(1_990))));
}

#[tokio::test]
async fn no_read_takes_an_empty_success_for_an_answer() {
    async fn check<R: Request<Platform = Douyin>>(shop: &Client<Douyin>, request: R) {
        let error = shop
            .call_as::<kaifang::RawJson, _>(&request)
            .await
            .unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Unavailable, "{error}");
    }
    let (sandbox, shop) = open().await;
    let husk = r#"{"process_info":{"after_sale_info":null,"logistics_info":{}}}"#;
    for empty in ["null", "{}", husk] {
        sandbox.clear_script();
        sandbox.on_any().reply(Reply::payload(empty));
        check(&shop, OrderSearchList::new(0, 1)).await;
        check(&shop, OrderOrderDetail::new(ORDER)).await;
        check(&shop, OrderLogisticsCompanyList::new()).await;
        check(&shop, AfterSaleList::new(0, 1)).await;
        check(&shop, AfterSaleDetail::new("1")).await;
        check(&shop, ProductListV2::new(1, 1)).await;
        check(&shop, ProductDetail::new()).await;
        check(&shop, SkuList::new(1)).await;
        check(&shop, ShopReputation::new()).await;
        check(&shop, OrderBatchDecrypt::new([Cipher::new(ORDER, "text")])).await;
        check(
            &shop,
            OrderBatchSensitive::new([Cipher::new(ORDER, "text")]),
        )
        .await;
    }
}
