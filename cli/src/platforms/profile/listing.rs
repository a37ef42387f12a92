//! How a platform's orders or refunds are read, and what their columns are.

use std::time::Duration;

use anyhow::Result;
use kaifang::{Client, RawJson, Timestamp};
use kaifang_apis::orders::{
    By, Checkpoint, Choices, OrderSource, Orders, OrdersBuilder, RefundSource, source::Rules,
};

use super::flag::Given;
use crate::{
    output::{self, table::Table},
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

/// What a platform needs to read its own rows.
pub struct Reading<'a> {
    pub given: &'a Given,
    pub connection: &'a Connection,
    pub plan: Plan,
}

/// What the command line and an earlier run say about the rows of one shop.
pub struct Plan {
    pub by: By,
    pub hold_back: Duration,
    pub window: Duration,
    pub accept_gaps: bool,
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
        self.plan.start(builder.raw(), &self.connection.caller)
    }
}

impl Plan {
    pub fn start<P: Choices, T: Send + 'static>(
        &self,
        builder: OrdersBuilder<P, T>,
        caller: &Caller,
    ) -> Result<Orders<T>> {
        let mut builder = builder
            .by(self.by)
            .hold_back(self.hold_back)
            .window(self.window);
        if let Caller::Token(_) = caller {
            // The export's own state knows its token, and `--same-shop` lets another take over.
            builder = builder.shop_name("of a bare token");
        }
        if self.accept_gaps {
            let whose = match caller {
                Caller::Shop(id) => format!(" in shop {id}"),
                Caller::App | Caller::Token(_) => String::new(),
            };
            builder = builder.accept_gaps(move |gap| {
                output::warning(format!("went past a gap{whose}: {gap}"));
            });
        }
        Ok(match &self.start {
            Start::Between(from, to) => builder.between(*from, *to),
            Start::Resume(checkpoint) => builder.resume(checkpoint.clone()),
        }?)
    }
}
