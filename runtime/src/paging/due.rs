//! What a page must hold to be believed, where its method names no marks.

use std::iter;

use serde::de::value::{Error, MapDeserializer};
use serde::de::{Deserialize, Deserializer, Error as _, IntoDeserializer, Visitor};

use super::Paged;
use crate::client::{Vet, empty_success};
use crate::endpoint::Marks;

/// A type can wrap itself.
const MOST_WRAPPERS: u8 = 8;

/// What the pages so far have said of the next one.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Due {
    /// There were none.
    First,
    /// A total or a flag promised more.
    Rows,
    /// There was a cursor, which many gateways give with their last rows too.
    Cursor,
    /// The last one was full, and nothing more is known.
    Unknown,
}

impl Due {
    pub(super) fn marks<R: Paged>(self) -> Marks {
        match self {
            Self::First if has_more_than_rows::<R::Response>() => Marks::AnyMember,
            Self::First | Self::Unknown => Marks::Payload,
            Self::Rows => Marks::AnyValue,
            Self::Cursor => Marks::ValueOrList,
        }
    }

    /// Marks see that a reply has something. Only its list knows whether that is what it pages by.
    pub(super) fn vet<R: Paged>(self) -> Vet<R::Response> {
        fn vet<R: Paged>(reply: &mut R::Response, has_list: bool) -> Result<(), crate::Error> {
            if R::is_hollow(reply, has_list) {
                return Err(empty_success("no rows, total, flag or cursor"));
            }
            Ok(())
        }
        match self {
            _ if R::ENDPOINT.has_marks() => |_, _| Ok(()),
            Self::Unknown => |_, _| Ok(()),
            Self::Rows => |reply, _| vet::<R>(reply, false),
            Self::First | Self::Cursor => |reply, node| vet::<R>(reply, node.holds_a_list()),
        }
    }
}

/// A reply type with a field beside its rows has a total, a flag or a cursor, which even an empty
/// list sends. One with rows alone may be of a gateway that leaves an empty list out.
fn has_more_than_rows<'de, Reply: Deserialize<'de>>() -> bool {
    let mut has_more = false;
    // A derived impl announces its fields before it reads anything; the reading is meant to fail.
    let _ = Reply::deserialize(Listener {
        has_more: &mut has_more,
        depth: 0,
    });
    has_more
}

struct Listener<'a> {
    has_more: &'a mut bool,
    depth: u8,
}

impl<'de> Deserializer<'de> for Listener<'_> {
    type Error = Error;

    fn deserialize_any<V: Visitor<'de>>(self, _: V) -> Result<V::Value, Error> {
        Err(Error::custom("there is nothing to read"))
    }

    fn deserialize_option<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
        // A response that is itself optional says that it may be absent.
        match self.depth {
            0 => self.deserialize_any(visitor),
            _ => visitor.visit_some(self),
        }
    }

    fn deserialize_struct<V: Visitor<'de>>(
        mut self,
        _: &'static str,
        fields: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value, Error> {
        let mut names = fields.iter().filter(|&&name| name != "request_id");
        match (names.next(), names.next()) {
            (Some(&wrapper), None) if self.depth < MOST_WRAPPERS => {
                self.depth += 1;
                visitor.visit_map(MapDeserializer::new(iter::once((wrapper, self))))
            }
            (_, second) => {
                *self.has_more = second.is_some();
                self.deserialize_any(visitor)
            }
        }
    }

    serde::forward_to_deserialize_any! {
        bool i8 i16 i32 i64 u8 u16 u32 u64 f32 f64 char str string bytes byte_buf unit
        unit_struct newtype_struct seq tuple tuple_struct map enum identifier ignored_any
    }
}

impl IntoDeserializer<'_> for Listener<'_> {
    type Deserializer = Self;

    fn into_deserializer(self) -> Self {
        self
    }
}
