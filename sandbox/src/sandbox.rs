//! The handle that a test holds.

use std::{fmt, io};

use kaifang::{Client, Platform};

use crate::builder::SandboxBuilder;
use crate::credentials::SHOP;
use crate::gateway::Gateway;
use crate::oauth::OAuth;
use crate::received::Received;
use crate::script::{Calls, Target};
use crate::server::Server;
use crate::shop::{Handle, NamedShop, Orders, Refunds};
use crate::world::SharedWorld;

/// Every gateway on one loopback port, with a small shop behind each. It stops when dropped.
///
/// A method named for a platform gives a new client with default settings, which shares no limits
/// or tokens with earlier ones. It panics on a machine where no HTTP client can be built at all.
/// For other settings, build a client from the [`credentials`](crate::credentials) and
/// [`url`](Self::url).
pub struct Sandbox {
    pub(crate) world: SharedWorld,
    pub(crate) server: Server,
}

impl Sandbox {
    /// Starts a sandbox on a free loopback port.
    pub async fn start() -> io::Result<Self> {
        Self::builder().start().await
    }

    /// Starts a sandbox on a free loopback port, from a program that has no async runtime.
    pub fn start_blocking() -> io::Result<Self> {
        Self::builder().start_blocking()
    }

    /// Chooses the port and other settings.
    pub fn builder() -> SandboxBuilder {
        SandboxBuilder::new()
    }

    /// The base URL for a client of any platform, such as `http://127.0.0.1:40123`.
    pub fn url(&self) -> &str {
        &self.server.url
    }

    /// Picks the calls of one method, to give them a reply or a fault. A call that names
    /// no method goes by its path, such as `/oauth2/refresh_token`.
    pub fn on(&self, method: impl Into<String>) -> Calls<'_> {
        Calls::new(&self.world, Target::Method(method.into()))
    }

    /// Picks every call to one gateway.
    pub fn on_gateway(&self, gateway: Gateway) -> Calls<'_> {
        Calls::new(&self.world, Target::Gateway(gateway))
    }

    /// Picks every call.
    pub fn on_any(&self) -> Calls<'_> {
        Calls::new(&self.world, Target::Any)
    }

    /// Forgets every scripted reply, fault and hook, and lifts every ban.
    pub fn clear_script(&self) {
        // Dropped after the lock is released, since a hook may own anything.
        let _script = std::mem::take(&mut self.world.lock().script);
    }

    /// Sets the gateways' clock this far ahead of the machine's, or behind if negative. It decides
    /// the ten-minute window, the `Date` header, the age of orders and the expiry of tokens.
    pub fn skew_clock(&self, seconds: i64) {
        self.world.lock().clock.set_skew(seconds);
    }

    /// The requests that reached a gateway, refused ones too, oldest first.
    pub fn received(&self) -> Vec<Received> {
        self.world.lock().log.to_vec()
    }

    /// As [`received`](Self::received), and starts the record afresh.
    pub fn take_received(&self) -> Vec<Received> {
        self.world.lock().log.take()
    }

    /// How many connections have been opened, which shows whether a program reuses them.
    pub fn connections(&self) -> usize {
        self.world.lock().connections
    }

    /// The shop with this id on one platform. From the first call on, it has data of its own: the
    /// [`seed`](crate::seed) goods, no orders, and ids that no other shop has.
    ///
    /// Every shop that has not been named here sees the data of [`SHOP`], which the ready clients call for.
    pub fn shop(&self, gateway: Gateway, id: impl Into<String>) -> NamedShop {
        let id = id.into();
        if id != SHOP {
            self.world.lock().open_shop(gateway, &id);
        }
        NamedShop(Handle {
            world: self.world.clone(),
            gateway,
            name: id,
        })
    }

    /// The orders of [`SHOP`] on one platform, to add to, change and read.
    pub fn orders(&self, gateway: Gateway) -> Orders {
        self.shop(gateway, SHOP).orders()
    }

    /// The refunds of [`SHOP`] on one platform, to add to, change and read.
    pub fn refunds(&self, gateway: Gateway) -> Refunds {
        self.shop(gateway, SHOP).refunds()
    }

    /// The stock of a SKU of [`SHOP`], such as [`seed::SKU`](crate::seed::SKU), on one platform.
    pub fn stock(&self, gateway: Gateway, sku: u64) -> Option<u64> {
        self.shop(gateway, SHOP).stock(sku)
    }

    /// The codes and tokens of the platforms that have OAuth.
    pub fn oauth(&self) -> OAuth {
        OAuth::new(self.world.clone())
    }

    pub(crate) fn client<P: Platform>(&self, platform: P) -> Client<P> {
        let builder = Client::builder(platform).base_url(self.url());
        builder
            .store(kaifang::store::MemoryStore::new())
            .build()
            .expect("the sandbox's own URL and credentials are valid")
    }
}

impl Drop for Sandbox {
    fn drop(&mut self) {
        // A hook that holds `Orders` would otherwise keep the world alive from inside it.
        self.clear_script();
    }
}

impl fmt::Debug for Sandbox {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter
            .debug_struct("Sandbox")
            .field("url", &self.url())
            .finish_non_exhaustive()
    }
}
