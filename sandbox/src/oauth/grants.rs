//! The life of codes and tokens, which is the same on every platform that has them.

use std::collections::HashMap;

use crate::clock::{DAY, HOUR, MINUTE, SECOND};
use crate::credentials::{DEMO_CODE, KUAISHOU_TOKEN, SHOP, TOP_TOKEN, YMATOU_TOKEN};
use crate::gateway::Gateway;

pub(crate) struct Grants {
    pub access_lifetime: i64,
    pub refresh_lifetime: i64,
    pub grace: i64,
    pub refreshes: HashMap<String, usize>,
    /// Each unused code's shop and expiry.
    codes: HashMap<String, (String, i64)>,
    access: HashMap<String, Token>,
    refresh: HashMap<String, Token>,
}

struct Token {
    gateway: Gateway,
    /// `None` for the app's own token.
    shop: Option<String>,
    expires: i64,
    revoked: bool,
    /// When the grace of a refresh token that has been used runs out.
    discarded: Option<i64>,
}

#[derive(Clone, Copy)]
pub(crate) enum TokenFault {
    /// Expired or never issued: the platforms do not tell the two apart.
    Invalid,
    Revoked,
    Discarded,
}

/// A new pair of tokens, with their lifetimes in seconds.
pub(crate) struct Issued {
    pub shop: String,
    pub access_token: String,
    pub expires_in: i64,
    pub refresh_token: String,
    pub refresh_expires_in: i64,
}

impl Grants {
    pub fn new() -> Self {
        let fixed = [
            (Gateway::Top, TOP_TOKEN),
            (Gateway::Kuaishou, KUAISHOU_TOKEN),
            (Gateway::Ymatou, YMATOU_TOKEN),
        ];
        let fixed =
            fixed.map(|(gateway, token)| (token.into(), Token::new(gateway, Some(SHOP), i64::MAX)));
        Self {
            access_lifetime: 48 * HOUR,
            refresh_lifetime: 180 * DAY,
            grace: 5 * MINUTE,
            refreshes: HashMap::new(),
            codes: HashMap::new(),
            access: fixed.into(),
            refresh: HashMap::new(),
        }
    }

    /// The shop that an access token speaks for; `None` for the app's own.
    pub fn shop_of(
        &self,
        gateway: Gateway,
        token: &str,
        now: i64,
    ) -> Result<Option<String>, TokenFault> {
        let token = self.access.get(token).ok_or(TokenFault::Invalid)?;
        token.check(gateway, now)?;
        Ok(token.shop.clone())
    }

    pub fn consent(&mut self, shop: String, now: i64) -> String {
        let code = random("sandboxCode");
        self.codes.insert(code.clone(), (shop, now + 2 * MINUTE));
        code
    }

    pub fn exchange(&mut self, gateway: Gateway, code: &str, now: i64) -> Option<Issued> {
        let shop = match code {
            DEMO_CODE => SHOP.into(),
            _ => {
                self.codes
                    .remove(code)
                    .filter(|(_, expires)| now < *expires)?
                    .0
            }
        };
        Some(self.issue(
            gateway,
            shop,
            now.saturating_add(self.refresh_lifetime),
            now,
        ))
    }

    /// Rotates a refresh token. The new one keeps the old one's expiry.
    pub fn rotate(
        &mut self,
        gateway: Gateway,
        token: &str,
        now: i64,
    ) -> Result<Issued, TokenFault> {
        let old = self.refresh.get_mut(token).ok_or(TokenFault::Invalid)?;
        old.check(gateway, now)?;
        old.discarded.get_or_insert(now.saturating_add(self.grace));
        let (shop, expires) = (old.shop.clone().unwrap_or_default(), old.expires);
        *self.refreshes.entry(shop.clone()).or_default() += 1;
        Ok(self.issue(gateway, shop, expires, now))
    }

    /// A new access token, and its lifetime in seconds.
    pub fn issue_access(
        &mut self,
        gateway: Gateway,
        shop: Option<&str>,
        now: i64,
    ) -> (String, i64) {
        let token = random("sandboxAccess");
        let expires = now.saturating_add(self.access_lifetime);
        self.access
            .insert(token.clone(), Token::new(gateway, shop, expires));
        (token, self.access_lifetime / SECOND)
    }

    pub fn expire(&mut self, shop: &str) {
        self.access
            .retain(|_, token| token.revoked || token.shop.as_deref() != Some(shop));
    }

    pub fn revoke(&mut self, shop: &str) {
        for token in self.access.values_mut().chain(self.refresh.values_mut()) {
            token.revoked |= token.shop.as_deref() == Some(shop);
        }
    }

    fn issue(&mut self, gateway: Gateway, shop: String, refresh_expires: i64, now: i64) -> Issued {
        let (access_token, expires_in) = self.issue_access(gateway, Some(&shop), now);
        let refresh_token = random("sandboxRefresh");
        self.refresh.insert(
            refresh_token.clone(),
            Token::new(gateway, Some(&shop), refresh_expires),
        );
        let refresh_expires_in = (refresh_expires - now) / SECOND;
        Issued {
            shop,
            access_token,
            expires_in,
            refresh_token,
            refresh_expires_in,
        }
    }
}

impl Token {
    fn new(gateway: Gateway, shop: Option<&str>, expires: i64) -> Self {
        Self {
            gateway,
            shop: shop.map(Into::into),
            expires,
            revoked: false,
            discarded: None,
        }
    }

    fn check(&self, gateway: Gateway, now: i64) -> Result<(), TokenFault> {
        if self.gateway != gateway {
            Err(TokenFault::Invalid)
        } else if self.revoked {
            Err(TokenFault::Revoked)
        } else if self.discarded.is_some_and(|discarded| discarded <= now) {
            Err(TokenFault::Discarded)
        } else if self.expires <= now {
            Err(TokenFault::Invalid)
        } else {
            Ok(())
        }
    }
}

/// Random, so that a token stored during one run is not valid by chance in the next.
fn random(prefix: &str) -> String {
    format!("{prefix}{:032x}", fastrand::u128(..))
}
