//! Orders or refunds, by either time, behind one face.

use std::marker::PhantomData;

use kaifang::{Client, Timestamp};
use kaifang_apis::orders::source::Record;
use kaifang_apis::orders::{By, Orders, OrdersBuilder, RefundSource, Refunds};
use kaifang_sandbox::{OrderStatus, RefundStatus, Sandbox};

use crate::shop::{Shop, Version};

pub type OrderChanges<P> = OrderList<P, false>;
pub type NewOrders<P> = OrderList<P, true>;
pub type RefundChanges<P> = RefundList<P, false>;
pub type NewRefunds<P> = RefundList<P, true>;

pub struct OrderList<P, const BY_CREATION: bool>(PhantomData<P>);
pub struct RefundList<P, const BY_CREATION: bool>(PhantomData<P>);

pub trait List {
    type Shop: Shop;
    type Row: Record;
    const BY: By;
    const HOLDS_REFUNDS: bool;

    /// A reader that has not been told which time to go by.
    fn reader(client: &Client<Self::Shop>) -> OrdersBuilder<Self::Shop, Self::Row>;

    fn version(row: &Self::Row) -> Version {
        Self::Shop::version_by(row, Self::BY).unwrap()
    }

    fn rows(sandbox: &Sandbox) -> Rows {
        let gateway = Self::Shop::GATEWAY;
        Rows {
            orders: sandbox.orders(gateway),
            refunds: Self::HOLDS_REFUNDS.then(|| sandbox.refunds(gateway)),
            by: Self::BY,
        }
    }
}

impl<P: Shop, const BY_CREATION: bool> List for OrderList<P, BY_CREATION> {
    type Shop = P;
    type Row = P::Order;
    const BY: By = by(BY_CREATION);
    const HOLDS_REFUNDS: bool = false;

    fn reader(client: &Client<P>) -> OrdersBuilder<P, P::Order> {
        Orders::of(client)
    }
}

impl<P: Shop + RefundSource, const BY_CREATION: bool> List for RefundList<P, BY_CREATION> {
    type Shop = P;
    type Row = P::Refund;
    const BY: By = by(BY_CREATION);
    const HOLDS_REFUNDS: bool = true;

    fn reader(client: &Client<P>) -> OrdersBuilder<P, P::Refund> {
        Refunds::of(client)
    }
}

const fn by(creation: bool) -> By {
    if creation { By::Created } else { By::Changed }
}

/// The sandbox's side of a list.
#[derive(Clone)]
pub struct Rows {
    orders: kaifang_sandbox::Orders,
    refunds: Option<kaifang_sandbox::Refunds>,
    by: By,
}

impl Rows {
    pub fn add(&self, at: Timestamp, trade_type: &'static str) -> u64 {
        let order = self.orders.add_of_type(at, trade_type);
        let refunds = self.refunds.as_ref();
        refunds.map_or(order, |refunds| refunds.add(order, at))
    }

    /// Ships the order, or pays the refund.
    pub fn settle(&self, id: u64, at: Timestamp) {
        assert!(match &self.refunds {
            Some(refunds) => refunds.set_status(id, RefundStatus::Refunded, at),
            None => self.orders.set_status(id, OrderStatus::Shipped, at),
        });
    }

    /// The rows as the sandbox has them now.
    pub fn truth(&self) -> Vec<Version> {
        let version = |id, created, modified| match self.by {
            By::Created => (id, created),
            _ => (id, modified),
        };
        match &self.refunds {
            Some(refunds) => (refunds.all().iter())
                .map(|refund| version(refund.id(), refund.created(), refund.modified()))
                .collect(),
            None => (self.orders.all().iter())
                .map(|order| version(order.id(), order.created(), order.modified()))
                .collect(),
        }
    }
}

pub async fn drain<L: List>(rows: &mut Orders<L::Row>) -> Vec<Version> {
    let mut versions = Vec::new();
    while let Some(row) = rows.next().await {
        versions.push(L::version(&row.unwrap()));
    }
    versions
}
