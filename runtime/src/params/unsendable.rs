//! The encoder's error.

use std::fmt;

use serde::ser;

/// Why a value cannot be sent. Without a reason, it is too deep for flat text and has to be JSON.
#[derive(Debug)]
pub struct Unsendable(Option<Box<str>>);

impl Unsendable {
    pub(super) fn because(reason: impl Into<Box<str>>) -> Self {
        Self(Some(reason.into()))
    }

    pub(super) fn nested() -> Self {
        Self(None)
    }

    pub(super) fn is_nested(&self) -> bool {
        self.0.is_none()
    }
}

impl fmt::Display for Unsendable {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.0.as_deref().unwrap_or("it is nested"))
    }
}

impl std::error::Error for Unsendable {}

impl ser::Error for Unsendable {
    fn custom<T: fmt::Display>(reason: T) -> Self {
        Self::because(reason.to_string())
    }
}
