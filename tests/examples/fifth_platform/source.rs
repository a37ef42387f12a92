//! Lantern's orders, for `Orders::of`.

use kaifang::{Client, Error, Timestamp};
use kaifang_apis::orders::source::{Listing, Paging, Query, Record, Rules};
use kaifang_apis::orders::{By, OrderSource};
use serde::de::DeserializeOwned;

use crate::lantern::Lantern;
use crate::requests::{Order, OrderList, OrderPage};

const CHANGES: Rules = Rules::new("lantern", "order.list", By::Changed, Paging::Backward)
    .keys(&["id"], &["changed_at"])
    .page_size(50);

impl OrderSource for Lantern {
    type Order = Order;
    type Options = ();

    const ORDER_LISTS: &'static [Rules] = &[CHANGES];

    async fn order_page<T: DeserializeOwned + Send + 'static>(
        client: &Client<Self>,
        (): &(),
        query: &Query,
    ) -> Result<Listing<T>, Error> {
        let request = OrderList::new(query.start(), query.end(), query.page(), query.page_size());
        let page: OrderPage<T> = client.call_as(&request).await?;
        Ok(Listing::new(page.orders).with_total(page.total))
    }
}

impl Record for Order {
    fn id(&self) -> Option<String> {
        Some(self.id.to_string())
    }

    fn time(&self, _: By) -> Option<Timestamp> {
        Some(self.changed_at)
    }
}
