//! Reads replies into users' types, however the gateway spelled them.
//!
//! ```text
//! bytes -> json or xml -> Document (a flat tape) -> Node -> Reader (serde) -> T
//! ```
//!
//! A reply is scanned once. The platform looks through the tape for its envelope, and the payload is
//! read from the same tape, so both formats and every platform share one set of tolerances.

mod blank;
mod camel_case;
mod canonical;
mod compact;
mod document;
mod entries;
mod error;
mod flattened;
mod items;
mod json;
mod json_text;
mod misfit;
mod node;
mod path;
mod probes;
mod quotes;
mod reader;
mod rearrange;
mod scalar;
mod session;
mod tape;
#[cfg(test)]
mod tests;
mod variant;
mod xml;

use serde::de::DeserializeOwned;

use crate::value::Dialect;

pub(crate) use canonical::canonical;
pub use document::Document;
pub use error::DecodeError;
pub use node::Node;
pub(crate) use node::Place;
pub(crate) use path::is_same_name;
pub(crate) use xml::looks_like_xml;

/// Reads a whole JSON text, or the root element of XML, as tolerantly as a reply.
pub(crate) fn from_bytes<T: DeserializeOwned>(
    body: &[u8],
    dialect: Dialect,
) -> Result<T, DecodeError> {
    Document::scan(body)?.in_dialect(dialect).content().decode()
}
