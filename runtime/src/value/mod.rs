//! The values that requests and replies share: times, money, files and embedded JSON.

mod decimal;
mod error;
mod fen;
mod file;
mod foreign;
mod json_text;
mod quoted;
mod raw_json;
#[cfg(test)]
mod tests;
mod time_spelling;
mod timestamp;

pub use decimal::Decimal;
pub use error::ValueError;
pub use fen::Fen;
pub use file::File;
pub use json_text::JsonText;
pub(crate) use quoted::write_quoted;
pub use raw_json::RawJson;
pub(crate) use time_spelling::is_compact_date;
pub use timestamp::Timestamp;
