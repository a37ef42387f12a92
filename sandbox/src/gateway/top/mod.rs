//! TOP's gateway: its checks, its codes and its list of methods.

mod account;
mod carriers;
pub(super) mod credentials;
mod envelope;
mod fields;
mod items;
mod messages;
mod queue;
mod receivers;
mod refunds;
mod shipping;
mod signature;
mod trades;
mod waybills;

use axum::http::Method;

use self::credentials::{TOP_KEY, TOP_SECRET, TOP_TOKEN};
use super::{Call, Gateway, Protocol, flat_params, wrong_verb};
use crate::answer::Answer;
use crate::clock;
use crate::document::{Document, object};
use crate::refusal::{Outcome, Refusal, Wording};
use crate::wire::{JSON, Wire};
use crate::world::World;

const SYSTEM_PARAMETERS: [&str; 10] = [
    "app_key",
    "format",
    "method",
    "partner_id",
    "session",
    "sign",
    "sign_method",
    "simplify",
    "timestamp",
    "v",
];

/// A GET's whole URL has to be shorter than this.
const URL_LIMIT: usize = 1024;

pub(super) struct Gate;

impl Protocol for Gate {
    fn serves(&self, wire: &Wire) -> bool {
        wire.path() == "/router/rest"
    }

    fn fixed_token(&self) -> Option<&str> {
        Some(TOP_TOKEN)
    }

    fn read(&self, wire: Wire) -> Call {
        Call {
            gateway: Gateway::Top,
            method: wire.field("method").unwrap_or_default().into(),
            token: wire.field("session").map(Into::into),
            params: flat_params(&wire, &SYSTEM_PARAMETERS),
            wire,
        }
    }

    fn admit(&self, call: &Call, world: &World) -> Result<Option<String>, Refusal> {
        let wire = &call.wire;
        check_layout(wire)?;
        // The guide wants system parameters in the query, but clients in use put them in the body.
        let system = |name, code, message| {
            wire.field(name)
                .ok_or_else(|| Refusal::worded(code, message))
        };
        system("method", "21", "Missing method")?;
        if system("app_key", "28", "Missing app key")? != TOP_KEY {
            return Err(Refusal::worded("29", "Invalid app Key"));
        }
        if system("v", "32", "Missing version")? != "2.0" {
            return Err(Refusal::worded("33", "Invalid version"));
        }
        if !matches!(wire.field("format"), None | Some("json" | "xml")) {
            return Err(Refusal::worded("23", "Invalid format"));
        }
        let sign = system("sign", "24", "Missing signature")?;
        if signature::expected(&wire.fields, TOP_SECRET).as_deref() != Some(sign) {
            return Err(Refusal::worded("25", "Invalid signature"));
        }
        let sent = system("timestamp", "30", "Missing timestamp")?;
        // The official Python SDK sends epoch milliseconds.
        let sent = clock::parse_civil(sent).or_else(|| sent.parse().ok());
        if !sent.is_some_and(|sent| world.clock.accepts(sent)) {
            return Err(Refusal::worded("31", "Invalid timestamp"));
        }

        let Some(session) = &call.token else {
            return Ok(None);
        };
        world
            .grants
            .shop_of(Gateway::Top, session, world.clock.now())
            .map_err(|_| {
                Wording::new("27", "Invalid session")
                    .sub("invalid-sessionkey", "SessionKey非法")
                    .into()
            })
    }

