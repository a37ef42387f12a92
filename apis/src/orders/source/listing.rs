//! What a source answers.

use kaifang::__private::paging::Rest;
use kaifang::{Error, RawJson, Timestamp};

/// The rows of one reply, in the order sent, with what the reply says of the rest of the list.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Listing<T> {
    pub(in crate::orders) rows: Vec<T>,
    pub(in crate::orders) total: Option<u64>,
    pub(in crate::orders) rest: Rest,
    pub(in crate::orders) is_refused: bool,
    pub(in crate::orders) unread: Vec<Unread>,
}

/// A listed row whose own call was refused, or gave what does not fit its type.
#[derive(Debug, Clone)]
pub(in crate::orders) struct Unread {
    pub id: String,
    pub time: Option<Timestamp>,
    pub raw: RawJson,
    pub error: Error,
}

impl PartialEq for Unread {
    fn eq(&self, other: &Self) -> bool {
        (&self.id, &self.raw) == (&other.id, &other.raw)
    }
}

impl Eq for Unread {}

impl<T> Listing<T> {
    /// A page with these rows.
    pub fn new(rows: Vec<T>) -> Self {
        Self {
            rows,
            total: None,
            rest: Rest::Counted,
            is_refused: false,
            unread: Vec::new(),
        }
    }

    /// The gateway refused the window for holding too many rows. The reader asks for half of it.
    pub fn too_many() -> Self {
        Self {
            is_refused: true,
            ..Self::new(Vec::new())
        }
    }

    /// The same page with each row converted.
    pub fn map<U>(self, convert: impl FnMut(T) -> U) -> Listing<U> {
        Listing {
            rows: self.rows.into_iter().map(convert).collect(),
            total: self.total,
            rest: self.rest,
            is_refused: self.is_refused,
            unread: self.unread,
        }
    }

    /// States how many rows the whole window holds, if the reply says.
    #[must_use]
    pub fn with_total(mut self, total: impl Into<Option<u64>>) -> Self {
        self.total = total.into();
        self
    }

    /// States the next page's cursor, or with `None` that the reply says that the list has ended.
    ///
    /// If the reply says neither, leave this out, and the reader stops with an error.
    #[must_use]
    pub fn with_cursor(mut self, next: Option<String>) -> Self {
        self.rest = next.map_or(Rest::Flagged(false), Rest::Cursor);
        self
    }
}
