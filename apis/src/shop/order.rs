//! An order, in no platform's words.

use std::collections::HashMap;

use kaifang::{Decimal, Masked, Timestamp};
use serde::{Deserialize, Serialize};

use super::Carrier;
use super::row::{Original, drop_blank, two_places, words};

/// An order of any marketplace. Money is in yuan, and what the platform does not say is `None`.
///
/// It is read back from the JSON that it serializes to, and a unit test can make one:
///
/// ```
/// use kaifang_apis::shop::{Line, Order, Status};
///
/// let mut order = Order::new("douyin", "4782", Status::ToShip);
/// order.paid = Some("59.70".parse()?);
/// order.lines.push(Line::new("4783", 3));
///
/// let json = serde_json::to_string(&order)?;
/// assert_eq!(serde_json::from_str::<Order>(&json)?, order);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Order {
    /// The platform's name, such as `douyin`.
    pub platform: String,
    /// The shop's [id](super::Shop::id).
    pub shop: Option<String>,
    /// The platform's id of the order. If a row comes without one, this is empty and the status is
    /// [`Unknown`](Status::Unknown).
    pub id: String,
    /// How far it has come.
    pub status: Status,
    /// The platform's own status, as it was sent.
    pub platform_status: Option<String>,
    /// The refunds of all its lines together.
    pub refund: RefundState,
    /// What the buyer paid, with postage and before any refund. An order that was never paid for
    /// has none.
    pub paid: Option<Decimal>,
    /// How much of that was postage (运费).
    pub postage: Option<Decimal>,
    /// When it was placed.
    pub created_at: Option<Timestamp>,
    /// When it was paid for.
    pub paid_at: Option<Timestamp>,
    /// When it last changed.
    pub changed_at: Option<Timestamp>,
    /// The deadline for shipping it.
    pub ship_by: Option<Timestamp>,
    /// When it was shipped.
    pub shipped_at: Option<Timestamp>,
    /// What was bought, and the gifts that go with it.
    pub lines: Vec<Line>,
    /// The parcels that have been shipped.
    pub parcels: Vec<Parcel>,
    /// Where it goes.
    pub receiver: Receiver,
    /// The buyer's message (买家留言), which often holds a phone number or an address.
    pub buyer_note: Option<Masked>,
    /// The seller's own note (卖家备注).
    pub seller_note: Option<Masked>,
    #[serde(skip)]
    pub(super) original: Original,
}

impl Order {
    /// An order with nothing else set.
    pub fn new(platform: impl Into<String>, id: impl Into<String>, status: Status) -> Self {
        Self {
            platform: platform.into(),
            id: id.into(),
            status,
            ..Self::default()
        }
    }

