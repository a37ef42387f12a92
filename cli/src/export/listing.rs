//! How a platform's rows are read.

use std::time::Duration;

use anyhow::Result;
use kaifang::{Client, RawJson, Timestamp};
use kaifang_apis::orders::{Checkpoint, OrderForm, OrderSource, Orders, OrdersBuilder};

use crate::{gateway::Connection, platform::Given};

/// One of a platform's lists.
pub struct Listing {
    /// Describes the list with [`Reading::client`], and passes that to [`Reading::start`].
    pub read: fn(&Reading) -> Result<Orders<RawJson>>,
}

/// What the command line and an earlier run say about the rows to read.
pub struct Reading<'a> {
    pub given: &'a Given,
    pub(super) connection: &'a Connection,
    pub(super) window: Duration,
    pub(super) start: Start,
}

pub enum Start {
    Between(Timestamp, Timestamp),
    Resume(Checkpoint),
}

impl Reading<'_> {
    pub fn client<P: kaifang::Platform>(&self, app: P) -> Result<Client<P>> {
        self.connection.client(app)
    }

    pub fn start<P: OrderSource, T: OrderForm<P>>(
        &self,
        builder: OrdersBuilder<P, T>,
    ) -> Result<Orders<RawJson>> {
        let builder = builder.raw().window(self.window);
        Ok(match &self.start {
            Start::Between(from, to) => builder.between(*from, *to),
            Start::Resume(checkpoint) => builder.resume(checkpoint.clone()),
        }?)
    }
}
