//! A limit on the rate of calls.

use std::time::Duration;

use super::permit::Lane;

/// A limit that the client keeps to, so that the gateway need not refuse.
///
/// Calls are spaced evenly, with no burst: a gateway that counts in windows then never sees too
/// many, wherever its windows start.
///
/// ```
/// use kaifang::RateLimit;
///
/// let whole_app = RateLimit::per_second(300);
/// let stock = RateLimit::per_second(50).for_method("open.item.sku.stock.update").for_each_shop();
/// ```
#[derive(Debug, Clone, PartialEq, Eq)]
#[must_use]
pub struct RateLimit {
    calls: u32,
    period: Duration,
    method: Option<String>,
    each_shop: bool,
}

impl RateLimit {
    /// At most `calls` in any `period`, over all methods and shops.
    pub fn new(calls: u32, period: Duration) -> Self {
        Self {
            calls,
            period,
            method: None,
            each_shop: false,
        }
    }

    /// At most `calls` in any second, over all methods and shops.
    pub fn per_second(calls: u32) -> Self {
        Self::new(calls, Duration::from_secs(1))
    }

    /// Counts and limits only the calls to this method.
    pub fn for_method(mut self, method: impl Into<String>) -> Self {
        self.method = Some(method.into());
        self
    }

    /// Gives each shop, or each token, a count of its own.
    pub fn for_each_shop(mut self) -> Self {
        self.each_shop = true;
        self
    }

    pub(crate) fn allows_nothing(&self) -> bool {
        self.calls == 0 || self.period.is_zero()
    }

    fn covers(&self, method: &str) -> bool {
        self.method.as_ref().is_none_or(|only| only == method)
    }

    /// Whether every call that `other` counts together is counted together here too.
    fn includes(&self, other: &Self) -> bool {
        (self.method.is_none() || self.method == other.method)
            && (!self.each_shop || other.each_shop)
    }

    /// 0 for the whole app's, 1 for a method's, 2 for a shop's.
    fn narrowness(&self) -> u8 {
        if self.each_shop {
            2
        } else {
            self.method.is_some().into()
        }
    }
}

/// The rate limits as they apply to one call.
pub(super) struct Route {
    /// The widest first.
    pub(super) lanes: Vec<Lane>,
    /// For each queue to pass, in that order, how many of the first lanes its calls have in common.
    pub(super) queues: Vec<usize>,
}

impl Route {
    pub(super) fn new(rates: &[RateLimit], method: &str, shop: &str) -> Self {
        let mut rates: Vec<_> = rates.iter().filter(|rate| rate.covers(method)).collect();
        rates.sort_by_key(|rate| rate.narrowness());
        let lane = |rate: &&RateLimit| {
            let gap = rate.period / rate.calls.max(1);
            let method = rate.method.as_deref().unwrap_or("*");
            let shop = if rate.each_shop { shop } else { "*" };
            Lane {
                key: format!("{}:{method}:{shop}", gap.as_micros()),
                gap,
                covers_all: rates.iter().all(|other| rate.includes(other)),
            }
        };
        let at_most = |narrowness| rates.partition_point(|rate| rate.narrowness() <= narrowness);
        let mut queues: Vec<_> = [2, 1, 0].map(at_most).into();
        queues.dedup();
        queues.retain(|length| *length > 0);
        Self {
            lanes: rates.iter().map(lane).collect(),
            queues,
        }
    }
}
