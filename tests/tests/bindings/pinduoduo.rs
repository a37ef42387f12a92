//! Every binding, against the sandbox's shop.

use kaifang::{Client, ErrorKind, Fen, File, Pinduoduo, RawJson, Request, Timestamp};
use kaifang_apis::pinduoduo::goods::{
    GoodsDetailGet, GoodsImageUpload, GoodsImgUpload, GoodsListGet, GoodsQuantityUpdate,
    GoodsSkuPriceUpdate, Sale, SkuPrice, UpdateType,
};
use kaifang_apis::pinduoduo::logistics::{Delivery, LogisticsCompaniesGet, LogisticsOnlineSend};
use kaifang_apis::pinduoduo::mall::MallInfoGet;
use kaifang_apis::pinduoduo::order::{
    Cipher, DataType, OpenDecryptBatch, Order, OrderInformationGet, OrderListGet, OrderNoteUpdate,
    OrderNumberListIncrementGet, OrderStatus,
};
use kaifang_apis::pinduoduo::refund::{
    ListedType, RefundInformationGet, RefundListIncrementGet, RefundType,
};
use kaifang_sandbox::{Fault, Gateway, Reply, seed};
use kaifang_tests::clients::{calls_of, open_pinduoduo};
use serde_json::json;

const ORDER: &str = "7104300007405429233";

async fn order(shop: &Client<Pinduoduo>) -> Order {
    OrderInformationGet::new(ORDER).call(shop).await.unwrap()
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
        let manual = include_str!("../../../docs/platforms/pinduoduo.md");
        assert!(manual.contains(&row), "the manual lacks {row}");
    }
    row::<OrderListGet>("pdd.order.list.get", true);
    row::<OrderNumberListIncrementGet>("pdd.order.number.list.increment.get", true);
    row::<OrderInformationGet>("pdd.order.information.get", true);
    row::<OpenDecryptBatch>("pdd.open.decrypt.batch", true);
    row::<OrderNoteUpdate>("pdd.order.note.update", true);
    row::<LogisticsOnlineSend>("pdd.logistics.online.send", false);
    row::<LogisticsCompaniesGet>("pdd.logistics.companies.get", true);
    row::<RefundListIncrementGet>("pdd.refund.list.increment.get", true);
    row::<RefundInformationGet>("pdd.refund.information.get", true);
    row::<GoodsListGet>("pdd.goods.list.get", true);
    row::<GoodsDetailGet>("pdd.goods.detail.get", true);
    row::<GoodsQuantityUpdate>("pdd.goods.quantity.update", false);
    row::<GoodsSkuPriceUpdate>("pdd.goods.sku.price.update", false);
    row::<MallInfoGet>("pdd.mall.info.get", true);
    row::<GoodsImageUpload>("pdd.goods.image.upload", false);
    row::<GoodsImgUpload>("pdd.goods.img.upload", false);
}

#[tokio::test]
async fn a_receiver_is_hidden_from_debug_can_be_decrypted_and_is_gone_once_shipped() {
    let (sandbox, shop) = open_pinduoduo().await;
    let before = order(&shop).await;
    let printed = format!("{before:?}");
    for private in ["AgAAAA", "138****", "张*", "请发顺丰"] {
        assert!(!printed.contains(private), "{private} in {printed}");
    }
    let batch = OpenDecryptBatch::new([Cipher::new(ORDER, before.receiver_phone.unwrap())]);
    let row = batch.call(&shop).await.unwrap().remove(0);
    assert_eq!(row.decrypted_data.unwrap().expose(), "13800138000");
    assert_eq!(row.data_type, Some(DataType::Phone));

    let carriers = LogisticsCompaniesGet::new().call(&shop).await.unwrap();
    let carrier = carriers.logistics_companies[0].id.unwrap();
    sandbox.on_any().once().fault(Fault::DropAfter);
    let shipment = LogisticsOnlineSend::new(ORDER, carrier, "SF1");
    assert!(shipment.call(&shop).await.unwrap_err().outcome_unknown());
    assert_eq!(calls_of(&sandbox, "pdd.logistics.online.send"), 1);
    let correction =
        LogisticsOnlineSend::new(ORDER, carrier, "SF2").redelivery_type(Delivery::Correction);
    correction.call(&shop).await.unwrap();

    let after = order(&shop).await;
    assert_eq!(
        (after.order_status, after.logistics_id),
        (Some(OrderStatus::Shipped), Some(carrier))
    );
    assert_eq!(after.tracking_number.as_deref(), Some("SF2"));
    assert_eq!(after.receiver_phone.unwrap_or_default().expose(), "");
}

#[tokio::test]
async fn a_note_keeps_its_text_and_a_refusal_inside_a_success_has_its_reason() {
    let (_sandbox, shop) = open_pinduoduo().await;
    let text = "a+b=c & 100% \"加急\" \\ 😀\n";
    let note = OrderNoteUpdate::new(ORDER, text).tag(1).tag_name("加急单");
    note.call(&shop).await.unwrap();
    let order = order(&shop).await;
    assert_eq!(
        (order.remark.unwrap().expose(), order.remark_tag),
        (text, Some(1))
    );

    let too_long = OrderNoteUpdate::new(ORDER, "长".repeat(301))
        .call(&shop)
        .await;
    let error = too_long.unwrap_err();
    let read = (error.message(), error.code(), error.outcome_unknown());
    assert_eq!(read, ("备注过长", Some("1"), false));
}

