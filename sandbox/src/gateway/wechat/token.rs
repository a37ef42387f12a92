//! The stable token. Asking again gives the same one, until its last five minutes.

use std::collections::HashMap;

use super::credentials::{WECHAT_KEY, wechat_secret};
use crate::arguments::Arguments;
use crate::clock::{HOUR, MINUTE, SECOND};
use crate::credentials::SHOP;
use crate::document::object;
use crate::gateway::Gateway;
use crate::refusal::{Outcome, Refusal};
use crate::world::World;

pub(super) const PATH: &str = "/cgi-bin/stable_token";

/// Each shop's newest token, and its end.
#[derive(Default)]
struct Newest(HashMap<String, (String, i64)>);

pub(super) fn shop_of(arguments: Arguments<'_>) -> Result<String, Refusal> {
    let text = |name| arguments.text(name).or("");
    let (code, message) = match (text("appid")?, text("secret")?) {
        _ if text("grant_type")? != "client_credential" => ("40002", "invalid grant_type"),
        ("", _) => ("41002", "appid missing"),
        (_, "") => ("41004", "appsecret missing"),
        (id, _) if !id.starts_with("wx") => ("40013", "invalid appid"),
        (id, secret) if secret != wechat_secret(id) => ("40125", "invalid appsecret"),
        (WECHAT_KEY, _) => return Ok(SHOP.into()),
        (id, _) => return Ok(id.into()),
    };
    Err(Refusal::worded(code, message))
}

pub(super) fn give(arguments: Arguments<'_>, shop: &str, world: &mut World) -> Outcome {
    let now = world.clock.now();
    if arguments.flag("force_refresh").or(false)? {
        world.grants.expire(shop);
    }
    let newest = world.state::<Newest>().0.get(shop).cloned();
    let grants = &mut world.grants;
    let (token, end) = match newest {
        Some((token, end))
            if end - now >= 5 * MINUTE && grants.shop_of(Gateway::Wechat, &token, now).is_ok() =>
        {
            (token, end)
        }
        earlier => {
            if earlier.is_some() {
                grants.count_refresh(shop);
            }
            let end = now.saturating_add(grants.access_lifetime.unwrap_or(2 * HOUR));
            (grants.issue_until(Gateway::Wechat, Some(shop), end), end)
        }
    };
    let reply = object! { "access_token": &token, "expires_in": (end - now) / SECOND };
    world.state::<Newest>().0.insert(shop.into(), (token, end));
    Ok(reply)
}
