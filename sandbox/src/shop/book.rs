//! One platform's orders or refunds, indexed by time.

use std::collections::BTreeMap;
use std::ops::RangeInclusive;

use kaifang::Timestamp;

use super::order::{Order, OrderStatus, Parcel, Unshippable};
use crate::clock::HOUR;

pub(crate) struct Book<T: Entry = Order> {
    entries: BTreeMap<u64, T>,
    /// Sorted rows for each [`By`], so that a window is a slice and a page costs no sorting.
    indexes: [Vec<Row<T>>; 2],
    /// The finest time that the platform can show, in milliseconds.
    resolution: i64,
    next_id: u64,
}

#[derive(Clone, Copy)]
pub(crate) enum By {
    Created,
    Modified,
}

impl By {
    const BOTH: [Self; 2] = [Self::Created, Self::Modified];
}

/// An order or a refund.
pub(crate) trait Entry: Sized {
    type Status;

    fn time(&self, by: By) -> Timestamp;

    fn set_modified(&mut self, at: Timestamp);

    fn row(&self, at: i64) -> Row<Self>;
}

/// An entry's place in an index, with all that lists filter on.
pub(crate) struct Row<T: Entry = Order> {
    pub at: i64,
    pub id: u64,
    pub status: T::Status,
    pub trade_type: &'static str,
}

impl<T: Entry> Row<T> {
    pub fn new(entry: &T, at: i64) -> Self {
        entry.row(at)
    }
}

impl Entry for Order {
    type Status = OrderStatus;

    fn time(&self, by: By) -> Timestamp {
        [self.created, self.modified][by as usize]
    }

    fn set_modified(&mut self, at: Timestamp) {
        self.modified = at;
    }

    fn row(&self, at: i64) -> Row {
        Row {
            at,
            id: self.id,
            status: self.status,
            trade_type: self.trade_type,
        }
    }
}

impl Book {
    pub const USUAL_TYPE: &str = "fixed";

    pub(super) fn seed(&mut self, now: i64) {
        for (hours_ago, status, trade_type) in [
            (1, OrderStatus::Paid, Self::USUAL_TYPE),
            (2, OrderStatus::Unpaid, Self::USUAL_TYPE),
            (5, OrderStatus::Paid, "tmall_i18n"),
            (20, OrderStatus::Shipped, Self::USUAL_TYPE),
            (30, OrderStatus::Closed, Self::USUAL_TYPE),
            (100, OrderStatus::Finished, Self::USUAL_TYPE),
        ] {
            let at = now - hours_ago * HOUR;
            let id = self.add(at, trade_type);
            self.change(id, at, |order, at| order.enter(status, at));
        }
    }

    /// Adds an order for one piece of the usual SKU.
    pub fn add(&mut self, at: i64, trade_type: &'static str) -> u64 {
        let (id, created) = self.next(at);
        self.insert(Order::paid(id, created, trade_type));
        id
    }

    /// Ships all of these parcels, or else none of them.
    pub fn ship(
        &mut self,
        id: u64,
        parcels: impl IntoIterator<Item = Parcel>,
        now: i64,
    ) -> Result<(), Unshippable> {
        let mut shipped = self.get(id).ok_or(Unshippable::NotReady)?.clone();
        let at = self.shown(now);
        for parcel in parcels {
            shipped.ship(parcel, at.unix_millis())?;
        }
        shipped.modified = at;
        self.change(id, now, |order, _| *order = shipped);
        Ok(())
    }

    pub fn resolution(&self) -> i64 {
        self.resolution
    }
}

impl<T: Entry> Book<T> {
    pub(super) fn new(resolution: i64, first_id: u64) -> Self {
        Self {
            entries: BTreeMap::new(),
            indexes: [Vec::new(), Vec::new()],
            resolution,
            next_id: first_id,
        }
    }

    /// Edits an entry and moves it to `at` in the index of changes. False if there is no such entry.
    pub fn change(&mut self, id: u64, at: i64, edit: impl FnOnce(&mut T, i64)) -> bool {
        let Some(mut entry) = self.entries.remove(&id) else {
            return false;
        };
        for (index, by) in self.indexes.iter_mut().zip(By::BOTH) {
            index.remove(place(index, entry.time(by).unix_millis(), id));
        }
        let modified = self.shown(at);
        entry.set_modified(modified);
        edit(&mut entry, modified.unix_millis());
        self.insert(entry);
        true
    }

    pub fn clear(&mut self) {
        self.entries.clear();
        self.indexes.iter_mut().for_each(Vec::clear);
    }

    /// For edits that leave the times and the status as they are.
    pub(super) fn all_mut(&mut self) -> impl Iterator<Item = &mut T> {
        self.entries.values_mut()
    }

    pub fn get(&self, id: u64) -> Option<&T> {
        self.entries.get(&id)
    }

    pub fn all(&self) -> impl Iterator<Item = &T> {
        self.entries.values()
    }

    /// The rows in a window, oldest first, and by id within one instant.
    pub fn window(&self, by: By, window: RangeInclusive<i64>) -> &[Row<T>] {
        let index = &self.indexes[by as usize];
        let rest = &index[index.partition_point(|row| row.at < *window.start())..];
        &rest[..rest.partition_point(|row| row.at <= *window.end())]
    }

    /// The entries on one page of `rows`, which are oldest first.
    pub fn page<'a>(
        &'a self,
        rows: impl DoubleEndedIterator<Item = &'a Row<T>>,
        newest_first: bool,
        offset: usize,
        size: usize,
    ) -> Vec<&'a T> {
        let entry = |row: &Row<T>| self.get(row.id);
        if newest_first {
            rows.rev()
                .skip(offset)
                .take(size)
                .filter_map(entry)
                .collect()
        } else {
            rows.skip(offset).take(size).filter_map(entry).collect()
        }
    }

    pub(super) fn insert(&mut self, entry: T) {
        for (index, by) in self.indexes.iter_mut().zip(By::BOTH) {
            let row = entry.row(entry.time(by).unix_millis());
            index.insert(place(index, row.at, row.id), row);
        }
        self.entries.insert(entry.row(0).id, entry);
    }

    /// The id and the time of an entry that is made at `at`.
    pub(super) fn next(&mut self, at: i64) -> (u64, Timestamp) {
        self.next_id += 1;
        (self.next_id - 1, self.shown(at))
    }

    fn shown(&self, at: i64) -> Timestamp {
        // Only the very first second that a `Timestamp` can hold could round out of range.
        Timestamp::from_unix_millis(at - at.rem_euclid(self.resolution))
            .unwrap_or_else(|_| Timestamp::now())
    }
}

fn place<T: Entry>(index: &[Row<T>], at: i64, id: u64) -> usize {
    index.partition_point(|row| (row.at, row.id) < (at, id))
}
