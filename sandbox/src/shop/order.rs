//! One order.

use kaifang::Timestamp;

use super::goods::{self, Price};

/// An order as it stood when it was read from [`Orders`](crate::Orders). Each is for one piece of
/// [`seed::SKU`](crate::seed::SKU).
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
    pub(crate) parcel: Option<Box<Parcel>>,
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
}

#[derive(Clone, Debug)]
pub(crate) struct Parcel {
    pub carrier: String,
    pub tracking_number: String,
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
    pub(crate) const TITLE: &str = goods::TITLE;
    pub(crate) const SKU_NAME: &str = goods::SKU_NAME;
    pub(crate) const PRICE: Price = goods::PRICE;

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

    /// The number that it was shipped under.
    pub fn tracking_number(&self) -> Option<&str> {
        self.parcel
            .as_ref()
            .map(|parcel| parcel.tracking_number.as_str())
    }

    pub(crate) fn address(&self) -> &str {
        self.moved_to.as_deref().unwrap_or(BUYER.address)
    }

    pub(crate) fn awaits_shipping(&self) -> bool {
        matches!(self.status, OrderStatus::Paid | OrderStatus::Accepted)
    }

    pub(crate) fn enter(&mut self, status: OrderStatus, at: i64) {
        self.status = status;
        match status {
            OrderStatus::Unpaid => self.paid = None,
            OrderStatus::Paid => self.paid = Some(at),
            OrderStatus::Accepted => self.accepted = Some(at),
            OrderStatus::Shipped => self.shipped = Some(at),
            OrderStatus::Finished | OrderStatus::Closed => self.closed = Some(at),
        }
    }
}
