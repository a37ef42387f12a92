//! The client's methods for consent, tokens and shops.

use std::sync::Arc;
use std::time::Duration;

use tokio::time::Instant;
use tracing::Instrument;

use super::issue::Issue;
use super::record::Record;
use super::renewal::now;
use super::saving::{Saved, Unsaved};
use super::{ConsentBuilder, ShopInfo};
use crate::client::{App, Caller, Job, filled};
use crate::clock::later;
use crate::params::Writer;
use crate::platform::{Encoding, Exchange, Grant, OAuth, Secret, TimeFormat};
use crate::store::Space;
use crate::{Client, Error, ErrorKind, Platform};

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
            Caller::Shop(shop) if !Arc::ptr_eq(shop, &self.app.shops.own) => Some(shop.id()),
            _ => None,
        }
    }

    /// A client whose calls carry the app's own token (Kuaishou's client credentials), for methods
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
    pub async fn exchange_code(&self, code: impl Into<String>) -> Result<ShopInfo, Error> {
        exchange_code(Arc::clone(&self.app), Secret::new(code)).await
    }

    /// Stores tokens that came some other way, such as Ymatou's `auth_code`, replacing the shop's.
    pub async fn save_token(
        &self,
        shop_id: impl AsRef<str>,
        grant: impl Into<Grant>,
    ) -> Result<ShopInfo, Error> {
        let (app, grant) = (
            Arc::clone(&self.app),
            grant.into().shop_id(shop_id.as_ref()),
        );
        to_the_end(async move { save(&app, grant, issue(&app)).await }).await
    }

    /// Every shop that the store has for this app, in order of id.
    pub async fn shops(&self) -> Result<Vec<ShopInfo>, Error> {
        let mut records = self.app.shops.records.list::<Record>(Space::Shops).await?;
        records.sort_by(|(a, _), (b, _)| a.cmp(b));
        Ok(records
            .into_iter()
            .filter(|(_, record)| record.tokens.access_token.is_some())
            .map(|(id, record)| ShopInfo::new(id, record, self.app.platform.oauth()))
            .collect())
    }

    /// Removes a shop's tokens from the store, and says whether it had any.
    ///
    /// Other processes go on with a cached token for up to five minutes.
    pub async fn remove_shop(&self, id: impl AsRef<str>) -> Result<bool, Error> {
        let shop = self.app.shops.get(Secret::trim(id.as_ref()));
        let mut unsaved = shop.unsaved.lock().await;
        let records = &self.app.shops.records;
        let is_damaged = records
            .get::<Record>(shop.place())
            .await
            .is_err_and(|error| error.retry_after().is_none());
        let was_stored = records.remove(shop.place()).await?;
        shop.forget();
        // Tokens that a damaged record kept out are why it is being removed.
        Ok(unsaved.take_if(|_| !is_damaged).is_some() || was_stored)
    }
}

pub(super) fn oauth(app: &App) -> Result<&dyn OAuth, Error> {
    app.platform.oauth().ok_or_else(|| {
        Error::invalid(format!(
            "{} has no OAuth; store a token with `save_token`",
            app.platform.name()
        ))
    })
}

pub(super) fn issue(app: &App) -> Issue<'_> {
    Issue {
        oauth: app.platform.oauth(),
        asked_at: now(),
        gateway_time: app.clock.now(),
    }
}

/// Asks the platform for tokens, through the same attempts and retries as any call.
pub(super) async fn exchange(
    app: &Arc<App>,
    exchange: Exchange,
    given: Option<&Secret>,
    time_allowed: Option<Duration>,
) -> Result<Grant, Error> {
    let oauth = oauth(app)?;
    let mut writer = Writer::new(Encoding::flat(TimeFormat::Local));
    let name = match exchange {
        Exchange::Code => "code",
        Exchange::OwnShop => "shop_id",
        _ => "refresh_token",
    };
    writer.put_optional(name, &given.map(Secret::expose));
    let job = Job {
        endpoint: &oauth.endpoint(exchange)?,
        params: &writer.finish()?,
        exchange: Some(exchange),
    };

    let mut slot = None;
    let mut sink = |payload: crate::platform::Node<'_>| {
        let grant = slot.insert(oauth.grant(payload)?);
        if grant.access_token.expose().is_empty() {
            return Err(Error::new(ErrorKind::Decode, "it holds no access token"));
        }
        if exchange == Exchange::Code && grant.shop_id.is_none() {
            return Err(Error::new(
                ErrorKind::Decode,
                "it does not say which shop consented",
            ));
        }
        Ok(())
    };
    app.call(&Caller::App, &job, time_allowed, &mut sink)
        .await?;
    filled(slot)
}

async fn exchange_code(app: Arc<App>, code: Secret) -> Result<ShopInfo, Error> {
    if code.expose().is_empty() {
        return Err(Error::invalid("the code is blank"));
    }
    to_the_end(async move {
        let issue = issue(&app);
        let grant = exchange(&app, Exchange::Code, Some(&code), None).await?;
        save(&app, grant, issue).await
    })
    .await
}

/// Runs `work` as a task, which goes on if the caller's future is dropped.
async fn to_the_end(
    work: impl Future<Output = Result<ShopInfo, Error>> + Send + 'static,
) -> Result<ShopInfo, Error> {
    tokio::spawn(work.in_current_span())
        .await
        .unwrap_or_else(|stopped| {
            Err(Error::new(ErrorKind::Transport, stopped.to_string()).with_outcome_unknown())
        })
}

async fn save(app: &Arc<App>, grant: Grant, issue: Issue<'_>) -> Result<ShopInfo, Error> {
    let id = Secret::trim(grant.shop_id.as_deref().unwrap_or_default()).to_owned();
    if id.is_empty() || grant.access_token.expose().is_empty() {
        return Err(Error::invalid("the shop's id or token is blank"));
    }
    let shop = app.shops.get(&id);
    let tokens = issue.granted(grant);
    let saved = shop.save(app, Unsaved { turn: None, tokens }).await;
    shop.forget();
    match saved {
        Saved::Stored(record) => Ok(ShopInfo::new(
            id,
            record.unwrap_or_default(),
            app.platform.oauth(),
        )),
        Saved::InMemory(_, error) => {
            let message = format!(
                "{}; the tokens of shop `{id}` are kept in memory until it takes them",
                error.message()
            );
            Err(Error::new(ErrorKind::Store, message))
        }
    }
}
