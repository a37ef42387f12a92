//! The memory of a document's slots, which a thread keeps from one reply to the next.
//!
//! A page's tape is larger than the page. Freed along with it, it is enough for the allocator to
//! return memory to the system, and taking that back costs the next call a tenth of its time.

use std::cell::Cell;
use std::mem;
use std::ops::{Deref, DerefMut};

use super::document::Slot;

/// 1 MiB, which holds the tape of a reply of 800 kB.
const MOST_SLOTS_KEPT: usize = (1 << 20) / size_of::<Slot>();

thread_local! {
    static SPARE: Cell<Vec<Slot>> = const { Cell::new(Vec::new()) };
}

pub(super) struct Tape(Vec<Slot>);

impl Tape {
    pub(super) const NONE: Self = Self(Vec::new());

    pub(super) fn with_capacity(capacity: usize) -> Self {
        let spare = SPARE.try_with(Cell::take).unwrap_or_default();
        if spare.capacity() >= capacity {
            return Self(spare);
        }
        // Freed first, and not grown, which would copy what it held.
        drop(spare);
        Self(Vec::with_capacity(capacity))
    }
}

impl Drop for Tape {
    fn drop(&mut self) {
        if self.0.capacity() <= MOST_SLOTS_KEPT {
            self.0.clear();
            // A thread that is ending has no use for it.
            _ = SPARE.try_with(|spare| spare.set(mem::take(&mut self.0)));
        }
    }
}

impl Deref for Tape {
    type Target = Vec<Slot>;

    #[inline]
    fn deref(&self) -> &Self::Target {
        &self.0
    }
}

impl DerefMut for Tape {
    #[inline]
    fn deref_mut(&mut self) -> &mut Self::Target {
        &mut self.0
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::decode::Document;

    #[test]
    fn a_tape_comes_back_empty_unless_it_is_too_large_to_keep() {
        let read = |count| {
            let json = format!("[{}0]", "0,".repeat(count));
            Document::json(json.as_bytes()).unwrap().slots.len()
        };
        assert_eq!(read(1_000), 1_002);
        assert!(Tape::with_capacity(0).capacity() >= 1_002);
        assert_eq!(read(1), 3);

        read(MOST_SLOTS_KEPT);
        assert_eq!(Tape::with_capacity(0).capacity(), 0);
    }
}
