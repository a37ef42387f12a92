//! One list of one shop, as the reader sees it: pages of rows, each with its id and time.

use std::fmt;
use std::sync::Arc;
use std::time::Duration;

use futures_util::future::BoxFuture;
use kaifang::{Client, Error, ErrorKind, RawJson, Timestamp};

use super::source::{Listing, OrderSource, Query, Record, Rules, Unread};

/// A list with the platform's type erased, so that the reader is compiled once for each type of
/// row, and can be tested against a model.
pub(super) trait List<T>: Send + Sync {
    fn now(&self) -> Timestamp;

    /// How long to wait for the list, after this many earlier waits.
    fn backoff(&self, waits: u32) -> Duration;

    fn fetch<'a>(&'a self, rules: &'a Rules, query: &'a Query) -> Fetching<'a, Row<T>>;
}

pub(super) type Fetching<'a, T> = BoxFuture<'a, Result<Listing<T>, Error>>;

pub(super) struct Row<T> {
    pub id: Option<String>,
    pub time: Option<Timestamp>,
    pub record: Result<T, BadRow>,
}

impl<T> From<Unread> for Row<T> {
    fn from(row: Unread) -> Self {
        let (id, raw, error) = (Some(row.id), row.raw, row.error);
        Self {
            id: id.clone(),
            time: row.time,
            record: Err(BadRow { id, raw, error }),
        }
    }
}

/// A row that does not fit its type; see [`set_aside`](super::OrdersBuilder::set_aside).
#[derive(Clone)]
pub struct BadRow {
    id: Option<String>,
    raw: RawJson,
    error: Error,
}

impl BadRow {
    /// Its id, unless that cannot be read either.
    pub fn id(&self) -> Option<&str> {
        self.id.as_deref()
    }

    /// The row as the platform sent it, or its id as JSON text if it listed that and refused the row.
    /// Nothing in it is masked, so keep it out of logs.
    pub fn raw(&self) -> &RawJson {
        &self.raw
    }

    /// Which of its fields does not fit, and why.
    pub fn error(&self) -> &Error {
        &self.error
    }
}

/// Names the row and the field, and shows no other value.
impl fmt::Display for BadRow {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.id {
            // The id comes from the reply, so it could be of any length or forge a log line.
            Some(id) => write!(f, "row {:.64}", id.escape_debug().to_string())?,
            None => f.write_str("a row without an id")?,
        }
        write!(f, " cannot be read: {}", self.error.message())
    }
}

impl fmt::Debug for BadRow {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "BadRow({self})")
    }
}

/// A source's `order_page` or `refund_page`, for one type of row.
pub(super) type Fetch<P, T> =
    for<'a> fn(&'a Client<P>, &'a <P as OrderSource>::Options, &'a Query) -> Fetching<'a, T>;

/// A source's rows as the platform sent them.
pub(super) struct Raw<P: OrderSource> {
    pub client: Client<P>,
    pub options: Arc<P::Options>,
    pub fetch: Fetch<P, RawJson>,
}

impl<P: OrderSource> List<RawJson> for Raw<P> {
    fn now(&self) -> Timestamp {
        self.client.now()
    }

    fn backoff(&self, waits: u32) -> Duration {
        self.client.backoff(waits)
    }

    fn fetch<'a>(&'a self, rules: &'a Rules, query: &'a Query) -> Fetching<'a, Row<RawJson>> {
        Box::pin(async move {
            let listing = (self.fetch)(&self.client, &self.options, query).await?;
            Ok(listing.map(|raw| {
                let (id, time) = key(&self.client, &raw, rules);
                let record = Ok(raw);
                Row { id, time, record }
            }))
        })
    }
}

/// A raw row's id and time.
fn key<P: OrderSource>(
    client: &Client<P>,
    row: &RawJson,
    rules: &Rules,
) -> (Option<String>, Option<Timestamp>) {
    match (
        client.row_key(row, rules.id_path, rules.time_path),
        rules.other_keys,
    ) {
        ((None, None), Some((prefix, id_path, time_path))) => {
            let (id, time) = client.row_key(row, id_path, time_path);
            (id.map(|id| format!("{prefix}{id}")), time)
        }
        (key, _) => key,
    }
}

/// A source's rows as its own type.
pub(super) struct Typed<P: OrderSource, T> {
    pub raw: Raw<P>,
    pub fetch: Fetch<P, T>,
}

impl<P: OrderSource, T: Record> List<T> for Typed<P, T> {
    fn now(&self) -> Timestamp {
        self.raw.now()
    }

    fn backoff(&self, waits: u32) -> Duration {
        self.raw.backoff(waits)
    }

    fn fetch<'a>(&'a self, rules: &'a Rules, query: &'a Query) -> Fetching<'a, Row<T>> {
        let Raw {
            client, options, ..
        } = &self.raw;
        let row = |record: T| Row {
            id: record.id(),
            time: record.time(rules.by),
            record: Ok(record),
        };
        Box::pin(async move {
            match (self.fetch)(client, options, query).await {
                // One row fails its whole page, so only then is each decoded on its own.
                Err(error) if error.kind() == ErrorKind::Decode => {}
                listing => return Ok(listing?.map(row)),
            }
            let listing = (self.raw.fetch)(client, options, query).await?;
            Ok(listing.map(|raw| {
                client.decode_row(&raw).map_or_else(
                    |error| {
                        let (id, time) = key(client, &raw, rules);
                        let record = Err(BadRow {
                            id: id.clone(),
                            raw,
                            error,
                        });
                        Row { id, time, record }
                    },
                    row,
                )
            }))
        })
    }
}

/// Another list's rows, each converted.
pub(super) struct Mapped<T, U> {
    pub list: Arc<dyn List<T>>,
    pub convert: Arc<dyn Fn(T) -> U + Send + Sync>,
}

impl<T: Send, U> List<U> for Mapped<T, U> {
    fn now(&self) -> Timestamp {
        self.list.now()
    }

    fn backoff(&self, waits: u32) -> Duration {
        self.list.backoff(waits)
    }

    fn fetch<'a>(&'a self, rules: &'a Rules, query: &'a Query) -> Fetching<'a, Row<U>> {
        Box::pin(async move {
            let listing = self.list.fetch(rules, query).await?;
            Ok(listing.map(|Row { id, time, record }| {
                let record = record.map(&*self.convert);
                Row { id, time, record }
            }))
        })
    }
}
