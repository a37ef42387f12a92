//! Ymatou's gateway: its checks, its codes and its list of methods.

pub(super) mod credentials;
mod orders;
mod products;
mod signature;

use axum::http::Method;

use self::credentials::{YMATOU_KEY, YMATOU_SECRET, YMATOU_TOKEN};
use super::{Call, Gateway, Protocol, json_params, wrong_verb};
use crate::answer::Answer;
use crate::clock;
use crate::document::{Document, object};
use crate::refusal::{Outcome, Refusal, Wording};
use crate::shop::Price;
use crate::wire::{JSON, Wire};
use crate::world::World;

pub(super) struct Gate;

impl Protocol for Gate {
    fn serves(&self, wire: &Wire) -> bool {
        let path = wire.path();
        path == "/api/v1" || path == "/apigateway/v1"
    }

    fn fixed_token(&self) -> Option<&str> {
        Some(YMATOU_TOKEN)
    }

    fn read(&self, wire: Wire) -> Call {
        Call {
            gateway: Gateway::Ymatou,
            method: wire.query_field("method").unwrap_or_default().into(),
            token: wire.field("auth_code").map(Into::into),
            params: json_params(wire.field("biz_content")),
            wire,
        }
    }

    fn admit(&self, call: &Call, world: &World) -> Result<Option<String>, Refusal> {
        let wire = &call.wire;
        if wire.verb != Method::POST {
            return Err(wrong_verb("POST"));
        }
        if !wire.body_is(JSON) {
            return Err(Refusal::Http(
                415,
                "the body must be application/json".into(),
            ));
        }
        let in_query = |name| wire.query_field(name).ok_or(Refusal::Missing(name));
        let system = |name| wire.field(name).ok_or(Refusal::Missing(name));
        in_query("method")?;
        let (key, token) = (in_query("app_id")?, system("auth_code")?);
        if system("nonce_str")?.len() > 32 {
            return Err(Refusal::invalid("nonce_str", "32 characters at most"));
        }
        let sent = clock::parse_civil(system("timestamp")?);
        // Ymatou has no code for an unknown app, which has no secret to verify with.
        if key != YMATOU_KEY
            || system("sign_method")? != "MD5"
            || system("sign")? != signature::expected(&wire.fields, YMATOU_SECRET)
        {
            return Err(Refusal::worded("0004", "验签失败"));
        }
        if !sent.is_some_and(|sent| world.clock.accepts(sent)) {
            return Err(Refusal::worded("0003", "非法请求时间"));
        }
        if call.params.is_null() {
            return Err(Refusal::invalid("biz_content", "a JSON object"));
        }
        let shop = world
            .grants
            .shop_of(Gateway::Ymatou, token, world.clock.now());
        shop.map_err(|_| Refusal::worded("0002", "非法授权码"))
    }

    fn run(&self, call: &Call, _: Option<&str>, world: &mut World) -> Outcome {
        let (arguments, now) = (call.arguments(), world.clock.now());
        let shop = world.shop(Gateway::Ymatou);
        match call.method.as_str() {
            "ymatou.sku.stock.update" => products::update_stock(arguments, shop, now),
            "ymatou.sku.price.update" => products::update_price(arguments, shop, now),
            "ymatou.products.list.get" => products::list(arguments, shop),
            "ymatou.product.detail.get" => products::get(arguments, shop),
            "ymatou.order.list.get" => orders::list(arguments, &shop.orders),
            "ymatou.order.detail.get" => orders::get(arguments, &shop.orders),
            "ymatou.order.accept" => orders::accept(arguments, &mut shop.orders, now),
            "ymatou.order.deliver" => orders::ship(arguments, &mut shop.orders, now),
            "ymatou.logistics.companies.get" => Ok(orders::carriers()),
            _ => Err(Refusal::UnknownMethod),
        }
    }

    fn word(&self, _: &Call, refusal: Refusal) -> Result<Wording, Answer> {
        Ok(match refusal {
            Refusal::Missing(name) => Wording::new("0001", format!("缺少必填参数: {name}")),
            Refusal::Invalid(name, expected) => Wording::new(
                "0006",
                format!("业务请求参数JSON格式不正确: {name} must be {expected}"),
            ),
            Refusal::UnknownMethod => Wording::new("0005", "非法api名称"),
            Refusal::Banned { .. } | Refusal::Quota | Refusal::Unavailable => {
                Wording::new("0009", "处理失败,请稍后重试")
            }
            Refusal::Worded(wording) => wording,
            Refusal::Http(status, reason) => return Err(Answer::plain(status, &reason)),
        })
    }

    fn envelope(&self, _: &Call, content: Result<Document, Wording>, _: &str) -> Answer {
        let (Wording { code, message, .. }, content) = match content {
            Ok(content) => (Wording::new("0000", "成功"), content),
            Err(wording) => (wording, Document::Null),
        };
        Answer::json(
            200,
            &object! { "code": code, "message": message, "content": content },
        )
    }
}

/// Ymatou writes money as a JSON number with two decimals.
fn money(price: Price) -> Document {
    Document::Literal(price.to_string())
}

/// Completes one row of a batch's results. The call succeeds however many rows fail.
fn row(row: Document, flag: &'static str, outcome: Result<(), &str>) -> Document {
    row.with(flag, outcome.is_ok())
        .with("msg", outcome.err().unwrap_or("成功"))
}
