//! Declarations that have to compile without a word, under Clippy too.
//!
//! They are modules and not trybuild's cases: with one `pass` case, trybuild would build and link
//! everything, and run Cargo once for each file, where it now checks them all in one run.

#![allow(missing_debug_implementations)]

pub mod forbidden_lints;
pub mod own_type_called_file;
pub mod shadowed_names;
pub mod two_keys;

/// A page for [`forbidden_lints`], kept out of it because serde's derive allows lints of its own.
#[derive(serde::Deserialize)]
pub struct Reply {
    rows: Vec<u64>,
    total: u64,
}
