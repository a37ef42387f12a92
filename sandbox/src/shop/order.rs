//! One order.

use kaifang::Timestamp;

use super::goods::Price;
use super::{Line, RefundStatus};

/// An order as it stood when it was read from [`Orders`](crate::Orders).
#[derive(Clone, Debug)]
pub struct Order {
    pub(crate) id: u64,
    pub(crate) status: OrderStatus,
    pub(crate) trade_type: &'static str,
    pub(crate) created: Timestamp,
    pub(crate) modified: Timestamp,
    pub(crate) paid: Option<i64>,
    pub(crate) accepted: Option<i64>,
    pub(crate) shipped: Option<i64>,
    pub(crate) closed: Option<i64>,
    /// There is at least one, and the first is no gift.
    pub(crate) lines: Vec<Line>,
    pub(crate) postage: Price,
    /// What the seller takes off.
    pub(crate) discount: Price,
    /// What the platform takes off.
    pub(crate) subsidy: Price,
    pub(crate) parcels: Vec<Parcel>,
    /// The street address, if it is not the buyer's usual one.
    pub(crate) moved_to: Option<Box<str>>,
}

/// How far an order has come. Each gateway shows it as its own nearest status.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum OrderStatus {
    /// Placed, and not yet paid for.
    Unpaid,
    /// Awaiting shipment. New orders start here.
    Paid,
    /// Accepted by the seller (接单). Most platforms show it as [`Paid`](Self::Paid).
    Accepted,
    /// On its way.
    Shipped,
    /// Received by the buyer.
    Finished,
    /// Cancelled.
    Closed,
    /// Paid, but not yet to be shipped, as during a risk review.
    OnHold,
    /// Some of its units are on their way.
    PartlyShipped,
}

/// A parcel that was shipped through the gateway.
#[derive(Clone, Debug)]
pub struct Parcel {
    pub(crate) carrier: String,
    pub(crate) tracking_number: String,
    /// Each line's id and units. Before it is shipped, none stands for all that is left, and so
    /// does a line without a number.
    pub(crate) lines: Vec<(u64, Option<u64>)>,
}

impl Parcel {
    pub(crate) fn new(carrier: &str, tracking_number: &str) -> Self {
        Self {
            carrier: carrier.into(),
            tracking_number: tracking_number.into(),
            lines: Vec::new(),
        }
    }

    /// The platform's own code for the carrier, as it was sent.
    pub fn carrier(&self) -> &str {
        &self.carrier
    }

    /// The tracking number.
    pub fn tracking_number(&self) -> &str {
        &self.tracking_number
    }

    /// How many units of the line with this id it holds.
    pub fn units_of(&self, line: u64) -> u64 {
        let its = self.lines.iter().filter(|(id, _)| *id == line);
        its.filter_map(|(_, units)| *units).sum()
    }
}

/// Why a parcel cannot be shipped.
#[derive(Clone, Copy)]
pub(crate) enum Unshippable {
    Shipped,
    NotReady,
    NoSuchLine,
    /// More units than are left of a line, or none.
    Quantity,
}

impl Unshippable {
    pub fn reason(self) -> &'static str {
        match self {
            Self::Shipped => "订单已发货",
            Self::NotReady => "订单状态不允许发货",
            Self::NoSuchLine => "子订单不存在",
            Self::Quantity => "发货数量超过待发货数量",
        }
    }
}

pub(crate) struct Buyer {
    pub nick: &'static str,
    pub open_id: &'static str,
    pub name: &'static str,
    pub mobile: &'static str,
    pub province: &'static str,
    pub city: &'static str,
    pub district: &'static str,
    pub address: &'static str,
    pub remark: &'static str,
}

pub(crate) const BUYER: Buyer = Buyer {
    nick: "买家甲😀",
    open_id: "AAHk5d-sandbox-buyer",
    name: "张三",
    mobile: "13800138000",
    province: "浙江省",
    city: "杭州市",
    district: "西湖区",
    address: "示例路1号 2幢<301>室",
    remark: "请发顺丰\n\"周末\"勿送 & 谢谢",
};

impl Order {
    /// One piece of the usual SKU, paid for.
    pub(super) fn paid(id: u64, created: Timestamp, trade_type: &'static str) -> Self {
        Self {
            id,
            status: OrderStatus::Paid,
            trade_type,
            created,
            modified: created,
            paid: Some(created.unix_millis()),
            accepted: None,
            shipped: None,
            closed: None,
            lines: vec![Line::usual(id)],
            postage: Price(0),
            discount: Price(0),
            subsidy: Price(0),
            parcels: Vec::new(),
            moved_to: None,
        }
    }

