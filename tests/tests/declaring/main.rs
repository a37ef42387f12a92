//! What `#[open_api]` and `#[open_enum]` generate, seen mostly through `sign` and `open`.
//!
//! `odd_structs` is public so that the lints on public items apply to the generated code.

#![deny(clippy::pedantic, missing_docs)]

mod builders;
mod empty_values;
mod enums;
mod field_keys;
mod flatten;
mod foreign_types;
mod from_serde;
mod keys;
mod limits;
pub mod odd_structs;
mod own_platform;
mod paged;
mod payload;
mod values;
mod wire;
