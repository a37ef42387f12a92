//! The kinds of failure, and the words for each.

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
    /// The platform has no way to do this, so nothing was sent.
    Unsupported,
}

/// The calls that a rate limit's stated wait covers; see [`Error::with_ban`](super::Error::with_ban).
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Ban {
    /// Every call of the app.
    App,
    /// The app's calls to the same method, for any shop.
    Method,
    /// The app's calls for the same shop, to any method.
    Shop,
}

impl ErrorKind {
    pub(super) fn cause(self) -> &'static str {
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
            Self::Unsupported => "not supported",
        }
    }

    /// The other kinds' messages say for themselves what to change.
    pub(super) fn advice(self) -> Option<&'static str> {
        Some(match self {
            Self::Credentials => "check the app's key and secret",
            Self::Signature => "check the app's signing secret",
            Self::Permission => "check the app's rights in the platform's console",
            Self::Token => "use a current token of the shop",
            Self::Clock => "set this machine's clock",
            Self::RateLimited | Self::Unavailable => "try again later",
            Self::QuotaExhausted => "try again tomorrow",
            Self::Transport => "check the network and the gateway's address",
            Self::InvalidRequest
            | Self::Rejected
            | Self::Decode
            | Self::Store
            | Self::Unsupported => return None,
        })
    }
}
