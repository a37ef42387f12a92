//! A source written outside `kaifang-apis`, for a list with short windows and shallow paging.

use std::time::Duration;

use kaifang::platform::{Attempt, Encoding, HttpRequest, Payload, Reply, Secret};
use kaifang::{Client, Endpoint, Error, Platform, Timestamp, Top};
use kaifang_apis::orders::source::{Listing, Paging, Query, Record, Rules};
use kaifang_apis::orders::{By, OrderSource, Orders};
use kaifang_sandbox::{Fault, Gateway};
use serde::Deserialize;
use serde::de::DeserializeOwned;

use crate::shop::{DAY, HOUR, MINUTE, SECOND, Shop, ago, drain, empty, later};

const METHOD: &str = "taobao.trades.sold.increment.get";
const HALF_AN_HOUR: Duration = Duration::from_secs(1_800);

/// It speaks TOP's protocol, so that the sandbox can serve it.
struct Outside(Top);

impl Platform for Outside {
    fn name(&self) -> &'static str {
        "outside"
    }

    fn gateway(&self) -> &str {
        self.0.gateway()
    }

    fn app_key(&self) -> &str {
        self.0.app_key()
    }

    fn secrets(&self) -> Vec<&Secret> {
        self.0.secrets()
    }

    fn encoding(&self) -> Encoding {
        self.0.encoding()
    }

    fn sign(&self, attempt: &Attempt<'_>) -> Result<HttpRequest, Error> {
        self.0.sign(attempt)
    }

    fn open<'a>(&self, reply: &Reply<'a>) -> Result<Payload<'a>, Error> {
        self.0.open(reply)
    }
}

#[derive(Deserialize)]
struct Order {
    tid: String,
    modified: Timestamp,
}

impl Record for Order {
    fn id(&self) -> Option<String> {
        Some(self.tid.clone())
    }

    fn time(&self, _: By) -> Option<Timestamp> {
        Some(self.modified)
    }
}

#[derive(Deserialize)]
struct Rows<T> {
    #[serde(default = "Vec::new")]
    trades: Vec<T>,
    total_results: Option<u64>,
}

impl OrderSource for Outside {
    type Order = Order;
    type Options = ();

    const ORDER_LISTS: &'static [Rules] =
        &[Rules::new("outside", METHOD, By::Changed, Paging::Backward)
            .keys(&["tid"], &["modified"])
            .page_size(20)
            .longest_window(HALF_AN_HOUR)
            .depth(100)];

    async fn order_page<T: DeserializeOwned + Send + 'static>(
        client: &Client<Self>,
        (): &(),
        query: &Query,
    ) -> Result<Listing<T>, Error> {
        assert!(query.end().duration_since(query.start()).unwrap() <= HALF_AN_HOUR);
        assert!(query.page() * query.page_size() <= 100);
        let list = Endpoint::new(METHOD)
            .idempotent()
            .with_marks(&["total_results"]);
        let request = client
            .untyped(list)
            .param("fields", &"tid,modified")
            .param("start_modified", &query.start())
            .param("end_modified", &query.end())
            .param("page_no", &query.page())
            .param("page_size", &query.page_size());
        let reply: Rows<T> = request.call_as().await?;
        Ok(Listing::new(reply.trades).with_total(reply.total_results))
    }
}

impl Shop for Outside {
    const GATEWAY: Gateway = Gateway::Top;
    const IS_LISTED_BY_CHANGE: bool = true;

    fn app() -> (Self, &'static str) {
        let (app, token) = Top::app();
        (Self(app), token)
    }
}

#[tokio::test]
async fn a_sale_deeper_than_paging_reaches_is_read_whole_across_restarts() {
    let (sandbox, from) = (empty(Gateway::Top).await, ago(DAY));
    let sale = (0..600).map(|n| 40 * MINUTE + n / 30 * SECOND);
    for at in [0, 30 * MINUTE].into_iter().chain(sale).chain([2 * HOUR]) {
        sandbox.orders(Gateway::Top).add(later(from, at));
    }
    sandbox.on_any().after(3).once().fault(Fault::EmptySuccess);

    let client = Outside::client(&sandbox);
    let mut orders = Orders::of(&client)
        .between(from, later(from, 3 * HOUR))
        .unwrap();
    let mut read = Vec::new();
    for _ in 0..5 {
        for _ in 0..77 {
            read.extend(Outside::version(&orders.next().await.unwrap().unwrap()));
        }
        let saved = orders.checkpoint().to_string();
        orders = Orders::of(&client).resume(saved.parse().unwrap()).unwrap();
    }
    read.extend(drain::<Outside>(&mut orders).await);
    assert_eq!(read, Outside::truth(&sandbox));
}