    /// Its id, which platforms call `tid`, `oid`, `id` or `order_id`.
    pub fn id(&self) -> u64 {
        self.id
    }

    /// How far it has come.
    pub fn status(&self) -> OrderStatus {
        self.status
    }

    /// When it was placed.
    pub fn created(&self) -> Timestamp {
        self.created
    }

    /// When it last changed.
    pub fn modified(&self) -> Timestamp {
        self.modified
    }

    /// The number of its first parcel.
    pub fn tracking_number(&self) -> Option<&str> {
        self.parcels.first().map(Parcel::tracking_number)
    }

    /// Its lines, with any gifts last.
    pub fn lines(&self) -> &[Line] {
        &self.lines
    }

    /// Its parcels, in the order of shipping.
    pub fn parcels(&self) -> &[Parcel] {
        &self.parcels
    }

    /// The goods at their list prices.
    pub(crate) fn goods(&self) -> Price {
        Price(self.lines.iter().map(|line| line.value().0).sum())
    }

    pub(crate) fn discounts(&self) -> Price {
        Price(self.discount.0 + self.subsidy.0)
    }

    /// What the buyer pays.
    pub(crate) fn total(&self) -> Price {
        Price(self.goods().0 - self.discounts().0 + self.postage.0)
    }

    pub(crate) fn status_of(&self, line: &Line) -> OrderStatus {
        match self.status {
            _ if line.closed => OrderStatus::Closed,
            OrderStatus::PartlyShipped if line.shipped == 0 => OrderStatus::Paid,
            OrderStatus::PartlyShipped if line.shipped == line.quantity => OrderStatus::Shipped,
            status => status,
        }
    }

    /// Shows a refund on one line, or on all. One that is paid back ends them, and then the order.
    pub(super) fn show_refund(&mut self, line: Option<u64>, refund: (u64, RefundStatus), at: i64) {
        let is_paid_back = refund.1 == RefundStatus::Refunded;
        for line in self
            .lines
            .iter_mut()
            .filter(|own| line.is_none_or(|id| id == own.id))
        {
            line.refund = Some(refund);
            line.closed |= is_paid_back && self.status != OrderStatus::Finished;
        }
        if !is_paid_back || self.status == OrderStatus::Closed {
            return;
        }
        if self.lines.iter().all(|line| line.closed || line.gift) {
            self.enter(OrderStatus::Closed, at);
        } else if self.status == OrderStatus::PartlyShipped && self.is_all_shipped() {
            self.status = OrderStatus::Shipped;
        }
    }

    pub(super) fn ship(&mut self, mut parcel: Parcel, at: i64) -> Result<(), Unshippable> {
        match self.status {
            _ if self.awaits_shipping() => {}
            OrderStatus::Shipped => return Err(Unshippable::Shipped),
            _ => return Err(Unshippable::NotReady),
        }
        if parcel.lines.is_empty() {
            let left = self.lines.iter().filter(|line| line.unshipped() > 0);
            parcel.lines = left.map(|line| (line.id, None)).collect();
        }
        for (id, units) in &mut parcel.lines {
            let line = self.lines.iter_mut().find(|line| line.id == *id);
            let line = line.ok_or(Unshippable::NoSuchLine)?;
            let units = *units.get_or_insert(line.unshipped());
            if !(1..=line.unshipped()).contains(&units) {
                return Err(Unshippable::Quantity);
            }
            line.shipped += units;
        }
        self.parcels.push(parcel);
        self.enter(
            if self.is_all_shipped() {
                OrderStatus::Shipped
            } else {
                OrderStatus::PartlyShipped
            },
            at,
        );
        Ok(())
    }

    fn is_all_shipped(&self) -> bool {
        self.lines.iter().all(|line| line.unshipped() == 0)
    }

    pub(crate) fn address(&self) -> &str {
        self.moved_to.as_deref().unwrap_or(BUYER.address)
    }

    pub(crate) fn awaits_shipping(&self) -> bool {
        matches!(
            self.status,
            OrderStatus::Paid | OrderStatus::Accepted | OrderStatus::PartlyShipped
        )
    }

    pub(crate) fn enter(&mut self, status: OrderStatus, at: i64) {
        self.status = status;
        match status {
            OrderStatus::Unpaid => self.paid = None,
            OrderStatus::Paid | OrderStatus::OnHold => self.paid = Some(at),
            OrderStatus::Accepted => self.accepted = Some(at),
            OrderStatus::Shipped | OrderStatus::PartlyShipped => self.shipped = Some(at),
            OrderStatus::Finished | OrderStatus::Closed => self.closed = Some(at),
        }
    }
}
