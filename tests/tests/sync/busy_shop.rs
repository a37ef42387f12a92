//! 10,000 orders over 30 days, read while orders change, calls fail and the reader restarts.

use std::collections::{BTreeMap, BTreeSet};
use std::time::Duration;

use kaifang::{Kuaishou, Timestamp, Top, Ymatou, Zhangzhongyun};
use kaifang_apis::orders::Orders;
use kaifang_apis::top::trade::{TradeType, TradesSoldIncrementGet};
use kaifang_sandbox::{Fault, OrderStatus, Sandbox};

use crate::shop::{
    DAY, MINUTE, SECOND, Shop, Version, ago, drain, empty, later, let_the_second_end,
};

const SEED: u64 = 20_261_120;
const ORDERS: usize = 10_000;
const DAYS: i64 = 30;

struct BusyShop {
    sandbox: Sandbox,
    from: Timestamp,
    to: Timestamp,
    ids: Vec<u64>,
    rng: fastrand::Rng,
}

impl BusyShop {
    async fn open<P: Shop>() -> Self {
        let sandbox = empty(P::GATEWAY).await;
        let (mut rng, to) = (fastrand::Rng::with_seed(SEED), ago(10 * MINUTE));
        let from = later(to, -DAYS * DAY);

        let mut times: Vec<i64> = (0..ORDERS)
            .map(|_| match rng.u8(..100) {
                // The edges of windows, a sale with several pages in one second, and common ties.
                0 => rng.i64(0..DAYS) * DAY,
                1 => rng.i64(1..=DAYS) * DAY - P::TICK,
                2..5 => 11 * DAY + 30 * SECOND,
                5..50 => rng.i64(0..DAYS * 24) * 60 * MINUTE,
                _ => rng.i64(0..DAYS * DAY),
            })
            .collect();
        times.sort_unstable();
        let orders = sandbox.orders(P::GATEWAY);
        let types = ["fixed", "fixed", "step", "tmall_i18n", "eticket"];
        let add = |at| orders.add_of_type(later(from, at), types[rng.usize(..types.len())]);
        let ids: Vec<u64> = times.into_iter().map(add).collect();

        let (mut hook_rng, hook_ids) = (rng.fork(), ids.clone());
        sandbox.on_gateway(P::GATEWAY).before(move || {
            orders.add(Timestamp::now());
            for _ in 0..10 {
                let id = hook_ids[hook_rng.usize(..ORDERS)];
                orders.set_status(id, OrderStatus::Shipped, Timestamp::now());
            }
        });
        let faults = [
            Fault::Unavailable,
            Fault::DropBefore,
            Fault::DropAfter,
            Fault::StatusAfter(502),
        ];
        sandbox
            .on_gateway(P::GATEWAY)
            .at_rate(0.2, SEED)
            .faults(faults);
        Self {
            sandbox,
            from,
            to,
            ids,
            rng,
        }
    }

    /// Reads the range, each restart from nothing but a checkpoint's text.
    async fn read_with_restarts<P: Shop>(&mut self, stops_inside_pages: bool) -> Vec<Version> {
        let client = P::client(&self.sandbox);
        let mut orders = Orders::of(&client).between(self.from, self.to).unwrap();
        let (mut read, mut failures, mut restarts) = (Vec::new(), 0, 0);
        loop {
            let step = if stops_inside_pages && self.rng.u8(..10) > 0 {
                orders
                    .next()
                    .await
                    .map(|order| order.map(|order| vec![order]))
            } else {
                orders.next_page().await
            };
            let Some(step) = step else { break };
            let has_failed = step.is_err();
            read.extend(
                step.iter()
                    .flatten()
                    .map(|order| P::version(order).unwrap()),
            );
            failures += u32::from(has_failed);
            assert!(failures < 100, "{:?}", step.err());

            if has_failed || self.rng.u8(..if stops_inside_pages { 40 } else { 4 }) == 0 {
                restarts += 1;
                self.change_a_batch::<P>(read.len());
                let saved = serde_json::to_string(orders.checkpoint()).unwrap();
                assert!(saved.len() < 20_000, "{saved}");
                orders = Orders::of(&client)
                    .resume(serde_json::from_str(&saved).unwrap())
                    .unwrap();
            }
        }
        assert!(orders.checkpoint().is_finished());
        assert!(
            failures > 0 && restarts > 20,
            "{failures} failures, {restarts} restarts"
        );
        read
    }

