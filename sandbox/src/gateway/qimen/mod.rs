//! Qimen's gateway, with a warehouse behind it.

mod checks;
pub(super) mod cloud;
mod confirmation;
pub(super) mod credentials;
mod methods;
mod warehouse;
mod xml;

use serde_json::Value;

use self::credentials::{QIMEN_CUSTOMER_ID, QIMEN_TOKEN};
use super::{Call, Gateway, Protocol};
use crate::answer::Answer;
use crate::document::{Document, object};
use crate::refusal::{Outcome, Refusal, Wording};
use crate::wire::Wire;
use crate::world::World;

pub(super) struct Gate;

impl Protocol for Gate {
    fn serves(&self, wire: &Wire) -> bool {
        wire.path() == "/router/qimen/service"
    }

    fn body_holds_fields(&self, _: &Wire) -> bool {
        false
    }

    fn fixed_token(&self) -> Option<&str> {
        Some(QIMEN_TOKEN)
    }

    fn read(&self, wire: Wire) -> Call {
        Call {
            gateway: Gateway::Qimen,
            method: wire.field("method").unwrap_or_default().into(),
            token: wire.field("session").map(Into::into),
            params: xml::read_request(&wire.body).unwrap_or(Value::Null),
            wire,
        }
    }

    fn admit(&self, call: &Call, world: &World) -> Result<Option<String>, Refusal> {
        if call.wire.verb == http::Method::POST && !xml::is_declared(&call.wire) {
            return Err(Refusal::Http(415, "the body must be XML".into()));
        }
        let shop = checks::admit(call, &call.wire.body, &["md5"], world);
        let shop = shop.map_err(|refusal| match refusal {
            Refusal::Worded(wording) => by_the_gateway(wording).into(),
            other => other,
        })?;
        if call.wire.field("customerId") != Some(QIMEN_CUSTOMER_ID) {
            return Err(Refusal::worded("TOP60", "no route for this customerId"));
        }
        if call.params.is_null() {
            let message = "the body is not well-formed XML with the root <request>";
            return Err(Refusal::worded("TOP41", message));
        }
        Ok(shop)
    }

    fn run(&self, call: &Call, _: Option<&str>, world: &mut World) -> Outcome {
        methods::run(call, world)
    }

    fn word(&self, call: &Call, refusal: Refusal) -> Result<Wording, Answer> {
        match refusal {
            Refusal::Worded(wording) => Ok(wording),
            // The gateway does not look into the body, so these are the warehouse's.
            Refusal::Missing(name) => Ok(Wording::new("MISSING", format!("{name} is required"))),
            Refusal::Invalid(name, expected) => Ok(Wording::new(
                "INVALID",
                format!("{name} must be {expected}"),
            )),
            other => checks::word(call, other).map(by_the_gateway),
        }
    }

    fn envelope(&self, _: &Call, content: Result<Document, Wording>, request_id: &str) -> Answer {
        let response = match content {
            Ok(Document::Null) => success(object! {}),
            Ok(payload) => success(payload),
            Err(wording) => checks::failure(wording),
        };
        let response = response.with("request_id", request_id);
        Answer::new(200, "text/xml", xml::write("response", &response))
    }
}

fn success(payload: Document) -> Document {
    payload
        .with("flag", "success")
        .with("code", "0")
        .with("message", "success")
}

/// The gateway's own codes have a prefix, which tells them from a warehouse's.
fn by_the_gateway(wording: Wording) -> Wording {
    Wording {
        code: format!("TOP{}", wording.code),
        ..wording
    }
}
