//! Zhangzhongyun's orders, by the time of their creation.

use std::ops::Range;
use std::time::Duration;

use kaifang::{Client, Timestamp, Zhangzhongyun};
use serde::Deserialize;

use super::OrdersBuilder;
use super::list::{DAY, Fetch, Key, Keyed, Listing, OrderSource, Paging, Place, Rules, Source};
use crate::zhangzhongyun::order::{Order, OrderBy, OrdersList};

impl OrderSource for Zhangzhongyun {
    type Order = Order;
}

impl<T> OrdersBuilder<Zhangzhongyun, T> {
    /// Picks the channel, which a VIP account's key must. A checkpoint is for that channel alone.
    pub fn channel_id(mut self, channel_id: u64) -> Self {
        self.options = Some(channel_id);
        self
    }
}

#[derive(Deserialize)]
struct Reply<T> {
    #[serde(default = "Vec::new")]
    items: Vec<T>,
    count: Option<u64>,
}

impl Source for Zhangzhongyun {
    const RULES: Rules = Rules {
        platform: "zhangzhongyun",
        method: "/partners/channel/orders/list",
        paging: Paging::Forward,
        page_size: 100,
        tick: Duration::from_secs(1),
        longest_window: DAY,
        kept_days: None,
        id_path: &["id"],
        time_path: &["created_at"],
    };

    /// The channel.
    type Options = Option<u64>;

    fn fetch<T: Keyed<Self>>(
        client: &Client<Self>,
        channel_id: &Option<u64>,
        span: Range<Timestamp>,
        place: &Place,
    ) -> Fetch<T> {
        let mut request = OrdersList::new()
            .created_at_gte(span.start)
            .created_at_lt(span.end)
            .order_by(OrderBy::OldestFirst)
            .page(place.number())
            .per_page(Self::RULES.page_size);
        request.channel_id = *channel_id;
        let call = client.call_as::<Reply<T>, _>(&request);
        Box::pin(async move {
            let reply = call.await?;
            Ok(Listing::new(reply.items, reply.count))
        })
    }

    fn shop(channel_id: &Option<u64>) -> Option<String> {
        channel_id.map(|id| format!("channel {id}"))
    }
}

impl Keyed<Zhangzhongyun> for Order {
    fn key(&self) -> Key {
        Key::new(self.id, self.created_at)
    }
}
