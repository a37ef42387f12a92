//! WeChat Shop's gateway: its checks, its codes and its list of methods.

mod after_sales;
pub(super) mod credentials;
mod lists;
mod orders;
mod products;
mod shipping;
mod token;

use axum::http::Method;

use self::credentials::WECHAT_TOKEN;
use super::{Call, Gateway, Protocol, flat_params, json_params};
use crate::answer::Answer;
use crate::arguments::{Argument, Arguments};
use crate::clock::SECOND;
use crate::document::{Document, object};
use crate::refusal::{Outcome, Refusal, Wording};
use crate::shop::SELLER_NICK;
use crate::wire::{JSON, Wire};
use crate::world::World;

const SHOP_METHODS: &str = "/channels/ec/";
const SHOP_INFO: &str = "/channels/ec/basics/info/get";

pub(super) struct Gate;

impl Protocol for Gate {
    fn serves(&self, wire: &Wire) -> bool {
        wire.path().starts_with("/channels/") || wire.path().starts_with("/cgi-bin/")
    }

    fn body_holds_fields(&self, _: &Wire) -> bool {
        false
    }

    fn fixed_token(&self) -> Option<&str> {
        Some(WECHAT_TOKEN)
    }

    fn read(&self, wire: Wire) -> Call {
        Call {
            gateway: Gateway::Wechat,
            method: wire.path().into(),
            token: wire.field("access_token").map(Into::into),
            params: match wire.verb {
                Method::GET => flat_params(&wire, &["access_token"]),
                _ => json_params(Some(str::from_utf8(&wire.body).unwrap_or_default())),
            },
            wire,
        }
    }

    fn admit(&self, call: &Call, world: &World) -> Result<Option<String>, Refusal> {
        check_layout(call)?;
        if call.method == token::PATH {
            return token::shop_of(call.arguments()).map(Some);
        }
        let token = call.token.as_deref();
        let token = token.ok_or_else(|| Refusal::worded("41001", "access_token missing"))?;
        let shop = (world.grants).shop_of(Gateway::Wechat, token, world.clock.now());
        let message = "invalid credential, access_token is invalid or not latest";
        shop.map_err(|_| Refusal::worded("40001", message))
    }

    fn run(&self, call: &Call, shop: Option<&str>, world: &mut World) -> Outcome {
        let (arguments, now) = (call.arguments(), world.clock.now());
        if call.method == token::PATH {
            return token::give(arguments, shop.unwrap_or_default(), world);
        }
        let shop = world.shop(Gateway::Wechat);
        match call.method.strip_prefix(SHOP_METHODS).unwrap_or_default() {
            "order/list/get" => orders::list(arguments, shop),
            "order/get" => orders::get(arguments, shop),
            "order/sensitiveinfo/decode" => orders::decode(arguments, world),
            "order/merchantnotes/update" => orders::note(arguments, shop, now),
            "order/delivery/send" => shipping::ship(arguments, shop, now),
            "order/deliverycompanylist/new/get" => shipping::carriers(arguments),
            "aftersale/getaftersalelist" => after_sales::list(arguments, shop),
            "aftersale/getaftersaleorder" => after_sales::get(arguments, shop),
            "product/list/get" => products::list(arguments, shop),
            "product/get" => products::get(arguments, shop),
            "product/stock/get" => products::stock(arguments, shop),
            "product/stock/update" => products::update_stock(arguments, shop, now),
            "basics/info/get" => Ok(object! {
                "info": object! { "nickname": SELLER_NICK, "username": "gh_5a9d0b0c0001", "status": "open_finished" },
            }),
            _ => Err(Refusal::UnknownMethod),
        }
    }

    fn word(&self, _: &Call, refusal: Refusal) -> Result<Wording, Answer> {
        Ok(match refusal {
            Refusal::Missing(name) => Wording::new("40097", format!("invalid args: no {name}")),
            Refusal::Invalid(name, expected) => Wording::new(
                "47001",
                format!("data format error: {name} must be {expected}"),
            ),
            Refusal::UnknownMethod => Wording::new("40066", "invalid url"),
            Refusal::Banned { .. } => Wording::new("45011", "api minute-quota reach limit"),
            Refusal::Quota => Wording::new("45009", "reach max api daily quota limit"),
            Refusal::Unavailable => Wording::new("-1", "system error"),
            Refusal::Worded(wording) => wording,
            Refusal::Http(status, reason) => return Err(Answer::plain(status, &reason)),
        })
    }

    fn envelope(&self, call: &Call, content: Result<Document, Wording>, id: &str) -> Answer {
        let success = |members: Document| members.with("errcode", 0).with("errmsg", "ok");
        let reply = match content {
            Ok(token) if call.method == token::PATH => token,
            Ok(Document::Null) => success(object! {}),
            Ok(members) => success(members),
            Err(wording) => object! {
                "errcode": wording.numeric_code(),
                "errmsg": format!("{} rid: {id}", wording.message),
            },
        };
        Answer::json(200, &reply)
    }
}

/// A method that is not the shop's own is one that a test scripts, and takes either verb.
fn check_layout(call: &Call) -> Result<(), Refusal> {
    let (wire, method) = (&call.wire, call.method.as_str());
    let is_known = method == token::PATH || method.starts_with(SHOP_METHODS);
    let (code, message) = match (wire.verb == Method::GET, method == SHOP_INFO) {
        (false, true) => ("43001", "require GET method"),
        (true, false) if is_known => ("43002", "require POST method"),
        (false, _) if wire.body.is_empty() => ("44002", "empty post data"),
        (false, _) if !wire.body_is(JSON) || call.params.is_null() => {
            ("47001", "data format error")
        }
        _ => return Ok(()),
    };
    Err(Refusal::worded(code, message))
}

/// WeChat refuses a number in quotes.
fn number<T: TryFrom<i64>>(arguments: Arguments<'_>, name: &'static str) -> Argument<T> {
    arguments.read(name, "a whole number", |value| {
        value.as_i64()?.try_into().ok()
    })
}

/// Ids are text. One that is no number names nothing.
fn id(arguments: Arguments<'_>, name: &'static str) -> Result<u64, Refusal> {
    Ok(arguments.text(name).required()?.parse().unwrap_or(0))
}

/// WeChat counts in seconds, and writes 0 for a time that is not set.
fn seconds(millis: impl Into<Option<i64>>) -> i64 {
    millis.into().unwrap_or(0).div_euclid(SECOND)
}
