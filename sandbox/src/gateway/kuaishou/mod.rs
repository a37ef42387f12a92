//! Kuaishou's gateway: its checks, its codes and its list of methods.

pub(super) mod credentials;
mod cursor;
mod items;
mod oauth;
mod orders;
mod refunds;
mod shipping;
mod signature;
mod waybills;

use axum::http::Method;

use self::credentials::{KUAISHOU_KEY, KUAISHOU_SECRET, KUAISHOU_TOKEN};
use super::{Call, Gateway, Protocol, flat_params, json_params, wrong_verb};
use crate::answer::Answer;
use crate::document::{Document, object};
use crate::oauth::TokenFault;
use crate::refusal::{Outcome, Refusal, UNPUBLISHED, Wording};
use crate::shop::{SELLER_ID, SELLER_NICK};
use crate::wire::{JSON, Wire};
use crate::world::World;

/// Runs a method for the shop whose id it is given.
type Handler = fn(&Call, &str, &mut World) -> Outcome;

/// A method's verb, the scope that it needs, and its handler.
fn known(method: &str) -> Option<(Method, &'static str, Handler)> {
    const ITEM: &str = "merchant_item";
    const ORDER: &str = "merchant_order";
    const REFUND: &str = "merchant_refund";
    const LOGISTICS: &str = "merchant_logistics";

    Some(match method {
        "open.user.seller.get" => (Method::GET, "merchant_user", |_, shop, _| Ok(seller(shop))),
        "open.item.get" => (Method::GET, ITEM, items::get),
        "open.item.list.get" => (Method::GET, ITEM, items::list),
        "open.item.sku.list.get" => (Method::GET, ITEM, items::skus),
        "open.item.sku.stock.update" => (Method::POST, ITEM, items::update_stock),
        "open.item.image.upload" => (Method::POST, ITEM, items::upload),
        "open.order.detail" => (Method::GET, ORDER, orders::get),
        "open.order.cursor.list" => (Method::GET, ORDER, orders::list),
        "open.seller.order.fee.detail" => (Method::GET, ORDER, orders::fees),
        "open.seller.order.goods.deliver" => (Method::POST, ORDER, shipping::ship),
        "open.order.goods.split.deliver" => (Method::POST, ORDER, shipping::ship_split),
        "open.seller.order.refund.pcursor.list" => (Method::GET, REFUND, refunds::list),
        "open.seller.order.refund.detail" => (Method::GET, REFUND, refunds::get),
        "open.express.subscribe.query" => (Method::POST, LOGISTICS, waybills::accounts),
        "open.express.standard.template.list.get" => (Method::POST, LOGISTICS, waybills::templates),
        "open.express.ebill.get" => (Method::POST, LOGISTICS, waybills::take),
        "open.express.ebill.cancel" => (Method::GET, LOGISTICS, waybills::cancel),
        _ => return None,
    })
}

pub(super) struct Gate;

impl Protocol for Gate {
    fn serves(&self, wire: &Wire) -> bool {
        let path = wire.path();
        path.starts_with("/open/") || oauth::serves(path)
    }

    fn fixed_token(&self) -> Option<&str> {
        Some(KUAISHOU_TOKEN)
    }

    fn resolution(&self) -> i64 {
        1
    }

    fn read(&self, wire: Wire) -> Call {
        let (method, params) = if oauth::serves(wire.path()) {
            (wire.path(), flat_params(&wire, &["app_id", "app_secret"]))
        } else {
            (
                wire.field("method").unwrap_or_default(),
                json_params(wire.field("param")),
            )
        };
        let token = wire.field("access_token").map(Into::into);
        Call {
            gateway: Gateway::Kuaishou,
            method: method.into(),
            token,
            params,
            wire,
        }
    }

