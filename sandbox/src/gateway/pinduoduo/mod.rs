//! Pinduoduo's gateway: its checks, its codes and its list of methods.

pub(super) mod credentials;
mod decrypt;
mod envelope;
mod goods;
mod lists;
mod oauth;
mod orders;
mod refunds;
mod shipping;
mod signature;
mod waybills;

use std::collections::BTreeMap;

use axum::http::Method;
use serde_json::value::RawValue;

use self::credentials::{PINDUODUO_KEY, PINDUODUO_SECRET, PINDUODUO_TOKEN};
use super::{Call, Gateway, Protocol, flat_params, wrong_verb};
use crate::answer::Answer;
use crate::clock::{self, SECOND};
use crate::document::{Document, object};
use crate::oauth::TokenFault;
use crate::refusal::{Outcome, Refusal, UNPUBLISHED, Wording};
use crate::shop::{SELLER_ID, SELLER_NICK};
use crate::wire::{JSON, Wire};
use crate::world::World;

const ROUTER: &str = "/api/router";
/// The upload host's path. Here one port serves both hosts.
const UPLOAD: &str = "/api/upload";

const SYSTEM: [&str; 7] = [
    "access_token",
    "client_id",
    "data_type",
    "sign",
    "timestamp",
    "type",
    "version",
];

const TAKE_FILES: [&str; 3] = [
    "pdd.goods.img.upload",
    "pdd.goods.filespace.image.upload",
    "pdd.goods.video.upload",
];

pub(super) struct Gate;

impl Protocol for Gate {
    fn serves(&self, wire: &Wire) -> bool {
        [ROUTER, UPLOAD].contains(&wire.path())
    }

    /// A JSON body is left to `read`, since it may hold bare numbers.
    fn body_holds_fields(&self, wire: &Wire) -> bool {
        !wire.body_is(JSON)
    }

    fn fixed_token(&self) -> Option<&str> {
        Some(PINDUODUO_TOKEN)
    }

    fn read(&self, mut wire: Wire) -> Call {
        if wire.body_is(JSON) && wire.flaw.is_none() {
            match json_fields(&wire.body) {
                Some(fields) => wire.fields.extend(fields),
                None => wire.flaw = Some("the body is not a JSON object".into()),
            }
        }
        Call {
            gateway: Gateway::Pinduoduo,
            method: wire.field("type").unwrap_or_default().into(),
            token: wire.field("access_token").map(Into::into),
            params: flat_params(&wire, &SYSTEM),
            wire,
        }
    }

    fn admit(&self, call: &Call, world: &World) -> Result<Option<String>, Refusal> {
        let wire = &call.wire;
        if wire.verb != Method::POST {
            return Err(wrong_verb("POST"));
        }
        let system = |name| wire.field(name).ok_or_else(|| bad_system_parameter(name));
        system("type")?;
        if system("client_id")? != PINDUODUO_KEY {
            return Err(refused("10016", "client下线或者clientId不正确"));
        }
        if system("sign")? != signature::expected(&wire.fields, PINDUODUO_SECRET) {
            return Err(refused("20004", "签名sign校验失败"));
        }
        let sent = system("timestamp")?.parse::<i64>();
        if !sent.is_ok_and(|sent| world.clock.accepts(sent.saturating_mul(SECOND))) {
            return Err(bad_system_parameter("timestamp"));
        }
        // The real gateway also writes XML, which no reply here is.
        if wire.field("data_type").is_some_and(|form| form != "JSON") {
            return Err(bad_system_parameter("data_type"));
        }
        let is_upload = TAKE_FILES.contains(&&*call.method) || !wire.files.is_empty();
        if is_upload != (wire.path() == UPLOAD) {
            return Err(refused("20035", "请求的网关不正确"));
        }
        let Some(token) = &call.token else {
            return Ok(None);
        };
        let shop = (world.grants).shop_of(Gateway::Pinduoduo, token, world.clock.now());
        shop.map_err(dead_token)
    }

