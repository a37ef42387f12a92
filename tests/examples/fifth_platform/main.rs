//! A platform added from outside gets the macro, retries and tolerant decoding.

mod gateway;
mod lantern;

use kaifang::platform::Secret;
use kaifang::{Client, Decimal, Timestamp, open_api};

use crate::lantern::Lantern;

#[open_api(platform = Lantern, method = "lamp.find", response = Lamp, idempotent)]
struct LampFind {
    name: String,
    made_after: Option<Timestamp>,
}

#[derive(serde::Deserialize)]
struct Lamp {
    id: u64,
    price: Decimal,
    sold_at: Option<Timestamp>,
    tags: Vec<String>,
}

#[tokio::main]
async fn main() -> Result<(), Box<dyn std::error::Error>> {
    let lantern = Lantern {
        app_id: "my-app".into(),
        secret: Secret::new(gateway::SECRET),
    };
    let app = Client::builder(lantern)
        .base_url(gateway::start().await?)
        .build()?;

    let request = LampFind::new("红灯笼 & co").made_after("2026-11-20".parse()?);
    let Lamp {
        id,
        price,
        sold_at,
        tags,
    } = request.call(&app).await?;
    println!("lamp {id} costs ¥{price}; sold at {sold_at:?}; tags {tags:?}");
    Ok(())
}
