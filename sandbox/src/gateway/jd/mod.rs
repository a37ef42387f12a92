//! JD's gateway: its checks, its codes and its list of methods.

pub(super) mod credentials;
mod oauth;
mod orders;
mod refunds;
mod signature;
mod skus;

use std::ops::RangeInclusive;

use self::credentials::{JD_KEY, JD_SECRET, JD_TOKEN};
use super::{Call, Gateway, Protocol, flat_params, json_params};
use crate::answer::Answer;
use crate::arguments::Arguments;
use crate::clock::{self, DAY};
use crate::document::{Document, object};
use crate::refusal::{Outcome, Refusal, Wording};
use crate::shop::{SELLER_ID, SELLER_NICK};
use crate::wire::{JSON, Wire};
use crate::world::World;

const BUSINESS: &str = "360buy_param_json";

pub(super) struct Gate;

impl Protocol for Gate {
    fn serves(&self, wire: &Wire) -> bool {
        wire.path() == "/routerjson" || oauth::serves(wire)
    }

    /// The gateway does not look into a JSON body.
    fn body_holds_fields(&self, wire: &Wire) -> bool {
        !wire.body_is(JSON)
    }

    fn fixed_token(&self) -> Option<&str> {
        Some(JD_TOKEN)
    }

    fn read(&self, wire: Wire) -> Call {
        let (method, params) = if oauth::serves(&wire) {
            (wire.path(), flat_params(&wire, &["app_key", "app_secret"]))
        } else {
            let method = wire.field("method").unwrap_or_default();
            (method, json_params(wire.field(BUSINESS)))
        };
        Call {
            gateway: Gateway::Jd,
            method: method.into(),
            token: wire.field("access_token").map(Into::into),
            params,
            wire,
        }
    }

    fn admit(&self, call: &Call, world: &World) -> Result<Option<String>, Refusal> {
        let wire = &call.wire;
        if oauth::serves(wire) {
            return oauth::admit(wire).map(|()| None);
        }
        let system = |name, code| wire.field(name).ok_or_else(|| missing(code, name));
        system("method", "14")?;
        if system("app_key", "20")? != JD_KEY {
            return Err(Refusal::worded("21", "Invalid app_key"));
        }
        if system("v", "4")? != "2.0" {
            return Err(Refusal::worded("5", "Unsupported Version"));
        }
        if system("sign", "11")? != signature::expected(&wire.fields, JD_SECRET) {
            return Err(Refusal::worded("12", "无效签名"));
        }
        // The SDKs add milliseconds and an offset.
        let time = system("timestamp", "7")?;
        let time = time.strip_suffix("+0800").map_or(time, |time| {
            time.split_once('.').map_or(time, |(seconds, _)| seconds)
        });
        if !clock::parse_civil(time).is_some_and(|sent| world.clock.accepts(sent)) {
            return Err(Refusal::worded("8", "非法的时间戳参数"));
        }
        if wire.field(BUSINESS).is_none() || call.params.is_null() {
            return Err(Refusal::worded("62", "json转换时错误"));
        }
        let Some(token) = &call.token else {
            return Ok(None);
        };
        let shop = world.grants.shop_of(Gateway::Jd, token, world.clock.now());
        shop.map_err(|_| Refusal::worded("19", "无效access_token"))
    }

    fn run(&self, call: &Call, shop: Option<&str>, world: &mut World) -> Outcome {
        if oauth::serves(&call.wire) {
            return oauth::run(call, world);
        }
        let method = match call.method.strip_prefix("jingdong.").unwrap_or_default() {
            "vender.shop.query" => vender,
            "pop.order.search" => orders::list,
            "pop.order.get" => orders::get,
            "pop.order.modifyVenderRemark" => orders::note,
            "pop.order.shipment" => orders::ship,
            "fce.alpha.getVenderCarrier" => orders::carriers,
            "pop.afs.soa.refundapply.queryPageList" => refunds::cancellations,
            "pop.afs.soa.refundapply.queryById" => refunds::cancellation,
            "asc.sync.list" => refunds::services,
            "b2c.shop.aftersales.refund.get" => refunds::money_of_service,
            "sku.read.searchSkuList" => skus::list,
            "ware.stock.sku.set" => skus::set_stock,
            _ => return Err(Refusal::UnknownMethod),
        };
        shop.ok_or_else(|| missing("18", "access_token"))?;
        method(call, world)
    }

