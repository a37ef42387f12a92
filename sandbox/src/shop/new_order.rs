//! An order that a test describes.

use kaifang::{Fen, Timestamp};

use super::{Book, Line, Order, Price, Shop};
use crate::seed;

/// How far apart the ids of an order's lines are, so that none is another order's or line's.
const LINE_STEP: u64 = 1_000_000_000_000_000;
const MOST_LINES: usize = 1_000;

/// An order for [`Orders::place`](crate::Orders::place), paid for when it is placed.
///
/// ```
/// use kaifang::{Fen, Timestamp};
/// use kaifang_sandbox::{Gateway, NewOrder, Sandbox};
///
/// let sandbox = Sandbox::start_blocking()?;
/// let order = NewOrder::at(Timestamp::now())
///     .line("TEA-250", 3, Fen(1_990))
///     .gift("CUP", 1)
///     .postage(Fen(800))
///     .discount(Fen(500));
/// let orders = sandbox.shop(Gateway::Douyin, "tea-shop").orders();
/// let id = orders.place(order);
/// assert_eq!(orders.get(id).unwrap().lines().len(), 2);
/// # Ok::<(), std::io::Error>(())
/// ```
#[derive(Clone, Debug)]
#[must_use = "pass it to `Orders::place`"]
pub struct NewOrder {
    created: Timestamp,
    /// Each line's code and units, and its price unless it is a gift.
    lines: Vec<(String, u32, Option<Fen>)>,
    postage: Fen,
    discount: Fen,
    subsidy: Fen,
}

impl NewOrder {
    /// An order of this time, with no lines yet.
    pub fn at(created: Timestamp) -> Self {
        Self {
            created,
            lines: Vec::new(),
            postage: Fen(0),
            discount: Fen(0),
            subsidy: Fen(0),
        }
    }

    /// Adds this many units, at this price each, of the SKU with this code of the seller's. The
    /// shop need not have that SKU. A Kuaishou order has one line, and shows any others as gifts.
    pub fn line(mut self, sku_code: impl Into<String>, quantity: u32, price: Fen) -> Self {
        self.lines.push((sku_code.into(), quantity, Some(price)));
        self
    }

    /// Adds a gift (赠品). Ymatou has none, and shows a line that costs nothing.
    pub fn gift(mut self, sku_code: impl Into<String>, quantity: u32) -> Self {
        self.lines.push((sku_code.into(), quantity, None));
        self
    }

    /// Sets the postage.
    pub fn postage(mut self, postage: Fen) -> Self {
        self.postage = postage;
        self
    }

    /// Sets the discount that the seller bears.
    pub fn discount(mut self, discount: Fen) -> Self {
        self.discount = discount;
        self
    }

    /// Sets the discount that the platform bears (平台补贴).
    pub fn subsidy(mut self, subsidy: Fen) -> Self {
        self.subsidy = subsidy;
        self
    }
}

impl Shop {
    pub(super) fn place(&mut self, mut new: NewOrder) -> u64 {
        let price = |amount: Fen| {
            Price(
                amount
                    .0
                    .try_into()
                    .expect("an order's amounts are 0 or more"),
            )
        };
        new.lines.sort_by_key(|(_, _, price)| price.is_none());
        let is_sound = new
            .lines
            .first()
            .is_some_and(|(_, _, price)| price.is_some())
            && new.lines.len() <= MOST_LINES
            && new.lines.iter().all(|(_, quantity, _)| *quantity > 0);
        assert!(
            is_sound,
            "an order has 1 to {MOST_LINES} lines of 1 unit or more, and not only gifts"
        );

        let (id, created) = self.orders.next(new.created.unix_millis());
        let mut order = Order::paid(id, created, Book::USUAL_TYPE);
        (order.postage, order.discount, order.subsidy) =
            (price(new.postage), price(new.discount), price(new.subsidy));
        let lines = (0..).zip(new.lines).map(|(place, (code, quantity, each))| {
            let mut line = Line::usual(id + place * LINE_STEP);
            (line.sku, line.title) = (seed::SKU - 1 - place, format!("商品 {code}").into());
            if let Some((item, sku)) = self.skus().find(|(_, sku)| sku.outer_id == code) {
                (line.item, line.sku, line.variant) = (item.id, sku.id, sku.name);
                line.title = item.title.clone().into();
            }
            (line.code, line.quantity) = (code.into(), quantity.into());
            (line.price, line.gift) = (each.map(price).unwrap_or_default(), each.is_none());
            line
        });
        order.lines = lines.collect();

        // The discounts come off the first lines.
        let mut off = order.discount.0 + order.subsidy.0;
        for line in &mut order.lines {
            let share = off.min(line.value().0);
            (line.paid, off) = (Price(line.value().0 - share), off - share);
        }
        assert_eq!(
            off, 0,
            "an order's discounts are at most the price of its goods"
        );
        self.orders.insert(order);
        id
    }
}
