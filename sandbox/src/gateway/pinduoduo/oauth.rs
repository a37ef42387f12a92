//! Pinduoduo's two token calls. A grant ends when it was first said to, however it is refreshed.

use std::collections::HashMap;

use super::{dead_token, failed};
use crate::clock::{DAY, MINUTE, SECOND};
use crate::credentials::DEMO_CODE;
use crate::document::{Document, object};
use crate::gateway::{Call, Gateway};
use crate::oauth::Issued;
use crate::refusal::Outcome;
use crate::shop::SELLER_NICK;
use crate::world::World;

/// That of an app in testing, or of a vendor's.
const GRANT_LIFETIME: i64 = DAY;
const CODE_LIFETIME: i64 = 10 * MINUTE;

#[derive(Default)]
struct Consents {
    /// Each shop's latest refresh token, for its next consent to kill.
    latest: HashMap<String, String>,
    /// Each shop's latest code, with when it was first used and what that gave.
    used: HashMap<String, (String, i64, Document)>,
}

pub(super) fn create(call: &Call, world: &mut World) -> Outcome {
    let (code, now) = (call.arguments().text("code").required()?, world.clock.now());
    let mut used = world.state::<Consents>().used.values();
    let earlier = used.find(|(used, at, _)| used == code && now < at + CODE_LIFETIME);
    // The demo code stands for a new consent each time.
    if let Some((_, _, result)) = earlier.filter(|_| code != DEMO_CODE) {
        return Ok(result.clone());
    }

    let shop = (world.grants.redeem(code, now)).ok_or_else(|| failed("code已失效"))?;
    if let Some(old) = world.state::<Consents>().latest.remove(&shop) {
        world.grants.retire(&old, now, now);
    }
    let ends = now.saturating_add(world.grants.refresh_lifetime.unwrap_or(GRANT_LIFETIME));
    let result = issue(shop.clone(), ends, world);
    let used = &mut world.state::<Consents>().used;
    used.insert(shop, (code.into(), now, result.clone()));
    Ok(result)
}

pub(super) fn refresh(call: &Call, world: &mut World) -> Outcome {
    let token = call.arguments().text("refresh_token").required()?;
    let (grants, now) = (&mut world.grants, world.clock.now());
    let old = (grants.pair(Gateway::Pinduoduo, token, now)).map_err(dead_token)?;
    let old_pair_ends = now.saturating_add(grants.grace.unwrap_or(0));
    grants.retire(token, old_pair_ends, old_pair_ends);
    grants.count_refresh(&old.shop);
    Ok(issue(old.shop, old.refresh_expires, world))
}

/// The access token lasts as long as the grant, unless a test has given it a lifetime of its own.
fn issue(shop: String, grant_ends: i64, world: &mut World) -> Document {
    let (grants, now) = (&mut world.grants, world.clock.now());
    let access_ends = (grants.access_lifetime).map_or(grant_ends, |life| now.saturating_add(life));
    let pair = grants.issue(Gateway::Pinduoduo, shop, access_ends, grant_ends, now);
    let latest = &mut world.state::<Consents>().latest;
    latest.insert(pair.shop.clone(), pair.refresh_token.clone());
    describe(&pair, now / SECOND)
}

fn describe(pair: &Issued, now: i64) -> Document {
    object! {
        "access_token": &pair.access_token,
        "refresh_token": &pair.refresh_token,
        "expires_in": pair.expires_in,
        "expires_at": now + pair.expires_in,
        "refresh_token_expires_in": pair.refresh_expires_in,
        "refresh_token_expires_at": now + pair.refresh_expires_in,
        "owner_id": &pair.shop,
        "owner_name": SELLER_NICK,
        "scope": Document::list(["pdd.order.list.get", "pdd.mall.info.get"]),
    }
}
