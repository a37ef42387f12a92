//! Reads a scalar from a deserializer other than the reply decoder.

use serde::Deserializer;
use serde::de::{Error, MapAccess, Unexpected, Visitor};

/// Takes a number or text where the format can say which it holds, and otherwise text.
pub(super) fn scalar<'de, D, V>(deserializer: D, visitor: V) -> Result<V::Value, D::Error>
where
    D: Deserializer<'de>,
    V: Visitor<'de>,
{
    if deserializer.is_human_readable() {
        deserializer.deserialize_any(visitor)
    } else {
        deserializer.deserialize_str(visitor)
    }
}

/// quick-xml, and `serde_json` with `arbitrary_precision`, present a scalar as a map with one
/// reserved key.
pub(super) fn wrapped_text<'de, A, V>(mut map: A, visitor: V) -> Result<V::Value, A::Error>
where
    A: MapAccess<'de>,
    V: Visitor<'de>,
{
    match map.next_key::<String>()? {
        Some(key) if key.starts_with('$') => {
            let text: String = map.next_value()?;
            // quick-xml consumes the end tag only when it is asked for another key.
            match map.next_key::<String>()? {
                None => visitor.visit_str(&text),
                Some(_) => Err(Error::invalid_type(Unexpected::Map, &visitor)),
            }
        }
        _ => Err(Error::invalid_type(Unexpected::Map, &visitor)),
    }
}
