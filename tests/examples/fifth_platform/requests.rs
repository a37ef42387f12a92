//! Lantern's methods.

use kaifang::{Decimal, Timestamp, open_api};
use serde::Deserialize;

use crate::lantern::Lantern;

#[open_api(platform = Lantern, method = "lamp.find", response = Lamp, auth = "none", idempotent)]
pub struct LampFind {
    pub name: String,
    pub made_after: Option<Timestamp>,
}

#[derive(Deserialize)]
pub struct Lamp {
    pub id: u64,
    pub price: Decimal,
    pub sold_at: Option<Timestamp>,
    pub tags: Vec<String>,
}

/// Lists the orders that last changed within a window of up to a day, newest first.
#[open_api(
    platform = Lantern,
    method = "order.list",
    response = OrderPage<Order>,
    scope = "orders",
    marks = ["total"],
    idempotent
)]
pub struct OrderList {
    pub from: Timestamp,
    pub to: Timestamp,
    pub page: u32,
    #[open_api(max = 50)]
    pub size: u32,
}

#[derive(Deserialize)]
pub struct OrderPage<T> {
    #[serde(default = "Vec::new")]
    pub orders: Vec<T>,
    pub total: u64,
}

#[derive(Deserialize)]
pub struct Order {
    pub id: u64,
    pub changed_at: Timestamp,
    pub awaits_shipping: bool,
    pub tracking_number: Option<String>,
}

#[open_api(platform = Lantern, method = "order.get", response = Order, scope = "orders", idempotent)]
pub struct OrderGet {
    pub id: u64,
}

#[open_api(platform = Lantern, method = "order.ship", response = (), scope = "orders")]
pub struct OrderShip {
    pub id: u64,
    pub carrier: String,
    pub tracking_number: String,
}
