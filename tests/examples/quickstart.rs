//! Starts the sandbox, declares an endpoint, and calls every platform.

use kaifang::{Client, Decimal, Timestamp, Top, open_api};
use kaifang_apis::douyin::order::OrderOrderDetail;
use kaifang_apis::jd::order::{Order, PopOrderGet};
use kaifang_apis::kuaishou::order::OrderDetail;
use kaifang_apis::pinduoduo::order::OrderInformationGet;
use kaifang_apis::wechat::order::OrderGet;
use kaifang_apis::ymatou::sku::{SkuStock, SkuStockUpdate};
use kaifang_apis::zhangzhongyun::channel::ChannelsList;
use kaifang_sandbox::credentials::{TOP_KEY, TOP_SECRET, TOP_TOKEN};
use kaifang_sandbox::{Sandbox, seed};

#[open_api(platform = "top", method = "taobao.item.seller.get", response = Reply, idempotent)]
struct ItemSellerGet {
    fields: Vec<String>,
    num_iid: u64,
}

#[derive(serde::Deserialize)]
struct Reply {
    item: Item,
}

#[derive(serde::Deserialize)]
struct Item {
    title: String,
    price: Decimal,
    modified: Timestamp,
}

const ABSENT: &str = "the reply lacks a field";

#[tokio::main]
async fn main() -> Result<(), Box<dyn std::error::Error>> {
    let sandbox = Sandbox::start().await?;

    // For the real gateway, put in your own credentials and leave out `base_url`.
    let app = Client::builder(Top::new(TOP_KEY, TOP_SECRET))
        .base_url(sandbox.url())
        .build()?;
    let shop = app.with_token(TOP_TOKEN);
    let Reply { item } = ItemSellerGet::new(["title", "price", "modified"], seed::ITEM)
        .call(&shop)
        .await?;
    println!(
        "Taobao         {:?} costs ¥{}, changed {}",
        item.title, item.price, item.modified
    );

    // The others use ready-made endpoints, and clients that the sandbox has set up.
    let order = OrderDetail::new(seed::ORDER)
        .call(&sandbox.kuaishou())
        .await?
        .order_base_info;
    println!(
        "Kuaishou       order {} is {:?}, for ¥{}",
        order.oid.ok_or(ABSENT)?,
        order.status.ok_or(ABSENT)?,
        order.total_fee.ok_or(ABSENT)?.to_yuan()
    );

    let order = OrderOrderDetail::new(seed::ORDER.to_string())
        .call(&sandbox.douyin())
        .await?;
    println!(
        "Douyin         order {} is {:?}, for ¥{}",
        order.order_id.ok_or(ABSENT)?,
        order.order_status.ok_or(ABSENT)?,
        order.pay_amount.ok_or(ABSENT)?.to_yuan()
    );

    let order = PopOrderGet::new(seed::ORDER, Order::FIELDS)
        .call(&sandbox.jd())
        .await?;
    println!(
        "JD             order {} is {:?}, for ¥{}",
        order.order_id.ok_or(ABSENT)?,
        order.order_state.ok_or(ABSENT)?,
        order.actual_pay.ok_or(ABSENT)?
    );

    let order = OrderInformationGet::new(seed::ORDER.to_string())
        .call(&sandbox.pinduoduo())
        .await?;
    println!(
        "Pinduoduo      order {} is {:?}, for ¥{}",
        order.order_sn.ok_or(ABSENT)?,
        order.order_status.ok_or(ABSENT)?,
        order.pay_amount.ok_or(ABSENT)?
    );

    let order = OrderGet::new(seed::ORDER.to_string())
        .call(&sandbox.wechat())
        .await?;
    println!(
        "WeChat Shop    order {} is {:?}, for ¥{}",
        order.order_id.ok_or(ABSENT)?,
        order.status.ok_or(ABSENT)?,
        order
            .order_detail
            .price_info
            .order_price
            .ok_or(ABSENT)?
            .to_yuan()
    );

    let channels = ChannelsList::new().call(&sandbox.zhangzhongyun()).await?;
    println!("Zhangzhongyun  {} channels", channels.items.len());

    let update = SkuStockUpdate::new([SkuStock::new(seed::OUTER_SKU, 10)]);
    update.call(&sandbox.ymatou()).await?;
    println!(
        "Ymatou         the stock of {} is set to 10",
        seed::OUTER_SKU
    );
    Ok(())
}
