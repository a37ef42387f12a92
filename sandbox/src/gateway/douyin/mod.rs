//! Douyin's gateway: its checks, its codes and its list of methods.

mod after_sales;
pub(super) mod credentials;
mod decrypt;
mod lists;
mod oauth;
mod orders;
mod products;
mod shipping;
mod signature;
mod waybills;

use axum::http::Method;

use self::credentials::{DOUYIN_KEY, DOUYIN_SECRET, DOUYIN_TOKEN};
use super::{Call, Gateway, Protocol, json_params, wrong_verb};
use crate::answer::Answer;
use crate::clock::{self, SECOND};
use crate::document::{Document, object};
use crate::oauth::TokenFault;
use crate::refusal::{Outcome, Refusal, Wording};
use crate::shop::{SELLER_ID, SELLER_NICK};
use crate::wire::{JSON, Wire};
use crate::world::World;

pub(super) struct Gate;

impl Protocol for Gate {
    /// Each method has its own path, with no prefix to know it by.
    fn serves(&self, wire: &Wire) -> bool {
        wire.query_field("v") == Some("2") || path_is_the_methods(wire)
    }

    fn body_holds_fields(&self, _: &Wire) -> bool {
        false
    }

    fn fixed_token(&self) -> Option<&str> {
        Some(DOUYIN_TOKEN)
    }

    fn read(&self, wire: Wire) -> Call {
        Call {
            gateway: Gateway::Douyin,
            method: wire.field("method").unwrap_or_default().into(),
            token: wire.field("access_token").map(Into::into),
            params: json_params(Some(body(&wire))),
            wire,
        }
    }

    fn admit(&self, call: &Call, world: &World) -> Result<Option<String>, Refusal> {
        check_layout(call)?;
        check_signature(&call.wire)?;
        check_time(&call.wire, world)?;
        if oauth::serves(&call.method) {
            return Ok(None);
        }
        let token = (call.token.as_deref())
            .ok_or_else(|| refused("40001", "isv.access-token-missing", "缺少access_token"))?;
        let shop = (world.grants).shop_of(Gateway::Douyin, token, world.clock.now());
        shop.map_err(|fault| match fault {
            TokenFault::Revoked => {
                refused("30001", "dop.authorization-no-existed", "店铺授权已失效")
            }
            TokenFault::Invalid | TokenFault::Discarded => {
                refused("40003", "isv.access-token-expired", "access_token已过期")
            }
        })
    }

    fn run(&self, call: &Call, shop: Option<&str>, world: &mut World) -> Outcome {
        match call.method.as_str() {
            "token.create" => oauth::create(call, world),
            "token.refresh" => oauth::refresh(call, world),
            "order.searchList" => orders::list(call, world),
            "order.orderDetail" => orders::get(call, world),
            "order.addOrderRemark" => orders::remark(call, world),
            "order.batchDecrypt" | "order.batchSensitive" => decrypt::run(call),
            "order.logisticsAdd" => shipping::ship(call, world),
            "order.logisticsAddMultiPack" => shipping::ship_packs(call, world),
            "order.logisticsCompanyList" => Ok(shipping::carriers()),
            name if name.starts_with("logistics.") => waybills::run(call, world),
            "afterSale.List" => after_sales::list(call, world),
            "afterSale.Detail" => after_sales::get(call, world),
            "product.listV2" => products::list(call, world),
            "product.detail" => products::get(call, world),
            "sku.list" => products::skus(call, world),
            "sku.syncStock" => products::sync_stock(call, world),
            "sku.editPrice" => products::edit_price(call, world),
            "shop.reputation" => Ok(object! {
                "shop_id": shop.and_then(|id| id.parse().ok()).unwrap_or(SELLER_ID),
                "shop_name": SELLER_NICK,
                "shop_score": "4.8",
            }),
            _ => Err(Refusal::UnknownMethod),
        }
    }

    fn word(&self, _: &Call, refusal: Refusal) -> Result<Wording, Answer> {
        Ok(match refusal {
            Refusal::Missing(name) => wording(
                "40002",
                "isv.missing-parameter",
                format!("{name} is missing"),
            ),
            Refusal::Invalid(name, expected) => {
                let message = format!("{name} must be {expected}");
                wording("40004", "isv.parameter-invalid", message)
            }
            Refusal::UnknownMethod => wording("70000", "isp.api-service-off", "API不存在"),
            Refusal::Banned { .. } => {
                wording("60000", "isv.traffic-limited", "请求太频繁，请稍后重试")
            }
            Refusal::Quota | Refusal::Unavailable => {
                wording("20000", "dop.service-error", "系统繁忙，请稍后重试")
            }
            Refusal::Worded(wording) => wording,
            Refusal::Http(status, reason) => return Err(Answer::plain(status, &reason)),
        })
    }

