//! The bindings against the sandbox, and the sandbox's own checks.

use futures_util::TryStreamExt;
use kaifang::{Endpoint, ErrorKind, Fen, RawJson, Timestamp};
use kaifang_apis::jd::order::{Order, PopOrderGet, PopOrderModifyVenderRemark};
use kaifang_apis::jd::refund::{AftersalesRefundGet, RefundApplyQueryById};
use kaifang_apis::jd::sku::{
    Sku, SkuReadSearchSkuList, StockChange, StockOutcome, WareStockSkuSet,
};
use kaifang_sandbox::{Fault, Gateway, OrderStatus, RefundStatus, Reply, seed};
use serde_json::json;

use super::open;

#[tokio::test]
async fn a_list_of_scalars_is_one_text_and_no_other_list_is() {
    let (sandbox, shop) = open().await;
    sandbox.on_any().reply(Reply::payload(r#"{"done":true}"#));
    let send = |value| shop.untyped("jingdong.a.get").param("v", &value).call();
    for (value, sent) in [
        (json!([11, 12]), json!("11,12")),
        (json!(["a\"b", "茶"]), json!("a\"b,茶")),
        (json!([11]), json!("11")),
        (json!("[1]"), json!("[1]")),
        (json!([{ "ids": [1, 2] }]), json!([{ "ids": [1, 2] }])),
        (json!({ "ids": [1, 2] }), json!({ "ids": [1, 2] })),
    ] {
        send(value).await.unwrap();
        assert_eq!(sandbox.take_received()[0].params()["v"], sent);
    }
    // An empty list would be no filter at all, and a comma would make two elements of one.
    for (value, why) in [(json!([]), "empty"), (json!(["a,b"]), "comma")] {
        let error = send(value).await.unwrap_err();
        assert_eq!(error.kind(), ErrorKind::InvalidRequest);
        assert!(error.message().contains(why), "{error}");
    }
    assert!(sandbox.received().is_empty());
}

#[tokio::test]
async fn an_order_has_the_fields_that_were_named_and_shows_no_buyer() {
    let (_sandbox, shop) = open().await;
    let note = PopOrderModifyVenderRemark::new(seed::ORDER.to_string(), "加急 A&B");
    note.call(&shop).await.unwrap();

    let few = PopOrderGet::new(seed::ORDER, ["orderId"])
        .call(&shop)
        .await
        .unwrap();
    assert_eq!((few.order_id, few.modified), (Some(seed::ORDER), None));
    let order = PopOrderGet::new(seed::ORDER, Order::FIELDS)
        .call(&shop)
        .await
        .unwrap();
    assert_eq!(
        (order.actual_pay, order.order_end_time),
        ("125.00".parse().ok(), None)
    );
    assert_eq!(order.vender_remark.as_ref().unwrap().expose(), "加急 A&B");
    let printed = format!("{order:?}");
    assert!(
        ["c2Fu", "8000", "请发顺丰", "oaid\""]
            .iter()
            .all(|it| !printed.contains(it))
    );

    let error = PopOrderGet::new(1, Order::FIELDS)
        .call(&shop)
        .await
        .unwrap_err();
    assert_eq!(
        (error.kind(), error.message()),
        (ErrorKind::Rejected, "订单不存在")
    );
}

#[test]
fn the_lists_of_fields_name_every_field() {
    let names =
        |row: serde_json::Value| row.as_object().unwrap().keys().cloned().collect::<Vec<_>>();
    for (mut own, mut listed) in [
        (names(json!(Order::default())), Order::FIELDS.to_vec()),
        (names(json!(Sku::default())), Sku::FIELDS.to_vec()),
    ] {
        own.sort_unstable();
        listed.sort_unstable();
        assert_eq!(own, listed);
    }
}

#[tokio::test]
async fn a_refund_is_read_by_its_id_with_or_without_its_wrapper() {
    let (sandbox, shop) = open().await;
    let (refunds, now) = (sandbox.refunds(Gateway::Jd), Timestamp::now());
    let request = RefundApplyQueryById::new(refunds.add(seed::ORDER, now));
    let wrapped = request.call(&shop).await.unwrap();
    let bare = r#"{"queryResult":{"result":[{"id":"7","applyRefundSum":12500.0}]}}"#;
    sandbox.on_any().once().reply(Reply::payload(bare));
    for found in [wrapped, request.call(&shop).await.unwrap()] {
        assert_eq!(found[0].refund_apply_vo.apply_refund_sum, Some(Fen(12_500)));
    }

    sandbox
        .orders(Gateway::Jd)
        .set_status(seed::ORDER, OrderStatus::Finished, now);
    let service = refunds.add(seed::ORDER, now);
    refunds.set_status(service, RefundStatus::Refunded, now);
    let money = AftersalesRefundGet::new(service).call(&shop).await.unwrap();
    assert_eq!(
        money.afs_actual_refund_detail.unwrap().actual_refund_amount,
        "125".parse().ok()
    );
}

#[tokio::test]
async fn stock_fails_on_a_failed_row_or_an_empty_success_and_not_on_rows_that_are_left_out() {
    let (sandbox, shop) = open().await;
    let stock = || sandbox.stock(Gateway::Jd, seed::SKU);
    let send = |change| WareStockSkuSet::new(change).call(&shop);
    send(StockChange::set("a", [(seed::SKU, 5)])).await.unwrap();
    send(StockChange::add("b", [(seed::SKU, -2)]).in_store(0))
        .await
        .unwrap();
    assert_eq!(stock(), Some(3));

    let error = send(StockChange::set("c", [(seed::SKU, 9), (1, 9)]))
        .await
        .unwrap_err();
    assert_eq!(error.message(), "1 of 2 rows failed: 1 (商品不存在)");
    let failed: Vec<StockOutcome> = error.batch().unwrap().failed().unwrap();
    assert_eq!(
        (failed[0].sku_id, error.outcome_unknown(), stock()),
        (Some(1), false, Some(9))
    );

    let one = || StockChange::set("d", [(seed::SKU, 1)]);
    sandbox
        .on_any()
        .once()
        .reply(Reply::payload(r#"{"returnType":{"success":"true"}}"#));
    send(one()).await.unwrap();
    sandbox.on_any().once().fault(Fault::EmptySuccess);
    assert!(send(one()).await.unwrap_err().outcome_unknown());

    sandbox.take_received();
    let error = send(StockChange::set("e", (0..31).map(|id| (id, 1))))
        .await
        .unwrap_err();
    assert!(
        error.message().contains("1 to 30") && sandbox.received().is_empty(),
        "{error}"
    );
}

#[tokio::test]
async fn skus_are_paged_to_their_end() {
    let (_sandbox, shop) = open().await;
    let request = SkuReadSearchSkuList::new().page_size(3).field(Sku::FIELDS);
    let skus: Vec<Sku> = shop.items(request).try_collect().await.unwrap();
    let prices: Vec<_> = skus
        .iter()
        .map(|sku| sku.jd_price.unwrap().to_string())
        .collect();
    assert_eq!(prices, ["125.00", "129.90", "601.00", "0.10"]);
}

#[tokio::test]
async fn the_sandbox_refuses_what_the_gateway_would() {
    let (_sandbox, shop) = open().await;
    let sound = json!({
        "start_date": "2026-11-01 00:00:00", "end_date": "2026-11-02 00:00:00",
        "order_state": "LOCKED", "optional_fields": "orderId", "page": "1", "page_size": "50",
    });
    for (name, value, code) in [
        ("page", json!("2"), None),
        ("page", json!(1), Some("61")),
        ("page_size", json!("101"), Some("61")),
        ("order_state", json!("PAID"), Some("61")),
        ("optional_fields", json!(null), Some("60")),
        ("end_date", json!("2026-12-03 00:00:00"), Some("9999")),
    ] {
        let mut params = sound.as_object().unwrap().clone();
        params.insert(name.into(), value);
        let mut request = shop.untyped(Endpoint::new("jingdong.pop.order.search"));
        for (name, value) in params.into_iter().filter(|(_, value)| !value.is_null()) {
            request = request.param(name, &value);
        }
        let error = request.call_as::<RawJson>().await.err();
        assert_eq!(
            error.as_ref().and_then(kaifang::Error::code),
            code,
            "{name}"
        );
    }
}