#[tokio::test]
async fn a_write_whose_success_is_empty_may_have_run() {
    let (sandbox, shop) = open_pinduoduo().await;
    sandbox.on_any().fault(Fault::EmptySuccess);
    let outcome = LogisticsOnlineSend::new(ORDER, 44, "SF1").call(&shop).await;
    assert!(outcome.unwrap_err().outcome_unknown());

    let file = GoodsImgUpload::new(File::new("a.png", b"\x89PNG".to_vec()));
    let text = GoodsImageUpload::new("data:image/png;base64,iVBORw==");
    assert!(file.call(&shop).await.unwrap_err().outcome_unknown());
    assert!(text.call(&shop).await.unwrap_err().outcome_unknown());
    assert_eq!(sandbox.received().len(), 3);
}

#[tokio::test]
async fn a_refund_is_the_same_in_yuan_and_in_fen_under_either_numbering() {
    let (sandbox, shop) = open_pinduoduo().await;
    let truth = sandbox
        .refunds(Gateway::Pinduoduo)
        .get(seed::REFUND)
        .unwrap();
    let list = RefundListIncrementGet::all(truth.modified(), truth.modified());
    let listed = list.call(&shop).await.unwrap().refund_list.remove(0);
    let detail = RefundInformationGet::new(listed.order_sn.unwrap()).after_sales_id(seed::REFUND);
    let detail = detail.call(&shop).await.unwrap();

    assert_eq!(detail.refund_amount, Some(Fen(12_500)));
    assert_eq!(listed.refund_amount, Some("125".parse().unwrap()));
    assert_eq!(listed.after_sales_type, Some(ListedType::Return));
    assert_eq!(detail.after_sales_type, Some(RefundType::Return));
    assert_eq!(
        [listed.created_time, detail.recreated_at],
        [Some(truth.created()); 2]
    );
}

#[tokio::test]
async fn stock_and_prices_change_and_a_list_of_prices_goes_as_json_text() {
    let (sandbox, shop) = open_pinduoduo().await;
    let set = GoodsQuantityUpdate::new(seed::ITEM, 7).outer_id(seed::OUTER_SKU);
    let take = |units| {
        GoodsQuantityUpdate::new(seed::ITEM, units)
            .sku_id(seed::SKU)
            .update_type(UpdateType::Add)
    };
    set.call(&shop).await.unwrap();
    take(-2).call(&shop).await.unwrap();
    let error = take(-6).call(&shop).await.unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Rejected);

    sandbox.take_received();
    let price = SkuPrice::new(seed::SKU)
        .group_price(Fen(1_990))
        .single_price(Fen(2_590));
    let update = GoodsSkuPriceUpdate::new(seed::ITEM, [price])
        .call(&shop)
        .await;
    assert!(update.unwrap().is_some());
    let list = r#"[{"sku_id":5208417396024681357,"group_price":1990,"single_price":2590}]"#;
    let expected = json!({ "goods_id": "11223344", "sku_price_list": list });
    assert_eq!(*sandbox.received()[0].params(), expected);

    let sku = GoodsDetailGet::new(seed::ITEM)
        .call(&shop)
        .await
        .unwrap()
        .sku_list
        .remove(0);
    assert_eq!(
        (sku.quantity, sku.multi_price, sku.price),
        (Some(5), Some(Fen(1_990)), Some(Fen(2_590)))
    );
    let listed = GoodsListGet::new()
        .outer_id(seed::OUTER_SKU)
        .call(&shop)
        .await
        .unwrap();
    assert_eq!(listed.goods_list[0].sku_list[0].sku_quantity, Some(5));
    assert_eq!(listed.goods_list[0].is_onsale, Some(Sale::On));
}

#[tokio::test]
async fn a_file_goes_to_the_upload_path_and_base64_to_the_usual_one() {
    let (sandbox, shop) = open_pinduoduo().await;
    let file = GoodsImgUpload::new(File::new("茶.png", b"\x89PNG".to_vec()))
        .call(&shop)
        .await;
    let text = GoodsImageUpload::new("data:image/png;base64,iVBORw==")
        .call(&shop)
        .await;
    assert!(file.unwrap().url.is_some() && text.unwrap().image_url.is_some());
    let received = sandbox.received();
    assert_eq!(
        [received[0].target(), received[1].target()],
        ["/api/upload", "/api/router"]
    );
    assert_eq!(received[0].file("file").unwrap().bytes(), b"\x89PNG");
}

#[tokio::test]
async fn no_read_takes_an_empty_success_for_an_answer() {
    async fn check<R: Request<Platform = Pinduoduo>>(shop: &Client<Pinduoduo>, request: R) {
        let error = shop.call_as::<RawJson, _>(&request).await.unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Unavailable, "{error}");
    }
    let ((sandbox, shop), now) = (open_pinduoduo().await, Timestamp::now());
    sandbox.on_any().reply(Reply::payload("{}"));
    check(&shop, OrderListGet::all(now, now)).await;
    check(&shop, OrderNumberListIncrementGet::all(now, now)).await;
    check(&shop, OrderInformationGet::new(ORDER)).await;
    check(&shop, LogisticsCompaniesGet::new()).await;
    check(&shop, RefundListIncrementGet::all(now, now)).await;
    check(&shop, RefundInformationGet::new(ORDER)).await;
    check(&shop, GoodsListGet::new()).await;
    check(&shop, GoodsDetailGet::new(1)).await;
    check(&shop, MallInfoGet::new()).await;
    check(&shop, OpenDecryptBatch::new([Cipher::new(ORDER, "text")])).await;
}
