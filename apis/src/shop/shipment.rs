//! What a caller asks to ship, and what comes of it.

use std::fmt;

use kaifang::{Error, ErrorKind};

use super::{Carrier, Order, RefundState};

/// A parcel to report as shipped, for [`Shop::ship`](super::Shop::ship).
///
/// ```
/// use kaifang_apis::shop::{Carrier, Shipment};
///
/// let whole = Shipment::new("4782", Carrier::Sf, "SF1234567890123");
/// let part = Shipment::new("4790", Carrier::Zto, "78123456789012").line("4791", 2);
/// ```
#[derive(Debug, Clone, PartialEq, Eq)]
#[must_use = "pass it to `Shop::ship`"]
pub struct Shipment {
    pub(super) contents: Contents,
    pub(super) tracking_number: String,
}

impl Shipment {
    /// A parcel with all that is left to ship of the order, gifts included.
    ///
    /// A line that was refunded and closed is not part of that. If the parcel was packed earlier,
    /// name its [lines](Self::line), and it is held if one of them has been refunded since.
    pub fn new(
        order_id: impl AsRef<str>,
        carrier: Carrier,
        tracking_number: impl AsRef<str>,
    ) -> Self {
        Self {
            contents: Contents::new(order_id.as_ref(), carrier),
            tracking_number: tracking_number.as_ref().trim().to_owned(),
        }
    }

    /// Puts this many units of a [line](super::Line::id) in the parcel, which then holds only the
    /// lines that are named.
    pub fn line(mut self, id: impl AsRef<str>, quantity: u32) -> Self {
        self.contents.add(id.as_ref(), quantity);
        self
    }

    /// Ships even if the order would be held for this reason. The platform may still refuse.
    ///
    /// Shipping despite a refund **rejects the buyer's request** on Douyin, which allows no other way.
    pub fn despite(mut self, hold: Hold) -> Self {
        self.contents.despite.push(hold);
        self
    }
}

/// What a shipment and a request for a waybill both say.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(super) struct Contents {
    pub order_id: String,
    pub carrier: Carrier,
    /// Sorted by id, with each line once. None means all that is left.
    pub lines: Vec<(String, u32)>,
    pub despite: Vec<Hold>,
}

impl Contents {
    pub fn new(order_id: &str, carrier: Carrier) -> Self {
        Self {
            order_id: order_id.trim().to_owned(),
            carrier,
            lines: Vec::new(),
            despite: Vec::new(),
        }
    }

    pub fn add(&mut self, id: &str, quantity: u32) {
        let id = id.trim();
        match self
            .lines
            .binary_search_by(|(known, _)| known.as_str().cmp(id))
        {
            Ok(place) => self.lines[place].1 = self.lines[place].1.saturating_add(quantity),
            Err(place) => self.lines.insert(place, (id.to_owned(), quantity)),
        }
    }
}

/// A parcel that the platform knows as shipped.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Shipped {
    /// This call shipped it.
    Now,
    /// It had been shipped under the same tracking number, so nothing changed.
    Already,
}

/// Why a parcel is not to leave.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Hold {
    /// A refund is open on what would be shipped, or some of that has been paid back.
    Refund,
    /// The order or one of the lines is unpaid, on hold or closed, or has a status that is not known.
    NotReady,
}

/// Why a parcel was not shipped, or got no waybill. `?` turns it into a [`kaifang::Error`].
#[derive(Debug, Clone)]
#[non_exhaustive]
pub enum ShipError {
    /// The order is held, and nothing was sent. [`Shipment::despite`] overrides that.
    Held {
        /// The reason.
        hold: Hold,
        /// The order, as it was just read.
        order: Box<Order>,
    },
    /// The goods have been shipped under another tracking number, or this number is on the order
    /// for other goods. Nothing was changed.
    ///
    /// An order that is still to ship, yet has a parcel whose goods are not stated, is a conflict
    /// too. Overriding [`Hold::NotReady`] ships that one under another number.
    Conflict {
        /// The order, as it was just read, with its [parcels](Order::parcels).
        order: Box<Order>,
    },
    /// The request was wrong, or a call failed.
    Failed(Error),
}

impl ShipError {
    /// Whether the write may have taken effect. It is safe to call `ship` again even so.
    pub fn outcome_unknown(&self) -> bool {
        matches!(self, Self::Failed(error) if error.outcome_unknown())
    }
}

impl fmt::Display for ShipError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        // Ids, statuses and numbers are the gateway's text, and must not start a line in a log.
        match self {
            Self::Held { hold, order } => {
                write!(f, "order {} is held: ", order.id.escape_debug())?;
                match (hold, order.refund, order.status) {
                    (Hold::Refund, RefundState::Open, _) => f.write_str("a refund is open on it"),
                    (Hold::Refund, ..) => f.write_str("goods in the parcel have been refunded"),
                    (_, _, status) if status.is_ready() => {
                        f.write_str("a line in the parcel is not ready to ship")
                    }
                    (_, _, status) => {
                        let own = order.platform_status.as_deref().unwrap_or("none");
                        let own = own.escape_debug();
                        write!(
                            f,
                            "it is not ready to ship, as its status is {status} ({own})"
                        )
                    }
                }
            }
            Self::Conflict { order } => {
                let numbers = order.parcels.iter().map(|parcel| &*parcel.tracking_number);
                let numbers = numbers.collect::<Vec<_>>().join(", ");
                let numbers = if numbers.is_empty() {
                    "no tracking number"
                } else {
                    &numbers
                };
                write!(
                    f,
                    "this parcel conflicts with what order {} has already shipped, under {}",
                    order.id.escape_debug(),
                    numbers.escape_debug()
                )
            }
            Self::Failed(error) => error.fmt(f),
        }
    }
}

impl std::error::Error for ShipError {
    fn source(&self) -> Option<&(dyn std::error::Error + 'static)> {
        match self {
            Self::Failed(error) => error.source(),
            Self::Held { .. } | Self::Conflict { .. } => None,
        }
    }
}

impl From<Error> for ShipError {
    fn from(error: Error) -> Self {
        Self::Failed(error)
    }
}

/// A hold and a conflict become [`Rejected`](ErrorKind::Rejected).
impl From<ShipError> for Error {
    fn from(error: ShipError) -> Self {
        match error {
            ShipError::Failed(error) => error,
            refusal => Self::new(ErrorKind::Rejected, refusal.to_string()),
        }
    }
}
