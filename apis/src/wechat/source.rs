//! WeChat's orders and after-sales cases, for the reader that misses none.

use std::time::Duration;

use kaifang::{Client, Error, Timestamp, Wechat};
use serde::de::DeserializeOwned;

use super::after_sale::{AfterSale, GetAfterSaleList, GetAfterSaleOrder};
use super::order::{Order, OrderGet, OrderListGet, TimeRange};
use crate::orders::source::{Listing, Query, Record, Rules};
use crate::orders::{By, OrderSource, RefundSource};

const WEEK: Duration = Duration::from_secs(7 * 24 * 60 * 60);

/// The code of a window with too many orders. WeChat does not say how many those are.
const TOO_FULL: &str = "31042";

const fn orders(by: By, time: &'static [&'static str]) -> Rules {
    Rules::of_ids::<OrderListGet>("wechat", by)
        .keys(&["order_id"], time)
        .longest_window(WEEK)
}

const fn refunds(by: By, time: &'static [&'static str]) -> Rules {
    Rules::of_ids::<GetAfterSaleList>("wechat", by).keys(&["after_sale_order_id"], time)
}

impl OrderSource for Wechat {
    type Order = Order;
    type Options = ();

    const ORDER_LISTS: &'static [Rules] = &[
        orders(By::Changed, &["update_time"]),
        orders(By::Created, &["create_time"]),
    ];

    async fn order_page<T: DeserializeOwned + Send + 'static>(
        client: &Client<Self>,
        (): &(),
        query: &Query,
    ) -> Result<Listing<T>, Error> {
        let (list, range) = (
            OrderListGet::new(100),
            TimeRange::new(query.start(), query.end()),
        );
        let list = match query.by() {
            By::Created => list.create_time_range(range),
            _ => list.update_time_range(range),
        };
        match query.fetch_each(client, list, OrderGet::new).await {
            Err(error) if error.code() == Some(TOO_FULL) => Ok(Listing::too_many()),
            listing => listing,
        }
    }
}

impl Record for Order {
    fn id(&self) -> Option<String> {
        self.order_id.clone()
    }

    fn time(&self, by: By) -> Option<Timestamp> {
        match by {
            By::Created => self.create_time,
            _ => self.update_time,
        }
    }
}

impl RefundSource for Wechat {
    type Refund = AfterSale;

    const REFUND_LISTS: &'static [Rules] = &[
        refunds(By::Changed, &["update_time"]),
        refunds(By::Created, &["create_time"]),
    ];

    async fn refund_page<T: DeserializeOwned + Send + 'static>(
        client: &Client<Self>,
        (): &(),
        query: &Query,
    ) -> Result<Listing<T>, Error> {
        let (list, start, end) = (GetAfterSaleList::new(), query.start(), query.end());
        let list = match query.by() {
            By::Created => list.begin_create_time(start).end_create_time(end),
            _ => list.begin_update_time(start).end_update_time(end),
        };
        query.fetch_each(client, list, GetAfterSaleOrder::new).await
    }
}

impl Record for AfterSale {
    fn id(&self) -> Option<String> {
        self.after_sale_order_id.clone()
    }

    fn time(&self, by: By) -> Option<Timestamp> {
        match by {
            By::Created => self.create_time,
            _ => self.update_time,
        }
    }
}
