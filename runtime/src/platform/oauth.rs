//! A platform's part in getting tokens.

use std::time::Duration;

use reqwest::Url;

use super::{Attempt, Grant, HttpRequest, Node};
use crate::{Endpoint, Error, ErrorKind};

/// A platform's part in OAuth; see [`Platform::oauth`](crate::Platform::oauth). It does no I/O.
pub trait OAuth: Send + Sync {
    /// The consent page, with the app's key and the scopes in its query.
    fn consent_page(&self, scopes: &[String]) -> String;

    /// The whole URL to send a seller to. By default it is the [consent page](Self::consent_page)
    /// with `response_type`, `redirect_uri` and `state` added.
    fn consent_url(
        &self,
        scopes: &[String],
        redirect_uri: &str,
        state: &str,
    ) -> Result<String, Error> {
        if redirect_uri.trim().is_empty() {
            return Err(Error::invalid("the redirect URI is blank"));
        }
        let standard = [
            ("response_type", "code"),
            ("redirect_uri", redirect_uri),
            ("state", state),
        ];
        Url::parse_with_params(&self.consent_page(scopes), standard)
            .map(String::from)
            .map_err(|error| Error::invalid(format!("the consent page has no valid URL: {error}")))
    }

    /// The method that makes this exchange, or why the app cannot make it.
    fn endpoint(&self, exchange: Exchange) -> Result<Endpoint, Error>;

    /// Signs and lays out an exchange. The attempt's parameters are flat: `code`,
    /// `refresh_token`, `shop_id`, or none.
    fn sign(&self, exchange: Exchange, attempt: &Attempt<'_>) -> Result<HttpRequest, Error>;

    /// Reads the tokens from the payload that [`Platform::open`](crate::Platform::open) found.
    fn grant(&self, payload: Node<'_>) -> Result<Grant, Error>;

    /// The call that says whose a token is, where the grant from a code does not.
    ///
    /// The client stores the tokens before it makes that call, so a failure does not lose them.
    fn shop_lookup(&self) -> Option<ShopLookup> {
        None
    }

    /// Whether a refresh that failed so means that the seller must consent again.
    fn ends_grant(&self, failure: &Error) -> bool {
        failure.kind() == ErrorKind::Token
    }

    /// Whether a token that a call was refused so is of no use to other methods either: by default,
    /// yes. If not, a refresh is still tried, but the token stays in use whatever comes of that.
    fn ends_token(&self, refusal: &Error) -> bool {
        refusal.kind() == ErrorKind::Token
    }

    /// How long before its end to refresh a token that was issued for `lifetime`: by default a
    /// fifth of that, and at most six hours.
    ///
    /// The client takes at most half of `lifetime`. If an early refresh leaves the end where it
    /// was, the client makes no second one.
    fn refresh_ahead(&self, lifetime: Duration) -> Duration {
        (lifetime / 5).min(Duration::from_secs(6 * 3_600))
    }

    /// Whether the platform refuses any refresh before [that time](Self::refresh_ahead). Such a
    /// refusal then proves nothing against the access token, which stays in use.
    fn refuses_early_refresh(&self) -> bool {
        false
    }

    /// What a refresh wins time for: by default, the access token alone.
    fn refresh_lengthens(&self) -> Lengthens {
        Lengthens::Token
    }

    /// Whether the app is the seller's own (自用型), and gets a grant with no consent. The client
    /// then makes an [`Exchange::OwnShop`] whenever a shop has no grant that works.
    fn is_sellers_own(&self) -> bool {
        false
    }

    /// The id of the app's one shop, where the credentials of a [seller's own](Self::is_sellers_own)
    /// app are those of a shop. A new client then calls as that shop.
    fn only_shop(&self) -> Option<&str> {
        None
    }
}

/// A method without parameters that names a token's shop; see [`OAuth::shop_lookup`].
#[derive(Debug, Clone)]
pub struct ShopLookup {
    pub(crate) endpoint: Endpoint,
    pub(crate) id: &'static str,
    pub(crate) name: Option<&'static str>,
}

impl ShopLookup {
    /// `id` is the path of the shop's id in the payload, with dots between its steps.
    pub const fn new(endpoint: Endpoint, id: &'static str) -> Self {
        Self {
            endpoint,
            id,
            name: None,
        }
    }

    /// Gives the path of the shop's name.
    #[must_use]
    pub const fn with_name(mut self, name: &'static str) -> Self {
        self.name = Some(name);
        self
    }
}

/// What lasts longer after a refresh; see [`OAuth::refresh_lengthens`].
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Lengthens {
    /// The new token ends when the old one would have, so a token is refreshed only once it has
    /// expired or been refused.
    Nothing,
    /// The access token. The grant ends when it would have, and the seller must then consent again.
    Token,
    /// The refresh token too, so a grant that is refreshed in time has no end.
    Grant,
}

/// What is given in exchange for tokens.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Exchange {
    /// The code from a seller's consent.
    Code,
    /// A refresh token.
    Refresh,
    /// The app's own credentials, for the app's own token.
    ClientCredentials,
    /// A shop's id, from an app that [is the seller's own](OAuth::is_sellers_own).
    OwnShop,
}