    fn run(&self, call: &Call, shop: Option<&str>, world: &mut World) -> Outcome {
        let for_a_shop = match call.method.as_str() {
            "pdd.pop.auth.token.create" => return oauth::create(call, world),
            "pdd.pop.auth.token.refresh" => return oauth::refresh(call, world),
            "pdd.logistics.companies.get" => return Ok(shipping::carriers()),
            "pdd.time.get" => return Ok(object! { "time": clock::civil(world.clock.now()) }),
            "pdd.mall.info.get" if shop.is_some() => return Ok(mall(shop)),
            "pdd.mall.info.get" => return Err(bad_system_parameter("access_token")),
            "pdd.order.list.get" => orders::list_confirmed,
            "pdd.order.number.list.increment.get" => orders::list_changed,
            "pdd.order.information.get" => orders::get,
            "pdd.order.note.update" => orders::note,
            "pdd.open.decrypt.batch" => decrypt::run,
            "pdd.logistics.online.send" => shipping::ship,
            name if waybills::serves(name) => waybills::run,
            "pdd.refund.list.increment.get" => refunds::list,
            "pdd.refund.information.get" => refunds::get,
            "pdd.goods.list.get" => goods::list,
            "pdd.goods.detail.get" => goods::get,
            "pdd.goods.quantity.update" => goods::update_stock,
            "pdd.goods.sku.price.update" => goods::update_prices,
            "pdd.goods.image.upload" => goods::upload_text,
            "pdd.goods.img.upload" => goods::upload_file,
            _ => return Err(Refusal::UnknownMethod),
        };
        shop.ok_or_else(|| bad_system_parameter("access_token"))?;
        for_a_shop(call, world)
    }

    fn word(&self, _: &Call, refusal: Refusal) -> Result<Wording, Answer> {
        let bad_parameter = |detail| Wording::new("10000", "参数错误").sub("10000", detail);
        Ok(match refusal {
            Refusal::Missing(name) => bad_parameter(format!("{name} is missing")),
            Refusal::Invalid(name, expected) => bad_parameter(format!("{name} must be {expected}")),
            Refusal::UnknownMethod => wording("10017", "type不正确"),
            Refusal::Banned { .. } => wording("70031", "调用过于频繁，请调整调用频率"),
            Refusal::Quota => wording("70036", "调用次数被限制"),
            Refusal::Unavailable => wording("50000", "系统内部错误"),
            Refusal::Worded(wording) => wording,
            Refusal::Http(status, reason) => return Err(Answer::plain(status, &reason)),
        })
    }

    fn envelope(&self, call: &Call, content: Result<Document, Wording>, id: &str) -> Answer {
        Answer::json(200, &envelope::wrap(&call.method, content, id))
    }
}

/// A string stands for its content, and anything else for its JSON.
fn json_fields(body: &[u8]) -> Option<impl Iterator<Item = (String, String)> + use<>> {
    let members: BTreeMap<String, Option<Box<RawValue>>> = serde_json::from_slice(body).ok()?;
    Some(members.into_iter().filter_map(|(name, value)| {
        let json = value?;
        let text = serde_json::from_str(json.get()).unwrap_or_else(|_| json.get().into());
        Some((name, text))
    }))
}

fn mall(shop: Option<&str>) -> Document {
    object! {
        "mall_id": shop.and_then(|id| id.parse().ok()).unwrap_or(SELLER_ID),
        "mall_name": SELLER_NICK,
        "mall_desc": "",
        "logo": "https://img.example.com/logo.png",
        "merchant_type": 2,
    }
}

/// A refusal of the gateway's own repeats its code and message as the sub-code's.
fn wording(code: &str, message: &str) -> Wording {
    Wording::new(code, message).sub(code, message)
}

fn refused(code: &str, message: &str) -> Refusal {
    wording(code, message).into()
}

fn bad_system_parameter(name: &str) -> Refusal {
    Refusal::worded("10001", format!("公共参数错误:{name}"))
}

fn dead_token(fault: TokenFault) -> Refusal {
    match fault {
        TokenFault::Invalid | TokenFault::Discarded => refused("10019", "access_token已过期"),
        TokenFault::Revoked => refused("10014", "授权已被取消"),
    }
}

/// A method's own refusal.
fn failed(reason: &str) -> Refusal {
    let wording = Wording::new("50001", "业务服务错误");
    wording.sub(UNPUBLISHED, reason).into()
}