    /// The platform's own row, if it is a `T`, such as `top::trade::Trade`.
    ///
    /// It is neither serialized nor compared, so an order that was read from JSON has none.
    pub fn original<T: 'static>(&self) -> Option<&T> {
        self.original.get()
    }

    /// Applies the rules that hold on every platform, so that no mapping repeats them.
    pub(super) fn settle(&mut self) {
        self.settle_lines();
        let to_ship = matches!(self.status, Status::OnHold | Status::ToShip);
        if self.id.trim().is_empty() {
            self.status = Status::Unknown;
        } else if to_ship && self.refund == RefundState::Refunded {
            self.status = Status::Closed;
        }

        // Platforms give the amount that is due under the name of the amount that was paid.
        let lapsed = self.status == Status::Closed && self.refund == RefundState::None;
        let is_new = self.status == Status::Unknown && self.platform_status.is_some();
        let never_paid =
            self.status == Status::Unpaid || ((lapsed || is_new) && self.paid_at.is_none());
        let lines = self.lines.iter_mut().map(|line| &mut line.paid);
        for amount in lines.chain([&mut self.paid, &mut self.postage]) {
            *amount = two_places(amount.filter(|_| !never_paid));
        }

        for mut parcel in std::mem::take(&mut self.parcels) {
            let number = parcel.tracking_number.trim();
            match self.parcels.iter_mut().find(|known| known.is(number)) {
                Some(known) => known.lines.append(&mut parcel.lines),
                None if number.is_empty() => {}
                None => self.parcels.push(parcel),
            }
        }

        let to = &mut self.receiver;
        drop_blank([&mut to.province, &mut to.city, &mut to.district]);
        let notes = [&mut self.buyer_note, &mut self.seller_note];
        for text in notes
            .into_iter()
            .chain([&mut to.name, &mut to.phone, &mut to.address])
        {
            text.take_if(|text| text.expose().trim().is_empty());
        }
    }

    fn settle_lines(&mut self) {
        let mut in_parcels = HashMap::<&str, Option<u32>>::new();
        let numbered = |parcel: &&Parcel| !parcel.tracking_number.trim().is_empty();
        let parcels = self.parcels.iter().filter(numbered);
        for units in parcels.flat_map(|parcel| &parcel.lines) {
            let sum = in_parcels.entry(units.line.as_str()).or_insert(Some(0));
            *sum = sum
                .zip(units.quantity)
                .and_then(|(sum, more)| sum.checked_add(more));
        }

        let mut seen = HashMap::<String, usize>::new();
        for line in &mut self.lines {
            // Where a line goes by its SKU's id, a second line of that SKU adds `-2`.
            let count = seen.entry(line.id.clone()).or_default();
            *count += 1;
            if *count > 1 {
                line.id = format!("{}-{count}", line.id);
            }
            drop_blank([&mut line.sku_code, &mut line.title, &mut line.variant]);
            line.price = two_places(line.price);
            // A platform closes a line that is paid back in full.
            let awaited = matches!(
                line.status,
                Some(Status::OnHold | Status::ToShip | Status::PartlyShipped)
            );
            if awaited && line.refund == RefundState::Refunded {
                line.refund = RefundState::PartlyRefunded;
            }
            // A status can lag behind the parcels.
            let in_parcels = in_parcels.get(line.id.as_str()).copied();
            line.shipped = line.shipped.or(match line.status.unwrap_or(self.status) {
                Status::Shipped | Status::Finished => line.quantity,
                Status::Unpaid | Status::OnHold | Status::ToShip => {
                    in_parcels.flatten().or(Some(0))
                }
                Status::PartlyShipped | Status::Closed | Status::Unknown => None,
            });
        }

        let any = |state| self.lines.iter().any(|line| line.refund == state);
        let is_kept = |line: &Line| !line.gift && line.refund != RefundState::Refunded;
        if any(RefundState::Open) {
            self.refund = RefundState::Open;
        } else if self.refund != RefundState::None {
            // The platform has said so of the order as a whole.
        } else if any(RefundState::Refunded) && !self.lines.iter().any(is_kept) {
            self.refund = RefundState::Refunded;
        } else if any(RefundState::Refunded) || any(RefundState::PartlyRefunded) {
            self.refund = RefundState::PartlyRefunded;
        }
    }
}

words! {
    /// How far an order, or one of its lines, has come. A refund that is open does not change it.
    pub enum Status {
        /// The buyer has not paid, or has paid only a deposit (待付款).
        Unpaid = "unpaid",
        /// Paid, but not yet to be shipped, as while a group forms or during a risk review.
        OnHold = "on_hold",
        /// Waiting to be shipped (待发货).
        ToShip = "to_ship",
        /// Some of it has been shipped (部分发货).
        PartlyShipped = "partly_shipped",
        /// On its way (已发货).
        Shipped = "shipped",
        /// The buyer has received it (已收货).
        Finished = "finished",
        /// Cancelled, or ended by a refund (已关闭).
        Closed = "closed",
        /// A status that this release does not know. See [`Order::platform_status`].
        #[default]
        #[serde(other)]
        Unknown = "unknown",
    }
}

