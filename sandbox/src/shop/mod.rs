//! The shop behind a gateway, in no platform's words.

mod book;
mod goods;
mod order;
mod orders;
mod refund;
mod refunds;

pub(crate) use book::{Book, By, Entry, Row};
pub(crate) use goods::{Item, Price, SELLER_ID, SELLER_NICK, Sku};
pub(crate) use order::{BUYER, Parcel};
pub use order::{Order, OrderStatus};
pub use orders::Orders;
pub use refund::{Refund, RefundStatus};
pub use refunds::Refunds;

pub(crate) struct Shop {
    pub items: Vec<Item>,
    pub orders: Book,
    pub refunds: Book<Refund>,
}

impl Shop {
    pub fn seeded(resolution: i64, now: i64) -> Self {
        Self {
            items: goods::seeded(now),
            orders: Book::seeded(resolution, now),
            refunds: Book::with_seeded_refund(resolution, now),
        }
    }

    pub fn item(&mut self, id: u64) -> Option<&mut Item> {
        self.items.iter_mut().find(|item| item.id == id)
    }
}
