//! What the pager is told of a list, and what it answers.

use super::gap::Gap;
use super::page::{Place, Unit};

/// How a list is to be read.
#[derive(Debug, Clone)]
pub struct Plan {
    /// What chooses a page.
    pub unit: Unit,
    /// The page at which the list starts.
    pub start: Place,
    /// How many rows are asked for, or 0 if that is not known.
    pub size: u64,
    /// How many rows paging reaches.
    pub depth: Option<u64>,
    /// Goes from the last page to the first, after a call for page 1 that counts them.
    pub is_backward: bool,
    /// How the caller takes the rows.
    pub reader: Reader,
}

/// What the pager's caller can do.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Reader {
    /// It can ask only for the next page.
    OneWay,
    /// It can ask for any page, and hands rows on as they come.
    Streaming,
    /// It holds rows and sorts them, so it can wait for surer proof.
    Sorting,
}

/// What to do after a reply.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Step {
    /// Ask for the pager's place.
    Ask,
    /// The same, after backing off for this many earlier waits.
    Wait(u32),
    /// Every row has come.
    End,
    /// The list stays short of its total.
    Short(Gap),
    /// The gateway did this, so the rest of the list is out of reach.
    Stuck(&'static str),
}
