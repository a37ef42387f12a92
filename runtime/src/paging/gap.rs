//! Rows that a gateway counts and does not send.

use std::fmt;
use std::ops::Range;

use crate::{Error, ErrorKind, Timestamp};

/// A list, or one window of it, that stayed short of its total however it was asked for.
///
/// By default it ends the stream with an error. [`Items::accept_gaps`](super::Items::accept_gaps)
/// and the same setting of order sync report it instead, and go on.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Gap {
    pub(super) total: u64,
    pub(super) read: u64,
    pub(super) window: Option<Range<Timestamp>>,
}

impl Gap {
    /// How many rows the gateway counted.
    pub fn total(&self) -> u64 {
        self.total
    }

    /// How many different rows it sent.
    pub fn read(&self) -> u64 {
        self.read
    }

    /// The times between which the missing rows lie, in a sync of orders or refunds.
    pub fn window(&self) -> Option<Range<Timestamp>> {
        self.window.clone()
    }

    #[doc(hidden)]
    #[must_use]
    pub fn within(mut self, window: Range<Timestamp>) -> Self {
        self.window = Some(window);
        self
    }
}

impl fmt::Display for Gap {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "the gateway counts {} rows", self.total)?;
        if let Some(Range { start, end }) = self.window {
            write!(f, " from {start} to {end}")?;
        }
        write!(f, " and sends {}", self.read)
    }
}

impl From<Gap> for Error {
    fn from(gap: Gap) -> Self {
        let advice = "try again later, or accept gaps if this shop's totals count hidden rows";
        Self::new(ErrorKind::Decode, format!("{gap}; {advice}"))
    }
}
