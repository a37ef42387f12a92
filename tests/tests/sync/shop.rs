//! The four platforms behind one face, so that a test is written once.

use std::time::Duration;

use kaifang::{Client, Kuaishou, Timestamp, Top, Ymatou, Zhangzhongyun};
use kaifang_apis::orders::{OrderSource, Orders};
use kaifang_sandbox::{Gateway, Sandbox, credentials};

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

    fn version(order: &Self::Order) -> Option<Version>;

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

impl Shop for Top {
    const GATEWAY: Gateway = Gateway::Top;
    const IS_LISTED_BY_CHANGE: bool = true;

    fn app() -> (Self, &'static str) {
        (
            Self::new(credentials::TOP_KEY, credentials::TOP_SECRET),
            credentials::TOP_TOKEN,
        )
    }

    fn version(trade: &Self::Order) -> Option<Version> {
        trade.tid.zip(trade.modified)
    }
}

impl Shop for Kuaishou {
    const GATEWAY: Gateway = Gateway::Kuaishou;
    const TICK: i64 = 1;
    const IS_LISTED_BY_CHANGE: bool = true;

    fn app() -> (Self, &'static str) {
        let app = Self::new(credentials::KUAISHOU_KEY, credentials::KUAISHOU_SECRET);
        (app, credentials::KUAISHOU_TOKEN)
    }

    fn version(order: &Self::Order) -> Option<Version> {
        order
            .order_base_info
            .oid
            .zip(order.order_base_info.update_time)
    }
}

impl Shop for Ymatou {
    const GATEWAY: Gateway = Gateway::Ymatou;

    fn app() -> (Self, &'static str) {
        (
            Self::new(credentials::YMATOU_KEY, credentials::YMATOU_SECRET),
            credentials::YMATOU_TOKEN,
        )
    }

    fn version(order: &Self::Order) -> Option<Version> {
        order.order_id.zip(order.order_time)
    }
}

impl Shop for Zhangzhongyun {
    const GATEWAY: Gateway = Gateway::Zhangzhongyun;

    fn app() -> (Self, &'static str) {
        (
            Self::new(
                credentials::ZHANGZHONGYUN_KEY,
                credentials::ZHANGZHONGYUN_SECRET,
            ),
            "unused",
        )
    }

    fn version(order: &Self::Order) -> Option<Version> {
        order.id.zip(order.created_at)
    }
}

/// Runs an `async fn name<P: Shop>()` on each platform.
macro_rules! on_each_platform {
    ($test:ident) => {{
        $test::<kaifang::Top>().await;
        $test::<kaifang::Kuaishou>().await;
        $test::<kaifang::Ymatou>().await;
        $test::<kaifang::Zhangzhongyun>().await;
    }};
}
pub(crate) use on_each_platform;

/// A sandbox without the orders that it starts with.
pub async fn empty(gateway: Gateway) -> Sandbox {
    let sandbox = Sandbox::start().await.unwrap();
    sandbox.orders(gateway).clear();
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
