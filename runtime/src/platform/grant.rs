//! Tokens on their way from a platform into the store.

use std::time::Duration;

use super::Secret;
use crate::Timestamp;

/// A shop's tokens, as a platform issued them; see [`save_token`](crate::Client::save_token).
///
/// A text converts into a grant that never expires, such as a pasted `auth_code`.
///
/// ```
/// use std::time::Duration;
/// use kaifang::oauth::Grant;
///
/// let grant = Grant::new("access").expires_in(Duration::from_secs(48 * 3600)).refresh_token("refresh");
/// ```
#[derive(Debug, Clone)]
#[must_use]
pub struct Grant {
    pub(crate) access_token: Secret,
    pub(crate) expiry: Option<Expiry>,
    pub(crate) refresh_token: Option<Secret>,
    pub(crate) refresh_expiry: Option<Expiry>,
    pub(crate) shop_id: Option<String>,
    pub(crate) shop_name: Option<String>,
    pub(crate) scopes: Vec<String>,
}

/// A token's end, in the form that the platform gave.
#[derive(Debug, Clone, Copy)]
pub(crate) enum Expiry {
    In(Duration),
    At(Timestamp),
}

impl Expiry {
    /// What is left when the gateway's clock shows `now`.
    pub(crate) fn left(self, now: Timestamp) -> Duration {
        match self {
            Self::In(lifetime) => lifetime,
            Self::At(end) => {
                let millis = end.unix_millis().saturating_sub(now.unix_millis());
                Duration::from_millis(millis.try_into().unwrap_or(0))
            }
        }
    }
}

impl Grant {
    /// A token with no known expiry, which cannot be refreshed.
    pub fn new(access_token: impl Into<String>) -> Self {
        Self {
            access_token: Secret::new(access_token),
            expiry: None,
            refresh_token: None,
            refresh_expiry: None,
            shop_id: None,
            shop_name: None,
            scopes: Vec::new(),
        }
    }

    /// How long from now the access token lasts.
    pub fn expires_in(mut self, lifetime: impl Into<Option<Duration>>) -> Self {
        self.expiry = lifetime.into().map(Expiry::In);
        self
    }

    /// When the access token ends, by the gateway's clock, in place of [`expires_in`](Self::expires_in).
    pub fn expires_at(mut self, end: impl Into<Option<Timestamp>>) -> Self {
        self.expiry = end.into().map(Expiry::At);
        self
    }

    /// The token that buys the next access token. A blank one is none.
    pub fn refresh_token(mut self, token: impl Into<String>) -> Self {
        self.refresh_token = Some(Secret::new(token)).filter(|token| !token.expose().is_empty());
        self
    }

    /// How long from now the refresh token lasts. Zero means that it cannot be used.
    pub fn refresh_expires_in(mut self, lifetime: impl Into<Option<Duration>>) -> Self {
        self.refresh_expiry = lifetime.into().map(Expiry::In);
        self
    }

    /// When the refresh token ends, in place of [`refresh_expires_in`](Self::refresh_expires_in).
    pub fn refresh_expires_at(mut self, end: impl Into<Option<Timestamp>>) -> Self {
        self.refresh_expiry = end.into().map(Expiry::At);
        self
    }

    /// The id under which a code exchange stores this grant.
    pub fn shop_id(mut self, id: impl Into<String>) -> Self {
        self.shop_id = Some(id.into()).filter(|id| !id.is_empty());
        self
    }

    /// The shop's name, for people to read.
    pub fn shop_name(mut self, name: impl Into<String>) -> Self {
        self.shop_name = Some(name.into()).filter(|name| !name.is_empty());
        self
    }

    /// The scopes that the seller granted.
    pub fn scopes(mut self, scopes: impl IntoIterator<Item = impl Into<String>>) -> Self {
        self.scopes = scopes.into_iter().map(Into::into).collect();
        self
    }
}

impl From<&str> for Grant {
    fn from(access_token: &str) -> Self {
        Self::new(access_token)
    }
}

impl From<String> for Grant {
    fn from(access_token: String) -> Self {
        Self::new(access_token)
    }
}
