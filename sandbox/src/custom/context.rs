//! The sandbox's clock, tokens and orders, as a custom gateway's methods see them.

use std::fmt;
use std::ops::{Bound, RangeBounds};
use std::time::Duration;

use kaifang::Timestamp;

use super::Reason;
use crate::gateway::Gateway;
use crate::oauth::Issued;
use crate::shop::{By, Order, Parcel};
use crate::world::World;

/// What a method of a custom gateway can read and change. A test reaches the same state through
/// [`Sandbox::oauth`](crate::Sandbox::oauth) and [`Sandbox::orders`](crate::Sandbox::orders).
pub struct Context<'a> {
    pub(super) world: &'a mut World,
    pub(super) shop: Option<&'a str>,
}

impl<'a> Context<'a> {
    /// The time by the gateways' clock, which a test may have skewed.
    pub fn now(&self) -> Timestamp {
        self.world.clock.timestamp()
    }

    /// The shop whose token the call carried; `None` if it carried none.
    pub fn shop(&self) -> Option<&'a str> {
        self.shop
    }

    /// Exchanges the code of a seller's consent for tokens.
    pub fn exchange(&mut self, code: &str) -> Result<Tokens, Reason> {
        let now = self.world.clock.now();
        let issued = self.world.grants.exchange(Gateway::Custom, code, now);
        issued.map(Tokens).ok_or(Reason::Code)
    }

    /// Gives a new pair of tokens. The refresh token that was used dies when its grace ends.
    pub fn refresh(&mut self, refresh_token: &str) -> Result<Tokens, Reason> {
        let now = self.world.clock.now();
        let issued = self
            .world
            .grants
            .rotate(Gateway::Custom, refresh_token, now);
        issued.map(Tokens).map_err(Reason::of)
    }

    /// One order.
    pub fn order(&self, id: u64) -> Option<&Order> {
        self.world.served_shop(Gateway::Custom)?.orders.get(id)
    }

    /// The orders placed within a range: oldest first, and by id within one second.
    pub fn created(&self, range: impl RangeBounds<Timestamp>) -> Vec<&Order> {
        self.within(By::Created, &range)
    }

    /// The orders that last changed within a range: oldest first, and by id within one second.
    pub fn changed(&self, range: impl RangeBounds<Timestamp>) -> Vec<&Order> {
        self.within(By::Modified, &range)
    }

    /// Ships an order. Returns false, with nothing changed, unless it was awaiting shipment.
    pub fn ship(&mut self, id: u64, carrier: &str, tracking_number: &str) -> bool {
        let now = self.world.clock.now();
        let book = &mut self.world.shop(Gateway::Custom).orders;
        book.ship(id, [Parcel::new(carrier, tracking_number)], now)
            .is_ok()
    }

    fn within(&self, by: By, range: &impl RangeBounds<Timestamp>) -> Vec<&Order> {
        let edge = |bound: Bound<&Timestamp>, inward: i64, open: i64| match bound {
            Bound::Included(at) => at.unix_millis(),
            Bound::Excluded(at) => at.unix_millis() + inward,
            Bound::Unbounded => open,
        };
        let window = edge(range.start_bound(), 1, i64::MIN)..=edge(range.end_bound(), -1, i64::MAX);
        let Some(shop) = self.world.served_shop(Gateway::Custom) else {
            return Vec::new();
        };
        let book = &shop.orders;
        book.page(book.window(by, window).iter(), false, 0, usize::MAX)
    }
}

impl fmt::Debug for Context<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter
            .debug_struct("Context")
            .field("shop", &self.shop)
            .finish_non_exhaustive()
    }
}

/// A pair of tokens that has just been issued. Its `Debug` shows neither.
#[derive(Clone)]
pub struct Tokens(Issued);

impl Tokens {
    /// The shop that they speak for.
    pub fn shop(&self) -> &str {
        &self.0.shop
    }

    /// The token for calls.
    pub fn access_token(&self) -> &str {
        &self.0.access_token
    }

    /// How long the access token lasts, in whole seconds.
    pub fn expires_in(&self) -> Duration {
        Duration::from_secs(self.0.expires_in.unsigned_abs())
    }

    /// The token for [`Context::refresh`].
    pub fn refresh_token(&self) -> &str {
        &self.0.refresh_token
    }

    /// How long the refresh token lasts, in whole seconds.
    pub fn refresh_expires_in(&self) -> Duration {
        Duration::from_secs(self.0.refresh_expires_in.unsigned_abs())
    }
}

impl fmt::Debug for Tokens {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter
            .debug_struct("Tokens")
            .field("shop", &self.shop())
            .finish_non_exhaustive()
    }
}
