//! A day's work in the sandbox's shop, which is written apart from the bindings.

use std::time::Duration;

use kaifang::top::Format;
use kaifang::{Fen, File, Timestamp};
use kaifang_sandbox::seed::{ITEM, ORDER, OUTER_SKU, SKU, SKU_PROPERTIES};
use kaifang_sandbox::{Gateway, Sandbox};

use crate::sandboxed;

const WAYBILL: &str = "78123456789012";

fn assert_shipped(sandbox: &Sandbox, gateway: Gateway) {
    let order = sandbox.orders(gateway).get(ORDER).unwrap();
    assert_eq!(order.tracking_number(), Some(WAYBILL));
}

/// A window around the sandbox's paid order.
fn today() -> (Timestamp, Timestamp) {
    let now = Timestamp::now();
    (now.checked_sub(Duration::from_secs(2 * 3600)).unwrap(), now)
}

#[tokio::test]
async fn a_top_trade_reads_the_same_in_every_format_and_is_shipped() {
    use kaifang_apis::top::logistics::{AscpLogisticsOfflineSend, Package};
    use kaifang_apis::top::trade::{
        Trade, TradeFullinfoGet, TradeStatus, TradeType, TradesSoldIncrementGet,
    };
    let sandbox = Sandbox::start().await.unwrap();
    let shop = sandboxed::top(&sandbox);
    let (start, end) = today();

    let list = TradesSoldIncrementGet::new(Trade::fields(), start, end).r#type(TradeType::all());
    let trades = list.call(&shop).await.unwrap().trades;
    assert!(trades.iter().any(|trade| trade.tid == Some(ORDER)));

    let read = TradeFullinfoGet::new(Trade::fields(), ORDER);
    let trade = read.call(&shop).await.unwrap().trade;
    assert_eq!(trade.status, Some(TradeStatus::WaitSellerSendGoods));
    assert_eq!(trade.orders[0].sku_id, Some(SKU));
    for format in [Format::SimplifiedJson, Format::Xml] {
        let reply = read.call(&sandboxed::top_in(format, &sandbox)).await;
        assert_eq!(reply.unwrap().trade, trade, "{format:?}");
    }
    let stored = serde_json::to_string(&trade).unwrap();
    assert_eq!(serde_json::from_str::<Trade>(&stored).unwrap(), trade);

    let send = AscpLogisticsOfflineSend::new(ORDER).consign_pkgs([Package::new("ZTO", WAYBILL)]);
    send.call(&shop).await.unwrap();
    assert_shipped(&sandbox, Gateway::Top);
}

#[tokio::test]
async fn top_stock_and_price_changes_show_in_the_next_read() {
    use kaifang_apis::top::item::{
        Item, ItemQuantityUpdate, ItemSellerGet, ItemSkuPriceUpdate, QuantityUpdate,
    };
    let sandbox = Sandbox::start().await.unwrap();
    let shop = sandboxed::top(&sandbox);
    let price = "99.90".parse().unwrap();

    let sell = ItemQuantityUpdate::new(ITEM, -3)
        .sku_id(SKU)
        .r#type(QuantityUpdate::Add);
    sell.call(&shop).await.unwrap();
    ItemSkuPriceUpdate::new(ITEM, SKU_PROPERTIES)
        .price(price)
        .call(&shop)
        .await
        .unwrap();

    let item = ItemSellerGet::new(Item::fields(), ITEM)
        .call(&shop)
        .await
        .unwrap()
        .item;
    let sku = &item.skus[0];
    assert_eq!(
        (sku.sku_id, sku.quantity, sku.price),
        (Some(SKU), Some(97), Some(price))
    );
}

#[tokio::test]
async fn pictures_are_uploaded_to_top_and_kuaishou() {
    use kaifang_apis::kuaishou::item::{ImageUse, ItemImageUpload};
    use kaifang_apis::top::picture::PictureUpload;
    let sandbox = Sandbox::start().await.unwrap();
    let file = File::new("围巾.png", b"\x89PNG\r\n".to_vec());

    let top = PictureUpload::new(0, file.clone(), "围巾.png").call(&sandboxed::top(&sandbox));
    assert_eq!(top.await.unwrap().picture.sizes, Some(6));
    let kuaishou =
        ItemImageUpload::new("围巾.png", file, ImageUse::Main).call(&sandboxed::kuaishou(&sandbox));
    assert_eq!(
        kuaishou.await.unwrap().origin_img_url.as_deref(),
        Some("围巾.png")
    );
}

