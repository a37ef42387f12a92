//! How far one window has been read, and which of its orders have been handed over lately.

use std::collections::HashSet;
use std::ops::Range;

use kaifang::Timestamp;
use serde::{Deserialize, Serialize};

use super::list::{Key, Row};
use super::source::Place;

/// The most ids that are remembered. It takes more orders than this in one tick to reach it.
pub(super) const MAX_SEEN: usize = 5_000;

#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Window {
    pub end: Timestamp,
    /// The page being handed over, or else the next one.
    pub place: Place,
    /// The size of the list when the page before was read. A change means that rows have moved.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub total: Option<u64>,
    /// Every order before this time has been handed over. It is given up for the rest of the window
    /// once rows arrive out of order, since their times then prove nothing.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub mark: Option<Timestamp>,
    /// The orders of the page before, and earlier ones that tie with them: all that can come again.
    pub seen: Vec<Seen>,
    /// The orders handed over so far from the page at `place`.
    pub taken: Vec<Seen>,
}

/// An order's id and its time in epoch milliseconds. Ids are text, so that no tool rounds them.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub(super) struct Seen(String, i64);

impl Window {
    pub fn new(span: Range<Timestamp>) -> Self {
        Self {
            end: span.end,
            place: Place::Start,
            total: None,
            mark: Some(span.start),
            seen: Vec::new(),
            taken: Vec::new(),
        }
    }

    pub fn is_consistent(&self, start: Timestamp) -> bool {
        start < self.end
            && self.place != Place::Page(0)
            && self
                .mark
                .is_none_or(|mark| (start..self.end).contains(&mark))
    }

    /// What is left of this window from `start` on, to be paged afresh.
    pub fn reopened(&self, start: Timestamp) -> Self {
        Self {
            place: Place::Start,
            total: None,
            mark: self.mark.map(|_| start),
            ..self.clone()
        }
    }

    /// The rows that an earlier page held too.
    pub fn repeats<'a, T>(&self, rows: &'a [Row<T>]) -> impl Iterator<Item = &'a Key> {
        let seen: HashSet<&str> = self.seen.iter().map(|seen| seen.0.as_str()).collect();
        let keys = rows.iter().map(|row| &row.key);
        keys.filter(move |key| key.id.as_deref().is_some_and(|id| seen.contains(id)))
    }

    /// Whether these are the rows of the page before. After a window is reopened, pages that are all
    /// repeats are to be expected, but they hold no order from before the mark.
    pub fn is_page_before<T>(&self, rows: &[Row<T>]) -> bool {
        let oldest = rows.iter().filter_map(|row| row.key.time).min();
        let goes_back = self.mark.is_none() || oldest < self.mark;
        self.place != Place::Start && self.repeats(rows).count() == rows.len() && goes_back
    }

    /// An order without a time could come again anywhere, so it is remembered to the window's end.
    pub fn entry(&self, key: &Key) -> Option<Seen> {
        let time = key.time.unwrap_or(self.end);
        Some(Seen(key.id.clone()?, time.unix_millis()))
    }

    /// Keeps the rows that are yet to be handed over, and returns the window as it is after them.
    pub fn sift<T>(&self, rows: &mut Vec<Row<T>>) -> Self {
        // A time past the end is that of a change which the list's index has not caught up with. It
        // says nothing about the row's place in the list.
        let times = rows.iter().filter_map(|row| row.key.time);
        let times: Vec<_> = times.filter(|&time| time < self.end).collect();

        let mut seen = [self.seen.as_slice(), &self.taken].concat();
        let mut ids: HashSet<String> = seen.iter().map(|seen| seen.0.clone()).collect();
        rows.retain(|row| row.key.id.as_ref().is_none_or(|id| ids.insert(id.clone())));

        if let Some(oldest) = times.iter().min() {
            seen.retain(|seen| seen.1 >= oldest.unix_millis());
        }
        seen.extend(rows.iter().filter_map(|row| self.entry(&row.key)));
        seen.drain(..seen.len().saturating_sub(MAX_SEEN));

        let in_order = |mark| times.is_sorted() && !rows.iter().any(|row| row.key.is_before(mark));
        let newest = times.last().copied();
        Self {
            end: self.end,
            place: self.place.clone(),
            total: self.total,
            mark: self
                .mark
                .filter(|&mark| in_order(mark))
                .map(|mark| newest.map_or(mark, |t| t.max(mark))),
            seen,
            taken: Vec::new(),
        }
    }
}
