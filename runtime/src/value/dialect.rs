//! What one platform's replies mean by a spelling that is ambiguous across platforms.

use std::cell::Cell;

/// The half of a platform's `Encoding` that concerns replies.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct Dialect {
    /// A bare count for a time is in seconds, unless it is too large for that.
    pub(crate) seconds: bool,
    /// A member in camelCase also fills a field in `snake_case`.
    pub(crate) camel_case: bool,
    /// The members that may stand in any element, even beside a list's items.
    pub(crate) notes: &'static [&'static str],
    /// A reply is being decoded, and not something that the program stored.
    pub(crate) is_reply: bool,
}

thread_local! {
    /// serde hands a type nothing of its deserializer's own, so a time, or JSON inside a
    /// string, finds it here.
    static CURRENT: Cell<Dialect> = const { Cell::new(Dialect::PLAIN) };
}

impl Dialect {
    pub(crate) const PLAIN: Self = Self {
        seconds: false,
        camel_case: false,
        notes: &[],
        is_reply: false,
    };

    /// That of the document which this thread is decoding.
    pub(crate) fn current() -> Self {
        CURRENT.get()
    }

    /// [`enter`](Self::enter), for the decoder of replies.
    pub(crate) fn enter_reply(self) -> Entered {
        Self {
            is_reply: true,
            ..self
        }
        .enter()
    }

    /// Makes this the current one until the result is dropped.
    pub(crate) fn enter(self) -> Entered {
        Entered {
            outer: CURRENT.replace(self),
        }
    }
}

pub(crate) struct Entered {
    outer: Dialect,
}

impl Drop for Entered {
    fn drop(&mut self) {
        CURRENT.set(self.outer);
    }
}
