//! Why text or a number could not become a value.

use std::fmt;

/// Text or a number that does not make a [`Timestamp`](crate::Timestamp), a
/// [`Decimal`](crate::Decimal), a [`Fen`](crate::Fen) or a [`RawJson`](crate::RawJson).
///
/// The message says what would be accepted. It never repeats the input.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct ValueError(pub(super) Fault);

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Fault {
    NotTime,
    NoSuchTime,
    TimeRange,
    NotDecimal,
    DecimalRange,
    NotFen,
    NotJson,
}

impl From<Fault> for ValueError {
    fn from(fault: Fault) -> Self {
        Self(fault)
    }
}

impl fmt::Display for ValueError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self.0 {
            Fault::NotTime => {
                "expected a time such as 2026-11-20, 2026-11-20 09:30:00 (both GMT+8) \
                 or 2026-11-20T01:30:00Z"
            }
            Fault::NoSuchTime => "no such date, time of day or offset exists",
            Fault::TimeRange => "the time is outside the years -9999 to 9999",
            Fault::NotDecimal => "expected a decimal number such as 125.00",
            Fault::DecimalRange => "the number needs more than the 28 digits that a decimal holds",
            Fault::NotFen => "the amount is not a whole number of fen that fits in 64 bits",
            Fault::NotJson => "expected valid JSON",
        })
    }
}

impl std::error::Error for ValueError {}
