//! Ymatou's orders, by the time of their creation.

use std::ops::Range;
use std::time::Duration;

use kaifang::{Client, Timestamp, Ymatou};
use serde::Deserialize;

use super::list::{DAY, Fetch, Key, Keyed, Listing, OrderSource, Paging, Place, Rules, Source};
use crate::ymatou::order::{DateType, Order, OrderListGet, SortType};

impl OrderSource for Ymatou {
    type Order = Order;
}

#[derive(Deserialize)]
struct Reply<T> {
    #[serde(default = "Vec::new")]
    orders_info: Vec<T>,
}

impl Source for Ymatou {
    const RULES: Rules = Rules {
        platform: "ymatou",
        method: "ymatou.order.list.get",
        paging: Paging::Forward,
        page_size: 100,
        tick: Duration::from_secs(1),
        // Ymatou states no limit. No platform that does state one allows less than this.
        longest_window: DAY,
        kept_days: None,
        id_path: &["order_id"],
        time_path: &["order_time"],
    };

    type Options = ();

    fn fetch<T: Keyed<Self>>(
        client: &Client<Self>,
        (): &(),
        span: Range<Timestamp>,
        place: &Place,
    ) -> Fetch<T> {
        let request = OrderListGet::new(
            DateType::Placed,
            SortType::Ascending,
            span.start,
            span.end,
            place.number(),
            Self::RULES.page_size,
        );
        let call = client.call_as::<Reply<T>, _>(&request.needs_delivery_info(true));
        Box::pin(async move { Ok(Listing::new(call.await?.orders_info, None)) })
    }
}

impl Keyed<Ymatou> for Order {
    fn key(&self) -> Key {
        Key::new(self.order_id, self.order_time)
    }
}
