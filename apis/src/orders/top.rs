//! TOP's trades, by the time of their last change.

use std::ops::Range;
use std::time::Duration;

use kaifang::{Client, Timestamp, Top};
use serde::Deserialize;

use super::OrdersBuilder;
use super::list::{DAY, Fetch, Key, Keyed, Listing, OrderSource, Paging, Place, Rules, Source};
use crate::top::trade::{Trade, TradeType, TradesSoldIncrementGet};

impl OrderSource for Top {
    type Order = Trade;
}

impl<T> OrdersBuilder<Top, T> {
    /// Asks for these fields in place of [`Trade::fields`]. `tid` and `modified` are always among them.
    pub fn fields(mut self, fields: impl IntoIterator<Item = impl Into<String>>) -> Self {
        let mut fields: Vec<String> = fields.into_iter().map(Into::into).collect();
        for needed in ["tid", "modified"] {
            if !fields.iter().any(|field| field == needed) {
                fields.push(needed.to_owned());
            }
        }
        self.options = Some(fields);
        self
    }
}

#[derive(Deserialize)]
struct Reply<T> {
    #[serde(default = "Vec::new")]
    trades: Vec<T>,
    total_results: Option<u64>,
}

impl Source for Top {
    const RULES: Rules = Rules {
        platform: "top",
        method: "taobao.trades.sold.increment.get",
        paging: Paging::Backward,
        page_size: 100,
        tick: Duration::from_secs(1),
        longest_window: DAY,
        kept_days: Some(90),
        id_path: &["tid"],
        time_path: &["modified"],
    };

    /// The fields to ask for.
    type Options = Option<Vec<String>>;

    fn fetch<T: Keyed<Self>>(
        client: &Client<Self>,
        fields: &Self::Options,
        span: Range<Timestamp>,
        place: &Place,
    ) -> Fetch<T> {
        let fields = fields
            .clone()
            .unwrap_or_else(|| Trade::fields().map(String::from).collect());
        let request = TradesSoldIncrementGet::new(fields, span.start, span.end)
            .r#type(TradeType::all())
            .page_no(place.number())
            .page_size(Self::RULES.page_size);
        let call = client.call_as::<Reply<T>, _>(&request);
        Box::pin(async move {
            let reply = call.await?;
            Ok(Listing::new(reply.trades, reply.total_results))
        })
    }
}

impl Keyed<Top> for Trade {
    fn key(&self) -> Key {
        Key::new(self.tid, self.modified)
    }
}