    fn word(&self, call: &Call, refusal: Refusal) -> Result<Wording, Answer> {
        Ok(match refusal {
            Refusal::Missing(name) => Wording::new("60", format!("{name} is missing")),
            Refusal::Invalid(name, expected) => {
                Wording::new("61", format!("{name} must be {expected}"))
            }
            Refusal::UnknownMethod => Wording::new("15", "不存在的方法名"),
            // No code of the OAuth host is published for these.
            Refusal::Banned { .. } if oauth::serves(&call.wire) => {
                return Err(Answer::plain(429, "too many requests"));
            }
            Refusal::Unavailable if oauth::serves(&call.wire) => {
                return Err(Answer::plain(503, "the service is down"));
            }
            Refusal::Banned { .. } => Wording::new("3041", "调用过于频繁"),
            Refusal::Quota => Wording::new("2", "调用次数超限"),
            Refusal::Unavailable => Wording::new("65", "平台连接后端服务超时"),
            Refusal::Worded(wording) => wording,
            Refusal::Http(status, reason) => return Err(Answer::plain(status, &reason)),
        })
    }

    fn envelope(&self, call: &Call, content: Result<Document, Wording>, id: &str) -> Answer {
        let reply = match (content, oauth::serves(&call.wire)) {
            (Ok(tokens), true) => tokens.with("code", 0),
            (Err(wording), true) => {
                object! { "code": wording.numeric_code(), "msg": wording.message, "requestId": id }
            }
            (Ok(payload), false) => {
                let payload = match payload {
                    Document::Null => object! {},
                    payload => payload,
                };
                let wrapper = call.method.replace('.', "_") + "_responce";
                Document::Object(vec![(wrapper.into(), payload.with("code", "0"))])
            }
            (Err(wording), false) => {
                let failure = object! { "code": wording.code, "zh_desc": wording.message };
                object! { "error_response": failure.with("en_desc", wording.sub_message) }
            }
        };
        Answer::json(200, &reply)
    }
}

fn missing(code: &str, name: &str) -> Refusal {
    Refusal::worded(code, format!("Missing {name}"))
}

/// The calling shop's id in the sandbox, which a test may have made any text.
fn vender_id(world: &World) -> &str {
    world.caller.as_deref().unwrap_or_default()
}

#[expect(clippy::unnecessary_wraps, reason = "every method has this signature")]
fn vender(_: &Call, world: &mut World) -> Outcome {
    let id = vender_id(world);
    let number = id.parse::<u64>().ok().filter(|it| it.to_string() == id);
    let shop = object! {
        "vender_id": number.map_or(id.into(), Document::from),
        "shop_id": SELLER_ID,
        "shop_name": SELLER_NICK,
    };
    Ok(object! { "shop_jos_result": shop })
}

/// The milliseconds from one parameter's time to another's, both included.
fn window(
    arguments: Arguments<'_>,
    [start_name, end_name]: [&'static str; 2],
    most_days: i64,
) -> Result<RangeInclusive<i64>, Refusal> {
    let time = |name| arguments.civil_time(name).required();
    let (start, end) = (time(start_name)?, time(end_name)?);
    if (0..=most_days * DAY).contains(&(end - start)) {
        return Ok(start..=end);
    }
    let expected = format!("at most {most_days} days after {start_name}");
    Err(Refusal::invalid(end_name, expected))
}

/// The members of a row that a request names. No other is sent.
fn only(mut row: Document, names: &[String]) -> Document {
    if let Document::Object(members) = &mut row {
        members.retain(|(member, _)| names.iter().any(|name| name == member));
    }
    row
}
