//! A gateway's JSON, for looking values up. Unlike a user's file it is never refused: one odd
//! nickname must not stop an export.

use std::{borrow::Cow, fmt, slice};

use serde::de::{Deserializer, Visitor};
use serde_json::value::RawValue;

use crate::input::{MAX_DEPTH, Members};

#[derive(Debug)]
pub enum Tree<'a> {
    Null,
    /// Text, or a number or boolean as it was spelled.
    Scalar(Cow<'a, str>),
    List(Vec<Self>),
    Object {
        members: Vec<(String, Self)>,
        json: &'a str,
    },
}

impl<'a> Tree<'a> {
    pub fn new(json: &'a str) -> Self {
        Self::parse(json, MAX_DEPTH).unwrap_or(Self::Scalar(json.into()))
    }

    fn parse(json: &'a str, depth: usize) -> Option<Self> {
        let depth = depth.checked_sub(1)?;
        let child = |raw: &'a RawValue| {
            Self::parse(raw.get(), depth).unwrap_or(Self::Scalar(raw.get().into()))
        };
        Some(match json.as_bytes().first()? {
            b'n' => Self::Null,
            b'"' => {
                let mut parser = serde_json::Deserializer::from_str(json);
                Self::Scalar(parser.deserialize_bytes(LossyText).ok()?)
            }
            b'[' => {
                let items: Vec<&RawValue> = serde_json::from_str(json).ok()?;
                Self::List(items.into_iter().map(child).collect())
            }
            b'{' => {
                let Members(members) = serde_json::from_str(json).ok()?;
                let members = members.into_iter().map(|(name, raw)| (name, child(raw)));
                let members = members.collect();
                Self::Object { members, json }
            }
            _ => Self::Scalar(json.into()),
        })
    }

    pub fn members(&self) -> &[(String, Self)] {
        match self {
            Self::Object { members, .. } => members,
            _ => &[],
        }
    }

    pub fn member(&self, name: &str) -> Option<&Self> {
        let found = self.members().iter().find(|(own, _)| own == name);
        found.map(|(_, value)| value)
    }

    pub fn scalar(&self) -> Option<&str> {
        match self {
            Self::Scalar(text) => Some(text),
            _ => None,
        }
    }

    /// The items, if this is a list, or one in a wrapper as in `{"order": [...]}`.
    pub fn as_list(&self) -> Option<&[Self]> {
        match (self, self.members()) {
            (Self::List(items), _) | (_, [(_, Self::List(items))]) => Some(items),
            _ => None,
        }
    }

    /// This value as a list: a lone one is its only item, and `null` and `{}` have none.
    pub fn items(&self) -> &[Self] {
        self.as_list().unwrap_or(match self {
            Self::Null => &[],
            Self::Object { members, .. } if members.is_empty() => &[],
            _ => slice::from_ref(self),
        })
    }
}

/// Reads a string in which a gateway may have cut an emoji in half.
struct LossyText;

impl<'de> Visitor<'de> for LossyText {
    type Value = Cow<'de, str>;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a string")
    }

    fn visit_borrowed_bytes<E>(self, bytes: &'de [u8]) -> Result<Self::Value, E> {
        Ok(String::from_utf8_lossy(bytes))
    }

    fn visit_bytes<E>(self, bytes: &[u8]) -> Result<Self::Value, E> {
        Ok(String::from_utf8_lossy(bytes).into_owned().into())
    }
}
