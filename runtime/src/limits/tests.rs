//! The limits alone, on a paused clock.

use std::sync::Arc;
use std::sync::atomic::AtomicUsize;

use futures_util::future::join_all;

use super::permit::{Lane, Permit};
use super::shared::LimitServer;
use super::*;
use crate::store::{MemoryStore, Store, StoreFuture};

const MINUTE: Duration = Duration::from_secs(60);

impl Bearer for usize {
    fn shop_key(&self) -> Cow<'_, str> {
        self.to_string().into()
    }
}

/// Shares lanes as Redis does, and counts the questions.
#[derive(Default)]
struct Counting {
    lanes: Mutex<LocalLimits>,
    asked: AtomicUsize,
}

impl LimitServer for Counting {
    fn take_permit<'a>(&'a self, lanes: &'a [Lane], reach: Duration) -> StoreFuture<'a, Permit> {
        self.asked.fetch_add(1, Ordering::SeqCst);
        Box::pin(async move { Ok(lock(&self.lanes).take_permit(lanes, reach, Instant::now())) })
    }

    fn ban<'a>(&'a self, _: &'a str, _: Duration) -> StoreFuture<'a, ()> {
        Box::pin(async { Ok(()) })
    }

    fn bans(&self) -> StoreFuture<'_, Vec<(String, Duration)>> {
        Box::pin(async { Ok(Vec::new()) })
    }
}

fn machine(store: &Arc<Counting>, rates: &[RateLimit]) -> Arc<Limits> {
    let records = Records::new(Arc::new(MemoryStore::new()), "platform", "app");
    Arc::new(Limits {
        shared: Some(Shared::new(Arc::clone(store) as _)),
        ..Limits::new(rates.to_vec(), None, records)
    })
}

/// Starts a call, and gives how many milliseconds it waited.
fn call(limits: &Arc<Limits>, method: &'static str, shop: usize) -> tokio::task::JoinHandle<u128> {
    let (limits, start) = (Arc::clone(limits), Instant::now());
    tokio::spawn(async move {
        let clock = Clock::default();
        limits
            .admit(method, &shop, start + 10 * MINUTE, &clock)
            .await
            .unwrap();
        start.elapsed().as_millis()
    })
}

async fn waits(calls: impl IntoIterator<Item = tokio::task::JoinHandle<u128>>) -> Vec<u128> {
    join_all(calls)
        .await
        .into_iter()
        .map(Result::unwrap)
        .collect()
}

#[tokio::test(start_paused = true)]
async fn a_backlog_goes_in_order_at_the_full_rate_with_one_question_a_call() {
    let (app, loose) = (RateLimit::per_second(100), || RateLimit::per_second(200));
    for (machines, shops, other) in [
        (1, 1_000, loose().for_each_shop()),
        (8, 1_000, loose().for_each_shop()),
        (1, 3, loose().for_each_shop()),
        (1, 1_000, loose().for_method("even")),
        (2, 1_000, loose().for_method("even").for_each_shop()),
    ] {
        let (store, rates) = (Arc::default(), [other, app.clone()]);
        let machines: Vec<_> = (0..machines).map(|_| machine(&store, &rates)).collect();
        let calls = (0..1_000).zip(machines.iter().cycle());
        let calls =
            calls.map(|(place, limits)| call(limits, ["even", "odd"][place % 2], place % shops));
        let mut waits = waits(calls).await;

        for (place, wait) in (0..).zip(&waits) {
            assert!(
                wait.abs_diff(place * 10) <= 100,
                "{rates:?}: call {place} at {wait}"
            );
        }
        waits.sort_unstable();
        assert!(
            waits.windows(2).all(|pair| pair[1] - pair[0] == 10),
            "{rates:?}"
        );
        assert_eq!(store.asked.load(Ordering::SeqCst), 1_000, "{rates:?}");
    }
}

