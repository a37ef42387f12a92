//! The gateways' many ways of saying "not set", and values that are new.

use kaifang_apis::{kuaishou, top, ymatou};

use crate::offline::open;

#[test]
fn tops_blanks_read_as_absent() {
    let reply = r#"{"x_response":{"trade":{"tid":"","status":"","payment":"","pay_time":"",
        "seller_flag":"","orders":{},"promotion_details":""}}}"#;
    let trade = open::<top::trade::TradeFullinfoGet>(reply).unwrap().trade;
    assert_eq!(
        (trade.tid, trade.payment, trade.pay_time),
        (None, None, None)
    );
    assert_eq!((trade.seller_flag, trade.orders.len()), (None, 0));
}

#[test]
fn kuaishous_nulls_and_zero_times_read_as_absent() {
    use kuaishou::order::{Order, OrderDetail};
    let reply = r#"{"result":1,"data":{"orderAddress":null,"orderNote":{"orderNoteInfo":null},
        "subOrderInfo":null,"orderBaseInfo":{"payTime":0,"totalFee":null}}}"#;
    assert_eq!(open::<OrderDetail>(reply).unwrap(), Order::default());
}

#[test]
fn ymatous_nulls_read_as_absent_and_its_amounts_keep_their_digits() {
    use ymatou::order::{OrderDetailGet, OrderStatus, RefundStatus};
    let reply = r#"{"code":"0000","message":null,"content":{"order_info":{"order_status":18,
        "amount":601.00,"m_adjust_discount":-0.10,"payment":null,"paid_time":null,"id_cards":null,
        "order_items_info":[{"refund_status":null},{"refund_status":-1}]}}}"#;

    let order = open::<OrderDetailGet>(reply).unwrap().order_info;

    assert_eq!(order.order_status, Some(OrderStatus::CancelledBySystem));
    assert_eq!(order.amount.unwrap().to_string(), "601.00");
    assert_eq!(order.m_adjust_discount.unwrap().to_string(), "-0.10");
    assert_eq!((order.payment, order.paid_time), (None, None));
    let refunds: Vec<_> = order
        .order_items_info
        .into_iter()
        .map(|line| line.refund_status)
        .collect();
    assert_eq!(refunds, [None, Some(RefundStatus::Refused)]);
}

#[test]
fn ymatous_sku_properties_are_read_in_both_documented_forms() {
    let reply = r#"{"code":"0000","content":{"product_info":{"skus":[
        {"properties":"颜色:红"},{"properties":[{"name":"颜色","value":"红"}]}]}}}"#;

    let product = open::<ymatou::product::ProductDetailGet>(reply)
        .unwrap()
        .product_info;

    assert_eq!(product.skus[0].properties.as_ref().unwrap(), "颜色:红");
    assert_eq!(
        product.skus[1].properties.as_ref().unwrap()[0]["value"],
        "红"
    );
}

#[test]
fn a_new_status_is_kept() {
    use top::trade::{TradeFullinfoGet, TradeStatus};
    let reply = open::<TradeFullinfoGet>(r#"{"x_response":{"trade":{"status":"ON_THE_MOON"}}}"#);
    assert_eq!(
        reply.unwrap().trade.status,
        Some(TradeStatus::Unknown("ON_THE_MOON".into()))
    );
}

#[test]
fn a_trade_with_none_of_the_asked_fields_is_an_answer_and_no_trade_at_all_is_not() {
    use top::trade::{Trade, TradeFullinfoGet};
    for reply in [
        r#"{"x_response":{"trade":{}}}"#,
        "<x_response><trade/></x_response>",
    ] {
        assert_eq!(
            open::<TradeFullinfoGet>(reply).unwrap().trade,
            Trade::default()
        );
    }
    for reply in [
        r#"{"x_response":{"trade":null}}"#,
        r#"{"x_response":{"request_id":"a"}}"#,
    ] {
        let error = open::<TradeFullinfoGet>(reply).unwrap_err();
        assert!(error.message().contains("no `trade`"), "{error}");
    }
}

#[test]
fn kuaishous_order_with_only_blanks_is_no_order_and_an_empty_list_is_a_list() {
    use kuaishou::logistics::AddressSellerList;
    let blanks = r#"{"result":1,"data":{"orderBaseInfo":null,"orderRefundList":[]}}"#;
    let error = open::<kuaishou::order::OrderDetail>(blanks).unwrap_err();
    assert_eq!(error.kind(), kaifang::ErrorKind::Unavailable);
    assert_eq!(
        open::<AddressSellerList>(r#"{"result":1,"data":[]}"#).unwrap(),
        []
    );
}
