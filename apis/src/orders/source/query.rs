//! Which page the reader wants.

use std::ops::Range;

use kaifang::Timestamp;
use kaifang::paging::Place;

use super::{By, Rules};

/// The page that a source is to fetch.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Query {
    pub(super) rules: Rules,
    span: Range<Timestamp>,
    pub(super) place: Place,
}

impl Query {
    pub(in crate::orders) fn new(rules: &Rules, span: Range<Timestamp>, place: Place) -> Self {
        Self {
            rules: *rules,
            span,
            place,
        }
    }

    /// Which of the source's lists to ask.
    pub fn by(&self) -> By {
        self.rules.by
    }

    /// The start of the window. Rows of exactly this time must be listed.
    pub fn start(&self) -> Timestamp {
        self.span.start
    }

    /// The end of the window. Send it as it is, whether or not the platform includes it: the reader
    /// leaves rows of exactly this time to the next window.
    pub fn end(&self) -> Timestamp {
        self.span.end
    }

    /// The page's number, **from 1**. It is always 1 on a list with cursors.
    pub fn page(&self) -> u32 {
        self.cursor().map_or(self.place.page(), |_| 1)
    }

    /// How many rows to ask for, as the list's [`Rules`] say.
    pub fn page_size(&self) -> u32 {
        self.rules.page_size
    }

    /// The cursor that the page before gave, or `None` for a window's first page.
    pub fn cursor(&self) -> Option<&str> {
        self.place.cursor()
    }
}
