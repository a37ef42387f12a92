//! A refund, in no platform's words.

use kaifang::{Decimal, Timestamp};
use serde::{Deserialize, Serialize};

use super::row::{Original, drop_blank, two_places, words};

/// A refund, return or exchange (售后单) of any marketplace. Money is in yuan, and what the
/// platform does not say is `None`.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Refund {
    /// The platform's name, such as `douyin`.
    pub platform: String,
    /// The shop's [id](super::Shop::id).
    pub shop: Option<String>,
    /// The platform's id of the refund. It is empty if a row comes without one.
    pub id: String,
    /// The [id](super::Order::id) of its order.
    pub order_id: Option<String>,
    /// The [id](super::Line::id) of its line, if it is about one line.
    pub line_id: Option<String>,
    /// What the buyer asks for.
    pub kind: RefundKind,
    /// How far it has come.
    pub status: RefundStatus,
    /// The platform's own status, as it was sent.
    pub platform_status: Option<String>,
    /// What is to go back to the buyer. It has gone only if the status is
    /// [`Refunded`](RefundStatus::Refunded).
    pub amount: Option<Decimal>,
    /// The seller's own code for the SKU (商家编码).
    pub sku_code: Option<String>,
    /// How many units it is about.
    pub quantity: Option<u32>,
    /// The reason that the buyer picked from the platform's list.
    pub reason: Option<String>,
    /// The tracking number of the goods that come back.
    pub return_tracking_number: Option<String>,
    /// When the buyer asked.
    pub created_at: Option<Timestamp>,
    /// When it last changed.
    pub changed_at: Option<Timestamp>,
    #[serde(skip)]
    pub(super) original: Original,
}

impl Refund {
    /// A refund with nothing else set.
    pub fn new(platform: impl Into<String>, id: impl Into<String>, status: RefundStatus) -> Self {
        Self {
            platform: platform.into(),
            id: id.into(),
            status,
            ..Self::default()
        }
    }

    /// The platform's own row, if it is a `T`, such as `top::refund::Refund`.
    ///
    /// It is neither serialized nor compared, so a refund that was read from JSON has none.
    pub fn original<T: 'static>(&self) -> Option<&T> {
        self.original.get()
    }

    /// Applies the rules that hold on every platform, so that no mapping repeats them.
    pub(super) fn settle(&mut self) {
        use RefundKind::{Exchange, Repair, Resend};

        // Platforms have one status for a success, whether or not money moved.
        if self.status == RefundStatus::Refunded && matches!(self.kind, Exchange | Repair | Resend)
        {
            self.status = RefundStatus::Finished;
        }
        self.amount = two_places(self.amount);
        drop_blank([
            &mut self.order_id,
            &mut self.line_id,
            &mut self.sku_code,
            &mut self.reason,
            &mut self.return_tracking_number,
        ]);
    }
}

words! {
    /// What a buyer asks for.
    pub enum RefundKind {
        /// Money back, with no goods returned (仅退款).
        Refund = "refund",
        /// Money back for returned goods (退货退款).
        Return = "return",
        /// An exchange (换货).
        Exchange = "exchange",
        /// The goods sent again (补寄).
        Resend = "resend",
        /// A repair (维修).
        Repair = "repair",
        /// The difference after a drop in price (价保).
        PriceProtection = "price_protection",
        /// A kind that this release does not know.
        #[default]
        #[serde(other)]
        Unknown = "unknown",
    }
}

words! {
    /// How far a refund has come.
    pub enum RefundStatus {
        /// It waits for the seller, the buyer, the platform or a parcel.
        Open = "open",
        /// The seller refused, and the buyer may still pursue it.
        Refused = "refused",
        /// The money was paid back.
        Refunded = "refunded",
        /// An exchange, resending or repair was completed.
        Finished = "finished",
        /// It ended with nothing paid back.
        Closed = "closed",
        /// A status that this release does not know. See [`Refund::platform_status`].
        #[default]
        #[serde(other)]
        Unknown = "unknown",
    }
}

/// What a refund in this status means for its line.
impl From<RefundStatus> for super::RefundState {
    fn from(status: RefundStatus) -> Self {
        match status {
            RefundStatus::Open | RefundStatus::Refused | RefundStatus::Unknown => Self::Open,
            RefundStatus::Refunded => Self::Refunded,
            RefundStatus::Finished | RefundStatus::Closed => Self::None,
        }
    }
}
