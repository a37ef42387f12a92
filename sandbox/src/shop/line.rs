//! One line of an order.

use std::borrow::Cow;

use super::RefundStatus;
use super::goods::{self, Price};
use crate::seed;

/// Some units of one SKU in an [`Order`](crate::Order).
#[derive(Clone, Debug)]
pub struct Line {
    pub(crate) id: u64,
    pub(crate) item: u64,
    pub(crate) sku: u64,
    pub(crate) code: Cow<'static, str>,
    pub(crate) title: Cow<'static, str>,
    pub(crate) variant: &'static str,
    pub(crate) quantity: u64,
    pub(crate) price: Price,
    /// Its price times its units, less its share of the order's discounts.
    pub(crate) paid: Price,
    pub(crate) gift: bool,
    pub(crate) shipped: u64,
    /// The id and status of the refund that last changed.
    pub(crate) refund: Option<(u64, RefundStatus)>,
    /// Whether a refund has ended it.
    pub(crate) closed: bool,
}

impl Line {
    /// One piece of the usual SKU.
    pub(super) fn usual(id: u64) -> Self {
        Self {
            id,
            item: seed::ITEM,
            sku: seed::SKU,
            code: seed::OUTER_SKU.into(),
            title: goods::TITLE.into(),
            variant: goods::SKU_NAME,
            quantity: 1,
            price: goods::PRICE,
            paid: goods::PRICE,
            gift: false,
            shipped: 0,
            refund: None,
            closed: false,
        }
    }

    /// Its id, on a platform whose lines have one. The first line has its order's.
    pub fn id(&self) -> u64 {
        self.id
    }

    /// The seller's own code for its SKU.
    pub fn sku_code(&self) -> &str {
        &self.code
    }

    /// How many units were bought.
    pub fn quantity(&self) -> u64 {
        self.quantity
    }

    /// How many of them have been shipped through the gateway.
    pub fn shipped(&self) -> u64 {
        self.shipped
    }

    pub(crate) fn value(&self) -> Price {
        Price(self.price.0 * self.quantity)
    }

    pub(crate) fn refund_status(&self) -> Option<RefundStatus> {
        self.refund.map(|(_, status)| status)
    }

    pub(super) fn unshipped(&self) -> u64 {
        if self.closed {
            0
        } else {
            self.quantity - self.shipped
        }
    }
}
