//! What one platform's replies mean by a spelling that is ambiguous across platforms.

use std::cell::Cell;

/// The half of a platform's `Encoding` that concerns replies.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct Dialect {
    /// A bare count for a time is in seconds, unless it is too large for that.
    pub(crate) seconds: bool,
}

thread_local! {
    /// serde hands a type nothing of its deserializer's own, so JSON inside a string finds it here.
    static CURRENT: Cell<Dialect> = const { Cell::new(Dialect::PLAIN) };
}

impl Dialect {
    pub(crate) const PLAIN: Self = Self { seconds: false };

    /// That of the document which this thread is decoding.
    pub(super) fn current() -> Self {
        CURRENT.get()
    }

    /// Makes this the current one until the result is dropped.
    pub(super) fn enter(self) -> Entered {
        Entered {
            outer: CURRENT.replace(self),
        }
    }
}

pub(super) struct Entered {
    outer: Dialect,
}

impl Drop for Entered {
    fn drop(&mut self) {
        CURRENT.set(self.outer);
    }
}
