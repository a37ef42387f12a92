//! A test's hold on one shop's orders.

use kaifang::Timestamp;

use super::{Book, Handle, NewOrder, Order, OrderStatus};

/// One shop's orders, from [`Sandbox::orders`](crate::Sandbox::orders) or a
/// [`NamedShop`](crate::NamedShop). A clone can go to
/// another task or into a [hook](crate::Calls::before), to change orders under a running reader.
///
/// Times are cut to whole seconds, except on a platform that shows milliseconds.
///
/// ```
/// use kaifang_sandbox::{Gateway, Sandbox};
///
/// let sandbox = Sandbox::start_blocking()?;
/// let orders = sandbox.orders(Gateway::Top);
/// orders.clear();
/// let id = orders.add("2026-11-20 09:30:00".parse()?);
/// orders.touch(id, "2026-11-21 10:00:00".parse()?);
/// assert_eq!(orders.all()[0].modified().to_string(), "2026-11-21T10:00:00+08:00");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Orders(pub(crate) Handle);

impl Orders {
    /// Adds an order with lines, gifts, postage and discounts, and returns its id.
    ///
    /// # Panics
    /// If it has no line, a line of no units, an amount below zero, or discounts above the price of
    /// its goods.
    pub fn place(&self, order: NewOrder) -> u64 {
        self.0.with(|shop, _| shop.place(order))
    }

    /// Adds an order for one piece of [`seed::SKU`](crate::seed::SKU), placed and paid for at
    /// `created`, and returns its id.
    pub fn add(&self, created: Timestamp) -> u64 {
        self.add_of_type(created, Book::USUAL_TYPE)
    }

    /// As [`add`](Self::add), with a trade type other than `fixed`. A platform that has types lists
    /// some, such as `eticket` and `tmall_i18n`, only when asked for them. The others ignore it.
    pub fn add_of_type(&self, created: Timestamp, trade_type: &'static str) -> u64 {
        self.with_book(|book| book.add(created.unix_millis(), trade_type))
    }

    /// Sets the time of an order's last change, which moves it in lists by that time. Returns
    /// whether the order exists.
    pub fn touch(&self, id: u64, modified: Timestamp) -> bool {
        self.with_book(|book| book.change(id, modified.unix_millis(), |_, _| ()))
    }

    /// As [`touch`](Self::touch), and the order takes on `status`.
    pub fn set_status(&self, id: u64, status: OrderStatus, modified: Timestamp) -> bool {
        let enter = |order: &mut Order, at| order.enter(status, at);
        self.with_book(|book| book.change(id, modified.unix_millis(), enter))
    }

    /// As [`touch`](Self::touch), and the parcel is to go to another street address. Where an id
    /// (OAID) stands for the receiver, that changes too.
    pub fn set_address(&self, id: u64, address: &str, modified: Timestamp) -> bool {
        let edit = |order: &mut Order, _| order.moved_to = Some(address.into());
        self.with_book(|book| book.change(id, modified.unix_millis(), edit))
    }

    /// Removes every order, the six that the sandbox starts with too. Ids are not used again.
    pub fn clear(&self) {
        self.with_book(Book::clear);
    }

    /// One order as it stands.
    pub fn get(&self, id: u64) -> Option<Order> {
        self.with_book(|book| book.get(id).cloned())
    }

    /// Every order as it stands, in the order of adding.
    pub fn all(&self) -> Vec<Order> {
        self.with_book(|book| book.all().cloned().collect())
    }

    fn with_book<T>(&self, action: impl FnOnce(&mut Book) -> T) -> T {
        self.0.with(|shop, _| action(&mut shop.orders))
    }
}
