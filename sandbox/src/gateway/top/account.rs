//! TOP's seller and OAuth methods.

use super::fields::Wanted;
use super::rejected;
use crate::arguments::Arguments;
use crate::document::{Document, object};
use crate::gateway::Gateway;
use crate::oauth::Issued;
use crate::refusal::Outcome;
use crate::shop::{SELLER_ID, SELLER_NICK};
use crate::world::World;

pub(super) fn seller(arguments: Arguments<'_>, shop: &str) -> Outcome {
    let user = object! {
        "user_id": SELLER_ID,
        "open_uid": shop,
        "nick": SELLER_NICK,
        "sex": "f",
        "type": "C",
        "status": "normal",
        "has_shop": true,
        "consumer_protection": true,
        "avatar": "https://img.example.com/avatar.png",
        "seller_credit": object! { "level": 9, "score": 4210, "total_num": 4236, "good_num": 4219 },
    };
    Ok(object! { "user": Wanted::read(arguments)?.select(user) })
}

pub(super) fn create_token(arguments: Arguments<'_>, world: &mut World) -> Outcome {
    let code = arguments.text("code").required()?;
    let issued = world.grants.exchange(Gateway::Top, code, world.clock.now());
    issued.map(token_result).ok_or_else(|| {
        rejected(
            "isv.param-authorization.code.invalid",
            "authorize code is invalid",
        )
    })
}

pub(super) fn refresh_token(arguments: Arguments<'_>, world: &mut World) -> Outcome {
    let token = arguments.text("refresh_token").required()?;
    let issued = world.grants.rotate(Gateway::Top, token, world.clock.now());
    issued.map(token_result).map_err(|_| {
        rejected(
            "isv.param-refresh.token.invalid",
            "refresh token is invalid",
        )
    })
}

fn token_result(issued: Issued) -> Document {
    let nick: String = form_urlencoded::byte_serialize(SELLER_NICK.as_bytes()).collect();
    let result = object! {
        "access_token": issued.access_token,
        "token_type": "Bearer",
        "expires_in": issued.expires_in,
        "refresh_token": issued.refresh_token,
        "re_expires_in": issued.refresh_expires_in,
        "taobao_user_nick": nick,
        "taobao_open_uid": issued.shop,
    };
    object! { "token_result": result.to_json() }
}
