//! JSON kept as text.

use std::fmt;
use std::hash::{Hash, Hasher};
use std::str::FromStr;

use serde::{Deserialize, Deserializer, Serialize, Serializer, de};
use serde_json::value::RawValue;

use super::error::{Fault, ValueError};

/// Any value as compact, valid JSON text, with every digit and the order of its keys intact.
///
/// Use it to store or pass on a payload: `serde_json::Value` holds fractions as floats and sorts
/// keys. An XML reply becomes JSON whose scalars are all strings.
///
/// ```
/// use kaifang::RawJson;
///
/// let order: RawJson = r#"{ "paid": 12345678901234567.80, "id": 7 }"#.parse()?;
/// assert_eq!(order.as_str(), r#"{"paid":12345678901234567.80,"id":7}"#);
/// # Ok::<(), kaifang::ValueError>(())
/// ```
#[derive(Clone)]
pub struct RawJson(Box<RawValue>);

impl RawJson {
    /// The newtype name by which the request encoder and the reply decoder know this type.
    pub(crate) const TOKEN: &str = "$kaifang::RawJson";

    /// The JSON text, which is always on one line.
    pub fn as_str(&self) -> &str {
        self.0.get()
    }

    fn from_compact(json: String) -> Result<Self, ValueError> {
        Ok(Self(
            RawValue::from_string(json).map_err(|_| Fault::NotJson)?,
        ))
    }

    fn from_valid(json: &RawValue) -> Result<Self, ValueError> {
        let mut compact = json.get().to_owned();
        let (mut in_string, mut escaped) = (false, false);
        compact.retain(|c| {
            in_string ^= c == '"' && !escaped;
            escaped = c == '\\' && !escaped;
            in_string || !c.is_ascii_whitespace()
        });
        Self::from_compact(compact)
    }
}

impl FromStr for RawJson {
    type Err = ValueError;

    fn from_str(json: &str) -> Result<Self, ValueError> {
        Self::from_valid(serde_json::from_str(json).map_err(|_| Fault::NotJson)?)
    }
}

impl From<RawJson> for String {
    fn from(json: RawJson) -> Self {
        Box::<str>::from(json.0).into()
    }
}

impl AsRef<str> for RawJson {
    fn as_ref(&self) -> &str {
        self.as_str()
    }
}

/// Compares the text, so the order of keys and the spelling of numbers count.
impl PartialEq for RawJson {
    fn eq(&self, other: &Self) -> bool {
        self.as_str() == other.as_str()
    }
}

impl Eq for RawJson {}

impl Hash for RawJson {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.as_str().hash(state);
    }
}

impl fmt::Display for RawJson {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.as_str())
    }
}

impl fmt::Debug for RawJson {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "RawJson({self})")
    }
}

impl Serialize for RawJson {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_newtype_struct(Self::TOKEN, &self.0)
    }
}

impl<'de> Deserialize<'de> for RawJson {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_newtype_struct(Self::TOKEN, RawJsonVisitor)
    }
}

struct RawJsonVisitor;

impl<'de> de::Visitor<'de> for RawJsonVisitor {
    type Value = RawJson;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("any JSON value")
    }

    fn visit_newtype_struct<D: Deserializer<'de>>(self, inner: D) -> Result<RawJson, D::Error> {
        RawJson::from_valid(&Box::<RawValue>::deserialize(inner)?).map_err(de::Error::custom)
    }

    fn visit_str<E: de::Error>(self, json: &str) -> Result<RawJson, E> {
        json.parse().map_err(E::custom)
    }

    /// The reply decoder answers the token with the value's JSON text.
    fn visit_string<E: de::Error>(self, json: String) -> Result<RawJson, E> {
        RawJson::from_compact(json).map_err(E::custom)
    }
}
