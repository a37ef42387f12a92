//! JD's OAuth, which has its own host, signs nothing, and carries the secret in its URLs.

use std::time::Duration;

use percent_encoding::{NON_ALPHANUMERIC, utf8_percent_encode};

use super::super::lifetime::from_seconds;
use super::Jd;
use crate::oauth::{Exchange, Grant, Lengthens, OAuth, ShopLookup};
use crate::platform::{Attempt, HttpRequest, Node, Payload, Reply, speaks_of_a_fault};
use crate::{Auth, Endpoint, Error, ErrorKind};

const HOST: &str = "https://open-oauth.jd.com";
const CODE: &str = "/oauth2/access_token";
const REFRESH: &str = "/oauth2/refresh_token";

impl OAuth for Jd {
    /// JD has one scope. An app's methods are set in its console.
    fn consent_page(&self, _scopes: &[String]) -> String {
        let app_key = utf8_percent_encode(&self.app_key, NON_ALPHANUMERIC);
        format!("{HOST}/oauth2/to_login?app_key={app_key}&scope=snsapi_base")
    }

    /// Neither is idempotent: a code works once, and so does a refresh token.
    fn endpoint(&self, exchange: Exchange) -> Result<Endpoint, Error> {
        let path = match exchange {
            Exchange::Code => CODE,
            Exchange::Refresh => REFRESH,
            _ => {
                let message =
                    "JD gives tokens only for a seller's consent, even to the seller's own app";
                return Err(Error::new(ErrorKind::InvalidRequest, message));
            }
        };
        Ok(Endpoint::new(path).with_auth(Auth::None))
    }

    fn sign(&self, exchange: Exchange, attempt: &Attempt<'_>) -> Result<HttpRequest, Error> {
        let grant_type = match exchange {
            Exchange::Code => "authorization_code",
            _ => "refresh_token",
        };
        let own = [
            ("app_key", &*self.app_key),
            ("app_secret", self.app_secret.expose()),
            ("grant_type", grant_type),
        ];
        let layout = attempt.layout_on(HOST, attempt.endpoint().method());
        layout.query(attempt.params().pairs_with(own)).get()
    }

    fn grant(&self, payload: Node<'_>) -> Result<Grant, Error> {
        let lifetime = from_seconds(Some(payload.text_of("expires_in").into()));
        let scopes = payload.text_of("scope");
        Ok(Grant::new(payload.text_of("access_token"))
            .expires_in(lifetime.filter(|lifetime| !lifetime.is_zero()))
            .refresh_token(payload.text_of("refresh_token"))
            .scopes(scopes.split(',').filter(|scope| !scope.is_empty())))
    }

    /// The grant names only the user. Orders carry `vender_id`, which is not the `shop_id` beside it.
    fn shop_lookup(&self) -> Option<ShopLookup> {
        let endpoint = Endpoint::new("jingdong.vender.shop.query").idempotent();
        let lookup = ShopLookup::new(endpoint, "shop_jos_result.vender_id");
        Some(lookup.with_name("shop_jos_result.shop_name"))
    }

    /// A refresh works only in the token's last 24 hours. The hour to spare allows for a wrong clock.
    fn refresh_ahead(&self, _lifetime: Duration) -> Duration {
        Duration::from_secs(23 * 3_600)
    }

    fn refuses_early_refresh(&self) -> bool {
        true
    }

    fn refresh_lengthens(&self) -> Lengthens {
        Lengthens::Grant
    }
}

pub(super) fn is_exchange(endpoint: &Endpoint) -> bool {
    [CODE, REFRESH].contains(&endpoint.method())
}

/// No table of these codes is published, so a refusal is judged by what was asked, and by its words.
pub(super) fn open<'a>(reply: &Reply<'a>, root: Node<'a>) -> Result<Payload<'a>, Error> {
    let [code, message, request_id] = ["code", "msg", "requestId"].map(|it| root.text_of(it));
    // Whatever else it says, a token that was issued must be stored.
    if !root.text_of("access_token").is_empty() {
        return Ok(Payload::new(Some(root)).with_request_id(request_id));
    }
    // A proxy's JSON must not end a grant.
    let is_jds = !request_id.is_empty() || reply.status().is_success();
    if matches!(&*code, "" | "0") || root.get("msg").is_none() || !is_jds {
        return Err(reply.not_an_envelope());
    }
    let error = match reply.endpoint().method() {
        _ if speaks_of_a_fault(&message) => Error::new(ErrorKind::Unavailable, message),
        // One worker with a mistyped secret must not end the grant of every shop that is due.
        REFRESH if blames_the_app(&message) => Error::new(ErrorKind::Credentials, message),
        REFRESH => Error::new(ErrorKind::Token, message).with_consent_needed(),
        _ => Error::new(ErrorKind::Rejected, message),
    };
    Err(error.with_code(code).with_request_id(request_id))
}

fn blames_the_app(message: &str) -> bool {
    let message = message.to_ascii_lowercase();
    ["secret", "app_key", "appkey"]
        .into_iter()
        .any(|word| message.contains(word))
}
