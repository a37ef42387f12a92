//! One page of a list, and how it says that more follow.

use super::due::Due;
use super::repeats::fingerprint;

/// The items of one reply, with what the reply says about the rest of the list.
#[derive(Debug, Clone)]
pub struct Page<T> {
    pub(super) items: Vec<T>,
    pub(super) total: Option<u64>,
    rest: Rest,
}

#[derive(Debug, Clone, Copy)]
enum Rest {
    Counted { offset: u64, size: u32 },
    Flagged(bool),
    Cursor(u64),
    Unreachable,
}

impl<T> Page<T> {
    /// Page `number`, counted from 1, of a list asked for `size` items at a time.
    ///
    /// The list ends at its [total](Self::with_total), or, without one, at the first short page.
    /// An empty page always ends it.
    pub fn numbered(items: Vec<T>, number: u32, size: u32) -> Self {
        Self::at_offset(
            items,
            u64::from(number.saturating_sub(1)) * u64::from(size),
            size,
        )
    }

    /// The page after the first `offset` rows, which otherwise ends like a [numbered](Self::numbered) one.
    pub fn at_offset(items: Vec<T>, offset: u64, size: u32) -> Self {
        Self::new(items, Rest::Counted { offset, size })
    }

    /// A page whose reply says whether another follows.
    pub fn flagged(items: Vec<T>, has_next: bool) -> Self {
        Self::new(items, Rest::Flagged(has_next))
    }

    /// A page whose reply gives the cursor of the next one, or `None` at the end of the list.
    pub fn with_cursor(items: Vec<T>, next: Option<&str>) -> Self {
        let rest = next.map_or(Rest::Flagged(false), |next| Rest::Cursor(fingerprint(next)));
        Self::new(items, rest)
    }

    /// A page that may not be the last, though its reply does not say how to reach the next.
    ///
    /// The stream gives its items and then an error, so that part of a list never passes for all.
    pub fn dead_end(items: Vec<T>) -> Self {
        Self::new(items, Rest::Unreachable)
    }

    /// States how many items the whole list holds, if the reply says.
    #[must_use]
    pub fn with_total(mut self, total: impl Into<Option<u64>>) -> Self {
        self.total = total.into();
        self
    }

    /// Makes it a [dead end](Self::dead_end), unless the list ends here, after `passed` rows.
    pub(crate) fn without_a_way_on(mut self, passed: u64) -> Self {
        if self.has_next(passed) {
            self.rest = Rest::Unreachable;
        }
        self
    }

    fn new(items: Vec<T>, rest: Rest) -> Self {
        Self {
            items,
            total: None,
            rest,
        }
    }

    /// How many rows of the list come before this page, if all pages before it are full.
    pub(super) fn offset(&self) -> u64 {
        match self.rest {
            Rest::Counted { offset, .. } => offset,
            Rest::Flagged(_) | Rest::Cursor(_) | Rest::Unreachable => 0,
        }
    }

    /// Whether another page follows, given the number of rows up to the end of this one.
    pub(super) fn has_next(&self, passed: u64) -> bool {
        match (self.rest, self.total) {
            (Rest::Flagged(has_next), _) => has_next,
            (Rest::Cursor(_) | Rest::Unreachable, _) => true,
            (Rest::Counted { .. }, _) if self.items.is_empty() => false,
            // Rows are counted, not pages: a gateway may quietly cap the size that was asked for.
            (Rest::Counted { .. }, Some(total)) if passed <= total => passed < total,
            // A total that the rows have already exceeded is as good as none.
            (Rest::Counted { size, .. }, _) => self.items.len() as u64 >= u64::from(size),
        }
    }

    /// What this page says of the next, given the number of rows up to its end.
    pub(super) fn due(&self, passed: u64) -> Due {
        match self.rest {
            _ if self.total > Some(passed) => Due::Rows,
            Rest::Flagged(_) | Rest::Unreachable => Due::Rows,
            Rest::Cursor(_) => Due::Cursor,
            Rest::Counted { .. } => Due::Unknown,
        }
    }

    pub(super) fn is_counted(&self) -> bool {
        matches!(self.rest, Rest::Counted { .. })
    }

    pub(super) fn is_dead_end(&self) -> bool {
        matches!(self.rest, Rest::Unreachable)
    }

    /// The fingerprint of the next page's cursor.
    pub(super) fn cursor(&self) -> Option<u64> {
        match self.rest {
            Rest::Cursor(cursor) => Some(cursor),
            Rest::Counted { .. } | Rest::Flagged(_) | Rest::Unreachable => None,
        }
    }
}
