//! Codes and tokens.

mod grants;
mod rotation;

use std::time::Duration;

pub(crate) use grants::{Grants, Issued, TokenFault};

use crate::clock;
use crate::world::SharedWorld;

/// The sellers' side of OAuth, from [`Sandbox::oauth`](crate::Sandbox::oauth).
///
/// A shop's id is any text that the test chooses. It comes back with the tokens, where the platform
/// names the shop. [`Sandbox::shop`](crate::Sandbox::shop) gives it goods and orders of its own.
///
/// ```
/// use std::time::Duration;
///
/// let sandbox = kaifang_sandbox::Sandbox::start_blocking()?;
/// let oauth = sandbox.oauth();
/// oauth.set_access_lifetime(Duration::from_secs(5));
/// let code = oauth.consent("tea-shop"); // for the program under test to exchange
/// assert_eq!(oauth.refreshes("tea-shop"), 0);
/// # Ok::<(), std::io::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct OAuth {
    world: SharedWorld,
}

impl OAuth {
    pub(crate) fn new(world: SharedWorld) -> Self {
        Self { world }
    }

    /// The code that a seller's consent would bring. It works once, on any platform, for two
    /// minutes.
    pub fn consent(&self, shop: impl Into<String>) -> String {
        let shop = shop.into();
        let mut world = self.world.lock();
        let now = world.clock.now();
        world.grants.consent(shop, now)
    }

    /// Limits what the seller has consented to, on a platform that has scopes. Every scope is
    /// granted by default, and a method outside these is then refused.
    pub fn set_scopes(
        &self,
        shop: impl Into<String>,
        scopes: impl IntoIterator<Item = impl Into<String>>,
    ) {
        let (shop, scopes) = (shop.into(), scopes.into_iter().map(Into::into).collect());
        self.world.lock().grants.scopes.insert(shop, scopes);
    }

    /// Ends the access tokens that the shop has now. Its refresh tokens still work.
    pub fn expire(&self, shop: &str) {
        self.world.lock().grants.expire(shop);
    }

    /// Withdraws the seller's consent: no token that the shop has now works again.
    pub fn revoke(&self, shop: &str) {
        self.world.lock().grants.revoke(shop);
    }

    /// How many refreshes have given the shop new tokens, whether or not the reply arrived.
    pub fn refreshes(&self, shop: &str) -> usize {
        self.world
            .lock()
            .grants
            .refreshes
            .get(shop)
            .copied()
            .unwrap_or_default()
    }

    /// How long access tokens issued from now on last: 48 hours by default.
    pub fn set_access_lifetime(&self, lifetime: Duration) {
        self.world.lock().grants.access_lifetime = Some(clock::millis(lifetime));
    }

    /// How long after the exchange of its code a grant can be refreshed: 180 days by default. Zero
    /// gives tokens that cannot be refreshed.
    pub fn set_refresh_lifetime(&self, lifetime: Duration) {
        self.world.lock().grants.refresh_lifetime = Some(clock::millis(lifetime));
    }

    /// How long a refresh token goes on working after its first use: five minutes by default.
    pub fn set_grace(&self, grace: Duration) {
        self.world.lock().grants.grace = Some(clock::millis(grace));
    }
}