    /// While the reader is down, the seller now and then ships more than a page of orders at once.
    fn change_a_batch<P: Shop>(&mut self, position: usize) {
        if self.rng.u8(..8) == 0 {
            let orders = self.sandbox.orders(P::GATEWAY);
            for &id in self
                .ids
                .iter()
                .skip(position)
                .take(400)
                .filter(|_| self.rng.bool())
            {
                orders.touch(id, Timestamp::now());
            }
        }
    }

    /// The orders that are still in the range and are not among `read`.
    fn missed<P: Shop>(&self, read: &[Version]) -> Vec<Version> {
        let read: BTreeSet<_> = read.iter().collect();
        let mut truth = P::truth(&self.sandbox);
        truth.retain(|version| version.1 < self.to && !read.contains(version));
        truth
    }

    /// Checks the range, and then that the next run finds all that changed or came meanwhile.
    async fn assert_nothing_is_missed<P: Shop>(&self, mut read: Vec<Version>) {
        assert_eq!(self.missed::<P>(&read), []);

        self.sandbox.clear_script();
        let_the_second_end().await;
        let next_run = Orders::of(&P::client(&self.sandbox)).hold_back(Duration::ZERO);
        read.extend(drain::<P>(&mut next_run.since(self.to).unwrap()).await);

        assert!(
            read.is_sorted_by_key(|version| version.1),
            "orders come oldest first"
        );
        assert_eq!(
            read.iter().collect::<BTreeSet<_>>().len(),
            read.len(),
            "an order came twice"
        );
        let latest: BTreeMap<_, _> = read.into_iter().collect();
        assert!(latest.len() > ORDERS);
        assert!(latest == P::truth(&self.sandbox).into_iter().collect());
    }
}

#[tokio::test]
async fn top_misses_no_order_where_forward_paging_does() {
    let mut shop = BusyShop::open::<Top>().await;
    let read = shop.read_with_restarts::<Top>(true).await;
    shop.assert_nothing_is_missed::<Top>(read).await;

    let shop = BusyShop::open::<Top>().await;
    let client = Top::client(&shop.sandbox);
    let mut read = Vec::new();
    for day in 0..DAYS {
        let (start, end) = (
            later(shop.from, day * DAY),
            later(shop.from, (day + 1) * DAY),
        );
        let mut request = TradesSoldIncrementGet::new(["tid", "modified"], start, end)
            .r#type(TradeType::all())
            .page_size(100)
            .use_has_next(true);
        let (mut page, mut has_next) = (1, true);
        while has_next {
            request.page_no = Some(page);
            if let Ok(reply) = request.call(&client).await {
                read.extend(reply.trades.iter().filter_map(Top::version));
                (page, has_next) = (page + 1, reply.has_next.unwrap());
            }
        }
    }
    let missed = shop.missed::<Top>(&read).len();
    println!("forward paging missed {missed} orders that never changed");
    assert!(missed > 0);
}

#[tokio::test]
async fn kuaishou_misses_no_order() {
    let mut shop = BusyShop::open::<Kuaishou>().await;
    let read = shop.read_with_restarts::<Kuaishou>(true).await;
    shop.assert_nothing_is_missed::<Kuaishou>(read).await;
}

#[tokio::test]
async fn ymatou_misses_no_order() {
    let mut shop = BusyShop::open::<Ymatou>().await;
    let read = shop.read_with_restarts::<Ymatou>(true).await;
    shop.assert_nothing_is_missed::<Ymatou>(read).await;
}

#[tokio::test]
async fn zhangzhongyun_misses_no_order_and_wastes_no_call() {
    let mut shop = BusyShop::open::<Zhangzhongyun>().await;
    let mut days = [0_usize; 30];
    for (_, time) in Zhangzhongyun::truth(&shop.sandbox) {
        days[usize::try_from((time.unix_millis() - shop.from.unix_millis()) / DAY).unwrap()] += 1;
    }
    let fewest_calls: usize = days.iter().map(|orders| orders.div_ceil(100).max(1)).sum();

    let read = shop.read_with_restarts::<Zhangzhongyun>(false).await;
    let calls = shop.sandbox.received();
    assert_eq!(
        calls.iter().filter(|call| call.fault().is_none()).count(),
        fewest_calls
    );
    shop.assert_nothing_is_missed::<Zhangzhongyun>(read).await;
}
