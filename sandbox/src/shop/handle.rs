//! A test's hold on one shop.

use super::{Orders, Refunds, Shop};
use crate::gateway::Gateway;
use crate::world::SharedWorld;

/// Finds one shop of a sandbox.
#[derive(Clone, Debug)]
pub(crate) struct Handle {
    pub world: SharedWorld,
    pub gateway: Gateway,
    pub name: String,
}

impl Handle {
    /// Gives the shop and the gateways' time.
    pub fn with<T>(&self, action: impl FnOnce(&mut Shop, i64) -> T) -> T {
        let mut world = self.world.lock();
        let now = world.clock.now();
        action(world.shop_named(self.gateway, Some(&self.name)), now)
    }
}

/// A shop with goods, orders and refunds of its own, from [`Sandbox::shop`](crate::Sandbox::shop).
///
/// ```
/// use kaifang_sandbox::{Gateway, Sandbox};
///
/// let sandbox = Sandbox::start_blocking()?;
/// let shop = sandbox.shop(Gateway::Kuaishou, "tea-shop");
/// let skus = shop.add_product("龙井", [("TEA-250", 40), ("TEA-500", 10)]);
/// assert_eq!(shop.stock(skus[0]), Some(40));
/// let client = sandbox.kuaishou().with_token(shop.token());
/// # Ok::<(), std::io::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct NamedShop(pub(crate) Handle);

impl NamedShop {
    /// A new access token for the shop, which does not run out by itself.
    pub fn token(&self) -> String {
        let Handle {
            world,
            gateway,
            name,
        } = &self.0;
        world
            .lock()
            .grants
            .issue_until(*gateway, Some(name), i64::MAX)
    }

    /// Its orders, to add to, change and read.
    pub fn orders(&self) -> Orders {
        Orders(self.0.clone())
    }

    /// Its refunds, to add to, change and read.
    pub fn refunds(&self) -> Refunds {
        Refunds(self.0.clone())
    }

    /// Adds a product with a SKU for each code of the seller's and its stock, and returns the SKUs' ids.
    pub fn add_product(
        &self,
        title: &str,
        skus: impl IntoIterator<Item = (impl Into<String>, u64)>,
    ) -> Vec<u64> {
        let skus = skus
            .into_iter()
            .map(|(code, stock)| (code.into(), stock))
            .collect();
        self.0.with(|shop, now| shop.add_item(title, skus, now))
    }

    /// The stock of the SKU with this id.
    pub fn stock(&self, sku: u64) -> Option<u64> {
        self.0.with(|shop, _| {
            shop.skus()
                .find(|(_, found)| found.id == sku)
                .map(|(_, found)| found.stock)
        })
    }

    /// The numbers of the waybills that have been taken for an order and not cancelled, oldest first.
    pub fn waybills(&self, order: u64) -> Vec<String> {
        self.0.with(|shop, _| {
            let taken = shop.waybills.of_order(&order.to_string());
            taken.map(|waybill| waybill.code.clone()).collect()
        })
    }
}
