//! What a gateway has to say for itself.

use serde_json::{Map, Value};

use super::Gateway;
use crate::answer::Answer;
use crate::arguments::Arguments;
use crate::clock::SECOND;
use crate::document::Document;
use crate::refusal::{Outcome, Refusal, Wording};
use crate::wire::Wire;
use crate::world::World;

/// A request as its gateway understands it, before any check.
#[derive(Clone)]
pub(crate) struct Call {
    pub gateway: Gateway,
    pub method: String,
    pub token: Option<String>,
    /// The business parameters: an object, or null if they cannot be read.
    pub params: Value,
    pub wire: Wire,
}

impl Call {
    pub fn arguments(&self) -> Arguments<'_> {
        Arguments(&self.params)
    }
}

/// The steps of answering a call, in order.
pub(crate) trait Protocol: Send + Sync {
    /// Decided by the path and the query, as the body has not been decoded yet.
    fn serves(&self, wire: &Wire) -> bool;

    /// Whether the body is to be decoded into [`Wire::fields`]. If not, it may hold anything.
    fn body_holds_fields(&self, _: &Wire) -> bool {
        true
    }

    /// A token for [`SHOP`](crate::credentials::SHOP) that works from the start, and for ever.
    fn fixed_token(&self) -> Option<&str> {
        None
    }

    /// The finest time that the platform shows of an order, in milliseconds.
    fn resolution(&self) -> i64 {
        SECOND
    }

    fn read(&self, wire: Wire) -> Call;

    /// Checks layout, key, signature, clock and token, and gives the shop that the token names.
    fn admit(&self, call: &Call, world: &World) -> Result<Option<String>, Refusal>;

    /// Runs one of the methods that the sandbox knows.
    fn run(&self, call: &Call, shop: Option<&str>, world: &mut World) -> Outcome;

    /// The refusal in the platform's words, or a bare HTTP answer where it has none.
    fn word(&self, call: &Call, refusal: Refusal) -> Result<Wording, Answer>;

    fn envelope(&self, call: &Call, content: Result<Document, Wording>, request_id: &str)
    -> Answer;
}

/// Business parameters that travel beside the platform's `own`.
pub(crate) fn flat_params(wire: &Wire, own: &[&str]) -> Value {
    (wire.fields.iter())
        .filter(|(name, value)| !own.contains(&name.as_str()) && !value.is_empty())
        .map(|(name, value)| (name.as_str(), value.as_str()))
        .collect()
}

/// Business parameters that travel as one JSON text.
pub(crate) fn json_params(text: Option<&str>) -> Value {
    serde_json::from_str::<Map<_, _>>(text.unwrap_or("{}")).map_or(Value::Null, Value::Object)
}

pub(crate) fn wrong_verb(allowed: &str) -> Refusal {
    Refusal::Http(405, format!("this method takes {allowed}"))
}
