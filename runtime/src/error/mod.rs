//! The one error of every call.

mod kind;
mod payload;
mod text;

use std::sync::Arc;
use std::time::Duration;

use bytes::Bytes;

pub use self::kind::{Ban, ErrorKind};
pub use self::payload::BatchOutcome;
pub(crate) use self::payload::BatchRows;
pub(crate) use self::text::describe;
use crate::Endpoint;
use crate::decode::DecodeError;

/// A failed call. Its text names the method, the cause and what to do, and never a secret or token.
///
/// ```
/// use kaifang::{Error, ErrorKind};
///
/// fn next_step(error: &Error) -> &'static str {
///     match error.kind() {
///         _ if error.outcome_unknown() => "read the order back before sending this again",
///         ErrorKind::RateLimited | ErrorKind::QuotaExhausted => "queue it for later",
///         _ => "tell an operator",
///     }
/// }
/// # assert_eq!(next_step(&Error::new(ErrorKind::RateLimited, "")), "queue it for later");
/// ```
#[derive(Clone)]
pub struct Error(Box<Details>);

#[derive(Clone)]
struct Details {
    kind: ErrorKind,
    message: String,
    method: Option<String>,
    code: Option<String>,
    sub_code: Option<String>,
    request_id: Option<String>,
    retry_after: Option<Duration>,
    ban: Ban,
    scope: Option<&'static str>,
    needs_consent: bool,
    outcome: Outcome,
    raw_reply: Option<Bytes>,
    signed_text: Option<String>,
    payload: Option<payload::Kept>,
    batch: Option<BatchRows>,
    source: Option<Arc<dyn std::error::Error + Send + Sync>>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Outcome {
    NoEffect,
    UnknownButRepeatable,
    Unknown,
}

impl Error {
    /// An error of this kind. [`Platform`](crate::Platform) implementations start here.
    pub fn new(kind: ErrorKind, message: impl Into<String>) -> Self {
        Self(Box::new(Details {
            kind,
            message: message.into(),
            method: None,
            code: None,
            sub_code: None,
            request_id: None,
            retry_after: None,
            ban: Ban::Method,
            scope: None,
            needs_consent: false,
            outcome: Outcome::NoEffect,
            raw_reply: None,
            signed_text: None,
            payload: None,
            batch: None,
            source: None,
        }))
    }

    /// Adds the platform's code.
    #[must_use]
    pub fn with_code(mut self, code: impl Into<String>) -> Self {
        self.0.code = non_empty(code.into());
        self
    }

    /// Adds the platform's finer code.
    #[must_use]
    pub fn with_sub_code(mut self, sub_code: impl Into<String>) -> Self {
        self.0.sub_code = non_empty(sub_code.into());
        self
    }

    /// Adds the id under which the platform logged the request.
    #[must_use]
    pub fn with_request_id(mut self, request_id: impl Into<String>) -> Self {
        self.0.request_id = non_empty(request_id.into());
        self
    }

    /// Names the method that failed. The client does this for every error of a call.
    #[must_use]
    pub fn with_method(mut self, method: impl Into<String>) -> Self {
        self.0.method = non_empty(method.into());
        self
    }

    /// Adds the wait that the platform stated.
    #[must_use]
    pub fn with_retry_after(mut self, wait: Duration) -> Self {
        self.0.retry_after = Some(wait);
        self
    }

    /// Says which other calls must sit out a rate limit's stated wait: by default, the same method's.
    #[must_use]
    pub fn with_ban(mut self, ban: Ban) -> Self {
        self.0.ban = ban;
        self
    }

    /// Says that no refresh can mend this token error.
    #[must_use]
    pub fn with_consent_needed(mut self) -> Self {
        self.0.needs_consent = true;
        self
    }

    /// Says that the request may have taken effect, so that a write is not sent again.
    ///
    /// The client assumes so by itself of `Unavailable`, of `Decode` and of any HTTP 5xx.
    #[must_use]
    pub fn with_outcome_unknown(mut self) -> Self {
        self.0.outcome = Outcome::Unknown;
        self
    }

    /// Why the call failed.
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    /// The platform's own words, or ours if the platform did not answer.
    pub fn message(&self) -> &str {
        &self.0.message
    }

    /// The platform's code, or the HTTP status where it has none.
    pub fn code(&self) -> Option<&str> {
        self.0.code.as_deref()
    }

