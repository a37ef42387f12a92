//! Bindings that `kaifang generate` wrote, calling the sandbox.

use kaifang::{Client, ErrorKind, Fen, File, Kuaishou, Top, Zhangzhongyun, top::Format};
use kaifang_sandbox::{Reply, Sandbox, credentials::*, seed};
use serde_json::json;

use crate::bindings::{
    example_untidy_put_2026_01_01::{Address, ExampleUntidyPut20260101},
    open_order_decrypt_batch::{OrderDecryptBatch, Sealed},
    order_list,
    taobao_item_seller_get::ItemSellerGet,
    taobao_traderates_get::{TradeRate, TraderatesGet},
};

fn top(sandbox: &Sandbox, format: Format) -> Client<Top> {
    let app = Client::builder(Top::new(TOP_KEY, TOP_SECRET).format(format));
    app.base_url(sandbox.url())
        .build()
        .unwrap()
        .with_token(TOP_TOKEN)
}

#[tokio::test]
async fn a_top_binding_reads_every_form_of_reply() {
    let sandbox = Sandbox::start().await.unwrap();
    for format in [Format::Json, Format::SimplifiedJson, Format::Xml] {
        let request = ItemSellerGet::new(["num_iid", "price", "modified", "sku"], seed::ITEM);
        let item = request.call(&top(&sandbox, format)).await.unwrap();
        assert_eq!(item.num_iid, Some(seed::ITEM));
        assert_eq!(item.price.unwrap().to_string(), "125.00");
        assert!(item.modified.is_some());
        assert_eq!(
            (item.skus[0].sku_id, item.skus[0].quantity),
            (Some(seed::SKU), Some(100))
        );
    }
}

#[tokio::test]
async fn a_list_is_read_to_its_end_and_its_rows_can_be_stored_but_not_logged() {
    let sandbox = Sandbox::start().await.unwrap();
    for oid in [1, 2] {
        let rate = json!({
            "oid": oid, "nick": "小明", "item_price": "19.90", "created": "2026-11-20 09:30:00",
        });
        let page = json!({ "total_results": 2, "trade_rates": { "trade_rate": [rate] } });
        let calls = sandbox.on("taobao.traderates.get");
        calls.once().reply(Reply::payload(page));
    }

    let shop = top(&sandbox, Format::Json);
    let mut rates = shop.items(TraderatesGet::new().page_size(1));
    let mut stored = Vec::new();
    while let Some(rate) = rates.next().await {
        stored.push(serde_json::to_string(&rate.unwrap()).unwrap());
    }
    assert_eq!(sandbox.received()[1].params()["page_no"], "2");
    assert_eq!(stored.len(), 2);

    let rate: TradeRate = serde_json::from_str(&stored[1]).unwrap();
    assert!(!format!("{rate:?}").contains("小明"));
    assert_eq!(rate.oid, Some(2));
    assert_eq!(rate.nick.unwrap().expose(), "小明");
    assert_eq!(rate.item_price.unwrap().to_string(), "19.90");
    assert_eq!(
        rate.created.unwrap().to_string(),
        "2026-11-20T09:30:00+08:00"
    );
}

#[tokio::test]
async fn described_limits_are_checked_before_sending() {
    let sandbox = Sandbox::start().await.unwrap();
    let valid = ItemSellerGet::new(["title"], 1);
    let rows = [
        ItemSellerGet::new(["title"], 0),
        ItemSellerGet::new(["title"; 9], 1),
        valid.r#type("a".repeat(17)),
    ];
    for request in rows {
        let error = request
            .call(&top(&sandbox, Format::Json))
            .await
            .unwrap_err();
        assert_eq!(error.kind(), ErrorKind::InvalidRequest);
    }
    assert!(sandbox.received().is_empty());
}

#[tokio::test]
async fn awkward_names_reach_the_gateway_as_described() {
    let sandbox = Sandbox::start().await.unwrap();
    let payload = json!({ "result": { "children": [{ "cause": { "context": 7 } }] } });
    sandbox
        .on("example.untidy.put.2026-01-01")
        .reply(Reply::payload(payload));

    let request = ExampleUntidyPut20260101::new(File::new("a.png", b"PNG"))
        .with_call(true)
        .self_("me")
        .extra(json!([1, 2]))
        .to(Address {
            city: Some("杭州".into()),
        });
    let mut reply = request.call(&top(&sandbox, Format::Json)).await.unwrap();

    let cause = reply.children.remove(0).cause.unwrap();
    assert_eq!(cause.context, Some(json!(7)));
    let received = &sandbox.received()[0];
    let sent =
        json!({ "call": "true", "self": "me", "extra": "[1,2]", "to": r#"{"city":"杭州"}"# });
    assert_eq!(*received.params(), sent);
    assert_eq!(received.file("img").unwrap().bytes(), b"PNG");
}

#[tokio::test]
async fn a_kuaishou_binding_uses_its_verb_and_reads_beside_data() {
    let sandbox = Sandbox::start().await.unwrap();
    let reply =
        r#"{"result":1,"batchDecryptResultList":[{"serviceFee":30,"expireTime":1795138200000}]}"#;
    sandbox
        .on("open.order.decrypt.batch")
        .reply(Reply::raw(200, [], reply));
    let app = Client::builder(Kuaishou::new(KUAISHOU_KEY, KUAISHOU_SECRET));
    let shop = app
        .base_url(sandbox.url())
        .build()
        .unwrap()
        .with_token(KUAISHOU_TOKEN);

    let sealed = Sealed {
        encrypted_data: "x".into(),
        biz_id: Some(seed::ORDER),
    };
    let reply = OrderDecryptBatch::new([sealed]).call(&shop).await.unwrap();

    let opened = &reply[0];
    assert_eq!(opened.service_fee, Some(Fen(30)));
    assert_eq!(
        opened.expire_time.unwrap().to_string(),
        "2026-11-20T09:30:00+08:00"
    );
    let received = &sandbox.received()[0];
    assert_eq!(received.verb(), "POST");
    let sent = json!({ "batchDecryptList": [{ "encryptedData": "x", "bizID": seed::ORDER }] });
    assert_eq!(*received.params(), sent);
}

#[tokio::test]
async fn inferred_types_read_another_reply_of_the_same_method() {
    let sandbox = Sandbox::start().await.unwrap();
    let app = Client::builder(Zhangzhongyun::new(ZHANGZHONGYUN_KEY, ZHANGZHONGYUN_SECRET));
    let app = app.base_url(sandbox.url()).build().unwrap();
    let call = app
        .untyped("/partners/channel/orders/list")
        .call_as::<order_list::Reply>();
    let orders = call.await.unwrap().items;
    let order = orders
        .iter()
        .find(|order| order.id == Some(seed::ORDER))
        .unwrap();
    assert_eq!(order.price, Some(Fen(12_500)));
}
