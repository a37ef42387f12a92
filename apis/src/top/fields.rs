//! The `fields` parameter, taken from the type that will hold the reply.

use serde::de::value::Error;
use serde::de::{Deserialize, Deserializer, Error as _, Visitor};

/// The wire names of a struct's fields, so that the request and the type cannot drift apart.
pub(super) fn of<'de, T: Deserialize<'de>>() -> impl Iterator<Item = &'static str> {
    let mut names: &[&str] = &[];
    // A derived impl announces its fields before it reads anything; the reading is meant to fail.
    let _ = T::deserialize(Listener(&mut names));
    names.iter().copied()
}

struct Listener<'a>(&'a mut &'static [&'static str]);

impl<'de> Deserializer<'de> for Listener<'_> {
    type Error = Error;

    fn deserialize_any<V: Visitor<'de>>(self, _: V) -> Result<V::Value, Error> {
        Err(Error::custom("there is nothing to read"))
    }

    fn deserialize_struct<V: Visitor<'de>>(
        self,
        _: &'static str,
        fields: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value, Error> {
        *self.0 = fields;
        self.deserialize_any(visitor)
    }

    serde::forward_to_deserialize_any! {
        bool i8 i16 i32 i64 u8 u16 u32 u64 f32 f64 char str string bytes byte_buf option unit
        unit_struct newtype_struct seq tuple tuple_struct map enum identifier ignored_any
    }
}
