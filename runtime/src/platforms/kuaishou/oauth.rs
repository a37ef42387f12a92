//! Kuaishou's OAuth, whose exchanges are not signed but carry the app secret.

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};
use serde::Deserialize;

use super::super::lifetime::from_seconds;
use super::Kuaishou;
use crate::oauth::{Exchange, Grant, OAuth};
use crate::platform::{Attempt, HttpRequest, Node, Secret};
use crate::{Auth, Endpoint, Error, ErrorKind};

#[derive(Deserialize, Default)]
#[serde(default)]
struct Tokens {
    access_token: String,
    refresh_token: Option<String>,
    open_id: Option<String>,
    expires_in: Option<String>,
    refresh_token_expires_in: Option<String>,
}

impl Kuaishou {
    fn oauth_secret(&self) -> Result<&Secret, Error> {
        let message = "OAuth needs the app secret, set with `Kuaishou::app_secret`";
        self.app_secret
            .as_ref()
            .ok_or_else(|| Error::new(ErrorKind::Credentials, message))
    }
}

impl OAuth for Kuaishou {
    fn consent_page(&self, scopes: &[String]) -> String {
        const ESCAPED: &AsciiSet = &NON_ALPHANUMERIC.remove(b'_');
        format!(
            "https://open.kwaixiaodian.com/oauth/authorize?app_id={}&scope={}",
            utf8_percent_encode(&self.app_key, ESCAPED),
            utf8_percent_encode(&scopes.join(","), ESCAPED),
        )
    }

    fn endpoint(&self, exchange: Exchange) -> Result<Endpoint, Error> {
        self.oauth_secret()?;
        let endpoint = match exchange {
            Exchange::Code => Endpoint::new("/oauth2/access_token"),
            Exchange::ClientCredentials => Endpoint::new("/oauth2/access_token").idempotent(),
            // The old refresh token lives five minutes more, and if the answer is lost it is all we have.
            Exchange::Refresh => Endpoint::new("/oauth2/refresh_token").idempotent(),
            _ => {
                let message = "Kuaishou gives a shop's tokens only with its seller's consent";
                return Err(Error::new(ErrorKind::InvalidRequest, message));
            }
        };
        Ok(endpoint.with_auth(Auth::None).whole_reply())
    }

    fn sign(&self, exchange: Exchange, attempt: &Attempt<'_>) -> Result<HttpRequest, Error> {
        let app_secret = self.oauth_secret()?;
        let grant_type = match exchange {
            Exchange::Code => "code",
            Exchange::Refresh => "refresh_token",
            _ => "client_credentials",
        };
        let own = [
            ("app_id", &*self.app_key),
            ("app_secret", app_secret.expose()),
            ("grant_type", grant_type),
        ];
        let (layout, pairs) = (
            attempt.layout(attempt.endpoint().method()),
            attempt.params().pairs_with(own),
        );
        match exchange {
            Exchange::Refresh => layout.post_form(pairs),
            _ => layout.query(pairs).get(),
        }
    }

    fn grant(&self, payload: Node<'_>) -> Result<Grant, Error> {
        let tokens: Tokens = payload.decode()?;
        let lifetime = |text| from_seconds(text).filter(|lifetime| !lifetime.is_zero());
        // Scopes in an unforeseen form are not worth losing the tokens for.
        let scopes = payload
            .get("scopes")
            .and_then(|scopes| scopes.decode::<Vec<String>>().ok());
        Ok(Grant::new(tokens.access_token)
            .expires_in(lifetime(tokens.expires_in))
            .refresh_token(tokens.refresh_token.unwrap_or_default())
            .refresh_expires_in(lifetime(tokens.refresh_token_expires_in))
            .shop_id(tokens.open_id.unwrap_or_default())
            .scopes(scopes.unwrap_or_default()))
    }

    /// Other refusals of a token are published for calls alone, so in answer to a refresh they prove nothing.
    fn ends_grant(&self, failure: &Error) -> bool {
        const FINAL: [&str; 6] = [
            "100200102",
            "100200106",
            "100200109",
            "100200110",
            "100200111",
            "100200113",
        ];
        let mut codes = [failure.code(), failure.sub_code()].into_iter().flatten();
        let is_final = codes.any(|code| FINAL.contains(&code));
        failure.kind() != ErrorKind::Unavailable && (is_final || failure.needs_consent())
    }
}
