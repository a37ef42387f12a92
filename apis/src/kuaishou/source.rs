//! Kuaishou's orders and refunds, for [`Orders`](crate::orders::Orders).

use std::time::Duration;

use kaifang::{Client, Error, Kuaishou, Timestamp};
use serde::Deserialize;
use serde::de::DeserializeOwned;

use super::order::{Order, OrderCursorList, OrderViewStatus, QueryType, Sort};
use super::refund::{ListOption, Refund, RefundView, SellerOrderRefundPcursorList};
use crate::orders::source::{Listing, Paging, Query, Record, Rules};
use crate::orders::{By, OrderSource, RefundSource};

const fn list(method: &'static str, by: By) -> Rules {
    Rules::new("kuaishou", method, by, Paging::Cursor)
        .in_milliseconds()
        .kept_days(90)
}

const fn orders(by: By, time: &'static [&'static str]) -> Rules {
    list("open.order.cursor.list", by)
        .keys(&["orderBaseInfo", "oid"], time)
        .page_size(50)
        .longest_window(Duration::from_secs(7 * 24 * 60 * 60))
}

const fn refunds(by: By, time: &'static [&'static str]) -> Rules {
    list("open.seller.order.refund.pcursor.list", by).keys(&["refundId"], time)
}

fn query_type(query: &Query) -> QueryType {
    if query.by() == By::Created {
        QueryType::Created
    } else {
        QueryType::Updated
    }
}

#[derive(Deserialize)]
struct OrderRows<T> {
    #[serde(default = "Vec::new", rename = "orderList")]
    rows: Vec<T>,
    cursor: Option<String>,
}

#[derive(Deserialize)]
struct RefundRows<T> {
    #[serde(default = "Vec::new", rename = "refundOrderInfoList")]
    rows: Vec<T>,
    pcursor: Option<String>,
}

fn listing<T>(query: &Query, rows: Vec<T>, cursor: Option<String>) -> Listing<T> {
    // With no cursor, or a full page and an empty one, a reply leaves open that more follows.
    let is_full = rows.len() >= query.page_size() as usize;
    if cursor
        .as_deref()
        .is_none_or(|cursor| cursor.is_empty() && is_full)
    {
        return Listing::new(rows);
    }
    Listing::new(rows)
        .with_cursor(cursor.filter(|cursor| !["", "nomore"].contains(&cursor.as_str())))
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
            query.cursor().unwrap_or_default(),
        )
        .query_type(query_type(query))
        .sort(Sort::Ascending);
        let OrderRows { rows, cursor } = client.call_as(&request).await?;
        Ok(listing(query, rows, cursor))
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
        // The method requires a page number, but it is the cursor that picks the rows.
        let request = SellerOrderRefundPcursorList::new(
            query.start(),
            query.end(),
            RefundView::All,
            query.page_size(),
            query.page(),
            query.cursor().unwrap_or_default(),
        )
        .query_type(query_type(query))
        .sort(Sort::Ascending)
        .option(ListOption::new(true));
        let RefundRows { rows, pcursor } = client.call_as(&request).await?;
        Ok(listing(query, rows, pcursor))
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
