//! Zhangzhongyun's orders, for [`Orders`](crate::orders::Orders). It lists by no time of change.

use kaifang::{Client, Error, Timestamp, Zhangzhongyun};
use serde::de::DeserializeOwned;

use super::order::{Order, OrderBy, OrdersList};
use crate::orders::source::{Listing, Query, Record, Rules};
use crate::orders::{By, OrderSource, OrdersBuilder};

impl<T> OrdersBuilder<Zhangzhongyun, T> {
    /// Picks the channel, which a VIP account's key must. A checkpoint is for that channel alone.
    pub fn channel_id(self, channel_id: u64) -> Self {
        self.options(Some(channel_id))
    }
}

impl OrderSource for Zhangzhongyun {
    type Order = Order;

    /// The [channel](OrdersBuilder::channel_id).
    type Options = Option<u64>;

    const ORDER_LISTS: &'static [Rules] = &[Rules::of::<OrdersList>(
        "zhangzhongyun",
        By::Created,
        &["created_at"],
    )];

    async fn order_page<T: DeserializeOwned + Send + 'static>(
        client: &Client<Self>,
        channel_id: &Option<u64>,
        query: &Query,
    ) -> Result<Listing<T>, Error> {
        let mut request = OrdersList::new()
            .created_at_gte(query.start())
            .created_at_lt(query.end())
            .order_by(OrderBy::OldestFirst)
            .per_page(query.page_size());
        request.channel_id = *channel_id;
        query.fetch(client, request).await
    }

    fn shop(channel_id: &Option<u64>) -> Option<String> {
        channel_id.map(|id| format!("channel {id}"))
    }
}

impl Record for Order {
    fn id(&self) -> Option<String> {
        self.id.map(|id| id.to_string())
    }

    fn time(&self, _: By) -> Option<Timestamp> {
        self.created_at
    }
}
