//! A test's hold on one shop's refunds.

use kaifang::Timestamp;

use super::{Book, Handle, Refund, RefundStatus};

/// One shop's refunds, from [`Sandbox::refunds`](crate::Sandbox::refunds) or a
/// [`NamedShop`](crate::NamedShop). They are listed and moved as [`Orders`](crate::Orders) are.
///
/// A refund shows on its order, which changes with it. Once it is paid back, its lines can no
/// longer be shipped, and an order with nothing left is closed.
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
pub struct Refunds(pub(crate) Handle);

impl Refunds {
    /// Adds a refund of a whole order that was asked for at `created`, and returns its id. It has
    /// its order's trade type, or `fixed` if the shop does not hold that order.
    pub fn add(&self, order: u64, created: Timestamp) -> u64 {
        self.ask(order, None, created)
    }

    /// As [`add`](Self::add), for the line with this [id](crate::Line::id). Pinduoduo and Kuaishou
    /// show it on the whole order.
    ///
    /// # Panics
    /// If the order has no such line.
    pub fn add_for_line(&self, order: u64, line: u64, created: Timestamp) -> u64 {
        self.ask(order, Some(line), created)
    }

    fn ask(&self, order: u64, line: Option<u64>, created: Timestamp) -> u64 {
        let id = self
            .0
            .with(|shop, _| shop.ask_refund(order, line, created.unix_millis()));
        id.expect("the order has a line with this id")
    }

    /// Sets the time of a refund's last change, which moves it in lists by that time. Returns
    /// whether the refund exists.
    pub fn touch(&self, id: u64, modified: Timestamp) -> bool {
        self.with_book(|book| book.change(id, modified.unix_millis(), |_, _| ()))
    }

    /// As [`touch`](Self::touch), and the refund takes on `status`.
    pub fn set_status(&self, id: u64, status: RefundStatus, modified: Timestamp) -> bool {
        self.0
            .with(|shop, _| shop.move_refund(id, status, modified.unix_millis()))
    }

    /// Removes every refund, the one that the sandbox starts with too. Ids are not used again.
    pub fn clear(&self) {
        self.0.with(|shop, _| {
            shop.refunds.clear();
            let lines = shop.orders.all_mut().flat_map(|order| &mut order.lines);
            lines.for_each(|line| line.refund = None);
        });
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
        self.0.with(|shop, _| action(&mut shop.refunds))
    }
}
