//! Shops' grants: where they are kept, and when and by whom they are refreshed.

mod events;
mod expiry;
mod flight;
mod granting;
mod info;
mod last_token;
mod naming;
mod pending;
mod record;
mod refused;
mod renewal;
mod saving;
mod shop;
mod shops;
mod sweep;
#[cfg(test)]
mod tests;
mod upkeep;
mod verdict;

use std::pin::Pin;
use std::sync::Arc;
use std::time::Duration;

pub(crate) use self::events::Hook;
pub use self::events::{TokenEvent, TokenEventKind};
pub(crate) use self::granting::{exchange_code, save_token};
pub use self::info::ShopInfo;
pub(crate) use self::refused::RefusedToken;
pub(crate) use self::shop::Shop;
pub(crate) use self::shops::Shops;
pub use self::upkeep::Renewals;
pub(crate) use self::upkeep::{list, renew_due};
use crate::platform::{Exchange, Grant, OAuth, Secret, ShopLookup};
use crate::{Error, Timestamp};

/// What this module needs of a client: an app that can ask its platform for tokens.
pub(crate) trait Issuer: Send + Sync + 'static {
    fn shops(&self) -> &Shops;

    /// The platform's rules, if it has OAuth.
    fn oauth(&self) -> Option<&dyn OAuth>;

    /// The present by the gateway's clock.
    fn gateway_time(&self) -> Timestamp;

    /// Gives the platform a code, a refresh token, a shop's id or nothing, and returns its tokens.
    /// `shop` is whom they are for, if that is known.
    fn exchange(
        self: Arc<Self>,
        exchange: Exchange,
        shop: Option<String>,
        given: Option<Secret>,
        time_allowed: Option<Duration>,
    ) -> Answer<Grant>;

    /// Asks, with the tokens of `shop`, for the id and the name of the shop that they are for.
    fn look_up_shop(
        self: Arc<Self>,
        lookup: ShopLookup,
        shop: Arc<Shop>,
    ) -> Answer<(String, Option<String>)>;
}

/// What a platform will answer.
pub(crate) type Answer<T> = Pin<Box<dyn Future<Output = Result<T, Error>> + Send>>;

/// Each task holds one, so that it can finish when the client has been dropped.
type App = Arc<dyn Issuer>;

/// The unit and the clock of every stored time.
fn now() -> i64 {
    Timestamp::now().unix_millis()
}
