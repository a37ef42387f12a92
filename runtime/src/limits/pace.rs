//! How many calls order sync may have under way, since a ban can stop the whole app's shipments.
//!
//! A shop's only call always goes, as it would if nothing were read ahead. Any further one needs room
//! under the shop's limit and the app's. No other kind of call ever waits here.

use std::collections::HashMap;
use std::sync::{Arc, Mutex, Weak};
use std::time::Duration;

use tokio::sync::Notify;
use tokio::time::{Instant, timeout_at};

use crate::clock::later;
use crate::shared_state::lock;

/// How long nothing is read ahead after a rate limit that states no wait.
const SHORTEST_PAUSE: Duration = Duration::from_secs(1);

/// How long after that the app stays below half of the calls that drew the limit.
const CAUTION: Duration = Duration::from_secs(60);

tokio::task_local! {
    /// A source makes its calls through any client that it likes, so they find their pace here.
    static CURRENT: Arc<Pace>;
}

/// The most calls under way, for one shop and for the app.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Bounds {
    pub(crate) shop: u32,
    pub(crate) app: u32,
}

impl Default for Bounds {
    fn default() -> Self {
        Self { shop: 8, app: 16 }
    }
}

/// What all the readers of an app share.
#[derive(Debug)]
pub(crate) struct AppPace {
    pub(super) bounds: Bounds,
    load: Mutex<AppLoad>,
    shops: Mutex<HashMap<String, Weak<ShopPace>>>,
}

#[derive(Debug)]
struct AppLoad {
    calls: u32,
    limit: u32,
    /// The calls that have succeeded since the limit last rose.
    successes: u32,
    /// After a rate limit: when its wait ends, and the limit that seems safe.
    slowed: Option<(Instant, u32)>,
}

#[derive(Debug)]
struct ShopPace {
    app: Arc<AppPace>,
    key: String,
    load: Mutex<ShopLoad>,
    /// Keeps the calls that wait in the order in which they came.
    queue: tokio::sync::Mutex<()>,
    finished: Notify,
}

#[derive(Debug)]
struct ShopLoad {
    calls: u32,
    /// It starts at 1, and each success raises it, so that it doubles with each round trip.
    limit: u32,
}

/// One reader's share of its shop's calls.
#[derive(Debug)]
pub struct Pace {
    shop: Arc<ShopPace>,
    most: u32,
    /// The time between calls that keeps within the method's own rate limit.
    gap: Duration,
    next: Mutex<Instant>,
}

/// A call that is under way.
pub(crate) struct Slot {
    shop: Arc<ShopPace>,
    pub(crate) has_succeeded: bool,
}

impl AppPace {
    pub(crate) fn new(bounds: Bounds) -> Arc<Self> {
        let load = AppLoad {
            calls: 0,
            limit: bounds.app,
            successes: 0,
            slowed: None,
        };
        Arc::new(Self {
            bounds,
            load: Mutex::new(load),
            shops: Mutex::default(),
        })
    }

    /// A reader that is `alone` never has two calls under way.
    pub(crate) fn reader(self: &Arc<Self>, key: &str, gap: Duration, alone: bool) -> Arc<Pace> {
        let mut shops = lock(&self.shops);
        let shop = shops.get(key).and_then(Weak::upgrade).unwrap_or_else(|| {
            Arc::new(ShopPace {
                app: Arc::clone(self),
                key: key.to_owned(),
                load: Mutex::new(ShopLoad { calls: 0, limit: 1 }),
                queue: tokio::sync::Mutex::default(),
                finished: Notify::new(),
            })
        });
        shops.insert(key.to_owned(), Arc::downgrade(&shop));
        let most = if alone {
            1
        } else {
            self.bounds.shop.min(self.bounds.app).max(1)
        };
        Arc::new(Pace {
            shop,
            most,
            gap,
            next: Mutex::new(Instant::now()),
        })
    }

    /// Learns that the gateway has limited a call of any kind.
    pub(crate) fn slow_down(&self, wait: Option<Duration>) {
        let (mut load, now) = (lock(&self.load), Instant::now());
        let until = later(
            now,
            wait.unwrap_or_default()
                .clamp(SHORTEST_PAUSE, super::LONGEST_BAN),
        );
        // The calls that were under way together are refused together, and are one lesson.
        let lesson = load.slowed.filter(|(until, _)| now < *until);
        let (before, safe) = lesson.unwrap_or((now, load.calls / 2));
        (load.limit, load.successes, load.slowed) = (1, 0, Some((until.max(before), safe)));
    }
}

impl AppLoad {
    /// Raises the limit by one for each round of calls that succeed.
    fn recover(&mut self, bound: u32) {
        let now = Instant::now();
        let most = match self.slowed {
            Some((until, _)) if now < until => return,
            Some((until, safe)) if now < later(until, CAUTION) => safe,
            _ => bound,
        };
        if self.limit < most.min(bound) {
            self.successes += 1;
            if self.successes >= self.limit {
                (self.limit, self.successes) = (self.limit + 1, 0);
            }
        }
    }
}

