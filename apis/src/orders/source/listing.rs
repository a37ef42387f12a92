//! What a source answers.

/// The rows of one reply, in the order sent, with what the reply says of the rest of the list.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Listing<T> {
    pub(in crate::orders) rows: Vec<T>,
    pub(in crate::orders) total: Option<u64>,
    pub(in crate::orders) cursor: Option<String>,
    /// Whether the reply gave a cursor or said that there is none. Silence does not end a list.
    pub(in crate::orders) states_cursor: bool,
}

impl<T> Listing<T> {
    /// A page with these rows.
    pub fn new(rows: Vec<T>) -> Self {
        Self {
            rows,
            total: None,
            cursor: None,
            states_cursor: false,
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
        (self.cursor, self.states_cursor) = (next, true);
        self
    }
}