    fn admit(&self, call: &Call, world: &World) -> Result<Option<String>, Refusal> {
        let wire = &call.wire;
        if wire.body_is(JSON) {
            return Err(Refusal::Http(
                415,
                "the body must be a form or multipart".into(),
            ));
        }
        if oauth::serves(wire.path()) {
            return oauth::admit(wire).map(|()| None);
        }
        let system = |name| wire.field(name).ok_or(Refusal::Missing(name));
        if wire.path()[1..] != system("method")?.replace('.', "/") {
            return Err(Refusal::UnknownMethod);
        }
        match known(&call.method) {
            Some((verb, ..)) if verb != wire.verb => return Err(wrong_verb(verb.as_str())),
            _ => {}
        }
        if system("appkey")? != KUAISHOU_KEY {
            return Err(Refusal::worded(UNPUBLISHED, "appkey不存在"));
        }
        let token = system("access_token")?;
        system("version")?;
        system("param")?;
        if signature::expected(&wire.fields, KUAISHOU_SECRET).as_deref() != Some(system("sign")?) {
            return Err(Refusal::worded(UNPUBLISHED, "签名校验失败"));
        }
        if !system("timestamp")?
            .parse()
            .is_ok_and(|sent| world.clock.accepts(sent))
        {
            return Err(Refusal::invalid(
                "timestamp",
                "epoch milliseconds within 10 minutes of now",
            ));
        }
        if call.params.is_null() {
            return Err(Refusal::invalid("param", "a JSON object"));
        }
        world
            .grants
            .shop_of(Gateway::Kuaishou, token, world.clock.now())
            .map_err(|fault| {
                let (code, message) = match fault {
                    TokenFault::Revoked => ("24", "AUTHORIZATION_REVOKED"),
                    TokenFault::Invalid | TokenFault::Discarded => ("28", "TOKEN过期"),
                };
                Wording::new(code, message).sub(code, message).into()
            })
    }

    fn run(&self, call: &Call, shop: Option<&str>, world: &mut World) -> Outcome {
        if oauth::serves(call.wire.path()) {
            return oauth::run(call, world);
        }
        let (_, scope, handler) = known(&call.method).ok_or(Refusal::UnknownMethod)?;
        // The app's own token speaks for no seller, and all of these methods need one.
        let shop = shop.filter(|shop| world.grants.has_scope(shop, scope));
        let shop = shop.ok_or_else(|| Refusal::worded(UNPUBLISHED, "token中无scope权限"))?;
        handler(call, shop, world)
    }

    fn word(&self, call: &Call, refusal: Refusal) -> Result<Wording, Answer> {
        let key = format!("KEY [{KUAISHOU_KEY}:{}]", call.method);
        let message = match refusal {
            Refusal::Missing(name) => format!("参数错误: {name} is missing"),
            Refusal::Invalid(name, expected) => format!("参数错误: {name} must be {expected}"),
            Refusal::UnknownMethod => "API不存在".into(),
            Refusal::Banned { .. } => format!("Exceed qps limit, {key}"),
            Refusal::Quota => format!("Exceed quota limit, {key}"),
            Refusal::Unavailable if oauth::serves(call.wire.path()) => {
                return Ok(oauth::server_fault());
            }
            Refusal::Unavailable => return Err(Answer::plain(503, "service unavailable")),
            Refusal::Worded(wording) => return Ok(wording),
            Refusal::Http(status, reason) => return Err(Answer::plain(status, &reason)),
        };
        Ok(Wording::new(UNPUBLISHED, message))
    }

    fn envelope(
        &self,
        call: &Call,
        content: Result<Document, Wording>,
        request_id: &str,
    ) -> Answer {
        if oauth::serves(call.wire.path()) {
            return Answer::json(200, &oauth::envelope(content));
        }
        let reply = match content {
            Ok(data) => object! { "result": 1, "error_msg": "SUCCESS" }.with("data", data),
            Err(wording) => {
                object! { "result": wording.numeric_code(), "error_msg": wording.message }
                    .with("sub_code", wording.sub_code)
                    .with("sub_msg", wording.sub_message)
            }
        };
        Answer::json(200, &reply.with("requestId", request_id))
    }
}

fn seller(shop: &str) -> Document {
    object! {
        "sellerId": SELLER_ID,
        "openId": shop,
        "name": SELLER_NICK,
        "sex": "F",
        "head": "https://img.example.com/avatar.png",
        "bigHead": "https://img.example.com/avatar-large.png",
    }
}

/// The code that Kuaishou uses for most business refusals.
fn rejected(message: &str) -> Refusal {
    Refusal::worded("21", message)
}
