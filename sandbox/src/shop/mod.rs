//! The shop behind a gateway, in no platform's words.

mod book;
mod goods;
mod order;
mod orders;

pub(crate) use book::{Book, By, Row};
pub(crate) use goods::{Item, Price, SELLER_ID, SELLER_NICK, Sku};
pub(crate) use order::{BUYER, Parcel};
pub use order::{Order, OrderStatus};
pub use orders::Orders;

pub(crate) struct Shop {
    pub items: Vec<Item>,
    pub orders: Book,
}

impl Shop {
    pub fn seeded(resolution: i64, now: i64) -> Self {
        Self {
            items: goods::seeded(now),
            orders: Book::seeded(resolution, now),
        }
    }

    pub fn item(&mut self, id: u64) -> Option<&mut Item> {
        self.items.iter_mut().find(|item| item.id == id)
    }
}
