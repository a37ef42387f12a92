//! Tokens on their way into the store, and what users may see of those in it.

use std::time::Duration;

use super::record::Record;
use crate::Timestamp;
use crate::platform::Secret;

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
    pub(super) access_token: Secret,
    pub(super) expires_in: Option<Duration>,
    pub(super) refresh_token: Option<Secret>,
    pub(super) refresh_expires_in: Option<Duration>,
    pub(super) shop_id: Option<String>,
    pub(super) shop_name: Option<String>,
    pub(super) scopes: Vec<String>,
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

/// A stored shop, without its tokens.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct ShopInfo {
    id: String,
    name: Option<String>,
    scopes: Vec<String>,
    expires_at: Option<Timestamp>,
    refresh_expires_at: Option<Timestamp>,
    needs_consent: bool,
}

impl ShopInfo {
    pub(super) fn new(id: String, record: Record) -> Self {
        let now = Timestamp::now().unix_millis();
        let time = |millis: Option<i64>| Timestamp::from_unix_millis(millis?).ok();
        Self {
            id,
            needs_consent: record.is_dead()
                || !(record.tokens.are_good(now) || record.tokens.can_refresh(now)),
            expires_at: time(record.tokens.expires_at),
            refresh_expires_at: time(record.tokens.refresh_expires_at),
            name: record.tokens.shop_name,
            scopes: record.tokens.scopes,
        }
    }

    /// What [`Client::shop`](crate::Client::shop) takes: Kuaishou's `open_id`, or TOP's
    /// `taobao_open_uid` or else `taobao_user_id`.
    pub fn id(&self) -> &str {
        &self.id
    }

    /// The shop's name, where the platform gave one.
    pub fn name(&self) -> Option<&str> {
        self.name.as_deref()
    }

    /// The scopes that the seller granted, where the platform said.
    pub fn scopes(&self) -> &[String] {
        &self.scopes
    }

    /// When the access token expires, if it does.
    pub fn expires_at(&self) -> Option<Timestamp> {
        self.expires_at
    }

    /// When refreshing stops working, where the platform said. Ask the seller again before then.
    pub fn refresh_expires_at(&self) -> Option<Timestamp> {
        self.refresh_expires_at
    }

    /// Whether the grant is revoked or has run out, so that the seller must consent again.
    pub fn needs_consent(&self) -> bool {
        self.needs_consent
    }
}
