//! Qimen cloud's gateway. Its methods are each provider's own, so it knows only an echo.

use serde_json::Value;

use self::credentials::QIMEN_TARGET_APP_KEY;
use super::{checks, xml};
use crate::answer::Answer;
use crate::document::{Document, object};
use crate::gateway::{Call, Gateway, Protocol, flat_params, json_params};
use crate::refusal::{Outcome, Refusal, Wording};
use crate::wire::{JSON, Wire};
use crate::world::World;

pub(in crate::gateway) mod credentials {
    use kaifang::{Client, QimenCloud};

    use super::super::credentials::{QIMEN_KEY, QIMEN_SECRET};
    use crate::Sandbox;

    /// The `target_app_key` of the only provider on Qimen cloud.
    pub const QIMEN_TARGET_APP_KEY: &str = "56789012";

    impl Sandbox {
        /// A Qimen cloud client for the sandbox's provider.
        pub fn qimen_cloud(&self) -> Client<QimenCloud> {
            self.client(QimenCloud::new(
                QIMEN_KEY,
                QIMEN_SECRET,
                QIMEN_TARGET_APP_KEY,
            ))
        }
    }
}

const SYSTEM_PARAMETERS: [&str; 10] = [
    "app_key",
    "format",
    "method",
    "partner_id",
    "session",
    "sign",
    "sign_method",
    "target_app_key",
    "timestamp",
    "v",
];

pub(in crate::gateway) struct Gate;

impl Protocol for Gate {
    fn serves(&self, wire: &Wire) -> bool {
        matches!(wire.path(), "/router/qm" | "/router/qmtest")
    }

    fn body_holds_fields(&self, wire: &Wire) -> bool {
        !wire.body_is(JSON) && !xml::is_declared(wire)
    }

    fn read(&self, wire: Wire) -> Call {
        let mut params = flat_params(&wire, &SYSTEM_PARAMETERS);
        let body = if wire.body_is(JSON) {
            Some(json_params(str::from_utf8(&wire.body).ok()))
        } else {
            xml::read_request(&wire.body).filter(|_| xml::is_declared(&wire))
        };
        if let (Value::Object(params), Some(Value::Object(members))) = (&mut params, body) {
            params.extend(members);
        }
        Call {
            gateway: Gateway::QimenCloud,
            method: wire.field("method").unwrap_or_default().into(),
            token: wire.field("session").map(Into::into),
            params,
            wire,
        }
    }

    fn admit(&self, call: &Call, world: &World) -> Result<Option<String>, Refusal> {
        let wire = &call.wire;
        let body: &[u8] = if self.body_holds_fields(wire) {
            &[]
        } else {
            &wire.body
        };
        let shop = checks::admit(call, body, &["md5", "hmac", "hmac-sha256"], world)?;
        match wire.field("target_app_key") {
            Some(QIMEN_TARGET_APP_KEY) => Ok(shop),
            Some(_) => Err(Refusal::invalid("target_app_key", "a provider's key")),
            None => Err(Refusal::Missing("target_app_key")),
        }
    }

    fn run(&self, call: &Call, _: Option<&str>, _: &mut World) -> Outcome {
        match call.method.as_str() {
            "sandbox.echo" => Ok(Document::parse(&call.params.to_string())),
            _ => Err(Refusal::UnknownMethod),
        }
    }

    fn word(&self, call: &Call, refusal: Refusal) -> Result<Wording, Answer> {
        checks::word(call, refusal)
    }

    fn envelope(&self, _: &Call, content: Result<Document, Wording>, request_id: &str) -> Answer {
        let response = match content {
            Ok(Document::Null) => object! {},
            Ok(payload) => payload,
            Err(wording) => checks::failure(wording).with("request_id", request_id),
        };
        Answer::json(200, &object! { "response": response })
    }
}
