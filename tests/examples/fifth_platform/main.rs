//! A platform added from outside gets the macro, retries, tolerant decoding, tokens that refresh
//! themselves, order sync and a sandbox. `docs/new-platform.md` goes through it.
//!
//! ```sh
//! cargo run --example fifth_platform
//! ```

mod gateway;
mod lantern;
mod marketplace;
mod oauth;
mod requests;
mod source;
#[cfg(test)]
mod tests;

use std::time::Duration;

use kaifang::store::MemoryStore;
use kaifang::{Client, Timestamp};
use kaifang_apis::orders::Orders;
use kaifang_sandbox::{Fault, Sandbox};

use crate::gateway::LanternGateway;
use crate::lantern::Lantern;
use crate::requests::{LampFind, OrderList, OrderShip};

const TWO_DAYS: Duration = Duration::from_secs(2 * 24 * 60 * 60);

fn lantern() -> Lantern {
    Lantern::new("my-app", gateway::SECRET)
}

#[tokio::main]
async fn main() -> Result<(), Box<dyn std::error::Error>> {
    let sandbox = Sandbox::builder().gateway(LanternGateway).start().await?;
    let builder = Client::builder(lantern()).base_url(sandbox.url());
    let app = builder.store(MemoryStore::new()).build()?;

    // The gateway is down at first, and then answers untidily.
    sandbox.on("lamp.find").once().fault(Fault::Unavailable);
    let request = LampFind::new("红灯笼 & co").made_after("2026-11-20".parse()?);
    let lamp = request.call(&app).await?;
    println!(
        "lamp {} costs ¥{}; sold at {:?}; tags {:?}",
        lamp.id, lamp.price, lamp.sold_at, lamp.tags
    );

    let consent = app.consent("https://erp.example.com/callback");
    let consent = consent.scope_of::<OrderList>().build()?;
    println!("the seller consents at {}", consent.url());
    let code = sandbox.oauth().consent("lamp-shop");
    let shop = app.shop(app.exchange_code(code).await?.id());

    // The token expires, and a page comes back as a success with nothing in it.
    sandbox.oauth().expire("lamp-shop");
    sandbox.on("order.list").once().fault(Fault::EmptySuccess);

    let from = Timestamp::now().checked_sub(TWO_DAYS);
    let mut orders = Orders::of(&shop).since(from.ok_or("the clock is far off")?)?;
    while let Some(order) = orders.next().await {
        let order = order?;
        println!("order {} changed at {}", order.id, order.changed_at);
        if order.awaits_shipping {
            let parcel = OrderShip::new(order.id, "SF", format!("SF{}", order.id));
            parcel.call(&shop).await?;
            println!("  shipped");
        }
    }
    println!("refreshes: {}", sandbox.oauth().refreshes("lamp-shop"));
    println!("the next run resumes from {}", orders.checkpoint());
    Ok(())
}
