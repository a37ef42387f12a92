//! A call whose signature has been verified.

use std::collections::BTreeMap;
use std::fmt;

use serde::de::DeserializeOwned;

use crate::platform::{Encoding, TimeFormat};
use crate::{Error, Timestamp};

/// Qimen allows these under every element that has children, in replies and in the calls that it relays.
pub(in crate::platforms) const NOTES: &[&str] = &["remark", "extendProps"];

/// A warehouse spells its members in camelCase.
const ENCODING: Encoding = Encoding::json(TimeFormat::Local)
    .camel_case_throughout()
    .with_notes(NOTES);

/// A verified call. It holds only what was signed, and its `Debug` shows no values.
#[derive(Clone, PartialEq, Eq)]
pub struct Call {
    params: BTreeMap<String, String>,
    body: String,
    time: Timestamp,
}

impl Call {
    pub(super) fn new(params: BTreeMap<String, String>, body: String, time: Timestamp) -> Self {
        Self { params, body, time }
    }

    /// The method's name, or an empty text if the call names none.
    pub fn method(&self) -> &str {
        self.param("method").unwrap_or_default()
    }

    /// When the call was stamped.
    pub fn time(&self) -> Timestamp {
        self.time
    }

    /// A parameter from the query or a form, or a signed header as `top-sign-list` spells it.
    pub fn param(&self, name: &str) -> Option<&str> {
        self.params.get(name).map(String::as_str)
    }

    /// Every parameter but `sign`, sorted by name.
    pub fn params(&self) -> impl Iterator<Item = (&str, &str)> {
        self.params
            .iter()
            .map(|(name, value)| (name.as_str(), value.as_str()))
    }

    /// A body of JSON, XML or plain text. It is empty for a GET or a form.
    pub fn body(&self) -> &str {
        &self.body
    }

    /// Reads the JSON body, or the XML body's root element, or else the parameters, into `T`.
    ///
    /// It is as tolerant as the reading of a reply, and `itemCode` fills a field `item_code`.
    pub fn decode<T: DeserializeOwned>(&self) -> Result<T, Error> {
        if self.body.trim().is_empty() {
            return self.decode_params();
        }
        self.read(&self.body)
    }

    /// Reads the parameters into `T`, whether or not there is a body beside them.
    ///
    /// One that holds JSON is a [`JsonText`](crate::JsonText).
    pub fn decode_params<T: DeserializeOwned>(&self) -> Result<T, Error> {
        self.read(&ENCODING.encode(&self.params)?)
    }

    fn read<T: DeserializeOwned>(&self, text: &str) -> Result<T, Error> {
        let read = ENCODING.decode(text.as_bytes());
        read.map_err(|error| Error::from(error).with_method(self.method()))
    }
}

impl fmt::Debug for Call {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Call")
            .field("method", &self.method())
            .field("time", &self.time)
            .finish_non_exhaustive()
    }
}
