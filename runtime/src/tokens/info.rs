//! What users may see of a stored shop.

use super::record::Record;
use crate::Timestamp;
use crate::platform::OAuth;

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
    pub(super) fn new(id: String, record: Record, oauth: Option<&dyn OAuth>) -> Self {
        let now = Timestamp::now().unix_millis();
        let time = |millis: Option<i64>| Timestamp::from_unix_millis(millis?).ok();
        Self {
            id,
            needs_consent: record.is_dead()
                || !(oauth.is_some_and(OAuth::is_sellers_own)
                    || record.tokens.are_good(now)
                    || record.tokens.can_refresh(now)),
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
