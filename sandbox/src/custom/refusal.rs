//! Why a custom gateway says no.

use std::fmt::Display;
use std::time::Duration;

use crate::oauth::TokenFault;
use crate::refusal::Wording;

/// A refusal in the platform's own codes.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Refusal(pub(super) Wording);

impl Refusal {
    /// The code is what [`Received::refusal`](crate::Received::refusal) gives.
    pub fn new(code: impl Display, message: impl Into<String>) -> Self {
        Self(Wording::new(&code.to_string(), message))
    }

    /// The platform's code.
    pub fn code(&self) -> &str {
        &self.0.code
    }

    /// The platform's message.
    pub fn message(&self) -> &str {
        &self.0.message
    }

    /// The sub-code and its message, where a test scripted a
    /// [`Reply::detailed_error`](crate::Reply::detailed_error).
    pub fn detail(&self) -> Option<(&str, &str)> {
        self.0
            .sub_code
            .as_deref()
            .zip(self.0.sub_message.as_deref())
    }
}

/// A refusal that the sandbox has decided on, for the gateway to [`word`](super::Protocol::word).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Reason {
    /// The token has expired, has been replaced, or was never issued.
    Token,
    /// The seller has withdrawn consent.
    Revoked,
    /// The code is used, stale or unknown.
    Code,
    /// A [`Fault::Ban`](crate::Fault::Ban), with the time that it has left, in whole seconds.
    Banned(Duration),
    /// A [`Fault::Quota`](crate::Fault::Quota).
    Quota,
    /// A [`Fault::Unavailable`](crate::Fault::Unavailable).
    Unavailable,
}

impl Reason {
    pub(super) fn of(fault: TokenFault) -> Self {
        match fault {
            TokenFault::Invalid | TokenFault::Discarded => Self::Token,
            TokenFault::Revoked => Self::Revoked,
        }
    }
}
