//! `paged(...)`, which implements `Paged`. It has the stages of the attribute around it.

mod attr;
mod expand;
mod valid;

pub use self::attr::{Keys, read};
pub use self::expand::{accessors, fallback_items, impl_items};
pub use self::valid::check;
