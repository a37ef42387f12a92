//! Reads replies into users' types, however the gateway spelled them.
//!
//! ```text
//! bytes -> json or xml -> Document (a flat tape) -> Node -> Reader (serde) -> T
//! ```
//!
//! A reply is scanned once. The platform looks through the tape for its envelope, and the payload is
//! read from the same tape, so both formats and every platform share one set of tolerances.

mod compact;
mod document;
mod entries;
mod error;
mod items;
mod json;
mod node;
mod quotes;
mod reader;
mod scalar;
#[cfg(test)]
mod tests;
mod unset;
mod variant;
mod xml;

use serde::de::DeserializeOwned;

pub(crate) use document::Document;
pub use error::DecodeError;
pub use node::Node;
pub(crate) use xml::looks_like_xml;

/// Reads a whole JSON text as tolerantly as a reply.
pub(crate) fn from_json<T: DeserializeOwned>(json: &[u8]) -> Result<T, DecodeError> {
    Document::json(json)?.root().decode()
}
