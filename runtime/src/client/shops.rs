//! The client's methods for consent, tokens and shops.

use std::sync::Arc;
use std::time::Duration;

use tokio::time::Instant;

use super::{Caller, Client, ConsentBuilder};
use crate::clock::later;
use crate::platform::{Grant, Secret};
use crate::tokens::{self, Renewals, ShopInfo};
use crate::{Error, Platform, Timestamp};

impl<P: Platform> Client<P> {
    /// A client for a stored shop. It finds the shop's token, refreshes it ahead of its expiry, and
    /// refreshes it and repeats the call if the gateway says that it has expired.
    ///
    /// This is cheap and does no I/O: a shop that is not in the store fails at its first call.
    #[must_use]
    pub fn shop(&self, id: impl AsRef<str>) -> Self {
        self.calling_as(Caller::Shop(self.app.shops.get(Secret::trim(id.as_ref()))))
    }

    /// The id that was given to [`shop`](Self::shop), if this is such a client.
    pub fn shop_id(&self) -> Option<&str> {
        match &self.caller {
            Caller::Shop(shop) if !shop.is_the_app() => Some(shop.id()),
            _ => None,
        }
    }

    /// A client whose calls carry the app's own token (OAuth's client credentials), for methods
    /// that need no seller. The token is fetched, stored and renewed as a shop's is.
    #[must_use]
    pub fn with_app_token(&self) -> Self {
        self.calling_as(Caller::Shop(Arc::clone(&self.app.shops.own)))
    }

    /// Has a shop's client fetch or refresh its token now, as its next call would.
    ///
    /// [`sign`](Self::sign) does no I/O, so it needs this first.
    pub async fn load_token(&self) -> Result<(), Error> {
        if let Caller::Shop(shop) = &self.caller {
            shop.token(&self.app, later(Instant::now(), self.app.policy.deadline))
                .await?;
        }
        Ok(())
    }

    /// Starts the URL that asks a seller's consent, and then sends the seller to `redirect_uri`.
    ///
    /// ```
    /// use kaifang::{Client, Kuaishou, open_api};
    ///
    /// #[open_api(platform = "kuaishou", method = "open.order.detail", scope = "merchant_order")]
    /// struct OrderDetail {
    ///     oid: u64,
    /// }
    ///
    /// let app = Client::builder(Kuaishou::new("ks123", "sign secret")).build()?;
    /// let consent = app.consent("https://example.com/callback").scope_of::<OrderDetail>().build()?;
    /// assert!(consent.url().contains("scope=merchant_order"));
    /// # Ok::<(), kaifang::Error>(())
    /// ```
    pub fn consent(&self, redirect_uri: impl Into<String>) -> ConsentBuilder<P> {
        ConsentBuilder::new(Arc::clone(&self.app), redirect_uri.into())
    }

    /// Exchanges the code from a seller's consent for tokens, and stores them under the shop's id.
    ///
    /// A code works once, so the tokens are stored even if this future is dropped. If the store
    /// fails, so does this, but the tokens are kept in memory and stored when it returns.
    ///
    /// The code is not spent if the client has no [`store`](crate::ClientBuilder::store), or if any
    /// shop is stored under a key that the client lacks.
    ///
    /// Where it takes [a further call](crate::oauth::OAuth::shop_lookup) to learn the shop's id
    /// and that call fails, so does this. The tokens are then stored under an id that starts with
    /// `unnamed-`, and [`renew_due`](Self::renew_due) moves them to the shop's own.
    pub async fn exchange_code(&self, code: impl Into<String>) -> Result<ShopInfo, Error> {
        self.require_store()?;
        tokens::exchange_code(self.app.issuer(), Secret::new(code)).await
    }

    /// Stores tokens that came some other way, such as a pasted `auth_code`, replacing the shop's.
    pub async fn save_token(
        &self,
        shop_id: impl AsRef<str>,
        grant: impl Into<Grant>,
    ) -> Result<ShopInfo, Error> {
        self.require_store()?;
        tokens::save_token(self.app.issuer(), grant.into().shop_id(shop_id.as_ref())).await
    }

    fn require_store(&self) -> Result<(), Error> {
        let message = "the client has no store, so a restart would lose the shop; give one to \
            `ClientBuilder::store`, such as `SqliteStore`, or `MemoryStore` in a test";
        self.app
            .has_store
            .then_some(())
            .ok_or_else(|| Error::invalid(message))
    }

    /// Every shop that the store has for this app, in order of id. A damaged record fails this, by name.
    pub async fn shops(&self) -> Result<Vec<ShopInfo>, Error> {
        tokens::list(&*self.app).await
    }

    /// The shops whose seller must consent again now or `within` this time, the most urgent first.
    pub async fn shops_needing_consent(&self, within: Duration) -> Result<Vec<ShopInfo>, Error> {
        let limit = Timestamp::now().checked_add(within);
        let is_soon = |due| limit.is_none_or(|limit| due <= limit);
        let mut shops = self.shops().await?;
        shops.retain(|shop| shop.needs_consent() || shop.consent_due_at().is_some_and(is_soon));
        shops.sort_by_key(|shop| (!shop.needs_consent(), shop.consent_due_at()));
        Ok(shops)
    }

    /// Refreshes every stored shop that is due, as its next call would, so that a shop that makes
    /// no calls keeps its grant. Run it every ten minutes or so, in any number of workers.
    ///
    /// It fails only if the store cannot be listed; each shop's own failure is in the result. It
    /// renews 16 shops at a time, and passes over those that cannot be refreshed.
    pub async fn renew_due(&self) -> Result<Renewals, Error> {
        tokens::renew_due(self.app.issuer()).await
    }

    /// Waits until the store has every token that this client has got or is getting. Call it before
    /// the process ends, once your own calls have.
    ///
    /// If that takes longer than `patience`, it fails as `Store` and names the shops. Meanwhile, and
    /// for one [lease](crate::ClientBuilder::refresh_lease) after, no refresh begins that nothing awaits.
    pub async fn flush_tokens(&self, patience: Duration) -> Result<(), Error> {
        self.app.shops.flush(patience).await
    }

    /// Removes a shop's tokens from the store, and says whether it had any.
    ///
    /// Other processes go on with a cached token for up to five minutes.
    pub async fn remove_shop(&self, id: impl AsRef<str>) -> Result<bool, Error> {
        self.app.shops.remove(Secret::trim(id.as_ref())).await
    }
}
