//! Personal data stays out of `Debug`, and is still there for the program.

use std::fmt::Debug;

use kaifang::Request;
use kaifang_apis::{kuaishou, top, ymatou, zhangzhongyun};
use serde::Serialize;
use serde_json::{Value, json};

use crate::offline::{Offline, open};

const PRIVATE: &str = "13800138000";

/// An object in which each of these fields holds private text.
fn private(fields: &str) -> Value {
    fields
        .split_whitespace()
        .map(|field| (field, PRIVATE))
        .collect()
}

#[track_caller]
fn assert_masked<R: Request<Platform: Offline, Response: Debug + Serialize>>(reply: &Value) {
    let body = reply.to_string();
    let read = open::<R>(&body).unwrap();

    let printed = format!("{read:?}");
    assert!(!printed.contains(PRIVATE), "{printed}");
    let stored = serde_json::to_string(&read).unwrap();
    assert_eq!(
        stored.matches(PRIVATE).count(),
        body.matches(PRIVATE).count(),
        "{stored}"
    );
}

#[test]
fn tops_buyers_are_masked() {
    let trade = private(
        "receiver_name receiver_mobile receiver_phone receiver_town receiver_address \
         receiver_zip buyer_message buyer_nick seller_memo",
    );
    assert_masked::<top::trade::TradeFullinfoGet>(&json!({"x_response": {"trade": trade}}));
    let refund = private("address desc buyer_nick");
    assert_masked::<top::refund::RefundGet>(&json!({"x_response": {"refund": refund}}));
    let messages = json!({"x_response": {"messages": {"tmc_message": [private("content")]}}});
    assert_masked::<top::message::TmcMessagesConsume>(&messages);
}

#[test]
fn kuaishous_buyers_are_masked() {
    let reply = |data: Value| json!({"result": 1, "data": data});
    let address = private(
        "encryptedConsignee desensitiseConsignee encryptedMobile desensitiseMobile town \
         encryptedAddress desensitiseAddress",
    );
    let (base, notes) = (
        private("remark buyerNick"),
        json!({"orderNoteInfo": [private("note")]}),
    );
    let order = json!({"orderAddress": address, "orderBaseInfo": base, "orderNote": notes});
    assert_masked::<kuaishou::order::OrderDetail>(&reply(order));
    let refund =
        json!({"buyerExchangeAddress": address, "address": PRIVATE, "refundDesc": PRIVATE});
    assert_masked::<kuaishou::refund::SellerOrderRefundDetail>(&reply(refund));
    let addresses = json!([{"baseInfo": private("consignee mobile town address")}]);
    assert_masked::<kuaishou::logistics::AddressSellerList>(&reply(addresses));
    let sales = json!({"orderList": [private("buyerMobile")]});
    assert_masked::<kuaishou::service_market::ServiceMarketOrderList>(&reply(sales));
}

#[test]
fn decryption_is_masked_in_the_request_the_reply_and_the_error() {
    use kuaishou::order::{Decrypted, Encrypted, OrderDecryptBatch};
    #[derive(serde::Deserialize)]
    struct Rows {
        batch_decrypt_result_list: Vec<Decrypted>,
    }
    let request = OrderDecryptBatch::new([Encrypted::new(1, PRIVATE)]);
    let rows = [private("encryptedData decryptedData")];
    let reply = json!({"result": 1, "batchDecryptResultList": rows}).to_string();
    let error = open::<OrderDecryptBatch>(&reply).unwrap_err();
    let batch = (
        error.batch().unwrap(),
        error
            .payload::<Rows>()
            .unwrap()
            .unwrap()
            .batch_decrypt_result_list,
    );

    let printed = format!("{request:?} {batch:?} {error:?} {error}");
    assert!(!printed.contains(PRIVATE), "{printed}");
}

#[test]
fn ymatous_buyers_are_masked() {
    let mut order = private(
        "receiver_name receiver_address receiver_zip receiver_mobile receiver_phone \
         receiver_email buyer_remark seller_memo",
    );
    order["id_cards"] = json!([private("receiver_id_no")]);
    let reply = json!({"code": "0000", "content": {"order_info": order}});
    assert_masked::<ymatou::order::OrderDetailGet>(&reply);
}

#[test]
fn zhangzhongyuns_token_is_masked() {
    assert_masked::<zhangzhongyun::channel::MpAccessToken>(&json!({"data": private("token")}));
}
