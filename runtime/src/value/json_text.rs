//! JSON that travels inside a string.

use std::cell::Cell;
use std::fmt;
use std::marker::PhantomData;
use std::ops::{Deref, DerefMut};

use serde::de::value::{MapAccessDeserializer, SeqAccessDeserializer};
use serde::de::{self, DeserializeOwned};
use serde::{Deserialize, Deserializer, Serialize, Serializer, ser};

use crate::decode::{self, Node};

/// A value that travels as JSON inside a string, as in `"extra": "{\"gift\":true}"`.
///
/// The inner JSON is read as tolerantly as the reply around it, and a gateway that sends the value
/// without the string is understood too.
///
/// ```
/// use kaifang::JsonText;
///
/// let sizes: JsonText<Vec<u32>> = serde_json::from_str(r#""[38, 39]""#)?;
/// assert_eq!(*sizes, [38, 39]);
/// assert_eq!(serde_json::to_string(&sizes)?, r#""[38,39]""#);
/// # Ok::<(), serde_json::Error>(())
/// ```
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct JsonText<T>(pub T);

impl JsonText<()> {
    /// The newtype name by which the request encoder and the reply decoder know this type.
    ///
    /// The newtype's content asks the serializer `is_human_readable` once, before all else. On
    /// `true` it writes a string of JSON; on `false` it writes the inner value itself, which lets an
    /// encoder spell the times and decimals in there its own way.
    pub(crate) const TOKEN: &str = "$kaifang::JsonText";
}

impl<T> JsonText<T> {
    /// The inner value.
    pub fn into_inner(self) -> T {
        self.0
    }
}

impl<T> From<T> for JsonText<T> {
    fn from(value: T) -> Self {
        Self(value)
    }
}

impl<T> Deref for JsonText<T> {
    type Target = T;

    fn deref(&self) -> &T {
        &self.0
    }
}

impl<T> DerefMut for JsonText<T> {
    fn deref_mut(&mut self) -> &mut T {
        &mut self.0
    }
}

impl<T: Serialize> Serialize for JsonText<T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_newtype_struct(JsonText::TOKEN, &Content(&self.0))
    }
}

struct Content<'a, T>(&'a T);

impl<T: Serialize> Serialize for Content<'_, T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        if serializer.is_human_readable() {
            serializer.serialize_str(&serde_json::to_string(self.0).map_err(ser::Error::custom)?)
        } else {
            self.0.serialize(serializer)
        }
    }
}

impl<'de, T: DeserializeOwned> Deserialize<'de> for JsonText<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let visitor = ContentVisitor(PhantomData);
        deserializer
            .deserialize_newtype_struct(JsonText::TOKEN, visitor)
            .map(Self)
    }
}

struct ContentVisitor<T>(PhantomData<T>);

impl<'de, T: DeserializeOwned> de::Visitor<'de> for ContentVisitor<T> {
    type Value = T;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("JSON inside a string")
    }

    fn visit_newtype_struct<D: Deserializer<'de>>(self, inner: D) -> Result<T, D::Error> {
        if inner.is_human_readable() {
            inner.deserialize_any(self)
        } else {
            T::deserialize(inner)
        }
    }

    fn visit_str<E: de::Error>(self, json: &str) -> Result<T, E> {
        let Some(_level) = Level::enter() else {
            return Err(E::custom(format_args!(
                "JSON text nests deeper than the limit of {MAX_LEVELS} levels"
            )));
        };
        let value = if json.trim_ascii().is_empty() {
            Node::empty().decode()
        } else {
            decode::from_json(json.as_bytes())
        };
        value.map_err(|error| E::custom(format_args!("in its JSON text: {error}")))
    }

    fn visit_map<A: de::MapAccess<'de>>(self, entries: A) -> Result<T, A::Error> {
        T::deserialize(MapAccessDeserializer::new(entries))
    }

    fn visit_seq<A: de::SeqAccess<'de>>(self, items: A) -> Result<T, A::Error> {
        T::deserialize(SeqAccessDeserializer::new(items))
    }
}

/// Each text is a document with a depth limit of its own, so a type that holds itself as JSON text
/// needs this one too.
const MAX_LEVELS: u8 = 4;

thread_local! {
    static LEVELS: Cell<u8> = const { Cell::new(0) };
}

/// One of the JSON texts, each inside the last, that this thread is reading.
struct Level;

impl Level {
    fn enter() -> Option<Self> {
        (LEVELS.get() < MAX_LEVELS).then(|| {
            LEVELS.set(LEVELS.get() + 1);
            Self
        })
    }
}

impl Drop for Level {
    fn drop(&mut self) {
        LEVELS.set(LEVELS.get() - 1);
    }
}
