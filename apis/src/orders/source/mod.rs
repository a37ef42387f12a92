//! What a platform says about its lists, so that [`Orders`](super::Orders) can read them.
//!
//! A source states each list's [`Rules`] and fetches one page when asked. Windows, the order of
//! pages, repeats and checkpoints are the reader's business. The built-in platforms use nothing else.
//!
//! Where a request has `paged(...)`, [`Rules::of`] and [`Query::fetch`] take all that they can from
//! it. This source has no such request:
//!
//! ```
//! use kaifang::{Client, Endpoint, Error, Timestamp};
//! use kaifang_apis::orders::source::{Listing, Paging, Query, Record, Rules};
//! use kaifang_apis::orders::{By, OrderSource};
//! use serde::Deserialize;
//! use serde::de::DeserializeOwned;
//! # use kaifang::platform::{Attempt, Encoding, HttpRequest, Payload, Reply, Secret};
//! # struct Lantern(kaifang::Ymatou);
//! # impl kaifang::Platform for Lantern {
//! #     fn name(&self) -> &'static str { "lantern" }
//! #     fn gateway(&self) -> &str { self.0.gateway() }
//! #     fn app_key(&self) -> &str { self.0.app_key() }
//! #     fn secrets(&self) -> Vec<&Secret> { self.0.secrets() }
//! #     fn encoding(&self) -> Encoding { self.0.encoding() }
//! #     fn sign(&self, attempt: &Attempt<'_>) -> Result<HttpRequest, Error> { self.0.sign(attempt) }
//! #     fn open<'a>(&self, reply: &Reply<'a>) -> Result<Payload<'a>, Error> { self.0.open(reply) }
//! # }
//!
//! #[derive(Deserialize)]
//! struct Order {
//!     number: String,
//!     changed_at: Timestamp,
//! }
//!
//! impl Record for Order {
//!     fn id(&self) -> Option<String> {
//!         Some(self.number.clone())
//!     }
//!
//!     fn time(&self, _: By) -> Option<Timestamp> {
//!         Some(self.changed_at)
//!     }
//! }
//!
//! #[derive(Deserialize)]
//! struct Rows<T> {
//!     #[serde(default = "Vec::new")]
//!     orders: Vec<T>,
//!     total: Option<u64>,
//! }
//!
//! impl OrderSource for Lantern {
//!     type Order = Order;
//!     type Options = ();
//!
//!     const ORDER_LISTS: &'static [Rules] =
//!         &[Rules::new("lantern", "orders.list", By::Changed, Paging::Backward)
//!             .keys(&["number"], &["changed_at"])
//!             .kept_days(90)];
//!
//!     async fn order_page<T: DeserializeOwned + Send + 'static>(
//!         client: &Client<Self>,
//!         (): &(),
//!         query: &Query,
//!     ) -> Result<Listing<T>, Error> {
//!         let list = Endpoint::new("orders.list").idempotent().with_marks(&["total"]);
//!         let request = client
//!             .untyped(list)
//!             .param("from", &query.start())
//!             .param("to", &query.end())
//!             .param("page", &query.page())
//!             .param("size", &query.page_size());
//!         let reply: Rows<T> = request.call_as().await?;
//!         Ok(Listing::new(reply.orders).with_total(reply.total))
//!     }
//! }
//! ```

mod declared;
mod ids;
mod listing;
mod query;
mod rules;

use std::fmt::Debug;

use kaifang::{Client, Error, Platform, Timestamp};
use serde::de::DeserializeOwned;

pub use self::listing::Listing;
pub(super) use self::listing::Unread;
pub use self::query::Query;
pub use self::rules::{By, Paging, Rules};

/// A platform whose orders [`Orders`](super::Orders) can read. The [module](self) has an example.
pub trait OrderSource: Platform + Sized {
    /// The platform's typed order.
    type Order: Record;

    /// What a user can choose through [`options`](super::OrdersBuilder::options), or `()`.
    type Options: Debug + Default + Send + Sync + 'static;

    /// One list for each time that orders can be read [`By`].
    ///
    /// The first is the default. It has to stay first, since its checkpoints name only the platform.
    const ORDER_LISTS: &'static [Rules];

    /// Fetches one page of orders. `T` is [`Order`](Self::Order) or [`RawJson`](kaifang::RawJson).
    ///
    /// Give the method its [marks](kaifang::Endpoint::with_marks), so that an empty success is asked
    /// for again and never taken for the end of the list.
    fn order_page<T: DeserializeOwned + Send + 'static>(
        client: &Client<Self>,
        options: &Self::Options,
        query: &Query,
    ) -> impl Future<Output = Result<Listing<T>, Error>> + Send;

    /// Whose orders the options pick, where the client alone does not say. It goes into checkpoints,
    /// and they are refused under any other name.
    fn shop(_options: &Self::Options) -> Option<String> {
        None
    }
}

/// A platform whose refunds [`Refunds`](super::Refunds) can read.
pub trait RefundSource: OrderSource {
    /// The platform's typed refund.
    type Refund: Record;

    /// One list for each time that refunds can be read [`By`]. The first is the default.
    const REFUND_LISTS: &'static [Rules];

    /// Fetches one page of refunds, as [`order_page`](OrderSource::order_page) does of orders.
    fn refund_page<T: DeserializeOwned + Send + 'static>(
        client: &Client<Self>,
        options: &Self::Options,
        query: &Query,
    ) -> impl Future<Output = Result<Listing<T>, Error>> + Send;
}

/// A typed order or refund.
///
/// One that lacks its id or its time is still handed over; it only cannot be known as a repeat.
pub trait Record: DeserializeOwned + Send + 'static {
    /// Its id, spelled as in the reply.
    fn id(&self) -> Option<String>;

    /// The time by which the list of that kind filters it.
    fn time(&self, by: By) -> Option<Timestamp>;
}