impl Pace {
    /// How many calls this reader may ever have under way.
    pub fn most(&self) -> u32 {
        self.most
    }

    /// Paces every call that `work` makes.
    pub fn over<F: Future>(self: Arc<Self>, work: F) -> impl Future<Output = F::Output> {
        CURRENT.scope(self, work)
    }

    pub(crate) fn current() -> Option<Arc<Self>> {
        CURRENT.try_with(Arc::clone).ok()
    }

    /// Waits for room. Whoever waits has a call of its shop under way, whose end wakes it.
    pub(crate) async fn slot(&self) -> Slot {
        let _first = self.shop.queue.lock().await;
        loop {
            let finished = self.shop.finished.notified();
            match self.try_slot() {
                Ok(slot) => return slot,
                Err(Some(next)) => _ = timeout_at(next, finished).await,
                Err(None) => finished.await,
            }
        }
    }

    /// Fails with the time to try again, if that is all that is lacking.
    fn try_slot(&self) -> Result<Slot, Option<Instant>> {
        let (mut app, mut shop) = (lock(&self.shop.app.load), lock(&self.shop.load));
        let (mut next, now) = (lock(&self.next), Instant::now());
        if shop.calls > 0 {
            if shop.calls >= shop.limit.min(self.most) || app.calls >= app.limit {
                return Err(None);
            } else if now < *next {
                return Err(Some(*next));
            }
        }
        *next = later(now, self.gap);
        (app.calls, shop.calls) = (app.calls + 1, shop.calls + 1);
        Ok(Slot {
            shop: Arc::clone(&self.shop),
            has_succeeded: false,
        })
    }
}

impl Drop for Slot {
    fn drop(&mut self) {
        let pace = &self.shop.app;
        let (mut app, mut shop) = (lock(&pace.load), lock(&self.shop.load));
        (app.calls, shop.calls) = (app.calls - 1, shop.calls - 1);
        if self.has_succeeded {
            shop.limit = shop.limit.saturating_add(1);
            app.recover(pace.bounds.app);
        }
        self.shop.finished.notify_waiters();
    }
}

impl Drop for ShopPace {
    fn drop(&mut self) {
        let mut shops = lock(&self.app.shops);
        if shops
            .get(&self.key)
            .is_some_and(|shop| shop.strong_count() == 0)
        {
            shops.remove(&self.key);
        }
    }
}

#[cfg(test)]
mod tests {
    use futures_util::future::join_all;
    use tokio::time::sleep;

    use super::*;

    const ROUND: Duration = Duration::from_millis(200);

    /// Makes 100 calls for each shop, and gives how many of them began in each round trip.
    async fn rounds(app: &Arc<AppPace>, shops: u32, gap: Duration) -> Vec<u32> {
        let (start, began) = (Instant::now(), &Mutex::new(Vec::new()));
        let paces: Vec<_> = (0..shops)
            .map(|shop| app.reader(&shop.to_string(), gap, false))
            .collect();
        let calls = paces
            .iter()
            .flat_map(|pace| [pace; 100])
            .map(|pace| async move {
                let mut slot = pace.slot().await;
                lock(began).push((start.elapsed().as_millis() / ROUND.as_millis()) as usize);
                sleep(ROUND).await;
                slot.has_succeeded = true;
            });
        join_all(calls).await;
        let mut rounds = vec![0; lock(began).iter().max().unwrap() + 1];
        lock(began).iter().for_each(|&round| rounds[round] += 1);
        rounds
    }

    #[tokio::test(start_paused = true)]
    async fn a_shop_reaches_eight_calls_gradually_and_an_app_sixteen() {
        let app = AppPace::new(Bounds::default());
        assert_eq!(
            rounds(&app, 1, Duration::ZERO).await[..6],
            [1, 2, 4, 8, 8, 8]
        );
        assert_eq!(
            rounds(&app, 5, Duration::ZERO).await.iter().max(),
            Some(&16)
        );
        assert!(lock(&app.shops).is_empty());
    }

    #[tokio::test(start_paused = true)]
    async fn a_methods_own_rate_is_kept() {
        let app = AppPace::new(Bounds::default());
        assert_eq!(rounds(&app, 1, ROUND / 2).await.iter().max(), Some(&2));
    }

    #[tokio::test(start_paused = true)]
    async fn a_rate_limit_leaves_each_shop_one_call_until_the_gateway_has_recovered() {
        let app = AppPace::new(Bounds::default());
        app.slow_down(Some(Duration::from_secs(5)));
        assert_eq!(rounds(&app, 3, Duration::ZERO).await, [3; 100]);
        sleep(CAUTION).await;
        assert_eq!(rounds(&app, 1, Duration::ZERO).await.iter().max(), Some(&8));
    }
}
