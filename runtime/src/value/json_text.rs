//! JSON that travels inside a string. Reading it takes the decoder, and is done there.

use std::ops::{Deref, DerefMut};

use serde::{Serialize, Serializer, ser};

/// A value that travels as JSON inside a string, as in `"extra": "{\"gift\":true}"`.
///
/// The inner JSON is read as tolerantly as the reply around it, and a gateway that sends the value
/// without the string is understood too.
///
/// ```
/// use kaifang::JsonText;
///
/// let sizes: JsonText<Vec<u32>> = serde_json::from_str(r#""[38, 39]""#)?;
/// assert_eq!(*sizes, [38, 39]);
/// assert_eq!(serde_json::to_string(&sizes)?, r#""[38,39]""#);
/// # Ok::<(), serde_json::Error>(())
/// ```
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct JsonText<T>(pub T);

impl JsonText<()> {
    /// The newtype name by which the request encoder and the reply decoder know this type.
    ///
    /// The newtype's content asks the serializer `is_human_readable` once, before all else. On
    /// `true` it writes a string of JSON; on `false` it writes the inner value itself, which lets an
    /// encoder spell the times and decimals in there its own way.
    pub(crate) const TOKEN: &str = "$kaifang::JsonText";
}

impl<T> JsonText<T> {
    /// The inner value.
    pub fn into_inner(self) -> T {
        self.0
    }
}

impl<T> From<T> for JsonText<T> {
    fn from(value: T) -> Self {
        Self(value)
    }
}

impl<T> Deref for JsonText<T> {
    type Target = T;

    fn deref(&self) -> &T {
        &self.0
    }
}

impl<T> DerefMut for JsonText<T> {
    fn deref_mut(&mut self) -> &mut T {
        &mut self.0
    }
}

impl<T: Serialize> Serialize for JsonText<T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_newtype_struct(JsonText::TOKEN, &Content(&self.0))
    }
}

struct Content<'a, T>(&'a T);

impl<T: Serialize> Serialize for Content<'_, T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        if serializer.is_human_readable() {
            serializer.serialize_str(&serde_json::to_string(self.0).map_err(ser::Error::custom)?)
        } else {
            self.0.serialize(serializer)
        }
    }
}
