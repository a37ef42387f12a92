//! What `paged(...)` declares of a list, as data.

use super::page::Unit;

/// The same declaration serves [`Client::items`](crate::Client::items) and order sync.
///
/// A path is the names of Rust fields, and is empty if the list has no such thing.
#[derive(Debug, Clone, Copy)]
pub struct List {
    /// The method's name.
    pub method: &'static str,
    /// What chooses a page.
    pub unit: Unit,
    /// The reply's rows.
    pub rows: &'static [&'static str],
    /// A row's id.
    pub id: &'static [&'static str],
    /// The reply's total.
    pub total: &'static [&'static str],
    /// The reply's cursor.
    pub next: &'static [&'static str],
    /// The cursor that ends the list.
    pub end: Option<&'static str>,
    /// How many rows paging reaches.
    pub depth: Option<u64>,
    /// It is read from its last page to its first.
    pub is_backward: bool,
    /// Its replies have a total, a flag or a cursor, so a reply with nothing in it is no answer.
    pub states_its_end: bool,
}

impl List {
    /// A list that implements [`Paged`](super::Paged) by hand.
    pub const UNDECLARED: Self = Self {
        method: "",
        unit: Unit::Page,
        rows: &[],
        id: &[],
        total: &[],
        next: &[],
        end: None,
        depth: None,
        is_backward: false,
        states_its_end: true,
    };
}
