//! What `paged(...)` expands to: generated code names the fields, and this turns the page.

mod fields;
mod turn;

pub use std::vec::Vec;

pub use self::fields::{Count, Cursor, Flag, Id, Position, Rows};
pub use self::turn::{Hints, Turn};
