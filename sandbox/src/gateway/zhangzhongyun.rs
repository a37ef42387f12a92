//! Zhangzhongyun's gateway and its three methods. The HTTP status is its only code.

use std::ops::RangeInclusive;

use axum::http::Method;

use super::{Call, Gateway, Protocol, flat_params, wrong_verb};
use crate::answer::Answer;
use crate::arguments::Arguments;
use crate::clock::iso;
use crate::credentials::{ZHANGZHONGYUN_KEY, ZHANGZHONGYUN_SECRET};
use crate::document::{Document, object};
use crate::refusal::{Outcome, Refusal, Wording};
use crate::shop::{BUYER, Book, By, Order, OrderStatus, Row};
use crate::signature;
use crate::wire::Wire;
use crate::world::World;

const CHANNELS: [(u64, &str, &str); 3] = [
    (1001, "lilei", "李雷小说"),
    (1002, "007", "韩梅梅 \"书城\" 📚"),
    (1024, "a+b", "夜读\n专栏"),
];
const OPENED: &str = "2020-02-18T12:59:00+08:00";

pub(super) struct Zhangzhongyun;

impl Protocol for Zhangzhongyun {
    fn serves(&self, path: &str) -> bool {
        path.starts_with("/partners/")
    }

    fn read(&self, wire: Wire) -> Call {
        Call {
            gateway: Gateway::Zhangzhongyun,
            method: wire.path().into(),
            token: None,
            params: flat_params(&wire, &["key", "sign"]),
            wire,
        }
    }

    fn admit(&self, call: &Call, _: &World) -> Result<Option<String>, Refusal> {
        let wire = &call.wire;
        let expected = signature::zhangzhongyun(&wire.fields, ZHANGZHONGYUN_SECRET);
        if wire.verb != Method::GET {
            Err(wrong_verb("GET"))
        } else if wire.field("key") != Some(ZHANGZHONGYUN_KEY) {
            Err(Refusal::worded("401", "无效的 API Key"))
        } else if wire.field("sign") != Some(&expected) {
            Err(Refusal::worded("401", "签名错误"))
        } else {
            Ok(None)
        }
    }

    fn run(&self, call: &Call, _: Option<&str>, world: &mut World) -> Outcome {
        match call.method.as_str() {
            "/partners/channel/mp/access_token" => {
                Ok(object! { "token": "30_sandboxWeChatToken-8f3a61c0d9e2", "expires_in": 1800 })
            }
            "/partners/channel/channels/list" => channels(call.arguments()),
            "/partners/channel/orders/list" => {
                orders(call.arguments(), &world.shop(Gateway::Zhangzhongyun).orders)
            }
            _ => Err(Refusal::UnknownMethod),
        }
    }

    fn word(&self, _: &Call, refusal: Refusal) -> Result<Wording, Answer> {
        Ok(match refusal {
            Refusal::Missing(name) => Wording::new("400", format!("参数错误: {name} is missing")),
            Refusal::Invalid(name, expected) => {
                Wording::new("400", format!("参数错误: {name} must be {expected}"))
            }
            Refusal::UnknownMethod => Wording::new("404", "接口不存在"),
            Refusal::Quota => Wording::new("429", "今日调用次数已用完"),
            Refusal::Banned { .. } | Refusal::Unavailable => Wording::new("503", "服务暂不可用"),
            Refusal::Worded(wording) => wording,
            Refusal::Http(status, reason) => return Err(Answer::plain(status, &reason)),
        })
    }

    fn envelope(&self, _: &Call, content: Result<Document, Wording>, _: &str) -> Answer {
        match content {
            Ok(data) => Answer::json(200, &object! { "data": data }),
            Err(wording) => {
                let status = wording.code.parse().unwrap_or(400);
                Answer::json(status, &object! { "message": wording.message })
            }
        }
    }
}

/// The offset and size of the page asked for. The guide states no largest size.
fn page(arguments: Arguments<'_>) -> Result<(usize, usize), Refusal> {
    let size = arguments.within("per_page", 1..=1000).or(100)?;
    Ok((arguments.offset("page", size)?, size))
}

fn channels(arguments: Arguments<'_>) -> Outcome {
    let (offset, size) = page(arguments)?;
    let items = CHANNELS
        .into_iter()
        .skip(offset)
        .take(size)
        .map(|(id, username, nickname)| {
            object! { "id": id, "username": username, "nickname": nickname, "created_at": OPENED }
        });
    Ok(object! { "count": CHANNELS.len(), "items": Document::list(items) })
}

fn orders(arguments: Arguments<'_>, book: &Book) -> Outcome {
    let (offset, size) = page(arguments)?;
    let statuses: Option<Vec<i32>> = arguments.joined("status", 10).optional()?;
    let newest_first = match arguments.text("order_by").optional()? {
        None | Some("created_at desc") => true,
        Some("created_at asc") => false,
        Some(_) => {
            return Err(Refusal::invalid(
                "order_by",
                "created_at asc or created_at desc",
            ));
        }
    };
    let listed = |row: &&Row| {
        statuses
            .as_ref()
            .is_none_or(|asked| asked.contains(&status(row.status)))
    };
    let rows = book
        .window(By::Created, window(arguments)?)
        .iter()
        .filter(listed);
    let items = book
        .page(rows.clone(), newest_first, offset, size)
        .into_iter()
        .map(describe);
    Ok(object! { "count": rows.count(), "items": Document::list(items) })
}

/// The times that satisfy every `created_at[op]` filter.
fn window(arguments: Arguments<'_>) -> Result<RangeInclusive<i64>, Refusal> {
    let (mut start, mut end) = (i64::MIN, i64::MAX);
    for (name, from, to) in [
        ("created_at[gt]", Some(1), None),
        ("created_at[gte]", Some(0), None),
        ("created_at[eq]", Some(0), Some(0)),
        ("created_at[lte]", None, Some(0)),
        ("created_at[lt]", None, Some(-1)),
    ] {
        if let Some(at) = arguments.iso_time(name).optional()? {
            start = from.map_or(start, |step| start.max(at + step));
            end = to.map_or(end, |step| end.min(at + step));
        }
    }
    Ok(start..=end)
}

fn status(status: OrderStatus) -> i32 {
    match status {
        OrderStatus::Unpaid => 0,
        OrderStatus::Closed => 3,
        _ => 1,
    }
}

fn describe(order: &Order) -> Document {
    object! {
        "id": order.id,
        "border_id": format!("202{}", order.id),
        "member": object! {
            "id": 5001,
            "openid": BUYER.open_id,
            "created_at": OPENED,
            "subscribed_at": OPENED,
        },
        "price": Order::PRICE.0,
        "status": status(order.status),
        "created_at": iso(order.created.unix_millis()),
        "paid_at": order.paid.map(iso),
        "from_novel_id": 907,
        "referral_link_id": Document::Null,
    }
}
