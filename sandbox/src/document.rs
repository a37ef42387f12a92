//! A reply's content. Unlike `serde_json::Value`, it keeps a number's digits (`601.00`).

use std::borrow::Cow;
use std::collections::BTreeMap;

use serde_json::value::RawValue;

/// Below this depth, scripted JSON is passed through as text and not taken apart.
const DEEPEST: usize = 64;

#[derive(Clone, Debug)]
pub(crate) enum Document {
    Null,
    /// A number or a boolean, written as it is.
    Literal(String),
    Text(String),
    List(Vec<Document>),
    Object(Vec<(Cow<'static, str>, Document)>),
}

/// An object, from `"name": value` pairs whose values convert into a [`Document`].
macro_rules! object {
    ($($name:literal: $value:expr),* $(,)?) => {
        $crate::document::Document::Object(vec![$(($name.into(), $value.into())),*])
    };
}
pub(crate) use object;

impl Document {
    /// Text that is not JSON is kept as it is, so that a test can script a broken payload.
    pub fn parse(json: &str) -> Self {
        Self::parse_within(json.trim(), DEEPEST).unwrap_or_else(|| Self::Literal(json.into()))
    }

    fn parse_within(json: &str, depth: usize) -> Option<Self> {
        let depth = depth.checked_sub(1)?;
        let child = |raw: &RawValue| {
            Self::parse_within(raw.get(), depth).unwrap_or_else(|| Self::Literal(raw.get().into()))
        };
        match json.bytes().next()? {
            b'{' => {
                let fields: BTreeMap<String, &RawValue> = serde_json::from_str(json).ok()?;
                let fields = fields
                    .into_iter()
                    .map(|(name, raw)| (name.into(), child(raw)));
                Some(Self::Object(fields.collect()))
            }
            b'[' => {
                let items: Vec<&RawValue> = serde_json::from_str(json).ok()?;
                Some(items.into_iter().map(child).collect())
            }
            b'"' => serde_json::from_str(json).ok().map(Self::Text),
            _ => (json == "null").then_some(Self::Null),
        }
    }

    pub fn list(items: impl IntoIterator<Item = impl Into<Self>>) -> Self {
        items.into_iter().map(Into::into).collect()
    }

    /// Adds a field to an object, unless it is null or the object has it already.
    pub fn with(mut self, name: &'static str, value: impl Into<Self>) -> Self {
        let value = value.into();
        if let Self::Object(fields) = &mut self
            && !matches!(value, Self::Null)
            && fields.iter().all(|(present, _)| present != name)
        {
            fields.push((name.into(), value));
        }
        self
    }

    pub fn to_json(&self) -> String {
        let mut json = String::new();
        self.write_json(&mut json, &[]);
        json
    }

    /// Writes JSON, leaving the control characters in `unescaped` raw inside strings.
    pub fn write_json(&self, out: &mut String, unescaped: &[char]) {
        match self {
            Self::Null => out.push_str("null"),
            Self::Literal(literal) => out.push_str(literal),
            Self::Text(text) => write_string(out, text, unescaped),
            Self::List(items) => {
                out.push('[');
                for (index, item) in items.iter().enumerate() {
                    out.push_str(if index == 0 { "" } else { "," });
                    item.write_json(out, unescaped);
                }
                out.push(']');
            }
            Self::Object(fields) => {
                out.push('{');
                for (index, (name, value)) in fields.iter().enumerate() {
                    out.push_str(if index == 0 { "" } else { "," });
                    write_string(out, name, &[]);
                    out.push(':');
                    value.write_json(out, unescaped);
                }
                out.push('}');
            }
        }
    }
}

fn write_string(out: &mut String, text: &str, unescaped: &[char]) {
    out.push('"');
    for character in text.chars() {
        match character {
            '"' | '\\' => out.extend(['\\', character]),
            ..' ' if !unescaped.contains(&character) => {
                out.push_str("\\u00");
                out.push_str(&hex::encode([character as u8]));
            }
            _ => out.push(character),
        }
    }
    out.push('"');
}

macro_rules! convert {
    ($variant:ident: $($source:ty),*) => {$(
        impl From<$source> for Document {
            fn from(value: $source) -> Self {
                Self::$variant(value.to_string())
            }
        }
    )*};
}
convert!(Literal: bool, i32, i64, u64, usize);
convert!(Text: &str, &String);

impl From<String> for Document {
    fn from(text: String) -> Self {
        Self::Text(text)
    }
}

impl<T: Into<Document>> From<Option<T>> for Document {
    fn from(value: Option<T>) -> Self {
        value.map_or(Self::Null, Into::into)
    }
}

impl FromIterator<Document> for Document {
    fn from_iter<I: IntoIterator<Item = Document>>(items: I) -> Self {
        Self::List(items.into_iter().collect())
    }
}
