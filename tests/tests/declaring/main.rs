//! What `#[open_api]` and `#[open_enum]` generate, seen through `sign`: nothing here is sent.
//!
//! `odd_structs` is public so that the lints on public items apply to the generated code.

#![deny(clippy::pedantic, missing_docs)]

mod builders;
mod enums;
mod keys;
mod limits;
pub mod odd_structs;
mod own_platform;
mod values;
mod wire;
