//! A test's hold on one platform's refunds.

use kaifang::Timestamp;

use super::{Book, Refund, RefundStatus};
use crate::gateway::Gateway;
use crate::world::SharedWorld;

/// One platform's refunds, from [`Sandbox::refunds`](crate::Sandbox::refunds). They are listed and
/// moved as [`Orders`](crate::Orders) are, and leave their orders as they were.
///
/// ```
/// use kaifang_sandbox::{Gateway, RefundStatus, Sandbox, seed};
///
/// let sandbox = Sandbox::start_blocking()?;
/// let refunds = sandbox.refunds(Gateway::Top);
/// let id = refunds.add(seed::ORDER, "2026-11-20 09:30:00".parse()?);
/// refunds.set_status(id, RefundStatus::Refunded, "2026-11-21 10:00:00".parse()?);
/// assert_eq!(refunds.get(id).unwrap().status(), RefundStatus::Refunded);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Refunds {
    world: SharedWorld,
    gateway: Gateway,
}

impl Refunds {
    pub(crate) fn new(world: SharedWorld, gateway: Gateway) -> Self {
        Self { world, gateway }
    }

    /// Adds a refund that was asked for at `created`, and returns its id. It has its order's trade
    /// type, or `fixed` if the shop does not hold that order.
    pub fn add(&self, order: u64, created: Timestamp) -> u64 {
        let mut world = self.world.lock();
        let shop = world.shop(self.gateway);
        let held = shop.orders.get(order);
        let trade_type = held.map_or(Book::USUAL_TYPE, |order| order.trade_type);
        shop.refunds
            .request(order, trade_type, created.unix_millis())
    }

    /// Sets the time of a refund's last change, which moves it in lists by that time. Returns
    /// whether the refund exists.
    pub fn touch(&self, id: u64, modified: Timestamp) -> bool {
        self.with_book(|book| book.change(id, modified.unix_millis(), |_, _| ()))
    }

    /// As [`touch`](Self::touch), and the refund takes on `status`.
    pub fn set_status(&self, id: u64, status: RefundStatus, modified: Timestamp) -> bool {
        let enter = |refund: &mut Refund, _| refund.status = status;
        self.with_book(|book| book.change(id, modified.unix_millis(), enter))
    }

    /// Removes every refund, the one that the sandbox starts with too. Ids are not used again.
    pub fn clear(&self) {
        self.with_book(Book::clear);
    }

    /// One refund as it stands.
    pub fn get(&self, id: u64) -> Option<Refund> {
        self.with_book(|book| book.get(id).cloned())
    }

    /// Every refund as it stands, in the order of adding.
    pub fn all(&self) -> Vec<Refund> {
        self.with_book(|book| book.all().cloned().collect())
    }

    fn with_book<T>(&self, action: impl FnOnce(&mut Book<Refund>) -> T) -> T {
        action(&mut self.world.lock().shop(self.gateway).refunds)
    }
}
