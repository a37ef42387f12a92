//! A write shows in the next read.

use kaifang::{Client, Decimal, Endpoint, ErrorKind, File, Platform, Top, Value, open_api, top};
use kaifang_sandbox::credentials::{TOP_KEY, TOP_SECRET, TOP_TOKEN};
use kaifang_sandbox::seed::{ITEM, ORDER, OUTER_SKU, SKU, SKU_PROPERTIES};
use kaifang_sandbox::{Gateway, OrderStatus, Sandbox};
use serde::Deserialize;
use serde_json::json;

use crate::client;

#[open_api(platform = "top", method = "taobao.item.quantity.update", response = ())]
struct QuantityUpdate {
    num_iid: u64,
    sku_id: u64,
    quantity: i64,
    r#type: u8,
}

#[open_api(platform = "top", method = "taobao.item.skus.get", response = Skus, idempotent)]
struct SkusGet {
    fields: Vec<String>,
    num_iids: Vec<u64>,
}

#[derive(Deserialize)]
struct Skus {
    skus: Vec<Sku>,
}

#[derive(Deserialize)]
struct Sku {
    #[serde(rename = "sku_id")]
    id: u64,
    quantity: u64,
    price: Decimal,
}

async fn first_top_sku(client: &Client<Top>) -> Sku {
    let request = SkusGet::new(["sku_id", "quantity", "price"], [ITEM]);
    request.call(client).await.unwrap().skus.remove(0)
}

async fn call<P: Platform>(
    client: &Client<P>,
    endpoint: impl Into<Endpoint>,
    params: Value,
) -> Result<Value, kaifang::Error> {
    let params = params.as_object().unwrap().iter();
    params
        .fold(client.untyped(endpoint), |call, (name, value)| {
            call.param(name, value)
        })
        .call()
        .await
}

async fn read<P: Platform>(client: &Client<P>, method: &'static str, params: Value) -> Value {
    call(client, Endpoint::new(method).idempotent(), params)
        .await
        .unwrap()
}

#[tokio::test]
async fn top_stock_is_set_or_added_to_in_every_format() {
    for format in [
        top::Format::Json,
        top::Format::SimplifiedJson,
        top::Format::Xml,
    ] {
        let sandbox = Sandbox::start().await.unwrap();
        let client = client(
            &sandbox,
            Top::new(TOP_KEY, TOP_SECRET).format(format),
            TOP_TOKEN,
        );
        for (quantity, update_type, expected) in [(7, 1, 7), (5, 2, 12), (-2, 2, 10), (-99, 2, 0)] {
            QuantityUpdate::new(ITEM, SKU, quantity, update_type)
                .call(&client)
                .await
                .unwrap();
            let sku = first_top_sku(&client).await;
            assert_eq!(
                (sku.id, sku.quantity),
                (5_208_417_396_024_681_357, expected)
            );
        }
    }
}

#[tokio::test]
async fn a_top_price_keeps_its_digits() {
    let sandbox = Sandbox::start().await.unwrap();
    let client = sandbox.top();
    let update = json!({ "num_iid": ITEM, "properties": SKU_PROPERTIES, "price": "200.07" });
    call(&client, "taobao.item.sku.price.update", update)
        .await
        .unwrap();
    assert_eq!(first_top_sku(&client).await.price.to_string(), "200.07");
}

#[tokio::test]
async fn kuaishou_stock_goes_up_and_down_but_not_below_zero() {
    let sandbox = Sandbox::start().await.unwrap();
    let client = sandbox.kuaishou();
    for (change, change_type, accepted, expected) in
        [(5, 1, true, 105), (100, 2, true, 5), (6, 2, false, 5)]
    {
        let update = json!({ "kwaiItemId": ITEM, "skuId": SKU, "skuChangeStock": change, "changeType": change_type });
        assert_eq!(
            call(&client, "open.item.sku.stock.update", update)
                .await
                .is_ok(),
            accepted
        );
        let list = read(
            &client,
            "open.item.sku.list.get",
            json!({ "kwaiItemId": ITEM }),
        )
        .await;
        assert_eq!(list["skuList"][0]["skuStock"], expected);
    }
}

#[tokio::test]
async fn a_ymatou_batch_applies_its_good_rows_and_reports_the_others() {
    let sandbox = Sandbox::start().await.unwrap();
    let client = sandbox.ymatou();
    let rows = json!({ "sku_stocks": [
        { "outer_sku_id": "no-such-sku", "stock_num": 1 },
        { "outer_sku_id": OUTER_SKU, "stock_num": 12 },
    ] });
    let reply = call(&client, "ymatou.sku.stock.update", rows)
        .await
        .unwrap();
    assert_eq!(
        [0, 1].map(|row| &reply["results"][row]["success"]),
        [false, true]
    );

    let rows = json!({ "sku_prices": [{ "outer_sku_id": OUTER_SKU, "product_price": 99.5 }] });
    call(&client, "ymatou.sku.price.update", rows)
        .await
        .unwrap();
    let product = read(
        &client,
        "ymatou.product.detail.get",
        json!({ "product_id": ITEM.to_string() }),
    )
    .await;
    let sku = &product["product_info"]["skus"][0];
    assert_eq!(
        (&sku["stock_num"], &sku["price"]),
        (&json!(12), &json!(99.5))
    );
}

