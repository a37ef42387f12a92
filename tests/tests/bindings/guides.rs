//! The examples in the platforms' own guides, through the ready-made types.

use std::collections::BTreeMap;

use kaifang::top::SignMethod;
use kaifang::{Client, Fen, SignedRequest, Top, Ymatou, Zhangzhongyun};
use kaifang_apis::top::item::ItemSellerGet;
use kaifang_apis::ymatou::sku::{SkuStock, SkuStockUpdate};
use kaifang_apis::zhangzhongyun::channel::{ChannelsList, MpAccessToken};
use kaifang_apis::zhangzhongyun::order::{OrderStatus, OrdersList};
use serde_json::Value;

use crate::offline::{Offline, open, time};

fn pairs(query: &str) -> BTreeMap<String, String> {
    form_urlencoded::parse(query.as_bytes())
        .into_owned()
        .collect()
}

fn query(request: &SignedRequest) -> BTreeMap<String, String> {
    pairs(request.uri().query().unwrap())
}

#[test]
fn tops_example_request_comes_out_whole() {
    let top = Top::new("12345678", "helloworld").sign_method(SignMethod::Md5);
    let shop = Client::builder(top).build().unwrap().with_token("test");
    let request = ItemSellerGet::new(["num_iid", "title", "nick", "price", "num"], 11_223_344);

    let signed = request.sign(&shop, time("2016-01-01 12:00:00")).unwrap();

    assert_eq!(signed.uri().host(), Some("gw.api.taobao.com"));
    assert_eq!(signed.uri().path(), "/router/rest");
    let in_the_guide = pairs(
        "method=taobao.item.seller.get&app_key=12345678&session=test\
         &timestamp=2016-01-01+12%3A00%3A00&format=json&v=2.0&sign_method=md5\
         &fields=num_iid%2Ctitle%2Cnick%2Cprice%2Cnum&num_iid=11223344\
         &sign=66987CB115214E59E6EC978214934FB8",
    );
    assert_eq!(query(&signed), in_the_guide);
}

#[test]
fn zhangzhongyuns_example_signature_comes_from_the_order_list() {
    let app = Client::builder(Zhangzhongyun::new("your_key", "your_secret"))
        .build()
        .unwrap();
    let request = OrdersList::new()
        .channel_id(1024)
        .status([OrderStatus::Paid]);

    let signed = request.sign(&app, time("2020-02-18")).unwrap();

    let in_the_guide =
        "channel_id=1024&status=1&key=your_key&sign=c7490364d7059f63c1ad0173e2e3a841";
    assert_eq!(query(&signed), pairs(in_the_guide));
}

#[test]
fn zhangzhongyuns_example_window_is_spelled_as_in_the_guide() {
    let request = OrdersList::new()
        .created_at_gte(time("2020-02-18"))
        .created_at_lte(time("2020-02-18 23:59:59"));

    let signed = request
        .sign(&Zhangzhongyun::shop(), time("2020-02-19"))
        .unwrap();

    assert_eq!(signed.uri().path(), "/partners/channel/orders/list");
    let query = query(&signed);
    assert_eq!(query["created_at[gte]"], "2020-02-18T00:00:00+08:00");
    assert_eq!(query["created_at[lte]"], "2020-02-18T23:59:59+08:00");
}

#[test]
fn zhangzhongyuns_sample_token_is_read() {
    let reply =
        open::<MpAccessToken>(r#"{"data":{"token":"30_a9qfR9sE","expires_in":1800}}"#).unwrap();

    assert_eq!(reply.token.unwrap().expose(), "30_a9qfR9sE");
    assert_eq!(reply.expires_in, Some(1800));
}

#[test]
fn zhangzhongyuns_sample_channels_are_read() {
    let page = open::<ChannelsList>(
        r#"{"data":{"count":12,"items":[{"id":1001,"username":"lilei","nickname":"李雷小说",
            "created_at":"2020-02-18T12:59:00+08:00"}]}}"#,
    )
    .unwrap();

    let channel = &page.items[0];
    assert_eq!((page.count, channel.id), (Some(12), Some(1001)));
    assert_eq!(channel.username.as_deref(), Some("lilei"));
    assert_eq!(channel.nickname.as_deref(), Some("李雷小说"));
    assert_eq!(channel.created_at, Some(time("2020-02-18T04:59:00Z")));
}

#[test]
fn zhangzhongyuns_sample_order_is_read_and_stored_unchanged() {
    let order = r#"{"id":1001,"border_id":"2020020814040510047501",
        "member":{"id":5001,"openid":"oWtA4t2zpVF73orpTLklQtlXXXX",
            "created_at":"2020-02-08T14:03:05+08:00","subscribed_at":"2020-02-08T14:03:05+08:00"},
        "price":5000,"status":1,
        "created_at":"2020-02-08T14:04:05+08:00","paid_at":"2020-02-08T14:06:09+08:00",
        "from_novel_id":907,"referral_link_id":11021}"#;

    let page =
        open::<OrdersList>(&format!(r#"{{"data":{{"count":120,"items":[{order}]}}}}"#)).unwrap();

    assert_eq!(page.count, Some(120));
    assert_eq!(page.items[0].price, Some(Fen(5000)));
    assert_eq!(page.items[0].status, Some(OrderStatus::Paid));
    let stored = serde_json::to_value(&page.items[0]).unwrap();
    assert_eq!(stored, serde_json::from_str::<Value>(order).unwrap());
}

#[test]
fn ymatous_example_request_has_the_guides_content() {
    let request = SkuStockUpdate::new([SkuStock::new("393992", 10), SkuStock::new("393993", 12)]);

    let signed = request
        .sign(&Ymatou::shop(), time("2017-01-01 12:00:00"))
        .unwrap();

    let body: Value = serde_json::from_slice(signed.body()).unwrap();
    assert_eq!(query(&signed)["method"], "ymatou.sku.stock.update");
    assert_eq!(body["timestamp"], "2017-01-01 12:00:00");
    assert_eq!(
        body["biz_content"],
        r#"{"sku_stocks":[{"outer_sku_id":"393992","stock_num":10},{"outer_sku_id":"393993","stock_num":12}]}"#
    );
}

#[test]
fn ymatous_sample_reply_is_read() {
    let batch = open::<SkuStockUpdate>(
        r#"{"code":"0000","message":"成功","content":{"results":[
            {"msg":"成功","outer_sku_id":"393992","success":true},
            {"msg":"成功","outer_sku_id":"393993","success":true}]}}"#,
    );

    let rows = batch.unwrap();
    let skus: Vec<_> = rows.iter().map(|row| row.outer_sku_id.as_deref()).collect();
    assert_eq!(skus, [Some("393992"), Some("393993")]);
    assert_eq!(rows[0].msg.as_deref(), Some("成功"));
}
