//! One type for a shop on any marketplace: its orders, refunds, shipping, stock and waybills.
//!
//! ```
//! # #[cfg(all(feature = "top", feature = "douyin"))]
//! # #[tokio::main] async fn main() -> Result<(), Box<dyn std::error::Error>> {
//! use kaifang_apis::shop::{Carrier, Shipment, Shop, Status};
//!
//! # let sandbox = kaifang_sandbox::Sandbox::start().await?;
//! # let (taobao, douyin) = (sandbox.top(), sandbox.douyin());
//! # let yesterday = kaifang::Timestamp::now().checked_sub(std::time::Duration::from_secs(86_400)).unwrap();
//! for shop in [Shop::new(taobao), Shop::new(douyin)] {
//!     let mut orders = shop.orders().since(yesterday)?;
//!     while let Some(order) = orders.next().await {
//!         let order = order?;
//!         if order.status == Status::ToShip {
//!             shop.ship(Shipment::new(&order.id, Carrier::Sf, "SF1234567890123")).await?;
//!         }
//!     }
//!     shop.set_stock("393992", 40).await?;
//! }
//! # Ok(()) }
//! # #[cfg(not(all(feature = "top", feature = "douyin")))] fn main() {}
//! ```
//!
//! What a platform cannot do fails as [`Unsupported`](ErrorKind::Unsupported). Another platform
//! joins by implementing [`Marketplace`].

pub mod marketplace;

mod ability;
mod carrier;
mod locks;
mod order;
mod packing;
mod refund;
mod row;
mod served;
mod shipment;
mod shipping;
mod stock;
mod waybill;

use std::borrow::Borrow;
use std::fmt;
use std::sync::Arc;
use std::time::Duration;

use kaifang::{Client, Endpoint, Error, ErrorKind};

pub use self::ability::Ability;
pub use self::carrier::Carrier;
pub use self::marketplace::Marketplace;
pub use self::order::{Line, Order, Parcel, Receiver, RefundState, Status, Units};
pub use self::refund::{Refund, RefundKind, RefundStatus};
use self::served::{AnyShop, Served};
pub use self::shipment::{Hold, ShipError, Shipment, Shipped};
pub use self::stock::{Sku, StockError};
pub use self::waybill::{Sender, Waybill, WaybillRequest};
use crate::orders::{Choices, OrdersBuilder};

/// A shop on any marketplace. The [module](self) has an example.
///
/// Keep one for each shop, and clone it: clones share what has been learned of the shop's SKU codes
/// and waybill accounts, and write to one order or SKU code one at a time.
#[derive(Clone)]
pub struct Shop(Arc<dyn AnyShop>);

impl Shop {
    /// The shop that this client calls for.
    pub fn new<P: Marketplace>(client: impl Borrow<Client<P>>) -> Self {
        let client = client.borrow();
        let id = client.shop_id().map(str::to_owned);
        Self(Arc::new(Served::new(client.clone(), id)))
    }

    /// Gives an id to a shop whose client has a bare token. Its rows and checkpoints then carry it.
    #[must_use]
    pub fn named(self, id: impl Into<String>) -> Self {
        Self(self.0.named(id.into()))
    }