#[tokio::test]
async fn an_order_ships_once() {
    let sandbox = Sandbox::start().await.unwrap();
    let top = json!({ "tid": ORDER, "consign_pkgs": [{ "out_sid": "SF1", "company_code": "SF" }] });
    let kuaishou = json!({ "orderId": ORDER, "expressNo": "SF1", "expressCode": 4 });
    let ymatou = json!({ "deliver_orders": [
        { "order_id": ORDER, "logistics_company_id": "Y125", "tracking_number": "SF1" },
    ] });
    for refusal in [None, Some(ErrorKind::Rejected)] {
        let sent = call(
            &sandbox.top(),
            "alibaba.ascp.logistics.offline.send",
            top.clone(),
        )
        .await;
        assert_eq!(sent.err().map(|error| error.kind()), refusal);
        let sent = call(
            &sandbox.kuaishou(),
            "open.seller.order.goods.deliver",
            kuaishou.clone(),
        )
        .await;
        assert_eq!(sent.err().map(|error| error.kind()), refusal);
        let sent = call(&sandbox.ymatou(), "ymatou.order.deliver", ymatou.clone())
            .await
            .unwrap();
        assert_eq!(sent["results"][0]["exec_success"], refusal.is_none());
    }
    for gateway in [Gateway::Top, Gateway::Kuaishou, Gateway::Ymatou] {
        let order = sandbox.orders(gateway).get(ORDER).unwrap();
        assert_eq!(
            (order.status(), order.tracking_number()),
            (OrderStatus::Shipped, Some("SF1"))
        );
    }
}

#[tokio::test]
async fn an_upload_arrives_whole() {
    let sandbox = Sandbox::start().await.unwrap();
    let image = File::new("主图.png", vec![0x89; 70_000]);
    let upload = sandbox
        .top()
        .untyped("taobao.picture.upload")
        .param("img", &image);
    let upload = upload
        .param("picture_category_id", &0)
        .param("image_input_title", "主图.png");
    let picture = &upload.call().await.unwrap()["picture"];
    assert_eq!(
        (&picture["title"], &picture["sizes"]),
        (&json!("主图"), &json!(70_000))
    );

    let upload = sandbox
        .kuaishou()
        .untyped("open.item.image.upload")
        .param("imgBytes", &image);
    let reply = upload
        .param("imgUrl", "主图.png")
        .param("uploadType", &1)
        .call()
        .await
        .unwrap();
    assert_eq!(reply["originImgUrl"], "主图.png");
}

#[tokio::test]
async fn the_seeded_title_reads_the_same_on_every_platform_that_has_goods() {
    let sandbox = Sandbox::start().await.unwrap();
    let top = read(
        &sandbox.top(),
        "taobao.item.seller.get",
        json!({ "fields": "title", "num_iid": ITEM }),
    )
    .await;
    let kuaishou = read(
        &sandbox.kuaishou(),
        "open.item.get",
        json!({ "kwaiItemId": ITEM }),
    )
    .await;
    let ymatou = read(
        &sandbox.ymatou(),
        "ymatou.products.list.get",
        json!({ "page_no": 1, "page_rows": 1 }),
    )
    .await;
    for title in [
        &top["item"]["title"],
        &kuaishou["title"],
        &ymatou["product_infos"][0]["product_name"],
    ] {
        assert_eq!(
            title,
            "纯棉T恤 \"夏季\" <新款> A&B 100%+😀\t男女同款\n第二件半价"
        );
    }
}

#[tokio::test]
async fn a_ymatou_order_is_accepted_once() {
    let sandbox = Sandbox::start().await.unwrap();
    let client = sandbox.ymatou();
    let reply = call(
        &client,
        "ymatou.order.accept",
        json!({ "order_ids": [ORDER, ORDER] }),
    )
    .await
    .unwrap();
    assert_eq!(
        [0, 1].map(|row| &reply["results"][row]["exec_success"]),
        [true, false]
    );
    let detail = read(
        &client,
        "ymatou.order.detail.get",
        json!({ "order_id": ORDER }),
    )
    .await;
    assert_eq!(detail["order_info"]["order_status"], 17);
}

#[tokio::test]
async fn a_new_sandbox_has_something_to_read_on_every_platform() {
    let sandbox = Sandbox::start().await.unwrap();
    let (top, zhangzhongyun) = (sandbox.top(), sandbox.zhangzhongyun());
    let items = read(
        &top,
        "taobao.items.onsale.get",
        json!({ "fields": "num_iid", "q": "龙井" }),
    )
    .await;
    let trades = read(&top, "taobao.trades.sold.get", json!({ "fields": "tid" })).await;
    let order = read(
        &sandbox.kuaishou(),
        "open.order.detail",
        json!({ "oid": ORDER }),
    )
    .await;
    let token = read(
        &zhangzhongyun,
        "/partners/channel/mp/access_token",
        json!({}),
    )
    .await;
    let channels = read(
        &zhangzhongyun,
        "/partners/channel/channels/list",
        json!({ "per_page": 2, "page": 2 }),
    )
    .await;
    for (found, expected) in [
        (&items["total_results"], 1),
        // The sixth is of a type that has to be asked for.
        (&trades["total_results"], 5),
        (
            &order["orderBaseInfo"]["oid"],
            7_104_300_007_405_429_233_u64,
        ),
        (&token["expires_in"], 1800),
        (&channels["items"][0]["id"], 1024),
    ] {
        assert_eq!(found, expected);
    }
}
