//! TOP's OAuth, whose exchanges are ordinary signed methods.

use percent_encoding::{NON_ALPHANUMERIC, percent_decode_str, utf8_percent_encode};
use serde::Deserialize;

use super::super::lifetime::from_seconds;
use super::Top;
use crate::oauth::{Exchange, Grant, OAuth};
use crate::platform::{Attempt, HttpRequest, Node};
use crate::{Auth, Endpoint, Error, ErrorKind, JsonText, Platform};

#[derive(Deserialize)]
struct Issued {
    token_result: JsonText<Tokens>,
}

#[derive(Deserialize, Default)]
#[serde(default)]
struct Tokens {
    access_token: String,
    refresh_token: Option<String>,
    expires_in: Option<String>,
    /// 0 for an app that is not sold through the service market, and so cannot refresh.
    re_expires_in: Option<String>,
    taobao_user_nick: Option<String>,
    taobao_open_uid: Option<String>,
    taobao_user_id: Option<String>,
    /// These three come beside the main account's when an employee's sub-account (子账号) consents.
    sub_taobao_user_nick: Option<String>,
    taobao_open_sub_uid: Option<String>,
    sub_taobao_user_id: Option<String>,
}

impl Tokens {
    /// The id to store the grant under, and its nick. A sub-account's token may have fewer rights,
    /// so it must not replace the main account's.
    fn account(&self) -> (String, String) {
        let main_ids = [&self.taobao_open_uid, &self.taobao_user_id];
        let is_own =
            |id: &&String| *id != "0" && !main_ids.iter().any(|main| main.as_ref() == Some(id));
        let sub_id = given([&self.taobao_open_sub_uid, &self.sub_taobao_user_id]).find(is_own);
        let (id, nick) = match (given(main_ids).next(), sub_id) {
            (Some(main), Some(sub)) => (
                format!("{main}:{sub}"),
                given([&self.sub_taobao_user_nick, &self.taobao_user_nick]).next(),
            ),
            (main, _) => (
                main.cloned().unwrap_or_default(),
                self.taobao_user_nick.as_ref(),
            ),
        };
        let nick = percent_decode_str(nick.map_or("", String::as_str));
        (id, nick.decode_utf8_lossy().into_owned())
    }
}

fn given(texts: [&Option<String>; 2]) -> impl Iterator<Item = &String> {
    texts.into_iter().flatten().filter(|text| !text.is_empty())
}

impl OAuth for Top {
    /// TOP has no scopes: an app's rights are set in its console.
    fn consent_page(&self, _: &[String]) -> String {
        let client_id = utf8_percent_encode(&self.app_key, NON_ALPHANUMERIC);
        format!("https://oauth.taobao.com/authorize?client_id={client_id}")
    }

    fn endpoint(&self, exchange: Exchange) -> Result<Endpoint, Error> {
        let endpoint = match exchange {
            Exchange::Code => Endpoint::new("taobao.top.auth.token.create"),
            // If the answer is lost, asking again is the only way to get the tokens.
            Exchange::Refresh => Endpoint::new("taobao.top.auth.token.refresh").idempotent(),
            _ => {
                let message = "TOP has no token for the app itself; call without one";
                return Err(Error::new(ErrorKind::InvalidRequest, message));
            }
        };
        Ok(endpoint.with_auth(Auth::None))
    }

    fn sign(&self, _: Exchange, attempt: &Attempt<'_>) -> Result<HttpRequest, Error> {
        Platform::sign(self, attempt)
    }

    fn grant(&self, payload: Node<'_>) -> Result<Grant, Error> {
        let tokens = payload.decode::<Issued>()?.token_result.into_inner();
        let (id, nick) = tokens.account();
        Ok(Grant::new(tokens.access_token)
            .expires_in(from_seconds(tokens.expires_in).filter(|lifetime| !lifetime.is_zero()))
            .refresh_token(tokens.refresh_token.unwrap_or_default())
            .refresh_expires_in(from_seconds(tokens.re_expires_in))
            .shop_id(id)
            .shop_name(nick))
    }

    /// 44 and 53 say that the token is too old for this method's security level.
    fn ends_token(&self, refusal: &Error) -> bool {
        !matches!(refusal.code(), Some("44" | "53"))
    }

    /// No code is published for a bad refresh token, so any refusal of the method's one parameter counts.
    fn ends_grant(&self, failure: &Error) -> bool {
        let is_about_the_input = failure
            .sub_code()
            .is_some_and(|code| code.starts_with("isv."));
        match failure.kind() {
            ErrorKind::Token => self.ends_token(failure),
            ErrorKind::Rejected | ErrorKind::InvalidRequest => is_about_the_input,
            _ => false,
        }
    }
}
