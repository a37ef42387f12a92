//! A limit on the rate of calls.

use std::time::Duration;

use crate::store::Lane;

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

    pub(super) fn lane(&self, method: &str, shop: &str) -> Option<Lane> {
        let method = match &self.method {
            Some(only) if only != method => return None,
            only => only.as_deref().unwrap_or("*"),
        };
        let gap = self.period.checked_div(self.calls)?;
        let shop = if self.each_shop { shop } else { "*" };
        Some(Lane {
            key: format!("{}:{method}:{shop}", gap.as_micros()),
            gap,
        })
    }
}
