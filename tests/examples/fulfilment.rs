//! From a new order to a shipped one and the stock brought up to date, on a sandbox Taobao shop.
//!
//! ```sh
//! cargo run --example fulfilment
//! ```

use std::collections::HashMap;
use std::error::Error;
use std::time::Duration;

use kaifang::{Client, Timestamp, Top};
use kaifang_apis::orders::Orders;
use kaifang_apis::top::item::{ItemQuantityUpdate, QuantityUpdate};
use kaifang_apis::top::logistics::{AscpLogisticsOfflineSend, Package};
use kaifang_apis::top::trade::{Trade, TradeStatus};
use kaifang_sandbox::{Gateway, Sandbox, seed};

type Result<T> = std::result::Result<T, Box<dyn Error>>;

/// How many of each SKU are on the shelves.
type Warehouse = HashMap<u64, i64>;

#[tokio::main]
async fn main() -> Result<()> {
    let sandbox = Sandbox::start().await?;
    let shop = sandbox.top();
    let mut warehouse = Warehouse::from([(seed::SKU, 40)]);

    // A buyer ordered ten minutes ago: long enough for the platform's lists to have settled.
    let tid = sandbox.orders(Gateway::Top).add(minutes_ago(10)?);

    let mut orders = Orders::of(&shop).since(minutes_ago(30)?)?;
    while let Some(trade) = orders.next().await {
        let trade = trade?;
        // An order comes again after each change, shipping included, so its status decides.
        if trade.status == Some(TradeStatus::WaitSellerSendGoods) {
            fulfil(&shop, &trade, &mut warehouse).await?;
        }
    }
    println!("the next run resumes from {}", orders.checkpoint());

    let order = sandbox
        .orders(Gateway::Top)
        .get(tid)
        .ok_or("the order is gone")?;
    let stock = sandbox
        .stock(Gateway::Top, seed::SKU)
        .ok_or("the SKU is gone")?;
    println!(
        "the platform shows order {tid} as {:?}, and {stock} in stock",
        order.status()
    );
    Ok(())
}

async fn fulfil(shop: &Client<Top>, trade: &Trade, warehouse: &mut Warehouse) -> Result<()> {
    let tid = trade.tid.ok_or("a trade has no id")?;
    println!(
        "new order {tid}: {} yuan",
        trade.payment.unwrap_or_default()
    );

    let tracking_number = "SF1364829571036";
    let send =
        AscpLogisticsOfflineSend::new(tid).consign_pkgs([Package::new("SF", tracking_number)]);
    send.call(shop).await?;
    println!("shipped with tracking number {tracking_number}");

    for line in &trade.orders {
        let (item, sku) = line.num_iid.zip(line.sku_id).ok_or("a line names no SKU")?;
        let left = warehouse
            .get_mut(&sku)
            .ok_or("the warehouse has no such SKU")?;
        *left -= i64::from(line.num.ok_or("a line has no quantity")?);
        // This overwrites the platform's count. To leave room for sales made meanwhile, use `Add`.
        let update = ItemQuantityUpdate::new(item, *left)
            .sku_id(sku)
            .r#type(QuantityUpdate::Set);
        update.call(shop).await?;
        println!("stock of SKU {sku} set to {left}");
    }
    Ok(())
}

fn minutes_ago(minutes: u64) -> Result<Timestamp> {
    let time = Timestamp::now().checked_sub(Duration::from_secs(minutes * 60));
    Ok(time.ok_or("the clock is far off")?)
}
