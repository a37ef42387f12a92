//! The codes and tokens that have been issued, and the steps that a platform's rules are made of.

use std::collections::HashMap;

use crate::clock::{MINUTE, SECOND};
use crate::credentials::{DEMO_CODE, SHOP};
use crate::gateway::Gateway;

#[derive(Default)]
pub(crate) struct Grants {
    /// These three are set by a test, in place of the platform's own figures.
    pub access_lifetime: Option<i64>,
    pub refresh_lifetime: Option<i64>,
    pub grace: Option<i64>,
    pub refreshes: HashMap<String, usize>,
    /// The scopes of each shop that does not have them all.
    pub scopes: HashMap<String, Vec<String>>,
    /// Each unused code's shop and expiry.
    codes: HashMap<String, (String, i64)>,
    access: HashMap<String, Token>,
    /// Each refresh token, and the access token that was issued with it.
    refresh: HashMap<String, (Token, String)>,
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

/// A pair of tokens, with the seconds that each has left.
#[derive(Clone)]
pub(crate) struct Issued {
    pub shop: String,
    pub access_token: String,
    pub expires_in: i64,
    pub refresh_token: String,
    pub refresh_expires_in: i64,
    /// When the refresh token ends.
    pub refresh_expires: i64,
}

impl Grants {
    /// Makes `token` work for [`SHOP`], for ever.
    pub fn fix(&mut self, gateway: Gateway, token: &str) {
        self.access
            .insert(token.into(), Token::new(gateway, Some(SHOP), i64::MAX));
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

    pub fn has_scope(&self, shop: &str, scope: &str) -> bool {
        let granted = self.scopes.get(shop);
        granted.is_none_or(|granted| granted.iter().any(|own| own == scope))
    }

    pub fn consent(&mut self, shop: String, now: i64) -> String {
        let code = random("sandboxCode");
        self.codes.insert(code.clone(), (shop, now + 2 * MINUTE));
        code
    }

    /// Uses up a code, and gives the shop that consented.
    pub fn redeem(&mut self, code: &str, now: i64) -> Option<String> {
        if code == DEMO_CODE {
            return Some(SHOP.into());
        }
        let (shop, expires) = self.codes.remove(code)?;
        (now < expires).then_some(shop)
    }

    /// A new pair, whose tokens end at the times given.
    pub fn issue(
        &mut self,
        gateway: Gateway,
        shop: String,
        access_expires: i64,
        refresh_expires: i64,
        now: i64,
    ) -> Issued {
        let access_token = self.issue_until(gateway, Some(&shop), access_expires);
        let refresh_token = random("sandboxRefresh");
        let token = Token::new(gateway, Some(&shop), refresh_expires);
        self.refresh
            .insert(refresh_token.clone(), (token, access_token.clone()));
        Issued {
            shop,
            access_token,
            expires_in: seconds_left(access_expires, now),
            refresh_token,
            refresh_expires,
            refresh_expires_in: seconds_left(refresh_expires, now),
        }
    }

    /// A new access token by itself.
    pub fn issue_until(&mut self, gateway: Gateway, shop: Option<&str>, expires: i64) -> String {
        let token = random("sandboxAccess");
        self.access
            .insert(token.clone(), Token::new(gateway, shop, expires));
        token
    }

    /// The pair that a working refresh token belongs to. Its access token may have no time left.
    pub fn pair(
        &self,
        gateway: Gateway,
        refresh_token: &str,
        now: i64,
    ) -> Result<Issued, TokenFault> {
        let (token, access_token) = self.refresh.get(refresh_token).ok_or(TokenFault::Invalid)?;
        token.check(gateway, now)?;
        let access = self.access.get(access_token);
        Ok(Issued {
            shop: token.shop.clone().unwrap_or_default(),
            access_token: access_token.clone(),
            expires_in: access.map_or(0, |access| seconds_left(access.expires, now)),
            refresh_token: refresh_token.into(),
            refresh_expires: token.expires,
            refresh_expires_in: seconds_left(token.expires, now),
        })
    }

    /// Ends the tokens of a pair early. A refresh token keeps the first end that it is given.
    pub fn retire(&mut self, refresh_token: &str, access_ends: i64, refresh_ends: i64) {
        if let Some((token, access_token)) = self.refresh.get_mut(refresh_token) {
            token.discarded.get_or_insert(refresh_ends);
            if let Some(access) = self.access.get_mut(access_token) {
                access.expires = access.expires.min(access_ends);
            }
        }
    }

    pub fn count_refresh(&mut self, shop: &str) {
        *self.refreshes.entry(shop.into()).or_default() += 1;
    }

    pub fn expire(&mut self, shop: &str) {
        self.access
            .retain(|_, token| token.revoked || token.shop.as_deref() != Some(shop));
    }

    pub fn revoke(&mut self, shop: &str) {
        let refresh = self.refresh.values_mut().map(|(token, _)| token);
        for token in self.access.values_mut().chain(refresh) {
            token.revoked |= token.shop.as_deref() == Some(shop);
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

pub(super) fn seconds_left(expires: i64, now: i64) -> i64 {
    expires.saturating_sub(now).max(0) / SECOND
}

/// Random, so that a token stored during one run is not valid by chance in the next.
fn random(prefix: &str) -> String {
    format!("{prefix}{:032x}", fastrand::u128(..))
}
