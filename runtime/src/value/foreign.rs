//! Reads a scalar from a deserializer other than the reply decoder.

use serde::de::{Error, MapAccess, Unexpected, Visitor};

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
