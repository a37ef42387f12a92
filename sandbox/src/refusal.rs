//! Why a gateway says no.

use crate::document::Document;

pub(crate) type Outcome = Result<Document, Refusal>;

/// Stands in where a platform has not published its code for a refusal.
pub(crate) const UNPUBLISHED: &str = "9999";

/// A refusal that every platform has, each in its own words, or one already worded.
pub(crate) enum Refusal {
    Missing(&'static str),
    /// A parameter's name, and what it has to be.
    Invalid(&'static str, String),
    UnknownMethod,
    Banned {
        seconds: u64,
    },
    Quota,
    Unavailable,
    Worded(Wording),
    /// An HTTP status and its reason, with no envelope.
    Http(u16, String),
}

impl Refusal {
    pub fn invalid(name: &'static str, expected: impl Into<String>) -> Self {
        Self::Invalid(name, expected.into())
    }

    pub fn worded(code: &str, message: impl Into<String>) -> Self {
        Wording::new(code, message).into()
    }
}

/// A refusal in one platform's codes. Where it has none, the code is the HTTP status.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Wording {
    pub code: String,
    pub message: String,
    pub sub_code: Option<String>,
    pub sub_message: Option<String>,
}

impl Wording {
    pub fn new(code: &str, message: impl Into<String>) -> Self {
        Self {
            code: code.into(),
            message: message.into(),
            sub_code: None,
            sub_message: None,
        }
    }

    pub fn sub(self, code: impl Into<String>, message: impl Into<String>) -> Self {
        Self {
            sub_code: Some(code.into()),
            sub_message: Some(message.into()),
            ..self
        }
    }

    /// The code as a number, unless a script chose something else.
    pub fn numeric_code(&self) -> Document {
        self.code
            .parse::<i64>()
            .map_or_else(|_| (&self.code).into(), Into::into)
    }
}

impl From<Wording> for Refusal {
    fn from(wording: Wording) -> Self {
        Self::Worded(wording)
    }
}
