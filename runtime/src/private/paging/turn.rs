//! Reads a page from the fields that `paged(...)` names, and moves its request to another.

use std::fmt;

use super::{Cursor, List, Position, Rest, Unit};
use crate::paging::{Page, Place};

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

    /// What a reply with `count` rows says of the next page.
    pub fn rest(self, count: usize, list: &List) -> Rest {
        if list.unit != Unit::Cursor {
            return self.has_next.map_or(Rest::Counted, Rest::Flagged);
        }
        let is_short = (count as u64) < self.size.unwrap_or(1);
        let has_ended = match (self.has_next, self.next.as_deref()) {
            (Some(false), _) => true,
            (_, Some(next)) if Some(next) == list.end => true,
            (None, None | Some("")) if list.end.is_none() => true,
            (None, Some("")) => is_short,
            _ => false,
        };
        match self.next.filter(|next| !next.is_empty()) {
            _ if has_ended => Rest::Flagged(false),
            Some(next) => Rest::Cursor(next),
            None => Rest::Unreachable,
        }
    }

    /// Gives the page, and makes the request that for the next one.
    pub fn turn<T>(self, rows: Option<&mut Vec<T>>, pointer: Pointer<'_>, list: &List) -> Page<T> {
        let items = rows.map(std::mem::take).unwrap_or_default();
        let (total, size, place) = (self.total, self.size.unwrap_or(0), pointer.place());
        let rest = self.rest(items.len(), list);
        pointer.seek(&place.after(items.len() as u64, &rest));
        Page {
            items,
            total,
            rest,
            unit: list.unit,
            size,
            place: Some(place),
        }
    }
}

/// The fields of a request that choose its page.
#[derive(Default)]
#[must_use]
pub struct Pointer<'a> {
    /// With the number of the first page.
    page: Option<(&'a mut dyn Position, u64)>,
    offset: Option<&'a mut dyn Position>,
    cursor: Option<&'a mut dyn Cursor>,
}

impl<'a> Pointer<'a> {
    pub fn new() -> Self {
        Self::default()
    }

    pub fn page(mut self, page: &'a mut impl Position, first: u64) -> Self {
        self.page = Some((page, first));
        self
    }

    pub fn offset(mut self, offset: &'a mut impl Position) -> Self {
        self.offset = Some(offset);
        self
    }

    pub fn cursor(mut self, cursor: &'a mut impl Cursor) -> Self {
        self.cursor = Some(cursor);
        self
    }

    /// False if a field cannot hold the place.
    pub fn seek(self, place: &Place) -> bool {
        let before = u64::from(place.page - 1);
        self.page
            .is_none_or(|(page, first)| page.set(first + before))
            && self.offset.is_none_or(|offset| offset.set(place.offset))
            && self.cursor.is_none_or(|cursor| cursor.set(place.cursor()))
    }

    fn place(&self) -> Place {
        let before = (self.page.as_ref()).and_then(|(page, first)| page.get()?.checked_sub(*first));
        let cursor = self.cursor.as_ref().filter(|cursor| !cursor.is_unset());
        Place {
            page: u32::try_from(before.unwrap_or(0).saturating_add(1)).unwrap_or(u32::MAX),
            offset: self.offset.as_ref().and_then(|at| at.get()).unwrap_or(0),
            cursor: cursor.and_then(|cursor| cursor.text()),
        }
    }
}

impl fmt::Debug for Pointer<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.place().fmt(f)
    }
}
