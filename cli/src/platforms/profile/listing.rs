//! How a platform's orders or refunds are read, and what their columns are.

use std::time::Duration;

use anyhow::Result;
use kaifang::{Client, RawJson, Timestamp};
use kaifang_apis::orders::{
    By, Checkpoint, OrderSource, Orders, OrdersBuilder, RefundSource, source::Rules,
};

use super::flag::Given;
use crate::{
    output::table::Table,
    store::{Caller, Connection},
};

/// Describes the list with [`Reading::client`], and passes that to [`Reading::start`].
type Read = fn(&Reading) -> Result<Orders<RawJson>>;

/// One of a platform's lists. Its columns are the fields of its typed row.
pub struct Listing {
    pub read: Read,
    pub lists: &'static [Rules],
    pub table: Table,
    pub unasked: fn(By) -> &'static [&'static str],
}

impl Listing {
    pub fn orders<P: OrderSource>(read: Read) -> Self {
        Self::new(read, P::ORDER_LISTS, Table::of::<P::Order>())
    }

    pub fn refunds<P: RefundSource>(read: Read) -> Self {
        Self::new(read, P::REFUND_LISTS, Table::of::<P::Refund>())
    }

    fn new(read: Read, lists: &'static [Rules], table: Table) -> Self {
        Self {
            read,
            lists,
            table,
            unasked: |_| &[],
        }
    }

    /// Names the list that gives a row for each of its items.
    pub fn lines(mut self, path: &'static str) -> Self {
        self.table.lines = Some(path);
        self
    }

    /// Leaves out fields that the list never fills in, or that would be mere noise.
    pub fn without(mut self, paths: &[&str]) -> Self {
        for path in paths {
            self.table.remove(path);
        }
        self
    }

    /// Names the fields that come whatever `--fields` asks for.
    pub fn unasked(mut self, fields: fn(By) -> &'static [&'static str]) -> Self {
        self.unasked = fields;
        self
    }
}

/// What the command line and an earlier run say about the rows to read.
pub struct Reading<'a> {
    pub given: &'a Given,
    pub connection: &'a Connection,
    pub by: By,
    pub hold_back: Duration,
    pub window: Duration,
    pub start: Start,
}

pub enum Start {
    Between(Timestamp, Timestamp),
    Resume(Checkpoint),
}

impl Reading<'_> {
    pub fn client<P: kaifang::Platform>(&self, app: P) -> Result<Client<P>> {
        self.connection.client(app)
    }

    pub fn start<P: OrderSource, T: Send + 'static>(
        &self,
        builder: OrdersBuilder<P, T>,
    ) -> Result<Orders<RawJson>> {
        let builder = builder
            .raw()
            .by(self.by)
            .hold_back(self.hold_back)
            .window(self.window);
        // The export's own state knows its token, and `--same-shop` lets another take over.
        let builder = match self.connection.caller {
            Caller::Token(_) => builder.shop_name("of a bare token"),
            Caller::App | Caller::Shop(_) => builder,
        };
        Ok(match &self.start {
            Start::Between(from, to) => builder.between(*from, *to),
            Start::Resume(checkpoint) => builder.resume(checkpoint.clone()),
        }?)
    }
}
