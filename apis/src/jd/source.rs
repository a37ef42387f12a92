//! JD's orders and refunds, for the reader that misses none.

use std::sync::OnceLock;
use std::time::Duration;

use futures_util::future::try_join;
use kaifang::{Client, Error, ErrorKind, Jd, Timestamp};
use serde::Deserialize;
use serde::de::DeserializeOwned;

use super::order::{DateType, Order, PopOrderSearch};
use super::refund::{AscSyncList, Refund, RefundApplyQueryPageList};
use super::vender::VenderShopQuery;
use crate::orders::source::{Listing, Paging, Query, Record, Rules};
use crate::orders::{By, OrderSource, RefundSource};

const PAGE_SIZE: u32 = 50;
const SHORTEST_MONTH: Duration = Duration::from_secs(28 * 24 * 60 * 60);
const SERVICE: &str = "service-";

/// What a stream of JD's refunds remembers. There is nothing in it to choose.
#[derive(Debug, Default)]
pub struct Options {
    /// It is asked for, since the id under which a user stored the shop may be any other.
    vender_id: OnceLock<String>,
}

/// JD lists no order before it is paid, unless it is cash on delivery.
impl OrderSource for Jd {
    type Order = Order;
    type Options = Options;

    const ORDER_LISTS: &'static [Rules] = &[
        Rules::of::<PopOrderSearch>("jd", By::Changed, &["modified"])
            .page_size(PAGE_SIZE)
            .longest_window(SHORTEST_MONTH)
            .kept_days(89),
        Rules::of::<PopOrderSearch>("jd", By::Created, &["orderStartTime"])
            .page_size(PAGE_SIZE)
            .longest_window(SHORTEST_MONTH)
            .kept_days(730),
    ];

    async fn order_page<T: DeserializeOwned + Send + 'static>(
        client: &Client<Self>,
        _: &Options,
        query: &Query,
    ) -> Result<Listing<T>, Error> {
        let mut request = PopOrderSearch::all(query.start(), query.end());
        request.page_size = query.page_size();
        if query.by() == By::Created {
            request.date_type = Some(DateType::Created);
        }
        query.fetch(client, request).await
    }
}

/// The two lists are read as one: a window's cancellations, and after them its services.
impl RefundSource for Jd {
    type Refund = Refund;

    const REFUND_LISTS: &'static [Rules] =
        &[
            Rules::of::<RefundApplyQueryPageList>("jd", By::Changed, &["modified"])
                .other_keys(SERVICE, &["serviceId"], &["updateTime"])
                .paging(Paging::Unsorted)
                .page_size(PAGE_SIZE),
        ];

    async fn refund_page<T: DeserializeOwned + Send + 'static>(
        client: &Client<Self>,
        options: &Options,
        query: &Query,
    ) -> Result<Listing<T>, Error> {
        let request = RefundApplyQueryPageList::new(query.page(), PAGE_SIZE)
            .modified_start(query.start())
            .modified_end(query.end());
        let services = async |page_number| {
            let vender_id = options.vender_id(client).await?;
            let mut request = AscSyncList::all(vender_id, query.start(), query.end());
            (request.page_number, request.page_size) = (page_number, PAGE_SIZE);
            client.call_as::<Page<T>, _>(&request).await
        };
        let (mut page, mut first): (Page<T>, _) =
            try_join(client.call_as(&request), services(1)).await?;

        // Places go by the totals, so that a page that comes short is seen to be.
        let total = page.total_count.saturating_add(first.total_count);
        let size = u64::from(PAGE_SIZE);
        let end = u64::from(query.page()) * size;
        let wanted = (end - size).saturating_sub(page.total_count)
            ..end.min(total).saturating_sub(page.total_count);
        for index in wanted.start / size..wanted.end.div_ceil(size) {
            let rows = match u32::try_from(index + 1).unwrap_or(u32::MAX) {
                1 => std::mem::take(&mut first.rows),
                number => services(number).await?.rows,
            };
            let placed = (index * size..).zip(rows);
            page.rows
                .extend(placed.filter_map(|(place, row)| wanted.contains(&place).then_some(row)));
        }
        Ok(Listing::new(page.rows).with_total(total))
    }
}

/// A page of either list.
#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct Page<T> {
    #[serde(default = "Vec::new", rename = "result", alias = "data")]
    rows: Vec<T>,
    total_count: u64,
}

impl Options {
    async fn vender_id(&self, client: &Client<Jd>) -> Result<&str, Error> {
        if let Some(id) = self.vender_id.get() {
            return Ok(id);
        }
        let id = VenderShopQuery::new().call(client).await?.vender_id;
        let id = id.ok_or_else(|| Error::new(ErrorKind::Decode, "the shop has no `vender_id`"))?;
        Ok(self.vender_id.get_or_init(|| id))
    }
}

impl Record for Order {
    fn id(&self) -> Option<String> {
        self.order_id.map(|id| id.to_string())
    }

    fn time(&self, by: By) -> Option<Timestamp> {
        match by {
            By::Created => self.order_start_time,
            _ => self.modified,
        }
    }
}

impl Record for Refund {
    fn id(&self) -> Option<String> {
        match self {
            Self::Cancellation(refund) => refund.id.map(|id| id.to_string()),
            Self::Service(service) => service.service_id.map(|id| format!("{SERVICE}{id}")),
        }
    }

    fn time(&self, _: By) -> Option<Timestamp> {
        match self {
            Self::Cancellation(refund) => refund.modified,
            Self::Service(service) => service.update_time,
        }
    }
}
