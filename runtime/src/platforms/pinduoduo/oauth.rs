//! Pinduoduo's OAuth, whose two calls are ordinary signed methods.

use std::time::Duration;

use percent_encoding::{NON_ALPHANUMERIC, utf8_percent_encode};
use serde::Deserialize;

use super::Pinduoduo;
use crate::oauth::{Exchange, Grant, Lengthens, OAuth};
use crate::platform::{Attempt, HttpRequest, Node};
use crate::{Auth, Endpoint, Error, ErrorKind, Platform, Timestamp};

#[derive(Deserialize, Default)]
#[serde(default)]
struct Tokens {
    access_token: String,
    refresh_token: Option<String>,
    owner_id: Option<String>,
    owner_name: Option<String>,
}

impl OAuth for Pinduoduo {
    /// Pinduoduo has no scopes to ask for: an app's methods are set in its console.
    fn consent_page(&self, _scopes: &[String]) -> String {
        let client_id = utf8_percent_encode(&self.client_id, NON_ALPHANUMERIC);
        format!("https://fuwu.pinduoduo.com/service-market/auth?client_id={client_id}")
    }

    fn endpoint(&self, exchange: Exchange) -> Result<Endpoint, Error> {
        let method = match exchange {
            // A code that is used again gives the same result.
            Exchange::Code => "pdd.pop.auth.token.create",
            // If the answer is lost the old refresh token is all we have, and it may still work.
            Exchange::Refresh => "pdd.pop.auth.token.refresh",
            _ => {
                let message = "Pinduoduo gives tokens only for a seller's consent; a method that \
                               needs none can be called without one";
                return Err(Error::new(ErrorKind::InvalidRequest, message));
            }
        };
        Ok(Endpoint::new(method).idempotent().with_auth(Auth::None))
    }

    fn sign(&self, _: Exchange, attempt: &Attempt<'_>) -> Result<HttpRequest, Error> {
        Platform::sign(self, attempt)
    }

    fn grant(&self, payload: Node<'_>) -> Result<Grant, Error> {
        let tokens: Tokens = payload.decode()?;
        // A list or a lifetime that makes no sense is not worth losing the tokens for.
        let scopes: Option<Vec<String>> = payload.get("scope").and_then(|list| list.decode().ok());
        let grant = Grant::new(tokens.access_token)
            .refresh_token(tokens.refresh_token.unwrap_or_default())
            .shop_id(tokens.owner_id.unwrap_or_default())
            .shop_name(tokens.owner_name.unwrap_or_default())
            .scopes(scopes.unwrap_or_default());

        // The seconds left are preferred, since they hold whatever the local clock says.
        let left = |name| payload.text_of(name).parse().ok().map(Duration::from_secs);
        let end = |name| payload.get(name)?.decode::<Option<Timestamp>>().ok()?;
        let grant = match (left("expires_in"), end("expires_at")) {
            (None, Some(end)) => grant.expires_at(end),
            (left, _) => grant.expires_in(left),
        };
        let refresh_end = end("refresh_token_expires_at");
        Ok(match (left("refresh_token_expires_in"), refresh_end) {
            (None, Some(end)) => grant.refresh_expires_at(end),
            (left, _) => grant.refresh_expires_in(left),
        })
    }

    /// No code is published for a dead refresh token, so any refusal of the method's one parameter counts.
    fn ends_grant(&self, failure: &Error) -> bool {
        let is_refusal = matches!(
            failure.kind(),
            ErrorKind::Token | ErrorKind::InvalidRequest | ErrorKind::Rejected
        );
        // A proxy's refusal has its three-digit HTTP status for a code.
        let is_the_gateways = failure.code().is_some_and(|code| code.len() > 3);
        is_refusal && is_the_gateways && !failure.outcome_unknown()
    }

    fn refresh_lengthens(&self) -> Lengthens {
        Lengthens::Nothing
    }
}
