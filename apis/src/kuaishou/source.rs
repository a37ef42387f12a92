//! Kuaishou's orders and refunds, for [`Orders`](crate::orders::Orders).

use std::time::Duration;

use kaifang::{Client, Error, Kuaishou, Timestamp};
use serde::de::DeserializeOwned;

use super::order::{Order, OrderCursorList, OrderViewStatus, QueryType, Sort};
use super::refund::{ListOption, Refund, RefundView, SellerOrderRefundPcursorList};
use crate::orders::source::{Listing, Query, Record, Rules};
use crate::orders::{By, OrderSource, RefundSource};

const fn orders(by: By, time: &'static [&'static str]) -> Rules {
    Rules::of::<OrderCursorList>("kuaishou", by, time)
        .in_milliseconds()
        .kept_days(90)
        .page_size(50)
        .longest_window(Duration::from_secs(7 * 24 * 60 * 60))
}

const fn refunds(by: By, time: &'static [&'static str]) -> Rules {
    Rules::of::<SellerOrderRefundPcursorList>("kuaishou", by, time)
        .in_milliseconds()
        .kept_days(90)
}

fn query_type(query: &Query) -> QueryType {
    if query.by() == By::Created {
        QueryType::Created
    } else {
        QueryType::Updated
    }
}

impl OrderSource for Kuaishou {
    type Order = Order;
    type Options = ();

    const ORDER_LISTS: &'static [Rules] = &[
        orders(By::Changed, &["orderBaseInfo", "updateTime"]),
        orders(By::Created, &["orderBaseInfo", "createTime"]),
    ];

    async fn order_page<T: DeserializeOwned + Send + 'static>(
        client: &Client<Self>,
        (): &(),
        query: &Query,
    ) -> Result<Listing<T>, Error> {
        let request = OrderCursorList::new(
            OrderViewStatus::All,
            query.page_size(),
            query.start(),
            query.end(),
            "",
        )
        .query_type(query_type(query))
        .sort(Sort::Ascending);
        query.fetch(client, request).await
    }
}

impl RefundSource for Kuaishou {
    type Refund = Refund;

    const REFUND_LISTS: &'static [Rules] = &[
        refunds(By::Changed, &["updateTime"]),
        refunds(By::Created, &["createTime"]),
    ];

    async fn refund_page<T: DeserializeOwned + Send + 'static>(
        client: &Client<Self>,
        (): &(),
        query: &Query,
    ) -> Result<Listing<T>, Error> {
        let request = SellerOrderRefundPcursorList::new(
            query.start(),
            query.end(),
            RefundView::All,
            query.page_size(),
            1,
            "",
        )
        .query_type(query_type(query))
        .sort(Sort::Ascending)
        .option(ListOption::new(true));
        query.fetch(client, request).await
    }
}

impl Record for Order {
    fn id(&self) -> Option<String> {
        self.order_base_info.oid.map(|id| id.to_string())
    }

    fn time(&self, by: By) -> Option<Timestamp> {
        match by {
            By::Created => self.order_base_info.create_time,
            _ => self.order_base_info.update_time,
        }
    }
}

impl Record for Refund {
    fn id(&self) -> Option<String> {
        self.refund_id.map(|id| id.to_string())
    }

    fn time(&self, by: By) -> Option<Timestamp> {
        match by {
            By::Created => self.create_time,
            _ => self.update_time,
        }
    }
}