    fn run(&self, call: &Call, shop: Option<&str>, world: &mut World) -> Outcome {
        let (arguments, now) = (call.arguments(), world.clock.now());
        let session = || shop.ok_or_else(|| Refusal::worded("26", "Missing session"));
        let method = match call.method.as_str() {
            "taobao.time.get" => return Ok(object! { "time": clock::civil(now) }),
            "taobao.top.auth.token.create" => return account::create_token(arguments, world),
            "taobao.top.auth.token.refresh" => return account::refresh_token(arguments, world),
            "taobao.tmc.messages.consume" => return messages::consume(arguments, world),
            "taobao.tmc.messages.confirm" => return messages::confirm(arguments, world),
            "taobao.user.seller.get" => return account::seller(arguments, session()?),
            "taobao.picture.upload" => return session().and_then(|_| items::upload(call, world)),
            "taobao.logistics.companies.get" => return carriers::companies(arguments),
            "taobao.trades.sold.get" => return trades::sold(arguments, session()?, world),
            "taobao.trades.sold.increment.get" => {
                return trades::changed(arguments, session()?, world);
            }
            "taobao.trade.fullinfo.get" => return trades::get(arguments, session()?, world),
            "taobao.top.oaid.decrypt" => return receivers::decrypt(arguments, session()?, world),
            "taobao.top.oaid.merge" => return receivers::merge(arguments, session()?, world),
            "taobao.top.secret.extend" => return receivers::extend(arguments, session()?, world),
            name if name.starts_with("cainiao.") => {
                return waybills::run(name, arguments, session()?, world);
            }
            "taobao.item.seller.get" => items::get,
            "taobao.items.onsale.get" => items::on_sale,
            "taobao.item.skus.get" => items::skus,
            "taobao.skus.custom.get" => items::skus_by_code,
            "taobao.items.custom.get" => items::by_code,
            "taobao.item.quantity.update" => items::update_quantity,
            "taobao.item.sku.price.update" => items::update_price,
            "alibaba.ascp.logistics.offline.send" => shipping::ship,
            "taobao.refunds.receive.get" => refunds::list,
            "taobao.refund.get" => refunds::get,
            _ => return Err(Refusal::UnknownMethod),
        };
        session()?;
        method(arguments, world.shop(Gateway::Top), now)
    }

    fn word(&self, _: &Call, refusal: Refusal) -> Result<Wording, Answer> {
        let limited = Wording::new("7", "App Call Limited");
        Ok(match refusal {
            Refusal::Missing(name) => {
                Wording::new("40", format!("Missing required arguments:{name}"))
            }
            Refusal::Invalid(name, expected) => {
                Wording::new("41", format!("Invalid arguments:{name}")).sub(
                    format!("isv.invalid-parameter:{name}"),
                    format!("{name} must be {expected}"),
                )
            }
            Refusal::UnknownMethod => Wording::new("22", "Invalid method"),
            Refusal::Banned { seconds } => limited.sub(
                "accesscontrol.limited-by-app-api-access-count",
                format!("This ban will last for {seconds} more seconds"),
            ),
            Refusal::Quota => Wording {
                sub_code: Some("accesscontrol.limited-by-app-access-count".into()),
                ..limited
            },
            Refusal::Unavailable => Wording::new("10", "Service currently unavailable"),
            Refusal::Worded(wording) => wording,
            Refusal::Http(status, reason) => return Err(Answer::plain(status, &reason)),
        })
    }

    fn envelope(
        &self,
        call: &Call,
        content: Result<Document, Wording>,
        request_id: &str,
    ) -> Answer {
        envelope::seal(call, content, request_id)
    }
}

fn check_layout(wire: &Wire) -> Result<(), Refusal> {
    let url = "http://".len() + wire.header("host").map_or(0, str::len) + wire.target.len();
    if wire.verb != Method::GET && wire.verb != Method::POST {
        Err(wrong_verb("GET or POST"))
    } else if wire.verb == Method::GET && url >= URL_LIMIT {
        Err(Refusal::Http(
            414,
            "a URL of 1,024 characters or more needs POST".into(),
        ))
    } else if wire.body_is(JSON) {
        Err(Refusal::Http(
            415,
            "the body must be a form or multipart".into(),
        ))
    } else {
        Ok(())
    }
}

/// A refusal by the service behind the gateway.
fn rejected(sub_code: &str, message: &str) -> Refusal {
    Wording::new("15", "Remote service error")
        .sub(sub_code, message)
        .into()
}
