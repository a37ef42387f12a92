//! The four protocols. All that a platform does its own way is in its module.

mod kuaishou;
mod top;
mod ymatou;
mod zhangzhongyun;

use serde_json::{Map, Value};

use crate::answer::Answer;
use crate::arguments::Arguments;
use crate::document::Document;
use crate::refusal::{Outcome, Refusal, Wording};
use crate::wire::Wire;
use crate::world::World;

/// One of the platforms that the sandbox plays.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Gateway {
    /// Taobao Open Platform (淘宝开放平台), at `/router/rest`.
    Top,
    /// Kuaishou e-commerce (快手电商), under `/open/` and `/oauth2/`.
    Kuaishou,
    /// Zhangzhongyun (掌中云), under `/partners/`.
    Zhangzhongyun,
    /// Ymatou (洋码头), at `/api/v1` and `/apigateway/v1`.
    Ymatou,
}

impl Gateway {
    pub(crate) const ALL: [Self; 4] =
        [Self::Top, Self::Kuaishou, Self::Zhangzhongyun, Self::Ymatou];

    pub(crate) fn at(path: &str) -> Option<Self> {
        Self::ALL
            .into_iter()
            .find(|gateway| gateway.protocol().serves(path))
    }

    pub(crate) fn protocol(self) -> &'static dyn Protocol {
        match self {
            Self::Top => &top::Top,
            Self::Kuaishou => &kuaishou::Kuaishou,
            Self::Zhangzhongyun => &zhangzhongyun::Zhangzhongyun,
            Self::Ymatou => &ymatou::Ymatou,
        }
    }
}

/// A request as its gateway understands it, before any check.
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
pub(crate) trait Protocol {
    fn serves(&self, path: &str) -> bool;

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
fn flat_params(wire: &Wire, own: &[&str]) -> Value {
    (wire.fields.iter())
        .filter(|(name, value)| !own.contains(&name.as_str()) && !value.is_empty())
        .map(|(name, value)| (name.as_str(), value.as_str()))
        .collect()
}

/// Business parameters that travel as one JSON text.
fn json_params(text: Option<&str>) -> Value {
    serde_json::from_str::<Map<_, _>>(text.unwrap_or("{}")).map_or(Value::Null, Value::Object)
}

fn wrong_verb(allowed: &str) -> Refusal {
    Refusal::Http(405, format!("this method takes {allowed}"))
}
