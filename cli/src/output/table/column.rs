//! One column of a table.

use super::cell::Kind;

#[derive(Debug, Clone)]
pub struct Column {
    /// The platform's names for the way to the field, joined by dots.
    pub name: String,
    pub kind: Kind,
}

impl Column {
    pub(super) fn is_of(&self, field: &str) -> bool {
        self.name == field || self.under(field).is_some()
    }

    /// The rest of its name, if it lies under `field`.
    pub(super) fn under(&self, field: &str) -> Option<&str> {
        self.name.strip_prefix(field)?.strip_prefix('.')
    }
}
