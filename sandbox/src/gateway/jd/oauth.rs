//! JD's OAuth host. A refresh works only in a token's last day, and ends the pair that it replaces.

use super::credentials::{JD_KEY, JD_SECRET};
use crate::clock::{DAY, SECOND};
use crate::document::object;
use crate::gateway::{Call, Gateway};
use crate::refusal::{Outcome, Refusal, UNPUBLISHED};
use crate::wire::Wire;
use crate::world::World;

const ACCESS: &str = "/oauth2/access_token";
const REFRESH: &str = "/oauth2/refresh_token";
const LIFETIME: i64 = 365 * DAY;

/// Kuaishou has the same paths, and calls its key `app_id`.
pub(super) fn serves(wire: &Wire) -> bool {
    [ACCESS, REFRESH].contains(&wire.path()) && wire.query.contains_key("app_key")
}

pub(super) fn admit(wire: &Wire) -> Result<(), Refusal> {
    match (wire.query_field("app_key"), wire.query_field("app_secret")) {
        (Some(JD_KEY), Some(JD_SECRET)) => Ok(()),
        _ => Err(refused("app_key或app_secret无效")),
    }
}

pub(super) fn run(call: &Call, world: &mut World) -> Outcome {
    let (arguments, grants, now) = (call.arguments(), &mut world.grants, world.clock.now());
    let shop = match (&*call.method, arguments.text("grant_type").required()?) {
        (ACCESS, "authorization_code") => {
            let code = arguments.text("code").required()?;
            grants
                .redeem(code, now)
                .ok_or_else(|| refused("code无效"))?
        }
        (REFRESH, "refresh_token") => {
            let token = arguments.text("refresh_token").required()?;
            let old = grants.pair(Gateway::Jd, token, now);
            let old = old.map_err(|_| refused("refresh_token无效"))?;
            if old.expires_in > DAY / SECOND {
                return Err(refused("只能在过期前24小时内刷新"));
            }
            let old_pair_ends = now.saturating_add(grants.grace.unwrap_or(0));
            grants.retire(token, old_pair_ends, old_pair_ends);
            grants.count_refresh(&old.shop);
            old.shop
        }
        _ => return Err(Refusal::invalid("grant_type", "one that this path takes")),
    };
    // The refresh token ends with the access token.
    let ends = now.saturating_add(grants.access_lifetime.unwrap_or(LIFETIME));
    let pair = grants.issue(Gateway::Jd, shop, ends, ends, now);
    Ok(object! {
        "access_token": pair.access_token,
        "expires_in": pair.expires_in,
        "refresh_token": pair.refresh_token,
        "scope": "snsapi_base",
        "open_id": "sandbox-open-id",
        "xid": "sandbox-xid",
        "time": now,
    })
}

fn refused(message: &str) -> Refusal {
    Refusal::worded(UNPUBLISHED, message)
}
