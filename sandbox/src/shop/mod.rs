//! The shop behind a gateway, in no platform's words.

mod book;
mod goods;
mod handle;
mod line;
mod new_order;
mod order;
mod orders;
mod refund;
mod refunds;
mod waybills;

pub(crate) use book::{Book, By, Entry, Row};
pub(crate) use goods::{Item, Price, SELLER_ID, SELLER_NICK, Sku};
pub(crate) use handle::Handle;
pub use handle::NamedShop;
pub use line::Line;
pub use new_order::NewOrder;
pub(crate) use order::{BUYER, Unshippable};
pub use order::{Order, OrderStatus, Parcel};
pub use orders::Orders;
pub use refund::{Refund, RefundStatus};
pub use refunds::Refunds;
pub(crate) use waybills::{ACCOUNTS, Account, SENDING_ADDRESS, Waybill, Waybills};

use crate::seed;

/// How far apart the ids of two shops start.
const IDS_OF_A_SHOP: u64 = 1_000_000_000;

pub(crate) struct Shop {
    pub items: Vec<Item>,
    pub orders: Book,
    pub refunds: Book<Refund>,
    pub waybills: Waybills,
    /// Added to the ids of what this shop makes.
    id_offset: u64,
}

impl Shop {
    pub fn seeded(resolution: i64, now: i64) -> Self {
        let mut shop = Self::numbered(0, resolution, now);
        shop.orders.seed(now);
        shop.seed_refund(now);
        shop
    }

    /// A shop with the usual goods and no orders, whose ids are those of no shop with another number.
    pub fn numbered(number: u64, resolution: i64, now: i64) -> Self {
        let id_offset = number * IDS_OF_A_SHOP;
        Self {
            items: goods::seeded(now),
            orders: Book::new(resolution, seed::ORDER + id_offset),
            refunds: Book::new(resolution, seed::REFUND + id_offset),
            waybills: Waybills::new(id_offset),
            id_offset,
        }
    }

    pub fn item(&mut self, id: u64) -> Option<&mut Item> {
        self.items.iter_mut().find(|item| item.id == id)
    }

    pub fn skus(&self) -> impl Iterator<Item = (&Item, &Sku)> {
        let items = self.items.iter();
        items.flat_map(|item| item.skus.iter().map(move |sku| (item, sku)))
    }
}
