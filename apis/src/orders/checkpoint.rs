//! Where a reader stands, in a form that outlives the process.

use std::fmt;
use std::str::FromStr;

use kaifang::{Error, ErrorKind, Timestamp};
use serde::{Deserialize, Deserializer, Serialize, de};
use serde_json::Value;

use super::window::Window;

const VERSION: u64 = 1;

/// Where [`Orders`](super::Orders) stands: resuming from it gives every order that had not been
/// handed over when it was taken.
///
/// It holds times, a page number or cursor and the order ids of about one page, and no credential.
/// Store it with serde in any self-describing format, or as the JSON text of [`Display`](fmt::Display)
/// and [`FromStr`]. Later releases read what this one writes; one written by a later release is
/// refused by its version.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[serde(transparent)]
pub struct Checkpoint(pub(super) Progress);

#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Progress {
    version: u64,
    /// The platform's name, and for any but its usual list of orders, which list.
    #[serde(rename = "platform")]
    pub list: String,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub shop: Option<String>,
    /// The end of the range, unless it has none.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub to: Option<Timestamp>,
    /// The start of the window being read, or else of the next one.
    pub from: Timestamp,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub window: Option<Window>,
}

impl Progress {
    pub fn new(list: &str, shop: Option<String>, from: Timestamp, to: Option<Timestamp>) -> Self {
        Self {
            version: VERSION,
            list: list.to_owned(),
            shop,
            to,
            from,
            window: None,
        }
    }

    /// The same range, at `from`, with what is left of `window` after that.
    pub fn at(&self, from: Timestamp, window: Option<Window>) -> Self {
        Self {
            window: window.filter(|window| from < window.end),
            ..Self::new(&self.list, self.shop.clone(), from, self.to)
        }
    }

    pub fn reached(&self) -> Timestamp {
        let mark = self.window.as_ref().and_then(|window| window.mark);
        mark.unwrap_or(self.from)
    }

    fn is_consistent(&self) -> bool {
        let end = self.window.as_ref().map_or(self.from, |window| window.end);
        self.to.is_none_or(|to| end <= to)
            && self
                .window
                .as_ref()
                .is_none_or(|window| window.is_consistent(self.from))
    }
}

impl Checkpoint {
    /// The time before which every order of the range has been handed over.
    pub fn reached(&self) -> Timestamp {
        self.0.reached()
    }

    /// Whether the range has been read to its end.
    ///
    /// A stream also ends when it has caught up with the present, and resuming it later gives more.
    pub fn is_finished(&self) -> bool {
        self.0.to.is_some_and(|to| to <= self.0.from)
    }

    /// The version is read before all else, because another version may have any shape.
    fn from_value(value: &Value) -> Result<Self, String> {
        match value.get("version").and_then(Value::as_u64) {
            Some(VERSION) => {}
            Some(version) if version > VERSION => {
                return Err(format!(
                    "the checkpoint has version {version}, and this release of kaifang-apis reads \
                     up to version {VERSION}; upgrade it"
                ));
            }
            _ => return Err("this is not an order checkpoint: it has no known version".to_owned()),
        }
        match Progress::deserialize(value) {
            Ok(progress) if progress.is_consistent() => Ok(Self(progress)),
            Ok(_) => Err("the checkpoint is damaged: its parts contradict each other".to_owned()),
            Err(error) => Err(format!("the checkpoint is damaged: {error}")),
        }
    }
}

impl<'de> Deserialize<'de> for Checkpoint {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Self::from_value(&Value::deserialize(deserializer)?).map_err(de::Error::custom)
    }
}

impl FromStr for Checkpoint {
    type Err = Error;

    fn from_str(json: &str) -> Result<Self, Error> {
        serde_json::from_str(json)
            .map_err(|error| format!("this is not an order checkpoint: {error}"))
            .and_then(|value| Self::from_value(&value))
            .map_err(|message| Error::new(ErrorKind::InvalidRequest, message))
    }
}

impl fmt::Display for Checkpoint {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&serde_json::to_string(self).map_err(|_| fmt::Error)?)
    }
}
