//! Decides whether a list goes on, and moves its request to the next page.

use super::{Cursor, Position};
use crate::paging::Page;

/// What a request and its reply say about the rest of the list.
#[derive(Debug, Default)]
#[must_use]
pub struct Hints {
    total: Option<u64>,
    has_next: Option<bool>,
    next: Option<String>,
    size: Option<u64>,
}

impl Hints {
    pub fn new() -> Self {
        Self::default()
    }

    pub fn total(self, total: Option<u64>) -> Self {
        Self { total, ..self }
    }

    pub fn has_next(self, has_next: Option<bool>) -> Self {
        Self { has_next, ..self }
    }

    pub fn next(self, next: Option<String>) -> Self {
        Self { next, ..self }
    }

    /// The size that was asked for, if one was, in place of the gateway's default.
    pub fn size(self, size: Option<u64>) -> Self {
        let size = size.or(self.size);
        Self { size, ..self }
    }

    /// A reply may carry a meaningless total beside the flag that was asked for, and the reverse.
    pub fn has_next_if(mut self, asked: Option<bool>) -> Self {
        self.has_next = self.has_next.filter(|_| asked == Some(true));
        self.total = self.total.filter(|_| self.has_next.is_none());
        self
    }

    /// Whether the reply gave none of them, and no row either.
    pub fn are_missing_with<T>(&self, rows: Option<&mut Vec<T>>) -> bool {
        rows.is_none_or(|rows| rows.is_empty())
            && self.total.is_none()
            && self.has_next.is_none()
            && self.next.as_ref().is_none_or(String::is_empty)
    }

    pub fn with_rows<T>(self, rows: Option<&mut Vec<T>>) -> Turn<T> {
        Turn {
            // Without a size no page is short, and only an empty one ends the list.
            size: self.size.unwrap_or(1).max(1),
            hints: self,
            rows: rows.map(std::mem::take).unwrap_or_default(),
            offset: 0,
            is_stuck: false,
        }
    }
}

/// A page that is being turned.
#[derive(Debug)]
#[must_use]
pub struct Turn<T> {
    hints: Hints,
    rows: Vec<T>,
    size: u64,
    /// The rows before this page.
    offset: u64,
    /// Whether the request's field cannot hold the next position.
    is_stuck: bool,
}

impl<T> Turn<T> {
    pub fn by_number<P: Position>(mut self, page: &mut P, first: u64) -> Self {
        let number = page.get().unwrap_or(first);
        self.offset = number.saturating_sub(first).saturating_mul(self.size);
        self.advance(page, number.saturating_add(1))
    }

    pub fn by_offset<P: Position>(mut self, offset: &mut P) -> Self {
        self.offset = offset.get().unwrap_or(0);
        let next = self.offset.saturating_add(self.rows.len() as u64);
        self.advance(offset, next)
    }

    fn advance<P: Position>(mut self, field: &mut P, next: u64) -> Self {
        match P::at(next) {
            Some(next) => *field = next,
            None => self.is_stuck = true,
        }
        self
    }

    /// The page of a list that has no cursor.
    pub fn counted(self) -> Page<T> {
        let Hints {
            total, has_next, ..
        } = self.hints;
        let passed = self.offset.saturating_add(self.rows.len() as u64);
        let size = self.size.try_into().unwrap_or(u32::MAX);
        let page = match has_next {
            Some(has_next) => Page::flagged(self.rows, has_next),
            None => Page::at_offset(self.rows, self.offset, size),
        };
        let page = page.with_total(total);
        if self.is_stuck {
            page.without_a_way_on(passed)
        } else {
            page
        }
    }

    /// The page of a list whose last cursor is `end`, or without one, missing or empty.
    pub fn by_cursor<C: Cursor>(self, cursor: &mut C, end: Option<&str>) -> Page<T> {
        let Hints {
            total,
            has_next,
            next,
            ..
        } = self.hints;
        let is_short = (self.rows.len() as u64) < self.size;
        // Only on the first page is it known here how many rows have been read.
        let is_first = cursor.text() == C::default().text();
        let falls_short = is_first && total > Some(self.rows.len() as u64);
        let next = next.as_deref();
        let has_ended = match (has_next, next) {
            (Some(false), _) => true,
            (_, Some(_)) if next == end => true,
            (None, None | Some("")) if end.is_none() => !falls_short,
            (None, Some("")) => is_short,
            _ => false,
        };
        let live = next.filter(|next| !next.is_empty() && !self.is_stuck);
        let page = if has_ended {
            *cursor = C::default();
            Page::with_cursor(self.rows, None)
        } else if let Some(parsed) = live.and_then(C::parse) {
            *cursor = parsed;
            Page::with_cursor(self.rows, live)
        } else {
            Page::dead_end(self.rows)
        };
        page.with_total(total)
    }
}