#[tokio::test(start_paused = true)]
async fn a_full_lane_holds_up_only_its_own_calls_and_they_keep_their_place() {
    let slow = || RateLimit::per_second(1);
    for (limit, shops) in [
        (slow().for_each_shop(), [0; 5]),
        (slow().for_method("slow"), [0, 1, 2, 3, 4]),
        (slow().for_method("slow").for_each_shop(), [0; 5]),
    ] {
        let store = Arc::default();
        let limits = machine(&store, &[RateLimit::per_second(100), limit]);
        let held = shops.map(|shop| call(&limits, "slow", shop));
        let others = waits((10..1_010).map(|shop| call(&limits, "other", shop))).await;

        assert!(others[0] <= 20 && others[999] <= 10_100, "{}", others[999]);
        for (second, wait) in (0..).zip(waits(held).await) {
            assert!((second * 1_000..=second * 1_030).contains(&wait), "{wait}");
        }
        assert!(store.asked.load(Ordering::SeqCst) <= 1_020);
    }
}

#[tokio::test(start_paused = true)]
async fn calls_that_give_up_leave_the_queue_moving_and_waste_no_distant_permit() {
    let rates = [
        RateLimit::new(1, MINUTE),
        RateLimit::per_second(1).for_each_shop(),
    ];
    let limits = machine(&Arc::default(), &rates);
    let [first, at_the_front, behind, last] = [0, 1, 2, 3].map(|shop| call(&limits, "any", shop));
    sleep(MINUTE / 2).await;
    behind.abort();
    at_the_front.abort();
    assert_eq!(waits([first, last]).await, [0, 60_000]);
}

#[tokio::test(start_paused = true)]
async fn a_permit_past_the_deadline_is_refused_at_once_and_not_booked() {
    let limits = machine(&Arc::default(), &[RateLimit::per_second(2)]);
    assert_eq!(call(&limits, "any", 0).await.unwrap(), 0);
    let (deadline, clock) = (
        Instant::now() + Duration::from_millis(400),
        Clock::default(),
    );
    let refused = limits
        .admit("any", &0, deadline, &clock)
        .await
        .err()
        .unwrap();
    assert_eq!(refused.retry_after(), Some(Duration::from_millis(500)));
    assert_eq!(call(&limits, "any", 0).await.unwrap(), 500);
}

#[tokio::test(start_paused = true)]
async fn a_ban_on_one_shop_holds_back_that_shop_alone() {
    let limits = machine(&Arc::default(), &[]);
    limits.ban(Ban::Shop, "any", &1, MINUTE).await;
    assert_eq!(
        waits([1, 2].map(|shop| call(&limits, "any", shop))).await,
        [60_000, 0]
    );
}

struct Silent;

impl Store for Silent {
    fn get<'a>(&'a self, _: &'a str, _: &'a str) -> StoreFuture<'a, Option<String>> {
        Box::pin(std::future::pending())
    }

    fn swap<'a>(
        &'a self,
        _: &'a str,
        _: &'a str,
        _: Option<&'a str>,
        _: Option<&'a str>,
    ) -> StoreFuture<'a, bool> {
        Box::pin(std::future::pending())
    }

    fn list<'a>(&'a self, _: &'a str) -> StoreFuture<'a, Vec<(String, String)>> {
        Box::pin(std::future::pending())
    }
}

#[tokio::test(start_paused = true)]
async fn every_call_that_waits_for_a_silent_stores_budget_blames_the_store() {
    let records = Records::new(Arc::new(Silent), "platform", "app");
    let limits = Limits::new(Vec::new(), Some(1_000), records);
    let (clock, deadline) = (Clock::default(), Instant::now() + MINUTE);
    let calls = (0..20).map(|_| limits.admit("method", &0, deadline, &clock));
    for admitted in join_all(calls).await {
        assert_eq!(admitted.err().unwrap().kind(), ErrorKind::Store);
    }
}
