//! Kuaishou's orders, by the time of their last change.

use std::ops::Range;
use std::time::Duration;

use kaifang::{Client, Kuaishou, Timestamp};
use serde::Deserialize;

use super::list::{DAY, Fetch, Key, Keyed, Listing, OrderSource, Paging, Place, Rules, Source};
use crate::kuaishou::order::{Order, OrderCursorList, OrderViewStatus, QueryType, Sort};
use crate::kuaishou::paging::{lacks_cursor, live_cursor};

impl OrderSource for Kuaishou {
    type Order = Order;
}

#[derive(Deserialize)]
struct Reply<T> {
    #[serde(default = "Vec::new", rename = "orderList")]
    orders: Vec<T>,
    cursor: Option<String>,
}

impl Source for Kuaishou {
    const RULES: Rules = Rules {
        platform: "kuaishou",
        method: "open.order.cursor.list",
        paging: Paging::Cursor,
        page_size: 50,
        tick: Duration::from_millis(1),
        longest_window: DAY.saturating_mul(7),
        kept_days: Some(90),
        id_path: &["orderBaseInfo", "oid"],
        time_path: &["orderBaseInfo", "updateTime"],
    };

    type Options = ();

    fn fetch<T: Keyed<Self>>(
        client: &Client<Self>,
        (): &(),
        span: Range<Timestamp>,
        place: &Place,
    ) -> Fetch<T> {
        let cursor = match place {
            Place::Cursor(cursor) => cursor,
            Place::Start | Place::Page(_) => "",
        };
        let size = Self::RULES.page_size;
        let request =
            OrderCursorList::new(OrderViewStatus::All, size, span.start, span.end, cursor)
                .query_type(QueryType::Updated)
                .sort(Sort::Ascending);
        let call = client.call_as::<Reply<T>, _>(&request);
        Box::pin(async move {
            let Reply { orders, cursor } = call.await?;
            if lacks_cursor(&orders, size, cursor.as_deref()) {
                return Err(Self::RULES.fault("sent a full page without a cursor"));
            }
            Ok(Listing {
                cursor: live_cursor(cursor),
                ..Listing::new(orders, None)
            })
        })
    }
}

impl Keyed<Kuaishou> for Order {
    fn key(&self) -> Key {
        Key::new(self.order_base_info.oid, self.order_base_info.update_time)
    }
}