words! {
    /// Whether an order, or one of its lines, is being paid back.
    pub enum RefundState {
        /// No refund was asked for, or it ended with nothing paid back.
        #[default]
        None = "none",
        /// A refund, return or exchange has not ended. That includes one that the seller refused
        /// and the buyer may still pursue, and one whose status this release does not know.
        Open = "open",
        /// It was paid back. After shipping, platforms do not say here whether that was in full:
        /// the amount is in the [`Refund`](super::Refund).
        Refunded = "refunded",
        /// Some lines, units or money were paid back, and the rest stands.
        PartlyRefunded = "partly_refunded",
    }
}

/// Some units of one SKU in an order (子订单).
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Line {
    /// What a [`Shipment`](super::Shipment::line) calls it. It is unique within its order.
    pub id: String,
    /// The seller's own code for the SKU (商家编码).
    pub sku_code: Option<String>,
    /// The product's title.
    pub title: Option<String>,
    /// The SKU in words (规格), such as its colour and size.
    pub variant: Option<String>,
    /// How many units were bought.
    pub quantity: Option<u32>,
    /// How many of them have been shipped.
    pub shipped: Option<u32>,
    /// The price of one unit.
    pub price: Option<Decimal>,
    /// What the buyer paid for the line. It may include a share of the postage.
    pub paid: Option<Decimal>,
    /// Its own status, on a platform whose lines have one.
    pub status: Option<Status>,
    /// Whether it is being paid back.
    pub refund: RefundState,
    /// Whether it is a gift (赠品), which has to be shipped too.
    pub gift: bool,
}

impl Line {
    /// A line with nothing else set.
    pub fn new(id: impl Into<String>, quantity: impl Into<Option<u32>>) -> Self {
        Self {
            id: id.into(),
            quantity: quantity.into(),
            ..Self::default()
        }
    }
}

/// A parcel that has been shipped.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Parcel {
    /// Its carrier.
    pub carrier: Option<Carrier>,
    /// Its tracking number (运单号).
    pub tracking_number: String,
    /// What it holds. This is empty if the platform does not say.
    pub lines: Vec<Units>,
}

impl Parcel {
    /// A parcel whose contents are not stated. One without a number is left out of its order.
    pub fn new(carrier: Option<Carrier>, tracking_number: Option<&str>) -> Self {
        Self {
            carrier,
            tracking_number: tracking_number.unwrap_or_default().trim().to_owned(),
            lines: Vec::new(),
        }
    }

    /// Says what it holds.
    #[must_use]
    pub fn holding(mut self, lines: impl IntoIterator<Item = Units>) -> Self {
        self.lines.extend(lines);
        self
    }

    /// Letter case and spaces do not count.
    pub(super) fn is(&self, tracking_number: &str) -> bool {
        fn plain(number: &str) -> impl Iterator<Item = char> {
            let signs = number.chars().filter(|sign| !sign.is_whitespace());
            signs.map(|sign| sign.to_ascii_uppercase())
        }
        plain(&self.tracking_number).eq(plain(tracking_number))
    }
}

/// The units of one line that are in a parcel.
#[derive(Debug, Clone, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Units {
    /// The line's [id](Line::id).
    pub line: String,
    /// How many.
    pub quantity: Option<u32>,
}

impl Units {
    /// This many units of the line with this id.
    pub fn new(line: impl Into<String>, quantity: impl Into<Option<u32>>) -> Self {
        Self {
            line: line.into(),
            quantity: quantity.into(),
        }
    }
}

/// Who receives an order. The name, phone and address are starred out, for display. A
/// [waybill](super::Shop::waybill) needs none of them.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Receiver {
    /// The province.
    pub province: Option<String>,
    /// The city.
    pub city: Option<String>,
    /// The district or county (区县).
    pub district: Option<String>,
    /// The name, such as `张*`.
    pub name: Option<Masked>,
    /// The phone number, such as `138****8000`.
    pub phone: Option<Masked>,
    /// The rest of the address.
    pub address: Option<Masked>,
}
