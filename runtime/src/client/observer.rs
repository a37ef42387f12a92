//! What a service is told of each attempt, for its metrics and its audit log.

use std::fmt;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;
use std::time::Duration;

use bytes::Bytes;
use tokio::time::Instant;

use crate::{Endpoint, Error, ErrorKind};

pub(super) type Observer = Arc<dyn Fn(&Observation<'_>) + Send + Sync>;

/// One attempt at a call, once it is over; see [`ClientBuilder::observe`](super::ClientBuilder::observe).
///
/// It holds no parameter, secret or token.
pub struct Observation<'a> {
    about: &'a About<'a>,
    took: Duration,
    outcome: Result<Option<&'a str>, &'a Error>,
    raw_reply: Option<&'a [u8]>,
}

/// What is known of an attempt before it starts.
pub(super) struct About<'a> {
    pub(super) platform: &'static str,
    pub(super) endpoint: &'a Endpoint,
    pub(super) shop: Option<&'a str>,
    pub(super) attempt: u32,
    pub(super) waited: Duration,
    pub(super) is_for_tokens: bool,
}

impl<'a> Observation<'a> {
    /// The platform's name, such as `top`.
    pub fn platform(&self) -> &'static str {
        self.about.platform
    }

    /// The method's name. OAuth's own calls are seen too.
    pub fn method(&self) -> &'a str {
        self.about.endpoint.method()
    }

    /// The id given to [`Client::shop`](super::Client::shop), if such a client made the call, or
    /// that of the shop whose token is being refreshed.
    pub fn shop_id(&self) -> Option<&'a str> {
        self.about.shop
    }

    /// Which attempt of its call this is, from 1.
    pub fn attempt(&self) -> u32 {
        self.about.attempt
    }

    /// How long it waited to start, for a token, a limit, a ban or the backoff: from the call's
    /// start, or from the end of the attempt before.
    pub fn waited(&self) -> Duration {
        self.about.waited
    }

    /// How long it took, from signing until the reply was read.
    pub fn took(&self) -> Duration {
        self.took
    }

    /// Why it failed, or `None` if it succeeded. The call may yet succeed at another attempt.
    ///
    /// An attempt whose call was dropped half way fails as `Transport`, with an unknown outcome.
    pub fn error(&self) -> Option<&'a Error> {
        self.outcome.err()
    }

    /// The id that the platform's support asks for.
    pub fn request_id(&self) -> Option<&'a str> {
        self.outcome.unwrap_or_else(Error::request_id)
    }

    /// The reply's body as it came, after gzip. Replies to OAuth's own calls are withheld.
    ///
    /// Nothing in it is masked: it can hold buyers' details, and whatever the gateway echoed.
    pub fn raw_reply(&self) -> Option<&'a [u8]> {
        self.raw_reply
    }
}

/// Shows no reply.
impl fmt::Debug for Observation<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Observation")
            .field("platform", &self.platform())
            .field("method", &self.method())
            .field("shop_id", &self.shop_id())
            .field("attempt", &self.attempt())
            .field("waited", &self.waited())
            .field("took", &self.took)
            .field("outcome", &self.outcome)
            .finish_non_exhaustive()
    }
}

/// An attempt under way, which is reported once: at its end, or when it is dropped.
pub(super) struct Watch<'a> {
    observer: Option<&'a Observer>,
    about: About<'a>,
    started: Instant,
}

impl<'a> Watch<'a> {
    pub(super) fn start(observer: &'a Observer, about: About<'a>) -> Self {
        Self {
            observer: Some(observer),
            about,
            started: Instant::now(),
        }
    }

    pub(super) fn report(&mut self, result: &Result<Option<String>, Error>, body: Option<&Bytes>) {
        let Some(observer) = self.observer.take() else {
            return;
        };
        let is_withheld = self.about.is_for_tokens;
        let bare = result.as_ref().err().filter(|_| is_withheld);
        let bare = bare.map(|error| error.clone().without_raw_reply());
        let observation = Observation {
            about: &self.about,
            took: self.started.elapsed(),
            outcome: match result {
                Ok(request_id) => Ok(request_id.as_deref()),
                Err(error) => Err(bare.as_ref().unwrap_or(error)),
            },
            raw_reply: body.filter(|_| !is_withheld).map(AsRef::as_ref),
        };
        // A panic here would lose the answer to a write that ran, or a rotated token.
        if catch_unwind(AssertUnwindSafe(|| observer(&observation))).is_err() {
            tracing::error!("the observer of attempts panicked");
        }
    }
}

impl Drop for Watch<'_> {
    fn drop(&mut self) {
        if self.observer.is_some() {
            let error = Error::new(
                ErrorKind::Transport,
                "the call was dropped before its answer came",
            );
            self.report(&Err(error.with_outcome_unknown()), None);
        }
    }
}
