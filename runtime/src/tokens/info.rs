//! What users may see of a stored shop.

use super::record::Record;
use crate::Timestamp;
use crate::platform::{Lengthens, OAuth};

/// A stored shop, without its tokens.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct ShopInfo {
    id: String,
    name: Option<String>,
    scopes: Vec<String>,
    expires_at: Option<Timestamp>,
    refresh_expires_at: Option<Timestamp>,
    consent_due_at: Option<Timestamp>,
    needs_consent: bool,
}

impl ShopInfo {
    pub(super) fn new(id: String, record: Record, oauth: Option<&dyn OAuth>) -> Self {
        let now = Timestamp::now().unix_millis();
        let time = |millis: Option<i64>| Timestamp::from_unix_millis(millis?).ok();
        let (tokens, is_sellers_own) = (&record.tokens, oauth.is_some_and(OAuth::is_sellers_own));
        let refresh = oauth.filter(|_| tokens.can_refresh(now) && !record.is_dead());
        let consent_due_at = match refresh.map(OAuth::refresh_lengthens) {
            _ if is_sellers_own => None,
            None | Some(Lengthens::Nothing) => tokens.expires_at,
            Some(Lengthens::Grant) if tokens.are_good(now) => None,
            Some(_) => tokens
                .expires_at
                .zip(tokens.refresh_expires_at)
                .map(|(a, b)| a.max(b)),
        };
        Self {
            id,
            needs_consent: !is_sellers_own
                && (record.is_dead()
                    || tokens.is_refused
                    || !(tokens.are_good(now) || tokens.can_refresh(now))),
            consent_due_at: time(consent_due_at),
            expires_at: time(record.tokens.expires_at),
            refresh_expires_at: time(record.tokens.refresh_expires_at),
            name: record.tokens.shop_name,
            scopes: record.tokens.scopes,
        }
    }

    /// What [`Client::shop`](crate::Client::shop) takes: the platform's own id for the account that
    /// consented, or the id that was given to [`save_token`](crate::Client::save_token).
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

    /// When refreshing stops working, where the platform said.
    pub fn refresh_expires_at(&self) -> Option<Timestamp> {
        self.refresh_expires_at
    }

    /// When calls stop working unless the seller has consented again, as far as is known.
    ///
    /// It is `None` for a grant that lasts for as long as it is refreshed, unless that is overdue.
    pub fn consent_due_at(&self) -> Option<Timestamp> {
        self.consent_due_at
    }

    /// Whether the grant is revoked or has run out, so that the seller must consent again.
    ///
    /// That includes a token that cannot be refreshed, from when the gateway refuses it until a call
    /// succeeds with it. A refusal does not count if another method has just taken the token.
    pub fn needs_consent(&self) -> bool {
        self.needs_consent
    }
}
