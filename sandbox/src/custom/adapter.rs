//! A custom gateway in the shape of a built-in one.

use std::fmt;
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::sync::Arc;
use std::time::Duration;

use super::{Context, Reason, Request};
use crate::answer::Answer;
use crate::document::Document;
use crate::gateway::{Call, Gateway, Protocol};
use crate::refusal::{Outcome, Refusal, Wording};
use crate::wire::{FORM, MULTIPART, Wire};
use crate::world::World;

#[derive(Clone)]
pub(crate) struct Adapter(Arc<dyn super::Protocol>);

// The handles that hold one can cross `catch_unwind`. It runs only on the sandbox's own thread.
impl UnwindSafe for Adapter {}
impl RefUnwindSafe for Adapter {}

impl Adapter {
    pub fn new(protocol: impl super::Protocol) -> Self {
        Self(Arc::new(protocol))
    }
}

impl Protocol for Adapter {
    fn serves(&self, wire: &Wire) -> bool {
        self.0.serves(wire.path())
    }

    fn body_holds_fields(&self, wire: &Wire) -> bool {
        wire.body_is(FORM) || wire.body_is(MULTIPART)
    }

    fn fixed_token(&self) -> Option<&str> {
        self.0.fixed_token()
    }

    fn read(&self, wire: Wire) -> Call {
        let request = Request(&wire);
        Call {
            gateway: Gateway::Custom,
            method: self.0.method(&request),
            token: self.0.token(&request),
            params: self.0.params(&request),
            wire,
        }
    }

    fn admit(&self, call: &Call, world: &World) -> Result<Option<String>, Refusal> {
        let admitted = self.0.admit(&Request(&call.wire), world.clock.timestamp());
        admitted.map_err(|refusal| refusal.0)?;
        let Some(token) = &call.token else {
            return Ok(None);
        };
        let shop = world
            .grants
            .shop_of(Gateway::Custom, token, world.clock.now());
        shop.map_err(|fault| self.0.word(Reason::of(fault)).0.into())
    }

    fn run(&self, call: &Call, shop: Option<&str>, world: &mut World) -> Outcome {
        match self
            .0
            .run(&Request(&call.wire), &mut Context { world, shop })
        {
            Ok(payload) => Ok(Document::Literal(payload.to_string())),
            Err(refusal) => Err(refusal.0.into()),
        }
    }

    fn word(&self, _: &Call, refusal: Refusal) -> Result<Wording, Answer> {
        let reason = match refusal {
            Refusal::Banned { seconds } => Reason::Banned(Duration::from_secs(seconds)),
            Refusal::Quota => Reason::Quota,
            Refusal::Unavailable => Reason::Unavailable,
            Refusal::Worded(wording) => return Ok(wording),
            Refusal::Http(status, reason) => return Err(Answer::plain(status, &reason)),
            // Only the built-in methods refuse in these ways.
            Refusal::Missing(_) | Refusal::Invalid(..) | Refusal::UnknownMethod => {
                return Err(Answer::plain(400, "bad request"));
            }
        };
        Ok(self.0.word(reason).0)
    }

    fn envelope(&self, _: &Call, content: Result<Document, Wording>, _: &str) -> Answer {
        let response = match content {
            Ok(payload) => self.0.envelope(Ok(&payload.to_json())),
            Err(wording) => self.0.envelope(Err(super::Refusal(wording))),
        };
        let (head, body) = response.into_parts();
        let headers = head.headers.iter().map(|(name, value)| {
            (
                name.to_string(),
                String::from_utf8_lossy(value.as_bytes()).into(),
            )
        });
        Answer {
            status: head.status.as_u16(),
            headers: headers.collect(),
            body,
        }
    }
}

impl fmt::Debug for Adapter {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str("..")
    }
}
