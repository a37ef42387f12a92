//! Lantern's OAuth: two methods, signed as any other. Each refresh replaces both tokens.

use std::time::Duration;

use kaifang::oauth::{Exchange, Grant, OAuth};
use kaifang::platform::{Attempt, HttpRequest, Node};
use kaifang::{Auth, Endpoint, Error, ErrorKind, Platform};

use crate::lantern::Lantern;

#[derive(serde::Deserialize)]
struct Tokens {
    shop: String,
    access_token: String,
    expires_in: u64,
    refresh_token: String,
    refresh_expires_in: u64,
}

impl OAuth for Lantern {
    fn consent_page(&self, scopes: &[String]) -> String {
        let query = form_urlencoded::Serializer::new(String::new())
            .append_pair("app", &self.app_id)
            .append_pair("scope", &scopes.join(" "))
            .finish();
        format!("https://www.lantern.example/consent?{query}")
    }

    fn endpoint(&self, exchange: Exchange) -> Result<Endpoint, Error> {
        let endpoint = match exchange {
            Exchange::Code => Endpoint::new("token.create"),
            // A used refresh token works for five minutes more, so a lost answer can be asked for.
            Exchange::Refresh => Endpoint::new("token.refresh").idempotent(),
            _ => {
                let message = "Lantern gives tokens only with a seller's consent";
                return Err(Error::new(ErrorKind::InvalidRequest, message));
            }
        };
        Ok(endpoint.with_auth(Auth::None))
    }

    fn sign(&self, _: Exchange, attempt: &Attempt<'_>) -> Result<HttpRequest, Error> {
        Platform::sign(self, attempt)
    }

    fn grant(&self, payload: Node<'_>) -> Result<Grant, Error> {
        let tokens: Tokens = payload.decode()?;
        Ok(Grant::new(tokens.access_token)
            .shop_id(tokens.shop)
            .expires_in(Duration::from_secs(tokens.expires_in))
            .refresh_token(tokens.refresh_token)
            .refresh_expires_in(Duration::from_secs(tokens.refresh_expires_in)))
    }
}