    /// The platform's name, such as `douyin`.
    pub fn platform(&self) -> &'static str {
        self.0.platform()
    }

    /// The shop's id in the client's store, or the one that it was [named](Self::named).
    pub fn id(&self) -> Option<&str> {
        self.0.id()
    }

    /// Asks the platform for the name that the shop's staff know it by. Not every platform says.
    pub async fn name(&self) -> Result<Option<String>, Error> {
        self.0.name().await
    }

    /// The client, if the shop is on platform `P`, for calling the platform's other methods.
    pub fn client<P: Marketplace>(&self) -> Option<&Client<P>> {
        self.0.client().downcast_ref()
    }

    /// Starts describing which orders to read. The settings, checkpoints and guarantee are those
    /// of [`Orders`](crate::orders).
    pub fn orders(&self) -> OrdersBuilder<Self, Order> {
        self.0.orders()
    }

    /// Starts describing which refunds to read, as [`orders`](Self::orders) does.
    pub fn refunds(&self) -> OrdersBuilder<Self, Refund> {
        self.0.refunds()
    }

    /// Reads one order as it stands. It can have notes and amounts that a list leaves out.
    pub async fn order(&self, id: impl AsRef<str>) -> Result<Order, Error> {
        self.0.order(id.as_ref()).await
    }

    /// Tells the platform that a parcel has been shipped (发货). It is safe to call twice.
    ///
    /// It reads the order first, and then:
    ///
    /// | the order | result |
    /// |---|---|
    /// | has this parcel, under this tracking number | [`Shipped::Already`] |
    /// | has shipped these goods under another number | [`ShipError::Conflict`] |
    /// | has a refund on these goods, or is not ready | [`ShipError::Held`] |
    /// | is ready | The shipment is sent: [`Shipped::Now`] |
    ///
    /// If the answer is lost, it reads the order again. A parcel that it sees was shipped, and
    /// otherwise the [outcome is unknown](ShipError::outcome_unknown): call it again later.
    ///
    /// A refund that is opened between the read and the shipment is stopped only if the platform
    /// itself refuses.
    pub async fn ship(&self, shipment: Shipment) -> Result<Shipped, ShipError> {
        self.0.ship(shipment).await
    }

    /// Sets the stock (库存) of every SKU that has this code of the seller's (商家编码), and gives
    /// those SKUs. It fails if no SKU has the code, or if any of them fails.
    ///
    /// After a lost answer it reads the SKU again, and the outcome is unknown unless it sees the
    /// new stock. These can still race:
    ///
    /// - A sale that your own count does not include yet is undone, as with any absolute figure.
    /// - Kuaishou takes only a difference, which is computed from a fresh read. A sale between the
    ///   two calls is kept, but two processes that set one code at once both apply theirs.
    /// - Douyin and Kuaishou cannot look a code up, so the shop is scanned, and the result is used
    ///   for 15 minutes. A code that is not found causes a new scan, at most once a minute. A
    ///   further product that takes a known code is missed until the next scan. Douyin lists at
    ///   most 10,000 products, so the scan of a larger shop fails.
    pub async fn set_stock(
        &self,
        sku_code: impl AsRef<str>,
        quantity: u32,
    ) -> Result<Vec<Sku>, StockError> {
        self.0.set_stock(sku_code.as_ref(), quantity).await
    }

    /// Takes a waybill (电子面单) from the platform, with no need to decrypt the receiver.
    ///
    /// It reads the order first, and holds it as [`ship`](Self::ship) would.
    ///
    /// | platform | after a lost answer | a second call for the same parcel |
    /// |---|---|---|
    /// | Douyin, Kuaishou | It asks again | gives the same number |
    /// | TOP | It looks the waybill up. If it finds none, the outcome is unknown | takes another |
    /// | Pinduoduo | The outcome is unknown | may take another |
    pub async fn waybill(&self, request: WaybillRequest) -> Result<Waybill, ShipError> {
        self.0.waybill(request).await
    }

    /// Waits until the store has every new token of the shop's app, as [`Client::flush_tokens`]
    /// does. Call it before the process exits.
    pub async fn flush_tokens(&self, patience: Duration) -> Result<(), Error> {
        self.0.flush_tokens(patience).await
    }

    /// The methods that the shop calls for this, or none if its platform cannot do it.
    pub fn endpoints(&self, ability: Ability) -> Vec<Endpoint> {
        self.0.endpoints(ability)
    }

    /// The scopes that the seller's consent needs for this, on a platform that has scopes.
    pub fn scopes(&self, ability: Ability) -> Vec<&'static str> {
        ability::scopes(&self.endpoints(ability))
    }

    /// Makes one small read that needs the same permission, and changes nothing.
    ///
    /// A success does not prove that a write is allowed, as a platform can grant methods one by one.
    pub async fn probe(&self, ability: Ability) -> Result<(), Error> {
        let now = self.0.now();
        let ago = |minutes: u64| {
            now.checked_sub(Duration::from_secs(minutes * 60))
                .unwrap_or(now)
        };
        let (from, to) = (ago(11), ago(10));
        match ability {
            _ if self.endpoints(ability).is_empty() => Err(ability.lacking(self.platform())),
            Ability::Orders => self
                .orders()
                .between(from, to)?
                .next_page()
                .await
                .transpose()
                .map(drop),
            Ability::Refunds => self
                .refunds()
                .between(from, to)?
                .next_page()
                .await
                .transpose()
                .map(drop),
            _ => self.0.probe(ability).await,
        }
    }
}

impl Choices for Shop {
    type Options = ();
}

impl fmt::Debug for Shop {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Shop")
            .field("platform", &self.platform())
            .field("id", &self.id())
            .finish_non_exhaustive()
    }
}

fn invalid(message: impl Into<String>) -> Error {
    Error::new(ErrorKind::InvalidRequest, message)
}