    /// The platform's finer code (子错误码), such as `isv.item-not-exist`.
    pub fn sub_code(&self) -> Option<&str> {
        self.0.sub_code.as_deref()
    }

    /// The id that the platform's support asks for.
    pub fn request_id(&self) -> Option<&str> {
        self.0.request_id.as_deref()
    }

    /// How long to wait before trying again, where that is known.
    pub fn retry_after(&self) -> Option<Duration> {
        self.0.retry_after
    }

    /// Whether the request may have taken effect though no answer says so.
    ///
    /// If so, and the request is not idempotent, look at the shop before sending it again.
    pub fn outcome_unknown(&self) -> bool {
        self.0.outcome != Outcome::NoEffect
    }

    /// Whether the shop's grant is gone, so that the seller must consent again (重新授权).
    pub fn needs_consent(&self) -> bool {
        self.0.needs_consent
    }

    /// The reply's body as it came, after gzip.
    ///
    /// It can hold buyers' details, and whatever the gateway echoed. Only for a failure that came with
    /// a [`payload`](Self::payload) are secrets and tokens masked in it.
    pub fn raw_reply(&self) -> Option<&[u8]> {
        self.0.raw_reply.as_deref()
    }

    /// For a refused [`Signature`](ErrorKind::Signature), the text that was digested, with `***` for
    /// each secret and for the token. Compare it with the platform's guide or its checking tool. A
    /// length or a digest of a part that holds the token is that of the masked part.
    ///
    /// It holds the request's parameters, and so can hold buyers' details. A request for tokens has
    /// none, nor has a hand-written platform that does not
    /// [show it](crate::platform::Attempt::show_signed_text).
    pub fn signed_text(&self) -> Option<&str> {
        self.0.signed_text.as_deref()
    }

    pub(crate) fn with_signed_text(mut self, text: Option<String>) -> Self {
        self.0.signed_text = text;
        self
    }

    pub(crate) fn invalid(message: impl Into<String>) -> Self {
        Self::new(ErrorKind::InvalidRequest, message)
    }

    pub(crate) fn ban(&self) -> Ban {
        self.0.ban
    }

    pub(crate) fn with_message(mut self, message: String) -> Self {
        self.0.message = message;
        self
    }

    pub(crate) fn with_kind(mut self, kind: ErrorKind) -> Self {
        self.0.kind = kind;
        self
    }

    /// What is left of a refusal that came with a status which says that the server failed.
    pub(crate) fn into_unavailable(mut self) -> Self {
        self.0.kind = ErrorKind::Unavailable;
        self.0.needs_consent = false;
        self
    }

    /// Says that nothing took effect, as when only the read before a write has failed.
    #[must_use]
    pub fn with_outcome_known(mut self) -> Self {
        self.0.outcome = Outcome::NoEffect;
        self
    }

    pub(crate) fn with_raw_reply(mut self, body: Bytes) -> Self {
        self.0.raw_reply = Some(body);
        self
    }

    pub(crate) fn without_raw_reply(mut self) -> Self {
        self.0.raw_reply = None;
        self.0.payload = None;
        self
    }

    pub(crate) fn with_source(mut self, source: Box<dyn std::error::Error + Send + Sync>) -> Self {
        self.0.source = Some(source.into());
        self
    }

    /// Adds what the text needs to know of the endpoint.
    pub(crate) fn of(mut self, endpoint: &Endpoint) -> Self {
        self.0.scope = endpoint.scope();
        if self.outcome_unknown() && endpoint.is_idempotent() {
            self.0.outcome = Outcome::UnknownButRepeatable;
        }
        // A refresh that failed has already named its own method.
        self.0.method = match self.0.method.take() {
            Some(inner) if inner != endpoint.method() => {
                Some(format!("{}: {inner}", endpoint.method()))
            }
            _ => non_empty(endpoint.method().to_owned()),
        };
        self
    }
}

fn non_empty(text: String) -> Option<String> {
    (!text.is_empty()).then_some(text)
}

impl std::error::Error for Error {
    fn source(&self) -> Option<&(dyn std::error::Error + 'static)> {
        Some(self.0.source.as_deref()?)
    }
}

impl From<DecodeError> for Error {
    fn from(error: DecodeError) -> Self {
        Self::new(ErrorKind::Decode, error.to_string())
    }
}
