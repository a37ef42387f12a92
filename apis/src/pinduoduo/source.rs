//! Pinduoduo's orders and refunds, for the reader that misses none.

use std::time::Duration;

use kaifang::{Client, Error, Pinduoduo, Timestamp};
use serde::de::DeserializeOwned;

use super::order::{Order, OrderListGet, OrderNumberListIncrementGet};
use super::refund::{ListedRefund, RefundListIncrementGet};
use crate::orders::source::{Listing, Paging, Query, Record, Rules};
use crate::orders::{By, OrderSource, RefundSource};

const HALF_AN_HOUR: Duration = Duration::from_secs(30 * 60);
const KEPT_DAYS: u32 = 90;

/// Pinduoduo lists no order before it is confirmed (成交), so [`By::Created`] goes by that time.
impl OrderSource for Pinduoduo {
    type Order = Order;
    type Options = ();

    const ORDER_LISTS: &'static [Rules] = &[
        Rules::of::<OrderNumberListIncrementGet>("pinduoduo", By::Changed, &["updated_at"])
            .calls_a_minute(3_000)
            .longest_window(HALF_AN_HOUR)
            .kept_days(KEPT_DAYS),
        Rules::of::<OrderListGet>("pinduoduo", By::Created, &["confirm_time"])
            .calls_a_minute(10_000)
            .paging(Paging::Unsorted)
            .kept_days(KEPT_DAYS),
    ];

    async fn order_page<T: DeserializeOwned + Send + 'static>(
        client: &Client<Self>,
        (): &(),
        query: &Query,
    ) -> Result<Listing<T>, Error> {
        if query.by() == By::Created {
            let mut request = OrderListGet::all(query.start(), query.end());
            request.page_size = query.page_size();
            query.fetch(client, request).await
        } else {
            let request = OrderNumberListIncrementGet::all(query.start(), query.end());
            query
                .fetch(client, request.page_size(query.page_size()))
                .await
        }
    }
}

impl RefundSource for Pinduoduo {
    type Refund = ListedRefund;

    const REFUND_LISTS: &'static [Rules] =
        &[
            Rules::of::<RefundListIncrementGet>("pinduoduo", By::Changed, &["updated_time"])
                .calls_a_minute(600)
                .paging(Paging::Unsorted)
                .longest_window(HALF_AN_HOUR),
        ];

    async fn refund_page<T: DeserializeOwned + Send + 'static>(
        client: &Client<Self>,
        (): &(),
        query: &Query,
    ) -> Result<Listing<T>, Error> {
        let request = RefundListIncrementGet::all(query.start(), query.end());
        query
            .fetch(client, request.page_size(query.page_size()))
            .await
    }
}

impl Record for Order {
    fn id(&self) -> Option<String> {
        self.order_sn.clone()
    }

    fn time(&self, by: By) -> Option<Timestamp> {
        match by {
            By::Created => self.confirm_time,
            _ => self.updated_at,
        }
    }
}

impl Record for ListedRefund {
    fn id(&self) -> Option<String> {
        self.id.map(|id| id.to_string())
    }

    fn time(&self, by: By) -> Option<Timestamp> {
        match by {
            By::Created => self.created_time,
            _ => self.updated_time,
        }
    }
}
