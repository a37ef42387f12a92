//! Ymatou's orders, for [`Orders`](crate::orders::Orders). It lists by no time of change.

use kaifang::{Client, Error, Timestamp, Ymatou};
use serde::Deserialize;
use serde::de::DeserializeOwned;

use super::order::{DateType, Order, OrderListGet, SortType};
use crate::orders::source::{Listing, Query, Record, Rules};
use crate::orders::{By, OrderSource};

#[derive(Deserialize)]
struct Rows<T> {
    #[serde(default = "Vec::new")]
    orders_info: Vec<T>,
    total: Option<i64>,
}

impl OrderSource for Ymatou {
    type Order = Order;
    type Options = ();

    const ORDER_LISTS: &'static [Rules] = &[Rules::of::<OrderListGet>(
        "ymatou",
        By::Created,
        &["order_time"],
    )];

    async fn order_page<T: DeserializeOwned + Send + 'static>(
        client: &Client<Self>,
        (): &(),
        query: &Query,
    ) -> Result<Listing<T>, Error> {
        let request = OrderListGet::new(
            DateType::Placed,
            SortType::Ascending,
            query.start(),
            query.end(),
            query.page(),
            query.page_size(),
        )
        .needs_delivery_info(true);
        let reply: Rows<T> = client.call_as(&request).await?;
        // The handbook has no total. One that comes never ends the list: it only exposes a page
        // that lacks its rows, this one or the next.
        let count = reply.orders_info.len() as u64;
        let reached = u64::from(query.page() - 1) * u64::from(query.page_size()) + count;
        let total = reply.total.and_then(|total| u64::try_from(total).ok());
        let total = total.filter(|&total| count == 0 || total > reached);
        Ok(Listing::new(reply.orders_info).with_total(total))
    }
}

impl Record for Order {
    fn id(&self) -> Option<String> {
        self.order_id.map(|id| id.to_string())
    }

    fn time(&self, _: By) -> Option<Timestamp> {
        self.order_time
    }
}
