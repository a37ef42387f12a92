//! A platform's choices of spelling.

use std::fmt::Display;

use serde::Serialize;
use serde::de::DeserializeOwned;

use super::encoder::{Encoder, Place};
use super::{TimeFormat, xml};
use crate::Error;
use crate::decode::{self, DecodeError};
use crate::value::Dialect;

/// How a platform wants its business parameters (业务参数) written, and how its replies are read.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[expect(
    clippy::struct_excessive_bools,
    reason = "each choice is independent of the others"
)]
pub struct Encoding {
    pub(super) flat: bool,
    pub(super) camel_case: bool,
    pub(super) files: bool,
    pub(super) canonical: bool,
    pub(super) json_lists: bool,
    pub(super) comma_lists: bool,
    pub(super) xml_root: Option<&'static str>,
    pub(super) time: TimeFormat,
    pub(crate) dialect: Dialect,
}

impl Encoding {
    /// Each field is a name and a text; read them with [`Params::pairs`](super::Params::pairs).
    ///
    /// Lists of scalars are joined with commas, and anything deeper is JSON text. An empty value is
    /// refused, unless the request [says what to do with it](crate::Empty).
    pub const fn flat(time: TimeFormat) -> Self {
        Self {
            flat: true,
            camel_case: false,
            files: false,
            canonical: false,
            json_lists: false,
            comma_lists: false,
            xml_root: None,
            time,
            dialect: Dialect::PLAIN,
        }
    }

    /// All fields form one JSON object; read it with [`Params::json`](super::Params::json).
    pub const fn json(time: TimeFormat) -> Self {
        Self {
            flat: false,
            ..Self::flat(time)
        }
    }

    /// All fields form one XML document with this root; read it with [`Params::xml`](super::Params::xml).
    ///
    /// A struct's members become elements, and a list repeats its member's element. A name or a
    /// character that XML cannot hold is refused.
    pub const fn xml(root: &'static str, time: TimeFormat) -> Self {
        Self {
            xml_root: Some(root),
            ..Self::json(time)
        }
    }

    /// Sends a request's `order_id` as `orderId`. Nested structs keep the names that serde gives them.
    #[must_use]
    pub const fn camel_case(mut self) -> Self {
        self.camel_case = true;
        self
    }

    /// [`camel_case`](Self::camel_case) at every depth, in requests and in replies.
    ///
    /// A nested struct's `sku_id` is sent as `skuId`, while a map's keys stay as they are. A reply's
    /// member fills the field of exactly its name, or else the one in `snake_case`.
    #[must_use]
    pub const fn camel_case_throughout(mut self) -> Self {
        self.dialect.camel_case = true;
        self.camel_case()
    }

    /// Accepts [`File`](crate::File) fields, which are otherwise refused; read them with [`Params::files`](super::Params::files).
    #[must_use]
    pub const fn with_files(mut self) -> Self {
        self.files = true;
        self
    }

    /// Writes JSON in one form only, for a gateway that parses it and signs what it writes out again.
    ///
    /// Keys are sorted by their bytes at every depth, `1.50` is `1.5` and `1.0` is `1`, a `null`
    /// member is left out, and U+2028 and U+2029 are escaped. JSON inside a string stays as it is.
    #[must_use]
    pub const fn canonical(mut self) -> Self {
        self.canonical = true;
        self
    }

    /// Sends a flat parameter's list as `["a","b"]`, and not as `a,b`.
    #[must_use]
    pub const fn json_lists(mut self) -> Self {
        self.json_lists = true;
        self
    }

    /// In a JSON encoding, sends a field that is a list of scalars as one text, joined with commas.
    /// A list further in stays a list.
    #[must_use]
    pub const fn comma_lists(mut self) -> Self {
        self.comma_lists = true;
        self
    }

    /// Reads a bare count for a [`Timestamp`](crate::Timestamp) as seconds since 1970.
    ///
    /// One of 13 digits or more can only be milliseconds, and is read so: gateways mix the two.
    #[must_use]
    pub const fn replies_in_seconds(mut self) -> Self {
        self.dialect.seconds = true;
        self
    }

    /// Names the members that may stand in any element of a reply, even beside the items of a list.
    ///
    /// They are not taken for items, nor for a wrapper that a struct has forgotten.
    #[must_use]
    pub const fn with_notes(mut self, names: &'static [&'static str]) -> Self {
        self.dialect.notes = names;
        self
    }

    /// Writes a whole value as JSON, or as XML if this is that encoding, spelled as a parameter is.
    ///
    /// It is for what leaves outside a request, such as the answer to a platform's call.
    pub fn encode<T: Serialize + ?Sized>(self, value: &T) -> Result<String, Error> {
        let refuse =
            |why: &dyn Display| Error::invalid(format!("the value cannot be written: {why}"));
        let mut encoder = Encoder::new(self);
        encoder
            .write(&value, Place::Json)
            .map_err(|why| refuse(&why))?;
        let mut json = encoder.text;
        if self.canonical && !json.is_empty() {
            json = decode::canonical(&json).map_err(|why| refuse(&why))?;
        }
        match self.xml_root {
            Some(root) => xml::document(root, &json),
            None => Ok(json),
        }
    }

    /// Reads JSON, or the root element of XML, as this platform's replies are read.
    ///
    /// It is for what arrives outside a reply, such as a pushed message.
    ///
    /// ```
    /// use kaifang::Timestamp;
    /// use kaifang::platform::{Encoding, TimeFormat};
    ///
    /// #[derive(Debug, PartialEq, serde::Deserialize)]
    /// struct Paid { id: u64, at: Timestamp }
    ///
    /// let encoding = Encoding::json(TimeFormat::EpochSeconds).replies_in_seconds();
    /// let paid: Paid = encoding.decode(br#"{"id":"7","at":1795138200}"#)?;
    /// assert_eq!(paid.at.to_string(), "2026-11-20T09:30:00+08:00");
    /// assert_eq!(paid, encoding.decode(b"<paid><id>7</id><at>1795138200</at></paid>")?);
    /// # Ok::<(), kaifang::platform::DecodeError>(())
    /// ```
    pub fn decode<T: DeserializeOwned>(self, body: &[u8]) -> Result<T, DecodeError> {
        decode::from_bytes(body, self.dialect)
    }
}
