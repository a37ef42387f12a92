//! 10,000 orders or refunds over 30 days, read while they change, calls fail and the reader restarts.

use std::collections::{BTreeMap, BTreeSet};
use std::marker::PhantomData;
use std::time::Duration;

use kaifang::{Timestamp, Top, Zhangzhongyun};
use kaifang_apis::top::trade::{TradeType, TradesSoldIncrementGet};
use kaifang_sandbox::{Fault, Gateway, Sandbox};

use crate::lists::{List, NewOrders, OrderChanges, Rows, drain};
use crate::shop::{DAY, MINUTE, SECOND, Shop, Version, ago, empty, later, let_the_second_end};

const SEED: u64 = 20_261_120;
const ORDERS: usize = 10_000;
const DAYS: i64 = 30;

struct BusyShop<L> {
    list: PhantomData<L>,
    sandbox: Sandbox,
    rows: Rows,
    from: Timestamp,
    to: Timestamp,
    ids: Vec<u64>,
    rng: fastrand::Rng,
}

impl<L: List> BusyShop<L> {
    async fn open() -> Self {
        let sandbox = empty(L::Shop::GATEWAY).await;
        let (mut rng, to) = (fastrand::Rng::with_seed(SEED), ago(10 * MINUTE));
        let from = later(to, -DAYS * DAY);

        let mut times: Vec<i64> = (0..ORDERS)
            .map(|_| match rng.u8(..100) {
                // The edges of windows, a sale with several pages in one second, and common ties.
                0 => rng.i64(0..DAYS) * DAY,
                1 => rng.i64(1..=DAYS) * DAY - L::Shop::TICK,
                2..5 => 11 * DAY + 30 * SECOND,
                5..50 => rng.i64(0..DAYS * 24) * 60 * MINUTE,
                _ => rng.i64(0..DAYS * DAY),
            })
            .collect();
        times.sort_unstable();
        let rows = L::rows(&sandbox);
        let types = ["fixed", "fixed", "step", "tmall_i18n", "eticket"];
        let add = |at| rows.add(later(from, at), types[rng.usize(..types.len())]);
        let ids: Vec<u64> = times.into_iter().map(add).collect();

        let (mut hook_rng, hook_ids, hook_rows) = (rng.fork(), ids.clone(), rows.clone());
        let mut this_second = (0, 0);
        sandbox.on_gateway(L::Shop::GATEWAY).before(move || {
            // A fast machine would put more rows into one second than JD's paging reaches.
            let second = Timestamp::now().unix_millis() / SECOND;
            let (last, calls) = this_second;
            this_second = (second, if last == second { calls + 1 } else { 0 });
            if L::Shop::GATEWAY == Gateway::Jd && this_second.1 >= 40 {
                return;
            }
            hook_rows.add(Timestamp::now(), "fixed");
            for _ in 0..10 {
                let id = hook_ids[hook_rng.usize(..ORDERS)];
                hook_rows.settle(id, Timestamp::now());
            }
        });
        let faults = [
            Fault::Unavailable,
            Fault::DropBefore,
            Fault::DropAfter,
            Fault::StatusAfter(502),
            Fault::EmptySuccess,
            Fault::EnvelopeAfter(502),
        ];
        sandbox
            .on_gateway(L::Shop::GATEWAY)
            .at_rate(0.2, SEED)
            .faults(faults);
        Self {
            list: PhantomData,
            sandbox,
            rows,
            from,
            to,
            ids,
            rng,
        }
    }

    /// Reads the range, each restart from nothing but a checkpoint's text.
    async fn read_with_restarts(&mut self, stops_inside_pages: bool) -> Vec<Version> {
        let client = L::Shop::client(&self.sandbox);
        let mut orders = L::reader(&client)
            .by(L::BY)
            .between(self.from, self.to)
            .unwrap();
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
            read.extend(step.iter().flatten().map(L::version));
            failures += u32::from(has_failed);
            assert!(failures < 300, "{:?}", step.err());

            if has_failed || self.rng.u8(..if stops_inside_pages { 40 } else { 4 }) == 0 {
                restarts += 1;
                self.change_a_batch(read.len());
                let saved = serde_json::to_string(orders.checkpoint()).unwrap();
                assert!(saved.len() < 20_000, "{saved}");
                orders = L::reader(&client)
                    .resume(serde_json::from_str(&saved).unwrap())
                    .unwrap();
            }
        }
        assert!(orders.checkpoint().is_finished());
        // A call that fails ahead of its turn is made again, so the stream need not fail.
        let calls = self.sandbox.received();
        assert!(calls.iter().any(|call| call.fault().is_some()));
        assert!(restarts > 5, "{failures} failures, {restarts} restarts");
        read
    }

    /// While the reader is down, the seller now and then ships more than a page of orders at once.
    fn change_a_batch(&mut self, position: usize) {
        if self.rng.u8(..8) == 0 {
            for &id in self
                .ids
                .iter()
                .skip(position)
                .take(400)
                .filter(|_| self.rng.bool())
            {
                self.rows.settle(id, Timestamp::now());
            }
        }
    }

    /// The orders that are still in the range and are not among `read`.
    fn missed(&self, read: &[Version]) -> Vec<Version> {
        let read: BTreeSet<_> = read.iter().collect();
        let mut truth = self.rows.truth();
        truth.retain(|version| version.1 < self.to && !read.contains(version));
        truth
    }

    /// Checks the range, and then that the next run finds all that changed or came meanwhile.
    async fn assert_nothing_is_missed(&self, mut read: Vec<Version>) {
        assert_eq!(self.missed(&read), []);

        self.sandbox.clear_script();
        let_the_second_end().await;
        let next_run = L::reader(&L::Shop::client(&self.sandbox))
            .by(L::BY)
            .hold_back(Duration::ZERO);
        read.extend(drain::<L>(&mut next_run.since(self.to).unwrap()).await);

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
        assert!(latest == self.rows.truth().into_iter().collect());
    }
}

pub async fn misses_nothing<L: List>() {
    let mut shop = BusyShop::<L>::open().await;
    let read = shop.read_with_restarts(true).await;
    shop.assert_nothing_is_missed(read).await;
}

#[tokio::test]
async fn top_misses_no_order_where_forward_paging_does() {
    misses_nothing::<OrderChanges<Top>>().await;

    let shop = BusyShop::<OrderChanges<Top>>::open().await;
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
    let missed = shop.missed(&read).len();
    println!("forward paging missed {missed} orders that never changed");
    assert!(missed > 0);
}

#[tokio::test]
async fn zhangzhongyun_misses_no_order_and_wastes_no_call() {
    let mut shop = BusyShop::<NewOrders<Zhangzhongyun>>::open().await;
    let mut days = [0_usize; 30];
    for (_, time) in Zhangzhongyun::truth(&shop.sandbox) {
        days[usize::try_from((time.unix_millis() - shop.from.unix_millis()) / DAY).unwrap()] += 1;
    }
    let fewest_calls: usize = days.iter().map(|orders| orders.div_ceil(100).max(1)).sum();

    let read = shop.read_with_restarts(false).await;
    let calls = shop.sandbox.received();
    assert_eq!(
        calls.iter().filter(|call| call.fault().is_none()).count(),
        fewest_calls
    );
    shop.assert_nothing_is_missed(read).await;
}
