//! Tokens on their way from a platform into the store.

use std::time::Duration;

use super::Secret;

/// A shop's tokens, as a platform issued them; see [`save_token`](crate::Client::save_token).
///
/// A text converts into a grant that never expires, such as Ymatou's `auth_code`.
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
    pub(crate) expires_in: Option<Duration>,
    pub(crate) refresh_token: Option<Secret>,
    pub(crate) refresh_expires_in: Option<Duration>,
    pub(crate) shop_id: Option<String>,
    pub(crate) shop_name: Option<String>,
    pub(crate) scopes: Vec<String>,
}

impl Grant {
    /// A token with no known expiry, which cannot be refreshed.
    pub fn new(access_token: impl Into<String>) -> Self {
        Self {
            access_token: Secret::new(access_token),
            expires_in: None,
            refresh_token: None,
            refresh_expires_in: None,
            shop_id: None,
            shop_name: None,
            scopes: Vec::new(),
        }
    }

    /// How long from now the access token lasts.
    pub fn expires_in(mut self, lifetime: impl Into<Option<Duration>>) -> Self {
        self.expires_in = lifetime.into();
        self
    }

    /// The token that buys the next access token. A blank one is none.
    pub fn refresh_token(mut self, token: impl Into<String>) -> Self {
        self.refresh_token = Some(Secret::new(token)).filter(|token| !token.expose().is_empty());
        self
    }

    /// How long from now the refresh token lasts. Zero means that it cannot be used.
    pub fn refresh_expires_in(mut self, lifetime: impl Into<Option<Duration>>) -> Self {
        self.refresh_expires_in = lifetime.into();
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
