use std::{path::Path, time::Duration};

use kaifang::{Client, Timestamp, store::SqliteStore};
use kaifang_apis::shop::{Marketplace, Sender, ShipError, Shop, Waybill, WaybillRequest};
use rusqlite::{Connection, OptionalExtension};

pub type Result<T = ()> = std::result::Result<T, Box<dyn std::error::Error>>;

pub async fn app<P: Marketplace>(keys: P, gateway: &str, folder: &Path) -> Result<Client<P>> {
    let store = SqliteStore::open(folder.join("tokens.db")).await?;
    let app = Client::builder(keys).base_url(gateway).store(store);
    Ok(app.build()?)
}

pub async fn shops<P: Marketplace>(app: &Client<P>) -> Result<Vec<Shop>> {
    let stored = app.shops().await?.into_iter();
    Ok(stored.map(|shop| Shop::new(app.shop(shop.id()))).collect())
}

pub const TABLES: &str = "
    CREATE TABLE IF NOT EXISTS checkpoints (shop TEXT PRIMARY KEY, checkpoint TEXT);
    CREATE TABLE IF NOT EXISTS orders (shop TEXT, id TEXT, json TEXT, PRIMARY KEY (shop, id));
    CREATE TABLE IF NOT EXISTS parcels (shop TEXT, id TEXT, carrier TEXT, waybill TEXT,
        state TEXT DEFAULT 'packed', note TEXT, PRIMARY KEY (shop, id));";

async fn sync(shop: &Shop, key: &str, db: &mut Connection) -> Result {
    let find = "SELECT checkpoint FROM checkpoints WHERE shop = ?";
    let saved: Option<String> = db.query_row(find, [key], |row| row.get(0)).optional()?;
    let yesterday = Timestamp::now().checked_sub(Duration::from_secs(24 * 60 * 60));
    let mut orders = match saved {
        Some(checkpoint) => shop.orders().resume(checkpoint.parse()?)?,
        None => shop.orders().since(yesterday.ok_or("no such time")?)?,
    };
    while let Some(page) = orders.next_page().await {
        let transaction = db.transaction()?;
        for order in page? {
            let row = (key, &order.id, serde_json::to_string(&order)?);
            transaction.execute("REPLACE INTO orders VALUES (?, ?, ?)", row)?;
        }
        let row = (key, orders.checkpoint().to_string());
        transaction.execute("REPLACE INTO checkpoints VALUES (?, ?)", row)?;
        transaction.commit()?;
    }
    Ok(())
}

async fn ship(shop: &Shop, key: &str, id: &str, db: &Connection) -> Result {
    let find = "SELECT carrier, waybill FROM parcels WHERE shop = ? AND id = ?";
    let row = db.query_row(find, [key, id], |row| row.try_into())?;
    let (carrier, saved): (String, Option<String>) = row;
    let put = "UPDATE parcels SET state = ?, waybill = ?, note = NULL WHERE shop = ? AND id = ?";
    let waybill: Waybill = if let Some(json) = saved {
        serde_json::from_str(&json)?
    } else {
        let sender = Sender::new("茶叶店", "13900000000");
        let request = WaybillRequest::new(id, carrier.parse()?, &sender);
        let taken = shop.waybill(request).await;
        if taken.as_ref().is_err_and(ShipError::outcome_unknown) {
            db.execute(put, ("check", None::<&str>, key, id))?;
        }
        taken?
    };
    let json = serde_json::to_string(&waybill)?;
    db.execute(put, ("packed", &json, key, id))?;
    shop.ship(waybill.shipment()).await?;
    db.execute(put, ("shipped", &json, key, id))?;
    Ok(())
}

pub async fn round(shops: &[Shop], db: &mut Connection) -> Result {
    for shop in shops {
        let key = format!("{}/{}", shop.platform(), shop.id().unwrap_or_default());
        if let Err(error) = sync(shop, &key, db).await {
            eprintln!("{key}: {error}");
        }
        let mut find = db.prepare("SELECT id FROM parcels WHERE shop = ? AND state = 'packed'")?;
        let packed = find.query_map([&key], |row| row.get::<_, String>(0))?;
        for id in packed.collect::<rusqlite::Result<Vec<_>>>()? {
            if let Err(error) = ship(shop, &key, &id, db).await {
                let note = "UPDATE parcels SET note = ? WHERE shop = ? AND id = ?";
                db.execute(note, (error.to_string(), &key, id))?;
            }
        }
        shop.flush_tokens(Duration::from_secs(60)).await?;
    }
    Ok(())
}
