//! Douyin's orders and after-sales cases, for the reader that misses none.

use kaifang::{Client, Douyin, Error, Timestamp};
use serde::de::DeserializeOwned;

use super::after_sale::{AfterSaleList, ListedAfterSale, Sort};
use super::order::{Order, OrderBy, OrderSearchList};
use crate::orders::source::{Listing, Paging, Query, Record, Rules};
use crate::orders::{By, OrderSource, RefundSource};

const fn orders(by: By, time: &'static [&'static str]) -> Rules {
    Rules::of::<OrderSearchList>("douyin", by, time)
        .paging(Paging::Backward)
        .kept_days(90)
}

impl OrderSource for Douyin {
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
        let request = OrderSearchList::new(0, query.page_size()).order_asc(false);
        let request = match query.by() {
            By::Created => request
                .create_time_start(query.start())
                .create_time_end(query.end())
                .order_by(OrderBy::CreateTime),
            _ => request
                .update_time_start(query.start())
                .update_time_end(query.end())
                .order_by(OrderBy::UpdateTime),
        };
        query.fetch(client, request).await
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

impl RefundSource for Douyin {
    type Refund = ListedAfterSale;

    const REFUND_LISTS: &'static [Rules] =
        &[
            Rules::of::<AfterSaleList>("douyin", By::Changed, &["aftersale_info", "update_time"])
                .paging(Paging::Backward),
        ];

    async fn refund_page<T: DeserializeOwned + Send + 'static>(
        client: &Client<Self>,
        (): &(),
        query: &Query,
    ) -> Result<Listing<T>, Error> {
        let request = AfterSaleList::new(0, query.page_size())
            .update_start_time(query.start())
            .update_end_time(query.end())
            .order_by([Sort::UpdateTimeDesc])
            .need_special_type(true);
        query.fetch(client, request).await
    }
}

impl Record for ListedAfterSale {
    fn id(&self) -> Option<String> {
        self.aftersale_info.aftersale_id.clone()
    }

    fn time(&self, by: By) -> Option<Timestamp> {
        match by {
            By::Created => self.aftersale_info.apply_time,
            _ => self.aftersale_info.update_time,
        }
    }
}
