//! Follows a request's `payload` path to the value that its `response` describes.

use serde::de::value::SeqDeserializer;
use serde::de::{DeserializeOwned, Deserializer, Visitor};

use super::{DecodeError, Node};

impl<'a> Node<'a> {
    /// This node, and each one on `path` as far as the reply goes.
    pub(crate) fn along(self, path: &str) -> impl Iterator<Item = Node<'a>> {
        let mut steps = path.split('.');
        std::iter::successors(Some(self), move |node| node.step(steps.next()?))
    }

    /// Reads what lies at `path`. Only its last step may be missing, for a list or an `Option`.
    pub(crate) fn decode_at<T: DeserializeOwned>(self, path: &str) -> Result<T, DecodeError> {
        let value = match self.descend(path)? {
            Some(node) => node.decode(),
            None => T::deserialize(Missing),
        };
        value.map_err(|error| under(path, error))
    }

    fn descend(self, path: &str) -> Result<Option<Self>, DecodeError> {
        let steps: Vec<&str> = path.split('.').collect();
        let (found, reached) = self.along(path).enumerate().last().unwrap_or((0, self));
        if found == steps.len() {
            return Ok(Some(reached));
        }
        let missing = steps[..=found].join(".");
        if !reached.is_object() && !reached.is_null() {
            let error = DecodeError::new("missing, as what should hold it is not an object");
            return Err(under(&missing, error));
        }
        if found + 1 < steps.len() {
            let error = DecodeError::new(format_args!("missing, on the way to `{path}`"));
            return Err(under(&missing, error));
        }
        // A misspelt last step would otherwise read as an empty list for ever.
        let has_parts = |node: Node<'_>| node.text().is_none() && !node.is_blank();
        if let Some((member, _)) = reached.entries().find(|(_, node)| has_parts(*node)) {
            let member: String = member.chars().take(64).collect();
            tracing::warn!(
                path,
                ?member,
                "the reply has nothing at `payload`, but has another member there: check the path"
            );
        }
        Ok(None)
    }

    /// The member of exactly this name, or else the one that is this name in another case.
    fn step(self, name: &str) -> Option<Self> {
        fn letters(name: &str) -> impl Iterator<Item = u8> {
            let letters = name.bytes().filter(|&byte| byte != b'_');
            letters.map(|byte| byte.to_ascii_lowercase())
        }

        let respelled = || {
            let mut entries = self.entries();
            entries.find_map(|(key, node)| letters(&key).eq(letters(name)).then_some(node))
        };
        let member = self.get(name).or_else(respelled);
        member.filter(|node| !node.is_null())
    }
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
