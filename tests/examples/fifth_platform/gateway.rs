//! Lantern's gateway, for the sandbox. It shares no code with the client, so it can prove it wrong.

use std::str::FromStr;

use kaifang::Timestamp;
use kaifang_sandbox::OrderStatus;
use kaifang_sandbox::custom::{Context, Protocol, Reason, Refusal, Request, Tokens};
use serde_json::{Value, json};
use sha2::{Digest, Sha256};

pub const SECRET: &str = "lantern-secret";

const DAY: i64 = 24 * 60 * 60;

pub struct LanternGateway;

impl Protocol for LanternGateway {
    fn serves(&self, path: &str) -> bool {
        path.starts_with("/v1/")
    }

    fn method(&self, request: &Request<'_>) -> String {
        request.path().trim_start_matches("/v1/").into()
    }

    fn token(&self, request: &Request<'_>) -> Option<String> {
        request.field("token").map(Into::into)
    }

    fn admit(&self, request: &Request<'_>, now: Timestamp) -> Result<(), Refusal> {
        let fields = request.fields();
        let mut lines = vec![self.method(request)];
        lines.extend(fields.map(|(name, value)| format!("{name}:{value}")));
        lines.push(SECRET.into());
        if request.header("x-sign") != Some(&hex::encode(Sha256::digest(lines.join("\n")))) {
            return Err(Refusal::new("bad-sign", "the signature is wrong"));
        }
        if seconds(now).abs_diff(field(request, "time")?) > 600 {
            return Err(Refusal::new("bad-time", "the clock is ten minutes off"));
        }
        Ok(())
    }

    fn run(&self, request: &Request<'_>, context: &mut Context<'_>) -> Result<Value, Refusal> {
        let text = |name| field::<String>(request, name);
        let issued = |tokens| match tokens {
            Ok(tokens) => Ok(describe(&tokens)),
            Err(reason) => Err(self.word(reason)),
        };
        match &*self.method(request) {
            "token.create" => issued(context.exchange(&text("code")?)),
            "token.refresh" => issued(context.refresh(&text("refresh_token")?)),
            "lamp.find" => Ok(untidy_lamp()),
            _ if context.shop().is_none() => Err(self.word(Reason::Token)),
            "order.list" => list(request, context),
            "order.get" => context
                .order(field(request, "id")?)
                .map(row)
                .ok_or_else(|| bad("id")),
            "order.ship" => ship(request, context),
            _ => Err(Refusal::new("bad-request", "there is no such method")),
        }
    }

    fn word(&self, reason: Reason) -> Refusal {
        match reason {
            Reason::Token | Reason::Revoked => Refusal::new("bad-token", "the token is dead"),
            Reason::Code => Refusal::new("bad-code", "the code is used or stale"),
            Reason::Banned(_) => Refusal::new("busy", "too many calls"),
            Reason::Quota => Refusal::new("quota", "no calls are left today"),
            _ => Refusal::new("down", "try again later"),
        }
    }

    fn envelope(&self, content: Result<&str, Refusal>) -> http::Response<Vec<u8>> {
        let body = match content {
            Ok(payload) => format!(r#"{{"ok":true,"result":{payload}}}"#),
            Err(no) => json!({"ok": false, "why": no.code(), "message": no.message()}).to_string(),
        };
        http::Response::new(body.into())
    }
}

fn describe(tokens: &Tokens) -> Value {
    json!({
        "shop": tokens.shop(),
        "access_token": tokens.access_token(),
        "expires_in": tokens.expires_in().as_secs(),
        "refresh_token": tokens.refresh_token(),
        "refresh_expires_in": tokens.refresh_expires_in().as_secs(),
    })
}

fn untidy_lamp() -> Value {
    json!({"id": "7104300007405429232", "price": "125.00", "sold_at": "", "tags": null})
}

/// Pages are cut afresh for each call, so rows shift when an order changes and leaves the window.
fn list(request: &Request<'_>, context: &Context<'_>) -> Result<Value, Refusal> {
    let (from, to) = (time(request, "from")?, time(request, "to")?);
    let (page, size): (usize, usize) = (field(request, "page")?, field(request, "size")?);
    if page == 0 || size > 50 || !(0..=DAY).contains(&(seconds(to) - seconds(from))) {
        return Err(Refusal::new("bad-request", "no such page or window"));
    }
    let window = context.changed(from..=to);
    let rows = window.iter().rev().skip((page - 1).saturating_mul(size));
    let rows = rows.take(size).copied().map(row);
    Ok(json!({"total": window.len(), "orders": rows.collect::<Value>()}))
}

fn row(order: &kaifang_sandbox::Order) -> Value {
    json!({
        "id": order.id(),
        "changed_at": seconds(order.modified()),
        "awaits_shipping": order.status() == OrderStatus::Paid,
        "tracking_number": order.tracking_number(),
    })
}

fn ship(request: &Request<'_>, context: &mut Context<'_>) -> Result<Value, Refusal> {
    let carrier: String = field(request, "carrier")?;
    let number: String = field(request, "tracking_number")?;
    if context.ship(field(request, "id")?, &carrier, &number) {
        Ok(Value::Null)
    } else {
        Err(Refusal::new("not-ready", "the order awaits no shipping"))
    }
}

fn field<T: FromStr>(request: &Request<'_>, name: &str) -> Result<T, Refusal> {
    let value = request.field(name).and_then(|text| text.parse().ok());
    value.ok_or_else(|| bad(name))
}

fn time(request: &Request<'_>, name: &str) -> Result<Timestamp, Refusal> {
    let millis = field::<i64>(request, name)?.saturating_mul(1_000);
    Timestamp::from_unix_millis(millis).map_err(|_| bad(name))
}

fn bad(name: &str) -> Refusal {
    Refusal::new("bad-request", format!("`{name}` is missing or wrong"))
}

fn seconds(time: Timestamp) -> i64 {
    time.unix_millis() / 1_000
}
