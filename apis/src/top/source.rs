//! TOP's trades and refunds, for [`Orders`](crate::orders::Orders).

use kaifang::{Client, Error, Timestamp, Top};
use serde::de::DeserializeOwned;

use super::refund::{Refund, RefundsReceiveGet};
use super::trade::{Trade, TradeType, TradesSoldGet, TradesSoldIncrementGet};
use crate::orders::source::{Listing, Paging, Query, Record, Rules};
use crate::orders::{By, OrderSource, OrdersBuilder, RefundSource};

/// "Three months", at their shortest.
const KEPT_DAYS: u32 = 90;

impl<T> OrdersBuilder<Top, T> {
    /// Asks for these fields in place of [`Trade::fields`] or [`Refund::fields`]. The id, and the
    /// time that the range is about, are always among them.
    pub fn fields(self, fields: impl IntoIterator<Item = impl Into<String>>) -> Self {
        self.options(Some(fields.into_iter().map(Into::into).collect()))
    }
}

/// The fields that were chosen, or else `all`, with those that the reader needs.
fn fields(
    chosen: Option<&[String]>,
    all: impl Iterator<Item = &'static str>,
    needed: [&str; 2],
) -> Vec<String> {
    let mut fields = chosen.map_or_else(|| all.map(String::from).collect(), <[_]>::to_vec);
    for needed in needed {
        if !fields.iter().any(|field| field == needed) {
            fields.push(needed.to_owned());
        }
    }
    fields
}

impl OrderSource for Top {
    type Order = Trade;

    /// The [fields](OrdersBuilder::fields) to ask for.
    type Options = Option<Vec<String>>;

    const ORDER_LISTS: &'static [Rules] = &[
        Rules::of::<TradesSoldIncrementGet>("top", By::Changed, &["modified"]).kept_days(KEPT_DAYS),
        Rules::of::<TradesSoldGet>("top", By::Created, &["created"])
            .paging(Paging::Backward)
            .kept_days(KEPT_DAYS),
    ];

    async fn order_page<T: DeserializeOwned + Send + 'static>(
        client: &Client<Self>,
        chosen: &Self::Options,
        query: &Query,
    ) -> Result<Listing<T>, Error> {
        let fields = |time| fields(chosen.as_deref(), Trade::fields(), ["tid", time]);
        if query.by() == By::Created {
            let request = TradesSoldGet::new(fields("created"))
                .start_created(query.start())
                .end_created(query.end())
                .r#type(TradeType::all())
                .page_size(query.page_size());
            query.fetch(client, request).await
        } else {
            let request =
                TradesSoldIncrementGet::new(fields("modified"), query.start(), query.end())
                    .r#type(TradeType::all())
                    .page_size(query.page_size());
            query.fetch(client, request).await
        }
    }
}

impl RefundSource for Top {
    type Refund = Refund;

    // TOP states no order for this list, and no limits, so it gets those of the trades.
    const REFUND_LISTS: &'static [Rules] =
        &[
            Rules::of::<RefundsReceiveGet>("top", By::Changed, &["modified"])
                .paging(Paging::Unsorted)
                .kept_days(KEPT_DAYS),
        ];

    async fn refund_page<T: DeserializeOwned + Send + 'static>(
        client: &Client<Self>,
        chosen: &Self::Options,
        query: &Query,
    ) -> Result<Listing<T>, Error> {
        let needed = ["refund_id", "modified"];
        let request = RefundsReceiveGet::new(fields(chosen.as_deref(), Refund::fields(), needed))
            .start_modified(query.start())
            .end_modified(query.end())
            .r#type(TradeType::all())
            .page_size(query.page_size());
        query.fetch(client, request).await
    }
}

impl Record for Trade {
    fn id(&self) -> Option<String> {
        self.tid.map(|id| id.to_string())
    }

    fn time(&self, by: By) -> Option<Timestamp> {
        match by {
            By::Created => self.created,
            _ => self.modified,
        }
    }
}

impl Record for Refund {
    fn id(&self) -> Option<String> {
        self.refund_id.map(|id| id.to_string())
    }

    fn time(&self, by: By) -> Option<Timestamp> {
        match by {
            By::Created => self.created,
            _ => self.modified,
        }
    }
}
