//! Pinduoduo's orders and refunds, for the reader that misses none.

use std::time::Duration;

use kaifang::{Client, Error, Pinduoduo, Timestamp};
use serde::Deserialize;
use serde::de::DeserializeOwned;

use super::order::{Order, OrderListGet, OrderNumberListIncrementGet};
use super::refund::{ListedRefund, RefundListIncrementGet};
use crate::orders::source::{Listing, Paging, Query, Record, Rules};
use crate::orders::{By, OrderSource, RefundSource};

const HALF_AN_HOUR: Duration = Duration::from_secs(30 * 60);
const KEPT_DAYS: u32 = 90;

#[derive(Deserialize)]
struct Rows<T> {
    #[serde(
        default = "Vec::new",
        rename = "order_sn_list",
        alias = "order_list",
        alias = "refund_list"
    )]
    rows: Vec<T>,
    total_count: Option<u64>,
}

impl<T> From<Rows<T>> for Listing<T> {
    fn from(reply: Rows<T>) -> Self {
        Self::new(reply.rows).with_total(reply.total_count)
    }
}

/// Pinduoduo lists no order before it is confirmed (成交), so [`By::Created`] goes by that time.
impl OrderSource for Pinduoduo {
    type Order = Order;
    type Options = ();

    const ORDER_LISTS: &'static [Rules] = &[
        Rules::new(
            "pinduoduo",
            "pdd.order.number.list.increment.get",
            By::Changed,
            Paging::Backward,
        )
        .keys(&["order_sn"], &["updated_at"])
        .longest_window(HALF_AN_HOUR)
        .kept_days(KEPT_DAYS),
        Rules::new(
            "pinduoduo",
            "pdd.order.list.get",
            By::Created,
            Paging::Unsorted,
        )
        .keys(&["order_sn"], &["confirm_time"])
        .kept_days(KEPT_DAYS),
    ];

    async fn order_page<T: DeserializeOwned + Send + 'static>(
        client: &Client<Self>,
        (): &(),
        query: &Query,
    ) -> Result<Listing<T>, Error> {
        let call = if query.by() == By::Created {
            let mut request = OrderListGet::all(query.start(), query.end());
            (request.page, request.page_size) = (query.page(), query.page_size());
            client.call_as::<Rows<T>, _>(&request)
        } else {
            let mut request = OrderNumberListIncrementGet::all(query.start(), query.end());
            (request.page, request.page_size) = (query.page(), Some(query.page_size()));
            client.call_as(&request)
        };
        Ok(call.await?.into())
    }
}

impl RefundSource for Pinduoduo {
    type Refund = ListedRefund;

    const REFUND_LISTS: &'static [Rules] = &[Rules::new(
        "pinduoduo",
        "pdd.refund.list.increment.get",
        By::Changed,
        Paging::Unsorted,
    )
    .keys(&["id"], &["updated_time"])
    .longest_window(HALF_AN_HOUR)];

    async fn refund_page<T: DeserializeOwned + Send + 'static>(
        client: &Client<Self>,
        (): &(),
        query: &Query,
    ) -> Result<Listing<T>, Error> {
        let request = RefundListIncrementGet::all(query.start(), query.end())
            .page(query.page())
            .page_size(query.page_size());
        let reply: Rows<T> = client.call_as(&request).await?;
        Ok(reply.into())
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
