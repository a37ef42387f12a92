//! One platform's orders, indexed by time.

use std::collections::BTreeMap;
use std::ops::RangeInclusive;

use kaifang::Timestamp;

use super::order::{Order, OrderStatus, Parcel};
use crate::clock::HOUR;
use crate::seed;

pub(crate) struct Book {
    orders: BTreeMap<u64, Order>,
    /// Sorted rows for each [`By`], so that a window is a slice and a page costs no sorting.
    indexes: [Vec<Row>; 2],
    /// The finest time that the platform can show, in milliseconds.
    resolution: i64,
    next_id: u64,
}

#[derive(Clone, Copy)]
pub(crate) enum By {
    Created,
    Modified,
}

/// An order's place in an index, with all that lists filter on.
pub(crate) struct Row {
    pub at: i64,
    pub id: u64,
    pub status: OrderStatus,
    pub trade_type: &'static str,
}

impl Row {
    pub fn new(order: &Order, at: i64) -> Self {
        Self {
            at,
            id: order.id,
            status: order.status,
            trade_type: order.trade_type,
        }
    }
}

impl Book {
    pub const USUAL_TYPE: &str = "fixed";

    pub fn seeded(resolution: i64, now: i64) -> Self {
        let mut book = Self {
            orders: BTreeMap::new(),
            indexes: [Vec::new(), Vec::new()],
            resolution,
            next_id: seed::ORDER,
        };
        for (hours_ago, status, trade_type) in [
            (1, OrderStatus::Paid, Self::USUAL_TYPE),
            (2, OrderStatus::Unpaid, Self::USUAL_TYPE),
            (5, OrderStatus::Paid, "tmall_i18n"),
            (20, OrderStatus::Shipped, Self::USUAL_TYPE),
            (30, OrderStatus::Closed, Self::USUAL_TYPE),
            (100, OrderStatus::Finished, Self::USUAL_TYPE),
        ] {
            let at = now - hours_ago * HOUR;
            let id = book.add(at, trade_type);
            book.change(id, at, |order, at| order.enter(status, at));
        }
        book
    }

    pub fn add(&mut self, at: i64, trade_type: &'static str) -> u64 {
        let (id, created) = (self.next_id, self.shown(at));
        self.next_id += 1;
        self.insert(Order {
            id,
            status: OrderStatus::Paid,
            trade_type,
            created,
            modified: created,
            paid: Some(created.unix_millis()),
            accepted: None,
            shipped: None,
            closed: None,
            parcel: None,
            moved_to: None,
        });
        id
    }

    /// Edits an order and moves it to `at` in the index of changes. False if there is no such order.
    pub fn change(&mut self, id: u64, at: i64, edit: impl FnOnce(&mut Order, i64)) -> bool {
        let Some(mut order) = self.orders.remove(&id) else {
            return false;
        };
        for (index, at) in self.indexes.iter_mut().zip([order.created, order.modified]) {
            index.remove(place(index, at.unix_millis(), id));
        }
        let modified = self.shown(at);
        order.modified = modified;
        edit(&mut order, modified.unix_millis());
        self.insert(order);
        true
    }

    pub fn ship(&mut self, id: u64, parcel: Parcel, now: i64) {
        self.change(id, now, |order, at| {
            order.enter(OrderStatus::Shipped, at);
            order.parcel = Some(parcel.into());
        });
    }

    pub fn clear(&mut self) {
        self.orders.clear();
        self.indexes.iter_mut().for_each(Vec::clear);
    }

    pub fn get(&self, id: u64) -> Option<&Order> {
        self.orders.get(&id)
    }

    pub fn all(&self) -> impl Iterator<Item = &Order> {
        self.orders.values()
    }

    /// The rows in a window, oldest first, and by id within one instant.
    pub fn window(&self, by: By, window: RangeInclusive<i64>) -> &[Row] {
        let index = &self.indexes[by as usize];
        let rest = &index[index.partition_point(|row| row.at < *window.start())..];
        &rest[..rest.partition_point(|row| row.at <= *window.end())]
    }

    /// The orders on one page of `rows`, which are oldest first.
    pub fn page<'a>(
        &'a self,
        rows: impl DoubleEndedIterator<Item = &'a Row>,
        newest_first: bool,
        offset: usize,
        size: usize,
    ) -> Vec<&'a Order> {
        let order = |row: &Row| self.get(row.id);
        if newest_first {
            rows.rev()
                .skip(offset)
                .take(size)
                .filter_map(order)
                .collect()
        } else {
            rows.skip(offset).take(size).filter_map(order).collect()
        }
    }

    fn insert(&mut self, order: Order) {
        for (index, at) in self.indexes.iter_mut().zip([order.created, order.modified]) {
            let at = at.unix_millis();
            index.insert(place(index, at, order.id), Row::new(&order, at));
        }
        self.orders.insert(order.id, order);
    }

    fn shown(&self, at: i64) -> Timestamp {
        // Only the very first second that a `Timestamp` can hold could round out of range.
        Timestamp::from_unix_millis(at - at.rem_euclid(self.resolution))
            .unwrap_or_else(|_| Timestamp::now())
    }
}

fn place(index: &[Row], at: i64, id: u64) -> usize {
    index.partition_point(|row| (row.at, row.id) < (at, id))
}
