//! An order service for Taobao, Douyin, Pinduoduo and Kuaishou: the code of `docs/guide.md`.
//!
//! `service.rs` and `all_shops` are the user's own. The rest plays the sellers and the warehouse.
//!
//! ```sh
//! cargo run --example guide
//! ```

mod service;
#[cfg(test)]
mod tests;

use std::path::Path;
use std::time::Duration;

use kaifang::{Douyin, Fen, Kuaishou, Pinduoduo, Timestamp, Top};
use kaifang_apis::shop::{Marketplace, Shop};
use kaifang_sandbox::credentials as key;
use kaifang_sandbox::{Fault, Gateway, NamedShop, NewOrder, Sandbox};
use rusqlite::Connection;

use crate::service::{Result, TABLES, app, round, shops};

async fn all_shops(url: &str, folder: &Path) -> Result<Vec<Shop>> {
    let (top, douyin, pinduoduo, kuaishou) = keys();
    let mut all = shops(&app(top, url, folder).await?).await?;
    all.extend(shops(&app(douyin, url, folder).await?).await?);
    all.extend(shops(&app(pinduoduo, url, folder).await?).await?);
    all.extend(shops(&app(kuaishou, url, folder).await?).await?);
    Ok(all)
}

fn keys() -> (Top, Douyin, Pinduoduo, Kuaishou) {
    (
        Top::new(key::TOP_KEY, key::TOP_SECRET),
        Douyin::new(key::DOUYIN_KEY, key::DOUYIN_SECRET),
        Pinduoduo::new(key::PINDUODUO_KEY, key::PINDUODUO_SECRET),
        Kuaishou::new(key::KUAISHOU_KEY, key::KUAISHOU_SECRET).app_secret(key::KUAISHOU_APP_SECRET),
    )
}

const SHOP: &str = "1001";
const GATEWAYS: [Gateway; 4] = [
    Gateway::Top,
    Gateway::Douyin,
    Gateway::Pinduoduo,
    Gateway::Kuaishou,
];

/// A seller with a shop on each platform, and the service that runs them.
struct Stage {
    sandbox: Sandbox,
    held: [NamedShop; 4],
    shops: Vec<Shop>,
    db: Connection,
    _folder: tempfile::TempDir,
}

async fn consent(keys: impl Marketplace, sandbox: &Sandbox, folder: &Path) -> Result {
    let app = app(keys, sandbox.url(), folder).await?;
    app.exchange_code(sandbox.oauth().consent(SHOP)).await?;
    Ok(())
}

fn an_hour_ago() -> Timestamp {
    let now = Timestamp::now();
    now.checked_sub(Duration::from_secs(60 * 60)).unwrap_or(now)
}

impl Stage {
    async fn new() -> Result<Self> {
        let (sandbox, folder) = (Sandbox::start().await?, tempfile::tempdir()?);
        let (top, douyin, pinduoduo, kuaishou) = keys();
        consent(pinduoduo, &sandbox, folder.path()).await?;
        consent(top, &sandbox, folder.path()).await?;
        consent(douyin, &sandbox, folder.path()).await?;
        consent(kuaishou, &sandbox, folder.path()).await?;
        let db = Connection::open_in_memory()?;
        db.execute_batch(TABLES)?;
        Ok(Self {
            held: GATEWAYS.map(|gateway| sandbox.shop(gateway, SHOP)),
            shops: all_shops(sandbox.url(), folder.path()).await?,
            sandbox,
            db,
            _folder: folder,
        })
    }

    /// A buyer orders from each shop, and the warehouse packs those orders.
    fn sell(&self) -> Result<Vec<u64>> {
        let order = NewOrder::at(an_hour_ago())
            .line("TEA", 3, Fen(1_990))
            .postage(Fen(800));
        let pack = |(held, shop): (&NamedShop, &Shop)| {
            let id = held.orders().place(order.clone());
            let row = (format!("{}/{SHOP}", shop.platform()), id.to_string());
            self.db.execute(
                "INSERT INTO parcels (shop, id, carrier) VALUES (?, ?, '中通')",
                row,
            )?;
            Ok(id)
        };
        self.held.iter().zip(&self.shops).map(pack).collect()
    }

    async fn run(&mut self) -> Result {
        round(&self.shops, &mut self.db).await
    }

    fn column(&self, query: &str) -> Result<Vec<String>> {
        let mut query = self.db.prepare(query)?;
        let rows = query.query_map([], |row| row.get(0))?;
        Ok(rows.collect::<rusqlite::Result<_>>()?)
    }
}

#[tokio::main]
async fn main() -> Result {
    let orders =
        "SELECT shop || ' ' || (json ->> 'status') || ' ¥' || (json ->> 'paid') FROM orders";
    let parcels =
        "SELECT concat_ws(' ', shop, state, waybill ->> 'tracking_number', note) FROM parcels";
    let mut stage = Stage::new().await?;

    println!("1. Each shop sells tea. Douyin's buyer asks for a refund, and TOP's answer is lost.");
    let sold = stage.sell()?;
    let refund = stage.held[1].refunds().add(sold[1], an_hour_ago());
    let send = stage.sandbox.on("alibaba.ascp.logistics.offline.send");
    send.once().fault(Fault::DropAfter);
    stage.run().await?;
    println!(
        "{:#?}\n{:#?}",
        stage.column(orders)?,
        stage.column(parcels)?
    );

    println!("2. The buyer withdraws the refund.");
    let closed = kaifang_sandbox::RefundStatus::Closed;
    stage.held[1]
        .refunds()
        .set_status(refund, closed, Timestamp::now());
    stage.run().await?;
    println!("{:#?}", stage.column(parcels)?);

    for shop in &stage.shops {
        shop.set_stock("393992", 40).await?;
    }
    Ok(())
}
