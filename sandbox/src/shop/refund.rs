//! One refund.

use kaifang::Timestamp;

use super::book::{Book, By, Entry, Row};
use crate::clock::HOUR;
use crate::seed;

/// A refund as it stood when it was read from [`Refunds`](crate::Refunds). Each is for all that its
/// order cost.
#[derive(Clone, Debug)]
pub struct Refund {
    pub(crate) id: u64,
    pub(crate) order: u64,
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

impl Book<Refund> {
    pub(super) fn with_seeded_refund(resolution: i64, now: i64) -> Self {
        let (mut book, at) = (Self::new(resolution, seed::REFUND), now - 29 * HOUR);
        let id = book.request(seed::REFUNDED_ORDER, Book::USUAL_TYPE, at);
        book.change(id, at, |refund, _| refund.status = RefundStatus::Refunded);
        book
    }

    pub(super) fn request(&mut self, order: u64, trade_type: &'static str, at: i64) -> u64 {
        let (id, created) = self.next(at);
        self.insert(Refund {
            id,
            order,
            status: RefundStatus::Requested,
            trade_type,
            created,
            modified: created,
        });
        id
    }
}
