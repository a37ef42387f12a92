//! The one error of every call.

use std::fmt;
use std::sync::Arc;
use std::time::Duration;

use bytes::Bytes;

use crate::Endpoint;
use crate::decode::DecodeError;
use crate::platform::Ban;
use crate::secret::Secret;

/// The most characters kept of any text that a gateway wrote. The raw reply has the rest.
const LONGEST_TEXT: usize = 2_000;

/// Why a call failed, in terms that mean the same on every platform.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// Refused before sending, or the gateway found a parameter or the method missing or bad.
    InvalidRequest,
    /// The app's key is blank or unknown.
    Credentials,
    /// The gateway computed another signature (签名错误).
    Signature,
    /// The app lacks the right to this method.
    Permission,
    /// The shop's token is missing, expired or revoked. A shop's client refreshes it and tries once more.
    Token,
    /// The timestamp was refused. The client corrects its clock and tries once more.
    Clock,
    /// Refused for now, before it ran (限流). Sent again after the wait, if the deadline allows.
    RateLimited,
    /// The day's allowance is used up.
    QuotaExhausted,
    /// The platform failed or asks for a later try. Sent again only if idempotent.
    Unavailable,
    /// The connection, TLS or a timeout. Sent again if it never left, or is idempotent.
    Transport,
    /// Any other refusal, such as a business rule.
    Rejected,
    /// The reply cannot be read, or is over a limit.
    Decode,
    /// The store of tokens and budgets is unreachable, damaged or of a newer format.
    Store,
}

impl ErrorKind {
    fn cause(self) -> &'static str {
        match self {
            Self::InvalidRequest => "invalid request",
            Self::Credentials => "credentials refused",
            Self::Signature => "signature refused",
            Self::Permission => "permission denied",
            Self::Token => "no valid token",
            Self::Clock => "timestamp refused",
            Self::RateLimited => "rate limited",
            Self::QuotaExhausted => "quota used up",
            Self::Unavailable => "platform unavailable",
            Self::Transport => "no answer",
            Self::Rejected => "rejected",
            Self::Decode => "unreadable reply",
            Self::Store => "store failed",
        }
    }

    /// The other kinds' messages say for themselves what to change.
    fn advice(self) -> Option<&'static str> {
        Some(match self {
            Self::Credentials => "check the app's key and secret",
            Self::Signature => "check the app's signing secret",
            Self::Permission => "check the app's rights in the platform's console",
            Self::Token => "use a current token of the shop",
            Self::Clock => "set this machine's clock",
            Self::RateLimited | Self::Unavailable => "try again later",
            Self::QuotaExhausted => "try again tomorrow",
            Self::Transport => "check the network and the gateway's address",
            Self::InvalidRequest | Self::Rejected | Self::Decode | Self::Store => return None,
        })
    }
}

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
    /// Nothing in it is masked: it can hold buyers' details, and whatever the gateway echoed.
    pub fn raw_reply(&self) -> Option<&[u8]> {
        self.0.raw_reply.as_deref()
    }

    pub(crate) fn invalid(message: impl Into<String>) -> Self {
        Self::new(ErrorKind::InvalidRequest, message)
    }

    pub(crate) fn ban(&self) -> Ban {
        self.0.ban
    }

    pub(crate) fn with_kind(mut self, kind: ErrorKind) -> Self {
        self.0.kind = kind;
        self
    }

    pub(crate) fn with_outcome_unknown(mut self) -> Self {
        self.0.outcome = Outcome::Unknown;
        self
    }

    pub(crate) fn with_outcome_known(mut self) -> Self {
        self.0.outcome = Outcome::NoEffect;
        self
    }

    pub(crate) fn with_raw_reply(mut self, body: Bytes) -> Self {
        self.0.raw_reply = Some(body);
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

    /// Takes secrets out of all that can be printed, since gateways echo parameters.
    pub(crate) fn masking<'a>(mut self, secrets: impl IntoIterator<Item = &'a Secret>) -> Self {
        let details = &mut *self.0;
        let mut texts = [
            Some(&mut details.message),
            details.code.as_mut(),
            details.sub_code.as_mut(),
            details.request_id.as_mut(),
        ];
        let causes = details.source.as_deref().map(|source| {
            let printed = format!("{source:?} {}", describe(source));
            (printed.clone(), printed)
        });
        let (printed, mut masked) = causes.unwrap_or_default();
        for secret in secrets {
            secret.mask_in(&mut masked);
            for text in texts.iter_mut().flatten() {
                secret.mask_in(text);
            }
        }
        // Cutting comes last, so that it cannot leave half a secret unmasked.
        for text in texts.into_iter().flatten() {
            if let Some((end, _)) = text.char_indices().nth(LONGEST_TEXT) {
                text.replace_range(end.., "…");
            }
        }
        if masked != printed {
            details.source = None;
        }
        self
    }
}

fn non_empty(text: String) -> Option<String> {
    (!text.is_empty()).then_some(text)
}

/// An error and its causes on one line.
pub(crate) fn describe(error: &(dyn std::error::Error + 'static)) -> String {
    let mut causes: Vec<_> = std::iter::successors(Some(error), |error| error.source())
        .map(ToString::to_string)
        .collect();
    causes.dedup();
    causes.join(": ")
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let details = &*self.0;
        if let Some(method) = &details.method {
            write!(f, "{}: ", OneLine(method))?;
        }
        f.write_str(details.kind.cause())?;
        if !details.message.is_empty() {
            write!(f, ": {}", OneLine(&details.message))?;
        }

        let mut labelled = [
            ("code", self.code()),
            ("sub-code", self.sub_code()),
            ("request id", self.request_id()),
        ]
        .into_iter()
        .filter_map(|(label, value)| Some((label, OneLine(value?))));
        if let Some((label, value)) = labelled.next() {
            write!(f, " ({label} {value}")?;
            labelled.try_for_each(|(label, value)| write!(f, ", {label} {value}"))?;
            f.write_str(")")?;
        }

        if details.outcome == Outcome::Unknown {
            f.write_str("; it may have taken effect, so check before sending it again")
        } else if details.needs_consent {
            f.write_str("; the seller must consent again")
        } else if let Some(wait) = details.retry_after {
            write!(f, "; try again in {} s", wait.as_millis().div_ceil(1_000))
        } else if let (ErrorKind::Permission, Some(scope)) = (details.kind, details.scope) {
            write!(
                f,
                "; the app and the seller's consent need the scope `{scope}`"
            )
        } else if let Some(advice) = details.kind.advice() {
            write!(f, "; {advice}")
        } else {
            Ok(())
        }
    }
}

/// Text from outside, kept from forging log lines or steering a terminal.
struct OneLine<'a>(&'a str);

impl fmt::Display for OneLine<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0.replace(char::is_control, " "))
    }
}

impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Error")
            .field("kind", &self.kind())
            .field("method", &self.0.method)
            .field("message", &self.message())
            .field("code", &self.code())
            .field("sub_code", &self.sub_code())
            .field("request_id", &self.request_id())
            .field("retry_after", &self.retry_after())
            .field("outcome_unknown", &self.outcome_unknown())
            .field("needs_consent", &self.needs_consent())
            .finish_non_exhaustive()
    }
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
