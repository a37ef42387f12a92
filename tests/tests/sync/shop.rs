//! Any platform behind one face, so that a test is written once.

use std::time::Duration;

use kaifang::{Client, Timestamp};
use kaifang_apis::orders::source::Record;
use kaifang_apis::orders::{By, OrderSource, Orders};
use kaifang_sandbox::{Gateway, Sandbox};

pub(crate) use crate::platforms::on_each_platform;

pub const SECOND: i64 = 1_000;
pub const MINUTE: i64 = 60 * SECOND;
pub const HOUR: i64 = 60 * MINUTE;
pub const DAY: i64 = 24 * HOUR;

/// An order's id, and the time by which it is listed.
pub type Version = (u64, Timestamp);

pub trait Shop: OrderSource {
    const GATEWAY: Gateway;
    /// The precision of its times, in milliseconds.
    const TICK: i64 = SECOND;
    const IS_LISTED_BY_CHANGE: bool = false;

    fn app() -> (Self, &'static str);

    fn version(order: &Self::Order) -> Option<Version> {
        Self::version_by(order, Self::ORDER_LISTS[0].by())
    }

    fn version_by(row: &impl Record, by: By) -> Option<Version> {
        Self::number(&row.id()?).zip(row.time(by))
    }

    /// The sandbox's number for an order or a refund that the platform shows as `id`.
    fn number(id: &str) -> Option<u64> {
        id.parse().ok()
    }

    /// A client that gives up soon, so that failures reach the reader.
    fn client(sandbox: &Sandbox) -> Client<Self> {
        let (app, token) = Self::app();
        let pause = Duration::from_millis(1);
        let builder = Client::builder(app).base_url(sandbox.url());
        builder
            .max_attempts(2)
            .backoff(pause, pause)
            .build()
            .unwrap()
            .with_token(token)
    }

    /// The orders as the sandbox has them now.
    fn truth(sandbox: &Sandbox) -> Vec<Version> {
        let orders = sandbox.orders(Self::GATEWAY).all().into_iter();
        let time = if Self::IS_LISTED_BY_CHANGE {
            kaifang_sandbox::Order::modified
        } else {
            kaifang_sandbox::Order::created
        };
        orders.map(|order| (order.id(), time(&order))).collect()
    }
}

/// A sandbox without the orders and refunds that it starts with.
pub async fn empty(gateway: Gateway) -> Sandbox {
    let sandbox = Sandbox::start().await.unwrap();
    sandbox.orders(gateway).clear();
    sandbox.refunds(gateway).clear();
    sandbox
}

pub fn later(time: Timestamp, millis: i64) -> Timestamp {
    Timestamp::from_unix_millis(time.unix_millis() + millis).unwrap()
}

/// That long before the start of the present second.
pub fn ago(millis: i64) -> Timestamp {
    let now = Timestamp::now();
    later(now, -millis - now.unix_millis() % SECOND)
}

pub async fn drain<P: Shop>(orders: &mut Orders<P::Order>) -> Vec<Version> {
    let mut versions = Vec::new();
    while let Some(order) = orders.next().await {
        versions.push(P::version(&order.unwrap()).unwrap());
    }
    versions
}

/// Waits until all that has happened so far is in a second that is over.
pub async fn let_the_second_end() {
    tokio::time::sleep(Duration::from_millis(1_010)).await;
}
