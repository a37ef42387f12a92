//! One list of one shop, as the reader sees it: pages of rows, each with its id and time.

use std::ops::Range;

use futures_util::future::BoxFuture;
use kaifang::{Client, Error, Timestamp};

use super::source::{Listing, OrderSource, Paging, Place, Query, Record, Rules};

/// A list with the platform's type erased, so that the reader is compiled once for each type of
/// row, and can be tested against a model.
pub(super) trait List<T>: Send + Sync {
    fn now(&self) -> Timestamp;

    fn fetch(&self, span: Range<Timestamp>, place: Place) -> BoxFuture<'_, Result<Page<T>, Error>>;
}

/// One reply.
pub(super) struct Page<T> {
    pub rows: Vec<Row<T>>,
    pub total: Option<u64>,
    /// The next page's cursor, on a list that has cursors and has not ended.
    pub cursor: Option<String>,
}

impl<T> Page<T> {
    /// What tells this page from the others, unless it has no ids. The total is part of it: when
    /// exactly a page of rows leaves, the same rows rightly come again.
    pub fn identity(&self) -> Option<(Vec<&str>, Option<u64>)> {
        let ids: Vec<_> = self
            .rows
            .iter()
            .filter_map(|row| row.key.id.as_deref())
            .collect();
        (!ids.is_empty()).then_some((ids, self.total))
    }
}

pub(super) struct Row<T> {
    pub key: Key,
    pub record: T,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub(super) struct Key {
    pub id: Option<String>,
    pub time: Option<Timestamp>,
}

impl Key {
    pub fn of<T: Record>(record: &T, rules: &Rules) -> Self {
        Self {
            id: record.id(),
            time: record.time(rules.by),
        }
    }

    /// A row without a time is before nothing.
    pub fn is_before(&self, time: Timestamp) -> bool {
        self.time.is_some_and(|own| own < time)
    }
}

/// A source's `order_page` or `refund_page`, for one type of row.
pub(super) type Fetch<P, T> = for<'a> fn(
    &'a Client<P>,
    &'a <P as OrderSource>::Options,
    &'a Query,
) -> BoxFuture<'a, Result<Listing<T>, Error>>;

/// How to get rows of one type, and to know them.
pub(super) struct Form<P: OrderSource, T> {
    pub fetch: Fetch<P, T>,
    pub key: fn(&T, &Rules) -> Key,
}

/// The list that a source serves.
pub(super) struct Served<P: OrderSource, T> {
    pub client: Client<P>,
    pub options: P::Options,
    pub rules: Rules,
    pub form: Form<P, T>,
}

impl<P: OrderSource, T: Send> List<T> for Served<P, T> {
    fn now(&self) -> Timestamp {
        self.client.now()
    }

    fn fetch(&self, span: Range<Timestamp>, place: Place) -> BoxFuture<'_, Result<Page<T>, Error>> {
        Box::pin(async move {
            let query = Query::new(&self.rules, span, place);
            let listing = (self.form.fetch)(&self.client, &self.options, &query).await?;
            check_marks(&self.rules, &listing)?;
            let rows = listing.rows.into_iter().map(|record| Row {
                key: (self.form.key)(&record, &self.rules),
                record,
            });
            Ok(Page {
                rows: rows.collect(),
                total: listing.total,
                cursor: listing.cursor,
            })
        })
    }
}

/// Keeps a reply that says nothing from ending the list, even if its method has no marks.
fn check_marks<T>(rules: &Rules, listing: &Listing<T>) -> Result<(), Error> {
    if rules.paging == Paging::Cursor && !listing.states_cursor {
        return Err(rules.fault("sent a page without a cursor"));
    }
    if rules.is_read_backward() && listing.rows.is_empty() && listing.total.is_none() {
        return Err(rules.fault("sent a page with neither rows nor a total"));
    }
    Ok(())
}
