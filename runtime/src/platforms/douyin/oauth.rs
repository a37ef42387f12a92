//! Douyin's OAuth, whose two calls are ordinary signed methods.

use std::time::Duration;

use percent_encoding::{NON_ALPHANUMERIC, utf8_percent_encode};
use serde::Deserialize;

use super::Douyin;
use crate::oauth::{Exchange, Grant, Lengthens, OAuth};
use crate::platform::{Attempt, HttpRequest, Node};
use crate::{Auth, Endpoint, Error, ErrorKind, Platform, Timestamp};

const WEEK: Duration = Duration::from_secs(7 * 24 * 60 * 60);

/// Before a token's last hour, a refresh gives the same pair. The ten minutes are for clocks that differ.
const REFRESH_AHEAD: Duration = Duration::from_secs(50 * 60);

/// No token lives 31 years, so a larger `expires_in` is the Unix time that Douyin's pages call it.
const LONGEST_LIFE: i64 = 1_000_000_000;

#[derive(Deserialize, Default)]
#[serde(default)]
struct Tokens {
    access_token: String,
    refresh_token: Option<String>,
    shop_id: Option<String>,
    shop_name: Option<String>,
}

impl OAuth for Douyin {
    fn consent_page(&self, _scopes: &[String]) -> String {
        let service_id = self.service_id.as_deref().unwrap_or_default();
        let service_id = utf8_percent_encode(service_id, NON_ALPHANUMERIC);
        format!("https://fuwu.jinritemai.com/authorize?service_id={service_id}")
    }

    /// The redirect URI and the scopes are set in Douyin's console, and the page takes neither.
    fn consent_url(&self, scopes: &[String], _: &str, state: &str) -> Result<String, Error> {
        if self.service_id.as_deref().is_none_or(str::is_empty) {
            return Err(Error::new(
                ErrorKind::InvalidRequest,
                "Douyin's consent page needs the id of the app's listing, set with \
                 `Douyin::service_id`; a seller's own app needs no consent, but `Douyin::sellers_own`",
            ));
        }
        let state = utf8_percent_encode(state, NON_ALPHANUMERIC);
        Ok(format!("{}&state={state}", self.consent_page(scopes)))
    }

    fn endpoint(&self, exchange: Exchange) -> Result<Endpoint, Error> {
        let endpoint = match exchange {
            Exchange::Code => Endpoint::new("token.create"),
            Exchange::OwnShop => Endpoint::new("token.create").idempotent(),
            // If the answer is lost the old refresh token is all we have, and it may still work.
            Exchange::Refresh => Endpoint::new("token.refresh").idempotent(),
            _ => {
                let message = "Douyin gives tokens only for shops, and none for the app itself";
                return Err(Error::new(ErrorKind::InvalidRequest, message));
            }
        };
        Ok(endpoint.with_auth(Auth::None))
    }

    fn sign(&self, exchange: Exchange, attempt: &Attempt<'_>) -> Result<HttpRequest, Error> {
        let own: &[_] = match exchange {
            Exchange::Code => &[("grant_type", "authorization_code")],
            Exchange::OwnShop => &[("code", ""), ("grant_type", "authorization_self")],
            _ => &[("grant_type", "refresh_token")],
        };
        let params = attempt
            .params()
            .pairs()
            .chain(own.iter().copied())
            .collect();
        Platform::sign(self, &attempt.with_params(&params))
    }

    fn grant(&self, payload: Node<'_>) -> Result<Grant, Error> {
        let tokens: Tokens = payload.decode()?;
        let scope = payload.text_of("scope");
        let grant = Grant::new(tokens.access_token)
            .refresh_token(tokens.refresh_token.unwrap_or_default())
            .shop_id(tokens.shop_id.unwrap_or_default())
            .shop_name(tokens.shop_name.unwrap_or_default())
            .scopes(scope.split([',', ' ']).filter(|scope| !scope.is_empty()));
        // An expiry that makes no sense is not worth losing the tokens for.
        let expires_in = payload.get("expires_in").and_then(|it| it.decode().ok());
        Ok(with_expiry(grant, expires_in))
    }

    fn refresh_ahead(&self, _lifetime: Duration) -> Duration {
        REFRESH_AHEAD
    }

    fn refresh_lengthens(&self) -> Lengthens {
        Lengthens::Grant
    }

    fn is_sellers_own(&self) -> bool {
        self.is_sellers_own
    }
}

/// A token lives one week and its refresh token two. Both are counted from what is left of the
/// token, because a refresh may hand back a pair that is days old.
fn with_expiry(grant: Grant, expires_in: Option<i64>) -> Grant {
    let seconds = expires_in.unwrap_or(WEEK.as_secs().cast_signed());
    if seconds <= LONGEST_LIFE {
        let left = Duration::from_secs(seconds.try_into().unwrap_or(0));
        return grant.expires_in(left).refresh_expires_in(left + WEEK);
    }
    match Timestamp::from_unix_millis(seconds.saturating_mul(1_000)) {
        Ok(end) => grant
            .expires_at(end)
            .refresh_expires_at(end.checked_add(WEEK).unwrap_or(end)),
        Err(_) => with_expiry(grant, None),
    }
}
