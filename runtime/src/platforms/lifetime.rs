//! Lifetimes in the replies that grant tokens.

use std::time::Duration;

/// They are read as text, since one that makes no sense is not worth losing the tokens for.
pub(super) fn from_seconds(text: Option<String>) -> Option<Duration> {
    Duration::try_from_secs_f64(text?.trim().parse().ok()?).ok()
}
