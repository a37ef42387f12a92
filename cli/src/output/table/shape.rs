//! The columns of a typed row, learnt by asking its `Deserialize` what it would read.
//!
//! So a platform lists no columns, and they cannot drift from its types in `kaifang-apis`.

use std::{error, fmt};

use kaifang::{Decimal, Fen, Timestamp};
use serde::de::{
    self, DeserializeOwned, DeserializeSeed, Deserializer, IntoDeserializer, MapAccess, SeqAccess,
    Visitor,
};

use super::{Column, Kind};

/// A type that holds itself would have no end of columns.
const DEEPEST: usize = 5;

/// A column for each plain field, at any depth, in the order of their declarations.
pub fn columns<T: DeserializeOwned>() -> Vec<Column> {
    let mut columns = Vec::new();
    add_columns::<T>(&[], &mut columns);
    columns
}

fn add_columns<T: DeserializeOwned>(path: &[&'static str], columns: &mut Vec<Column>) {
    let name = path.join(".");
    let kind = match T::deserialize(Probe(path)).err() {
        Some(Shape::Struct(fields)) if path.len() < DEEPEST => {
            for field in fields {
                add_columns::<T>(&[path, &[field]].concat(), columns);
            }
            return;
        }
        Some(Shape::Integer) => Kind::of_integer(&name),
        Some(Shape::Plain(kind)) => kind,
        _ => Kind::Text,
    };
    columns.push(Column::new(name, kind));
}

/// What lies at the end of a probe's path. It travels as the error, so that no value need be made.
#[derive(Debug)]
enum Shape {
    Struct(&'static [&'static str]),
    Integer,
    Plain(Kind),
}

/// Plays a document that has only the member at this path. Lists and options are passed through.
#[derive(Clone, Copy)]
struct Probe<'a>(&'a [&'static str]);

impl Probe<'_> {
    fn value<'de, S: DeserializeSeed<'de>>(self, seed: S) -> Result<S::Value, Shape> {
        // serde itself cannot tell `Fen` from any other integer.
        fn is<Found, T>() -> bool {
            [typeid::of::<T>(), typeid::of::<Option<T>>()].contains(&typeid::of::<Found>())
        }
        let known = [
            (is::<S::Value, Timestamp>(), Kind::Time),
            (is::<S::Value, Decimal>(), Kind::Yuan),
            (is::<S::Value, Fen>(), Kind::Fen),
        ];
        match known.into_iter().find(|(is_it, _)| *is_it) {
            Some((_, kind)) => Err(Shape::Plain(kind)),
            None => seed.deserialize(self),
        }
    }
}

macro_rules! integers {
    ($($method:ident)*) => {$(
        fn $method<V: Visitor<'de>>(self, _: V) -> Result<V::Value, Shape> {
            Err(Shape::Integer)
        }
    )*};
}

impl<'de> Deserializer<'de> for Probe<'_> {
    type Error = Shape;

    fn deserialize_any<V: Visitor<'de>>(self, _: V) -> Result<V::Value, Shape> {
        Err(Shape::Plain(Kind::Text))
    }

    fn deserialize_option<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Shape> {
        visitor.visit_some(self)
    }

    fn deserialize_seq<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Shape> {
        visitor.visit_seq(self)
    }

    fn deserialize_struct<V: Visitor<'de>>(
        self,
        _: &'static str,
        fields: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value, Shape> {
        match self.0 {
            [] => Err(Shape::Struct(fields)),
            [name, rest @ ..] => visitor.visit_map(Member(name, Probe(rest))),
        }
    }

    integers! { deserialize_i32 deserialize_i64 deserialize_u32 deserialize_u64 }

    serde::forward_to_deserialize_any! {
        bool i8 i16 u8 u16 f32 f64 char str string bytes byte_buf unit unit_struct newtype_struct
        tuple tuple_struct map enum identifier ignored_any
    }
}

impl<'de> SeqAccess<'de> for Probe<'_> {
    type Error = Shape;

    fn next_element_seed<S: DeserializeSeed<'de>>(
        &mut self,
        seed: S,
    ) -> Result<Option<S::Value>, Shape> {
        self.value(seed).map(Some)
    }
}

struct Member<'a>(&'static str, Probe<'a>);

impl<'de> MapAccess<'de> for Member<'_> {
    type Error = Shape;

    fn next_key_seed<S: DeserializeSeed<'de>>(
        &mut self,
        seed: S,
    ) -> Result<Option<S::Value>, Shape> {
        seed.deserialize(self.0.into_deserializer()).map(Some)
    }

    fn next_value_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Result<S::Value, Shape> {
        // A field that forgives a failure would otherwise be offered again and again.
        self.1.value(seed).and(Err(Shape::Plain(Kind::Text)))
    }
}

impl de::Error for Shape {
    fn custom<T: fmt::Display>(_: T) -> Self {
        Self::Plain(Kind::Text)
    }
}

impl fmt::Display for Shape {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Debug::fmt(self, f)
    }
}

impl error::Error for Shape {}
