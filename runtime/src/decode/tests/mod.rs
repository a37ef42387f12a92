mod errors;
mod nodes;
mod properties;
mod scalars;
mod shapes;
mod syntax;

use std::fmt::Debug;

use serde::de::DeserializeOwned;

use super::{DecodeError, Dialect, Document, from_bytes, looks_like_xml};

/// Reads JSON, or the root element of XML.
fn read<T: DeserializeOwned>(body: &str) -> Result<T, DecodeError> {
    from_bytes(body.as_bytes(), Dialect::PLAIN)
}

#[track_caller]
fn assert_all_read_as<T: DeserializeOwned + PartialEq + Debug>(bodies: &[&str], expected: &T) {
    for body in bodies {
        assert_eq!(read::<T>(body).as_ref(), Ok(expected), "{body}");
    }
}

#[track_caller]
fn refusal<T: DeserializeOwned + Debug>(body: &str) -> String {
    read::<T>(body).expect_err(body).to_string()
}

/// A struct with one field, since XML has no bare scalars.
#[derive(Debug, PartialEq, serde::Deserialize)]
struct One<T> {
    v: T,
}
