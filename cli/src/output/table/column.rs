//! One column of a table.

use std::borrow::Cow;

use super::cell::{Cell, Kind};

#[derive(Debug, Clone)]
pub struct Column {
    /// The platform's names for the way to the field, joined by dots.
    pub name: String,
    pub kind: Kind,
    /// What the header shows, if not the name.
    pub title: Option<&'static str>,
    /// Values that are shown as other words.
    pub words: Vec<(&'static str, &'static str)>,
    /// It stands only beside a record's first line, so that a sum of the column is right.
    pub is_a_total: bool,
}

impl Column {
    pub fn new(name: impl Into<String>, kind: Kind) -> Self {
        Self {
            name: name.into(),
            kind,
            title: None,
            words: Vec::new(),
            is_a_total: false,
        }
    }

    pub(super) fn cell<'a>(&self, text: Cow<'a, str>) -> Cell<'a> {
        let word = self.words.iter().find(|(value, _)| *value == text);
        Cell::new(
            self.kind,
            word.map_or(text, |(_, word)| Cow::Borrowed(word)),
        )
    }

    pub(super) fn is_of(&self, field: &str) -> bool {
        self.name == field || self.under(field).is_some()
    }

    /// The rest of its name, if it lies under `field`.
    pub(super) fn under(&self, field: &str) -> Option<&str> {
        self.name.strip_prefix(field)?.strip_prefix('.')
    }
}
