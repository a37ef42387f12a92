//! Douyin's two token calls. What a refresh gives depends on how long the token has left.

use super::failed;
use crate::clock::{DAY, HOUR, SECOND};
use crate::document::{Document, object};
use crate::gateway::{Call, Gateway};
use crate::oauth::{Issued, TokenFault};
use crate::refusal::{Outcome, Refusal};
use crate::shop::SELLER_NICK;
use crate::world::World;

const ACCESS_LIFETIME: i64 = 7 * DAY;
const REFRESH_LIFETIME: i64 = 14 * DAY;

pub(super) fn serves(method: &str) -> bool {
    method.starts_with("token.")
}

pub(super) fn create(call: &Call, world: &mut World) -> Outcome {
    let arguments = call.arguments();
    let code = arguments.text("code").required()?;
    let shop = match arguments.text("grant_type").required()? {
        "authorization_code" => (world.grants.redeem(code, world.clock.now()))
            .ok_or_else(|| failed("31007", "code已经失效"))?,
        "authorization_self" => arguments.text("shop_id").required()?.into(),
        _ => return Err(wrong_grant_type()),
    };
    Ok(describe(&issue(shop, world)))
}

pub(super) fn refresh(call: &Call, world: &mut World) -> Outcome {
    let (arguments, now) = (call.arguments(), world.clock.now());
    if arguments.text("grant_type").required()? != "refresh_token" {
        return Err(wrong_grant_type());
    }
    let token = arguments.text("refresh_token").required()?;
    let old = (world.grants.pair(Gateway::Douyin, token, now)).map_err(|fault| match fault {
        TokenFault::Invalid => failed("31008", "token已过期"),
        TokenFault::Discarded => failed("31009", "token不存在"),
        TokenFault::Revoked => failed("31005", "店铺授权已失效"),
    })?;
    let old_pair_ends = match old.expires_in * SECOND {
        0 => now,
        ..=HOUR => now.saturating_add(world.grants.grace.unwrap_or(HOUR)),
        _ => return Ok(describe(&old)),
    };
    world.grants.retire(token, old_pair_ends, old_pair_ends);
    world.grants.count_refresh(&old.shop);
    Ok(describe(&issue(old.shop, world)))
}

fn wrong_grant_type() -> Refusal {
    failed("31003", "grant_type不合法")
}

fn issue(shop: String, world: &mut World) -> Issued {
    let (grants, now) = (&mut world.grants, world.clock.now());
    let access_ends = now.saturating_add(grants.access_lifetime.unwrap_or(ACCESS_LIFETIME));
    let refresh_ends = now.saturating_add(grants.refresh_lifetime.unwrap_or(REFRESH_LIFETIME));
    grants.issue(Gateway::Douyin, shop, access_ends, refresh_ends, now)
}

fn describe(pair: &Issued) -> Document {
    // Real ids are bare numbers, but a test may choose any text.
    let number = pair.shop.parse::<u64>().ok();
    let number = number.filter(|number| number.to_string() == pair.shop);
    object! {
        "access_token": &pair.access_token,
        "refresh_token": &pair.refresh_token,
        "expires_in": pair.expires_in,
        "scope": "SCOPE",
        "shop_id": number.map_or_else(|| Document::from(&pair.shop), Document::from),
        "shop_name": SELLER_NICK,
    }
}
