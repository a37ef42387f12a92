//! Signed, typed calls to Chinese commerce platforms.

mod decode;
mod value;

pub use decode::DecodeError;
pub use value::{Decimal, Fen, File, JsonText, RawJson, Timestamp, ValueError};
