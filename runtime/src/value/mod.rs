//! The values that requests and replies share: times, money, files and embedded JSON.

#[cfg(any(feature = "chrono", feature = "time"))]
mod conversions;
mod count;
mod decimal;
mod dialect;
mod epoch_seconds;
mod error;
mod fen;
mod file;
mod foreign;
mod json_text;
mod masked;
mod quoted;
mod raw_json;
#[cfg(test)]
mod tests;
mod time_spelling;
mod timestamp;

use count::Count;
pub use decimal::Decimal;
pub(crate) use dialect::Dialect;
pub use epoch_seconds::EpochSeconds;
pub use error::ValueError;
pub use fen::Fen;
pub use file::File;
pub use json_text::JsonText;
pub use masked::Masked;
pub(crate) use quoted::write_quoted;
pub use raw_json::RawJson;
pub use timestamp::Timestamp;
