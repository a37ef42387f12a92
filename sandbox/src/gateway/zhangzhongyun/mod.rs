//! Zhangzhongyun's gateway and its three methods. The HTTP status is its only code.

pub(super) mod credentials;
mod orders;
mod signature;

use axum::http::Method;

use self::credentials::{ZHANGZHONGYUN_KEY, ZHANGZHONGYUN_SECRET};
use super::{Call, Gateway, Protocol, flat_params, wrong_verb};
use crate::answer::Answer;
use crate::arguments::Arguments;
use crate::document::{Document, object};
use crate::refusal::{Outcome, Refusal, Wording};
use crate::wire::Wire;
use crate::world::World;

const CHANNELS: [(u64, &str, &str); 3] = [
    (1001, "lilei", "李雷小说"),
    (1002, "007", "韩梅梅 \"书城\" 📚"),
    (1024, "a+b", "夜读\n专栏"),
];
const OPENED: &str = "2020-02-18T12:59:00+08:00";

pub(super) struct Gate;

impl Protocol for Gate {
    fn serves(&self, wire: &Wire) -> bool {
        wire.path().starts_with("/partners/")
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
        let expected = signature::expected(&wire.fields, ZHANGZHONGYUN_SECRET);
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
                orders::list(call.arguments(), &world.shop(Gateway::Zhangzhongyun).orders)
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