    fn envelope(&self, call: &Call, content: Result<Document, Wording>, log_id: &str) -> Answer {
        let (wording, data) = match content {
            Ok(data) => (Wording::new("10000", "success"), data),
            Err(wording) => {
                let data = decrypt::beside(&wording, call);
                (wording, data)
            }
        };
        let reply = object! {
            "code": wording.numeric_code(),
            "msg": wording.message,
            "sub_code": wording.sub_code.unwrap_or_default(),
            "sub_msg": wording.sub_message.unwrap_or_default(),
            "log_id": log_id,
        };
        Answer::json(200, &reply.with("data", data))
    }
}

fn body(wire: &Wire) -> &str {
    str::from_utf8(&wire.body).unwrap_or_default()
}

fn path_is_the_methods(wire: &Wire) -> bool {
    let path = |method: &str| format!("/{}", method.replace('.', "/"));
    wire.query_field("method").map(path).as_deref() == Some(wire.path())
}

fn check_layout(call: &Call) -> Result<(), Refusal> {
    let wire = &call.wire;
    if wire.verb != Method::POST {
        Err(wrong_verb("POST"))
    } else if !wire.body_is(JSON) {
        Err(Refusal::Http(415, "the body must be JSON".into()))
    } else if !path_is_the_methods(wire) {
        Err(Refusal::UnknownMethod)
    } else if wire.field("v") != Some("2") {
        Err(Refusal::invalid("v", "2"))
    } else if call.params.is_null() {
        Err(Refusal::invalid("param_json", "a JSON object"))
    } else {
        Ok(())
    }
}

fn check_signature(wire: &Wire) -> Result<(), Refusal> {
    let expected = signature::expected(&wire.query, body(wire), DOUYIN_SECRET);
    let (code, sub_code, message) = match (wire.field("app_key"), wire.field("sign")) {
        (Some(DOUYIN_KEY), Some(sign)) if Some(sign) == expected.as_deref() => return Ok(()),
        (Some(DOUYIN_KEY), Some(_)) => ("40003", "isv.signature-invalid", "签名校验失败"),
        (Some(DOUYIN_KEY), None) => ("40001", "isv.signature-missing", "缺少签名"),
        (Some(_), _) => ("40003", "isv.app-id-invalid", "app_key不存在"),
        (None, _) => ("40001", "isv.app-id-missing", "缺少app_key"),
    };
    Err(refused(code, sub_code, message))
}

/// The guide writes a civil time, and the SDKs count seconds or milliseconds.
fn check_time(wire: &Wire, world: &World) -> Result<(), Refusal> {
    let text = wire.field("timestamp").unwrap_or_default();
    let sent = match (text.len(), text.parse::<i64>()) {
        (10, Ok(seconds)) => Some(seconds * SECOND),
        (13, Ok(millis)) => Some(millis),
        _ => clock::parse_civil(text),
    };
    match sent {
        Some(sent) if world.clock.accepts(sent) => Ok(()),
        Some(_) => Err(refused("40003", "isv.timestamp-invalid", "时间戳不合法")),
        None => Err(refused(
            "40003",
            "isv.timestamp-format-error",
            "时间戳格式错误",
        )),
    }
}

/// Douyin's `msg` only names the class of a failure.
fn wording(code: &str, sub_code: &str, message: impl Into<String>) -> Wording {
    let class = match code {
        "20000" => "系统错误",
        "30001" => "操作权限不足",
        "40001" | "40002" => "缺少必选参数",
        "50002" => "业务处理失败",
        "60000" => "触发限流",
        "70000" => "接口服务已下线",
        _ => "非法的参数",
    };
    Wording::new(code, class).sub(sub_code, message)
}

fn refused(code: &str, sub_code: &str, message: &str) -> Refusal {
    wording(code, sub_code, message).into()
}

/// A parameter that breaks the rule to which the method's page gives this number.
fn invalid(number: &str, message: &str) -> Refusal {
    refused("40004", &format!("isv.parameter-invalid:{number}"), message)
}

fn failed(number: &str, message: &str) -> Refusal {
    refused("50002", &format!("isv.business-failed:{number}"), message)
}

/// Douyin counts in seconds, and writes 0 for a time that is not set.
fn seconds(millis: impl Into<Option<i64>>) -> i64 {
    millis.into().unwrap_or(0).div_euclid(SECOND)
}
