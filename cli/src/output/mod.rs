//! What is printed.

mod advice;
mod library;
pub mod table;
mod terminal;

pub use self::{
    advice::reworded,
    library::show_library_warnings,
    table::local_time,
    terminal::{aligned, error, json, note, print, show_progress, warning},
};
