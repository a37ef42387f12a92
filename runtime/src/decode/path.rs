//! Follows a path of names, such as a request's `payload`, to the value that it leads to.

use std::borrow::Cow;

use serde::de::value::SeqDeserializer;
use serde::de::{DeserializeOwned, Deserializer, Visitor};

use super::{DecodeError, Node, misfit};

impl<'a> Node<'a> {
    /// This node, and each one on `path` as far as the reply goes.
    pub(crate) fn along(self, path: &str) -> impl Iterator<Item = Node<'a>> {
        let mut steps = steps(path);
        std::iter::successors(Some(self), move |node| node.step(steps.next()?))
    }

    /// What lies at `path`, unless that is `null`. The empty path leads to this node.
    pub(crate) fn at(self, path: &str) -> Option<Self> {
        steps(path).try_fold(self, Self::step)
    }

    /// The text at `path`, unless that is blank.
    pub(crate) fn text_at(self, path: &str) -> Option<Cow<'a, str>> {
        self.at(path)?.text().filter(|text| !text.trim().is_empty())
    }

    /// Reads what lies at `path`. Only its last step may be missing, for a list or an `Option`.
    pub(crate) fn decode_at<T: DeserializeOwned>(self, path: &str) -> Result<T, DecodeError> {
        let value = match self.descend(path)? {
            Some(node) => node.decode(),
            None => T::deserialize(Missing),
        };
        value.map_err(|error| under(path, error))
    }

    /// Fails if `path` breaks off where there is content under another name.
    ///
    /// A misspelt step would otherwise read as an empty list for ever.
    pub(crate) fn check_path(self, path: &str) -> Result<(), DecodeError> {
        let (found, reached) = self.along(path).enumerate().last().unwrap_or((0, self));
        match steps(path).nth(found) {
            Some(step) if reached.member(step).is_none() && reached.content().is_some() => {
                let missing: Vec<_> = steps(path).take(found + 1).collect();
                Err(under(&missing.join("."), misfit::of_path(reached)))
            }
            _ => Ok(()),
        }
    }

    fn descend(self, path: &str) -> Result<Option<Self>, DecodeError> {
        if let Some(node) = self.at(path) {
            return Ok(Some(node));
        }
        self.check_path(path)?;
        let steps: Vec<&str> = steps(path).collect();
        let (found, reached) = self.along(path).enumerate().last().unwrap_or((0, self));
        let missing = steps[..=found].join(".");
        if !reached.is_object() && !reached.is_null() {
            let error = DecodeError::new("missing, as what should hold it is not an object");
            return Err(under(&missing, error));
        }
        if found + 1 < steps.len() {
            let error = DecodeError::new(format_args!("missing, on the way to `{path}`"));
            return Err(under(&missing, error));
        }
        Ok(None)
    }

    /// The member of exactly this name, or else the one that is this name in another case.
    fn member(self, name: &str) -> Option<Self> {
        let respelled = || self.entries().find(|(key, _)| is_same_name(key, name));
        self.get(name).or_else(|| Some(respelled()?.1))
    }

    fn step(self, name: &str) -> Option<Self> {
        self.member(name).filter(|node| !node.is_null())
    }
}

fn steps(path: &str) -> impl Iterator<Item = &str> {
    path.split('.').filter(|step| !step.is_empty())
}

/// Whether two names differ only as `sku_id` and `skuId` do.
#[inline]
pub(crate) fn is_same_name(one: &str, other: &str) -> bool {
    // Most names differ in their first letter.
    let may_be = match (one.as_bytes(), other.as_bytes()) {
        ([one, ..], [other, ..]) if ![one, other].contains(&&b'_') => {
            one.eq_ignore_ascii_case(other)
        }
        _ => true,
    };
    may_be && letters(one).eq(letters(other))
}

pub(super) fn letters(name: &str) -> impl Iterator<Item = u8> {
    let letters = name.bytes().filter(|&byte| byte != b'_');
    letters.map(|byte| byte.to_ascii_lowercase())
}

fn under(path: &str, error: DecodeError) -> DecodeError {
    path.rsplit('.').fold(error, DecodeError::under_key)
}

/// Unlike [`Node::empty`], it is no struct, however optional that struct's fields are.
struct Missing;

impl<'de> Deserializer<'de> for Missing {
    type Error = DecodeError;

    fn deserialize_any<V: Visitor<'de>>(self, _: V) -> Result<V::Value, DecodeError> {
        Err(DecodeError::new(
            "missing; if it can be, make `response` an `Option`",
        ))
    }

    fn deserialize_option<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, DecodeError> {
        visitor.visit_none()
    }

    fn deserialize_seq<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, DecodeError> {
        visitor.visit_seq(SeqDeserializer::new(std::iter::empty::<()>()))
    }

    fn deserialize_newtype_struct<V: Visitor<'de>>(
        self,
        _: &'static str,
        visitor: V,
    ) -> Result<V::Value, DecodeError> {
        visitor.visit_newtype_struct(self)
    }

    serde::forward_to_deserialize_any! {
        bool i8 i16 i32 i64 i128 u8 u16 u32 u64 u128 f32 f64 char str string bytes byte_buf unit
        unit_struct tuple tuple_struct map struct enum identifier ignored_any
    }
}
