//! Douyin's orders and after-sales cases, for the reader that misses none.

use kaifang::{Client, Douyin, Error, Timestamp};
use serde::Deserialize;
use serde::de::DeserializeOwned;

use super::after_sale::{AfterSaleList, ListedAfterSale, Sort};
use super::order::{Order, OrderBy, OrderSearchList};
use super::paging::DEPTH;
use crate::orders::source::{Listing, Paging, Query, Record, Rules};
use crate::orders::{By, OrderSource, RefundSource};

const fn orders(by: By, time: &'static [&'static str]) -> Rules {
    Rules::new("douyin", "order.searchList", by, Paging::Backward)
        .keys(&["order_id"], time)
        .kept_days(90)
        .depth(DEPTH as u64)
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
        #[derive(Deserialize)]
        struct Reply<T> {
            #[serde(default = "Vec::new")]
            shop_order_list: Vec<T>,
            total: Option<u64>,
        }

        let request = OrderSearchList::new(query.page() - 1, query.page_size()).order_asc(false);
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
        let reply: Reply<T> = client.call_as(&request).await?;
        Ok(Listing::new(reply.shop_order_list).with_total(reply.total))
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
            Rules::new("douyin", "afterSale.List", By::Changed, Paging::Backward)
                .keys(
                    &["aftersale_info", "aftersale_id"],
                    &["aftersale_info", "update_time"],
                )
                .depth(DEPTH as u64),
        ];

    async fn refund_page<T: DeserializeOwned + Send + 'static>(
        client: &Client<Self>,
        (): &(),
        query: &Query,
    ) -> Result<Listing<T>, Error> {
        #[derive(Deserialize)]
        struct Reply<T> {
            #[serde(default = "Vec::new")]
            items: Vec<T>,
            total: Option<u64>,
        }

        let request = AfterSaleList::new(query.page() - 1, query.page_size())
            .update_start_time(query.start())
            .update_end_time(query.end())
            .order_by([Sort::UpdateTimeDesc]);
        let reply: Reply<T> = client.call_as(&request).await?;
        Ok(Listing::new(reply.items).with_total(reply.total))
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
