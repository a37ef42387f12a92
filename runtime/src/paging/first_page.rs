//! What the first reply of a list must hold, where its method names no marks.

use serde::de::value::Error;
use serde::de::{Deserialize, Deserializer, Error as _, Visitor};

use crate::endpoint::Marks;

/// A reply type with a field beside its rows has a total, a flag or a cursor, which even an empty
/// list sends. One with rows alone may be of a gateway that leaves an empty list out.
pub(super) fn marks<'de, Reply: Deserialize<'de>>() -> Marks {
    let mut names: &[&str] = &[];
    // A derived impl announces its fields before it reads anything; the reading is meant to fail.
    let _ = Reply::deserialize(Listener(&mut names));
    match names.iter().filter(|&&name| name != "request_id").count() {
        0 | 1 => Marks::Payload,
        _ => Marks::AnyMember,
    }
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
