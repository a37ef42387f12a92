//! Signed, typed calls to Chinese commerce platforms.

mod value;

pub use value::{Decimal, Fen, File, JsonText, RawJson, Timestamp, ValueError};
