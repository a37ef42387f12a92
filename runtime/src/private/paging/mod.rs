//! What `paged(...)` expands to: generated code names the fields, and this turns the page.
//! Order sync takes the pager from here too.

mod fields;
mod turn;

pub use std::vec::Vec;

pub use self::fields::{Count, Cursor, Flag, Id, Position, Rows};
pub use self::turn::{Hints, Pointer};
pub use crate::limits::pace::Pace;
pub use crate::paging::list::List;
pub use crate::paging::page::{Rest, Unit};
pub use crate::paging::pager::Pager;
pub use crate::paging::plan::{Plan, Reader, Step};
pub use crate::paging::tally::fingerprint;
