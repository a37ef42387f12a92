//! Kuaishou's two OAuth calls, which are unsigned and have an envelope of their own.

use axum::http::Method;

use crate::credentials::{KUAISHOU_APP_SECRET, KUAISHOU_KEY};
use crate::document::{Document, object};
use crate::gateway::{Call, Gateway, wrong_verb};
use crate::oauth::{Issued, TokenFault};
use crate::refusal::{Outcome, Refusal, Wording};
use crate::wire::Wire;
use crate::world::World;

const ACCESS: &str = "/oauth2/access_token";
const REFRESH: &str = "/oauth2/refresh_token";
const SCOPES: [&str; 7] = [
    "user_base",
    "user_info",
    "merchant_user",
    "merchant_item",
    "merchant_order",
    "merchant_refund",
    "merchant_logistics",
];

pub(super) fn serves(path: &str) -> bool {
    path == ACCESS || path == REFRESH
}

pub(super) fn admit(wire: &Wire) -> Result<(), Refusal> {
    let verb = if wire.path() == ACCESS {
        Method::GET
    } else {
        Method::POST
    };
    if wire.verb != verb {
        return Err(wrong_verb(verb.as_str()));
    }
    if (wire.field("app_id"), wire.field("app_secret"))
        != (Some(KUAISHOU_KEY), Some(KUAISHOU_APP_SECRET))
    {
        return Err(failure(
            "100200101",
            "unauthorized_client",
            "invalid app_id or app_secret",
        )
        .into());
    }
    Ok(())
}

pub(super) fn run(call: &Call, world: &mut World) -> Outcome {
    let (arguments, now) = (call.arguments(), world.clock.now());
    match (
        call.method.as_str(),
        arguments.text("grant_type").required()?,
    ) {
        (ACCESS, "code") => {
            let code = arguments.text("code").required()?;
            let issued = world.grants.exchange(Gateway::Kuaishou, code, now);
            let issued =
                issued.ok_or_else(|| failure("100200105", "invalid_grant", "invalid code"))?;
            Ok(pair(&issued, world).with("open_id", issued.shop))
        }
        (ACCESS, "client_credentials") => {
            let (token, expires_in) = world.grants.issue_access(Gateway::Kuaishou, None, now);
            Ok(object! { "access_token": token, "token_type": "bearer", "expires_in": expires_in })
        }
        (REFRESH, "refresh_token") => {
            let token = arguments.text("refresh_token").required()?;
            let issued = world
                .grants
                .rotate(Gateway::Kuaishou, token, now)
                .map_err(token_fault)?;
            // The guide lists `open_id` only for the code, and the refresh token's life only here.
            let lifetime = issued.refresh_expires_in;
            Ok(pair(&issued, world).with("refresh_token_expires_in", lifetime))
        }
        _ => Err(Refusal::invalid("grant_type", "one that this path takes")),
    }
}

pub(super) fn server_fault() -> Wording {
    failure("100200500", "server_error", "server error")
}

pub(super) fn envelope(content: Result<Document, Wording>) -> Document {
    match content {
        Ok(tokens) => tokens.with("result", 1),
        Err(wording) => object! {
            "result": wording.numeric_code(),
            "error": wording.sub_code.as_deref().unwrap_or("invalid_request"),
            "error_msg": wording.message,
        },
    }
}

fn pair(issued: &Issued, world: &World) -> Document {
    let scopes = SCOPES
        .into_iter()
        .filter(|scope| world.grants.has_scope(&issued.shop, scope));
    object! {
        "access_token": &issued.access_token,
        "expires_in": issued.expires_in,
        "refresh_token": &issued.refresh_token,
        "scopes": Document::list(scopes),
    }
}

fn token_fault(fault: TokenFault) -> Wording {
    let message = match fault {
        TokenFault::Invalid => "invalid refresh_token",
        TokenFault::Discarded => "refreshToken.discarded",
        TokenFault::Revoked => "refreshToken.revokedAuthorization",
    };
    failure("100200102", "access_denied", message)
}

fn failure(code: &str, error: &str, message: &str) -> Wording {
    Wording::new(code, message).sub(error, message)
}
