//! Reading ahead is polite.

use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

use futures_util::future::join_all;
use kaifang::{Client, ClientBuilder, Pinduoduo, RateLimit, Top};
use kaifang_apis::orders::Orders;
use kaifang_sandbox::{Fault, Gateway, Sandbox};

use crate::shop::{DAY, HOUR, MINUTE, Shop, ago, drain, empty, later};

const LATENCY: Duration = Duration::from_millis(300);

/// A slow Pinduoduo, whose every half hour takes a call, and when each call arrived.
struct Slow {
    sandbox: Sandbox,
    arrivals: Arc<Mutex<Vec<Instant>>>,
}

impl Slow {
    async fn start() -> Self {
        let (sandbox, arrivals) = (
            empty(Gateway::Pinduoduo).await,
            Arc::<Mutex<Vec<_>>>::default(),
        );
        let noted = Arc::clone(&arrivals);
        sandbox
            .on_any()
            .before(move || noted.lock().unwrap().push(Instant::now()));
        sandbox.on_any().fault(Fault::Slow(LATENCY));
        Self { sandbox, arrivals }
    }

    fn client(
        &self,
        set: fn(ClientBuilder<Pinduoduo>) -> ClientBuilder<Pinduoduo>,
    ) -> Client<Pinduoduo> {
        let (app, token) = Pinduoduo::app();
        let builder = Client::builder(app).base_url(self.sandbox.url());
        set(builder).build().unwrap().with_token(token)
    }

    /// For each call, how many were under way when it arrived, itself included.
    fn under_way(&self) -> Vec<usize> {
        let arrivals = std::mem::take(&mut *self.arrivals.lock().unwrap());
        let recent = |(index, at): (usize, &Instant)| {
            arrivals[..=index]
                .iter()
                .filter(|earlier| *at - **earlier < LATENCY)
                .count()
        };
        arrivals.iter().enumerate().map(recent).collect()
    }
}

async fn read(shop: &Client<Pinduoduo>, hours: i64) {
    let from = ago(2 * DAY);
    let mut orders = Orders::of(shop)
        .between(from, later(from, hours * HOUR))
        .unwrap();
    drain::<Pinduoduo>(&mut orders).await;
    assert!(orders.checkpoint().is_finished());
}

#[tokio::test]
async fn a_shops_readers_together_reach_at_most_eight_calls_and_do_so_gradually() {
    let slow = Slow::start().await;
    let shop = slow.client(|builder| builder);
    join_all([read(&shop, 12), read(&shop, 12)]).await;
    let under_way = slow.under_way();
    assert_eq!((under_way.len(), &under_way[..2]), (48, &[1, 1][..]));
    assert!(
        (3..=8).contains(under_way.iter().max().unwrap()),
        "{under_way:?}"
    );
}

#[tokio::test]
async fn users_set_the_bounds_and_nothing_is_read_ahead_of_a_budget_or_a_rate_limit() {
    type Set = fn(ClientBuilder<Pinduoduo>) -> ClientBuilder<Pinduoduo>;
    let cases: [(Set, usize); 4] = [
        (|builder| builder.read_ahead(2, 16), 2),
        (|builder| builder.read_ahead(8, 1), 1),
        (|builder| builder.daily_budget(1_000), 1),
        (
            |builder| builder.rate_limit(RateLimit::per_second(1_000)),
            1,
        ),
    ];
    join_all(cases.map(|(set, most)| async move {
        let slow = Slow::start().await;
        read(&slow.client(set), 4).await;
        assert_eq!(slow.under_way().into_iter().max(), Some(most));
    }))
    .await;
}

#[tokio::test]
async fn a_ban_of_any_call_slows_the_apps_readers_and_costs_no_order() {
    let slow = Slow::start().await;
    let shop = slow.client(|builder| builder);
    let banning = slow.sandbox.on_any().after(10).once();
    banning.fault(Fault::Ban(Duration::from_secs(1)));
    read(&shop, 14).await;
    let under_way = slow.under_way();
    assert!(
        under_way[under_way.len() - 6..]
            .iter()
            .all(|&calls| calls <= 4),
        "{under_way:?}"
    );

    slow.sandbox
        .on("pdd.mall.info.get")
        .fault(Fault::Ban(Duration::from_secs(3_600)));
    let shop = slow.client(|builder| builder.max_attempts(1));
    shop.untyped("pdd.mall.info.get").call().await.unwrap_err();
    slow.under_way();
    read(&shop, 2).await;
    assert_eq!(slow.under_way(), [1; 4]);
}

#[tokio::test]
async fn a_busy_window_is_read_in_parts_unless_the_sync_is_of_a_few_minutes() {
    for (length, is_parted) in [(10 * MINUTE, false), (2 * HOUR, true)] {
        let (sandbox, from) = (empty(Gateway::Top).await, ago(DAY));
        for index in 0..2_500 {
            sandbox
                .orders(Gateway::Top)
                .add(later(from, index * length / 2_500));
        }
        let orders = Orders::of(&sandbox.top()).between(from, later(from, length));
        assert_eq!(
            drain::<Top>(&mut orders.unwrap()).await,
            Top::truth(&sandbox)
        );
        let calls = sandbox.received();
        let end = |index: usize| &calls[index].params()["end_modified"];
        assert_eq!(end(0) != end(1), is_parted);
        assert!(
            calls.len() <= if is_parted { 32 } else { 26 },
            "{}",
            calls.len()
        );
    }
}
