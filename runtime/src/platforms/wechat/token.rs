//! The stable token, which the app's id and secret buy with no consent.

use std::time::Duration;

use super::Wechat;
use crate::oauth::{Exchange, Grant, OAuth};
use crate::platform::{Attempt, HttpRequest, Node};
use crate::platforms::lifetime::from_seconds;
use crate::{Auth, Endpoint, Error, ErrorKind};

pub(super) const STABLE_TOKEN: &str = "/cgi-bin/stable_token";

/// Only in a token's last five minutes does asking give a new one. It never has less when given.
const OVERLAP: Duration = Duration::from_secs(5 * 60);

/// Inside the overlap, with a minute for the request's own time.
const REFRESH_AHEAD: Duration = Duration::from_secs(4 * 60);

fn needs_no_consent() -> Error {
    let message = "a WeChat shop needs no consent: its app id and secret get its token";
    Error::new(ErrorKind::InvalidRequest, message)
}

impl OAuth for Wechat {
    fn consent_page(&self, _scopes: &[String]) -> String {
        String::new()
    }

    fn consent_url(&self, _: &[String], _: &str, _: &str) -> Result<String, Error> {
        Err(needs_no_consent())
    }

    fn endpoint(&self, exchange: Exchange) -> Result<Endpoint, Error> {
        if exchange == Exchange::Code {
            return Err(needs_no_consent());
        }
        let endpoint = Endpoint::new(STABLE_TOKEN).idempotent();
        Ok(endpoint.with_auth(Auth::None))
    }

    /// `force_refresh` is never sent, since it would end the token of every other process.
    fn sign(&self, _: Exchange, attempt: &Attempt<'_>) -> Result<HttpRequest, Error> {
        attempt.layout(STABLE_TOKEN).post_json([
            ("grant_type", "client_credential"),
            ("appid", &self.app_id),
            ("secret", self.secret.expose()),
        ])
    }

    fn grant(&self, payload: Node<'_>) -> Result<Grant, Error> {
        let lifetime = from_seconds(Some(payload.text_of("expires_in").into()));
        Ok(Grant::new(payload.text_of("access_token"))
            .shop_id(&self.app_id)
            .expires_in(lifetime.unwrap_or(OVERLAP)))
    }

    fn refresh_ahead(&self, _lifetime: Duration) -> Duration {
        REFRESH_AHEAD
    }

    fn is_sellers_own(&self) -> bool {
        true
    }

    fn only_shop(&self) -> Option<&str> {
        Some(&self.app_id)
    }
}
