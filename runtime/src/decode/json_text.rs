//! Reads the JSON inside a string, by the rules of the reply around it.

use std::cell::Cell;
use std::fmt;
use std::marker::PhantomData;

use serde::de::value::{MapAccessDeserializer, SeqAccessDeserializer};
use serde::de::{self, DeserializeOwned};
use serde::{Deserialize, Deserializer};

use super::{Dialect, Document, Node};
use crate::JsonText;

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
            Document::json(json.as_bytes())
                .and_then(|inner| inner.in_dialect(Dialect::current()).root().decode())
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