#[tokio::test]
async fn a_kuaishou_order_is_shipped_and_the_stock_follows() {
    use kaifang_apis::kuaishou::item::{ItemGet, ItemSkuStockUpdate, StockChange};
    use kaifang_apis::kuaishou::order::{OrderDetail, OrderStatus, SellerOrderGoodsDeliver};
    let sandbox = Sandbox::start().await.unwrap();
    let shop = sandboxed::kuaishou(&sandbox);

    let order = OrderDetail::new(ORDER).call(&shop).await.unwrap();
    assert_eq!(order.order_base_info.status, Some(OrderStatus::Paid));
    assert_eq!(order.order_base_info.send_time, None);
    assert_eq!(order.order_item_info.price, Some(Fen(12_500)));

    SellerOrderGoodsDeliver::new(ORDER, 4, WAYBILL)
        .call(&shop)
        .await
        .unwrap();
    assert_shipped(&sandbox, Gateway::Kuaishou);

    ItemSkuStockUpdate::new(ITEM, SKU, 3, StockChange::Decrease)
        .call(&shop)
        .await
        .unwrap();
    let item = ItemGet::new(ITEM).call(&shop).await.unwrap();
    assert_eq!(item.sku_infos[0].sku_stock, Some(97));
}

#[tokio::test]
async fn a_ymatou_order_is_found_accepted_and_shipped() {
    use kaifang_apis::ymatou::logistics::LogisticsCompaniesGet;
    use kaifang_apis::ymatou::order::{
        DateType, Delivery, OrderAccept, OrderDeliver, OrderListGet, OrderStatus, SortType,
    };
    let sandbox = Sandbox::start().await.unwrap();
    let shop = sandboxed::ymatou(&sandbox);
    let (start, end) = today();

    let list = OrderListGet::new(DateType::Placed, SortType::Ascending, start, end, 1, 100)
        .order_status(
            [OrderStatus::Paid, OrderStatus::Accepted]
                .into_iter()
                .collect(),
        );
    let orders = list.call(&shop).await.unwrap().orders_info;
    assert!(orders.iter().any(|order| order.order_id == Some(ORDER)));

    OrderAccept::new([ORDER]).call(&shop).await.unwrap();
    let mut carriers = LogisticsCompaniesGet::new()
        .call(&shop)
        .await
        .unwrap()
        .logistics_companies;
    let delivery = Delivery::new(ORDER, carriers.remove(0).company_code.unwrap(), WAYBILL);
    OrderDeliver::new([delivery]).call(&shop).await.unwrap();
    assert_shipped(&sandbox, Gateway::Ymatou);
}

#[tokio::test]
async fn the_good_rows_of_a_failed_ymatou_batch_take_effect() {
    use kaifang_apis::ymatou::product::ProductDetailGet;
    use kaifang_apis::ymatou::sku::{SkuResult, SkuStock, SkuStockUpdate};
    let sandbox = Sandbox::start().await.unwrap();
    let shop = sandboxed::ymatou(&sandbox);

    let update = SkuStockUpdate::new([SkuStock::new(OUTER_SKU, 7), SkuStock::new("nothing", 1)]);
    let error = update.call(&shop).await.unwrap_err();

    let failed: Vec<SkuResult> = error.batch().unwrap().failed().unwrap();
    assert_eq!(failed[0].outer_sku_id.as_deref(), Some("nothing"));
    let reply = ProductDetailGet::new(ITEM.to_string())
        .call(&shop)
        .await
        .unwrap();
    assert_eq!(reply.product_info.skus[0].stock_num, Some(7));
}

#[tokio::test]
async fn zhangzhongyun_lists_the_paid_orders_of_a_window() {
    use kaifang_apis::zhangzhongyun::order::{OrderBy, OrderStatus, OrdersList};
    let sandbox = Sandbox::start().await.unwrap();
    let (start, end) = today();

    let list = OrdersList::new()
        .created_at_gte(start)
        .created_at_lt(end)
        .status([OrderStatus::Paid])
        .order_by(OrderBy::OldestFirst);
    let page = list
        .call(&sandboxed::zhangzhongyun(&sandbox))
        .await
        .unwrap();

    assert!(page.items.iter().any(|order| order.id == Some(ORDER)));
}
