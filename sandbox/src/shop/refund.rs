//! One refund.

use kaifang::Timestamp;

use super::book::{Book, By, Entry, Row};
use super::{Line, Price, Shop};
use crate::clock::HOUR;
use crate::seed;

/// A refund as it stood when it was read from [`Refunds`](crate::Refunds).
#[derive(Clone, Debug)]
pub struct Refund {
    pub(crate) id: u64,
    pub(crate) order: u64,
    /// The line that it is for or, if it is for the whole order, the first.
    pub(crate) line: Line,
    pub(crate) is_whole: bool,
    pub(crate) amount: Price,
    pub(crate) status: RefundStatus,
    pub(crate) trade_type: &'static str,
    pub(crate) created: Timestamp,
    pub(crate) modified: Timestamp,
}

/// How far a refund has come. Each gateway shows it as its own nearest status.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum RefundStatus {
    /// Awaiting the seller's answer. New refunds start here.
    Requested,
    /// Agreed to, and awaiting the goods.
    Agreed,
    /// Refused by the seller.
    Refused,
    /// Paid back.
    Refunded,
    /// Closed with nothing paid back.
    Closed,
}

impl Refund {
    /// Its id.
    pub fn id(&self) -> u64 {
        self.id
    }

    /// The id of its order.
    pub fn order_id(&self) -> u64 {
        self.order
    }

    /// How far it has come.
    pub fn status(&self) -> RefundStatus {
        self.status
    }

    /// When the buyer asked.
    pub fn created(&self) -> Timestamp {
        self.created
    }

    /// When it last changed.
    pub fn modified(&self) -> Timestamp {
        self.modified
    }
}

impl Entry for Refund {
    type Status = RefundStatus;

    fn time(&self, by: By) -> Timestamp {
        [self.created, self.modified][by as usize]
    }

    fn set_modified(&mut self, at: Timestamp) {
        self.modified = at;
    }

    fn row(&self, at: i64) -> Row<Self> {
        Row {
            at,
            id: self.id,
            status: self.status,
            trade_type: self.trade_type,
        }
    }
}

impl RefundStatus {
    pub(crate) fn is_open(self) -> bool {
        matches!(self, Self::Requested | Self::Agreed)
    }
}

impl Shop {
    pub(super) fn seed_refund(&mut self, now: i64) {
        let at = now - 29 * HOUR;
        if let Some(id) = self.ask_refund(seed::REFUNDED_ORDER, None, at) {
            self.move_refund(id, RefundStatus::Refunded, at);
        }
    }

    /// `None` if the order has no such line. An order that the shop does not hold has the usual one.
    pub(super) fn ask_refund(&mut self, order: u64, line: Option<u64>, at: i64) -> Option<u64> {
        let (held, usual) = (self.orders.get(order), [Line::usual(order)]);
        let lines = held.map_or(&usual[..], |order| &order.lines);
        let found = lines
            .iter()
            .find(|own| line.is_none_or(|id| id == own.id))?
            .clone();
        let amount = held
            .filter(|_| line.is_none())
            .map_or(found.paid, super::Order::total);
        let trade_type = held.map_or(Book::USUAL_TYPE, |order| order.trade_type);
        let (id, created) = self.refunds.next(at);
        self.refunds.insert(Refund {
            id,
            order,
            line: found,
            is_whole: line.is_none(),
            amount,
            status: RefundStatus::Requested,
            trade_type,
            created,
            modified: created,
        });
        self.show_refund(id);
        Some(id)
    }

    pub(crate) fn move_refund(&mut self, id: u64, status: RefundStatus, at: i64) -> bool {
        let exists = self
            .refunds
            .change(id, at, |refund, _| refund.status = status);
        self.show_refund(id);
        exists
    }

    /// Changes the refund's order, at the refund's time unless the order has changed later.
    fn show_refund(&mut self, id: u64) {
        let refund = self.refunds.get(id);
        let Some((refund, order)) =
            refund.and_then(|refund| Some((refund, self.orders.get(refund.order)?)))
        else {
            return;
        };
        let at = refund.modified.max(order.modified).unix_millis();
        let line = Some(refund.line.id).filter(|_| !refund.is_whole);
        self.orders.change(refund.order, at, |order, at| {
            order.show_refund(line, (id, refund.status), at);
        });
    }
}
