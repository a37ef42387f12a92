//! One call from its first attempt to its last, as traces and an observer see it.

use std::pin::pin;
use std::sync::Arc;
use std::time::Duration;

use bytes::Bytes;
use tokio::time::{Instant, timeout_at};
use tracing::field::Empty;
use tracing::{Instrument, Span};

use super::observer::{About, Watch};
use super::{App, Caller, Job};
use crate::clock::later;
use crate::limits::Charge;
use crate::platform::{Secret, Sink};
use crate::tokens::RefusedToken;
use crate::{Error, ErrorKind};

/// Where one call stands.
pub(super) struct Progress<'a> {
    pub(super) app: &'a Arc<App>,
    pub(super) caller: &'a Caller,
    pub(super) bearer: &'a Caller,
    pub(super) job: &'a Job<'a>,
    pub(super) deadline: Instant,
    /// No attempt starts after this: one with no time to finish would only make its outcome unknown.
    pub(super) last_start: Instant,
    pub(super) token: Option<Arc<Secret>>,
    /// The tokens that the gateway refused, and that were then replaced.
    pub(super) refusals: Vec<Arc<RefusedToken>>,
    /// What the coming attempt took from the budget.
    pub(super) charged: Option<Charge>,
    pub(super) attempts: u32,
    /// For an observer: when the wait for the coming attempt began.
    pub(super) waiting_since: Instant,
    /// For an observer: the body that answered the last attempt.
    pub(super) body: Option<Bytes>,
    /// Failures that count toward the cap. Correcting the clock or the token does not.
    pub(super) failures: u32,
    pub(super) clock: Correction,
    /// Whether any attempt so far may have taken effect.
    pub(super) outcome_unknown: bool,
}

#[derive(PartialEq, Eq)]
pub(super) enum Correction {
    NotNeeded,
    JustMade,
    Tried,
}

impl App {
    /// Makes a call, and returns its request id. `sink` is given the payload.
    pub(crate) async fn call(
        self: &Arc<Self>,
        caller: &Caller,
        job: &Job<'_>,
        time_allowed: Option<Duration>,
        sink: Sink<'_>,
    ) -> Result<Option<String>, Error> {
        let endpoint = job.endpoint;
        let (start, time_allowed) = (Instant::now(), time_allowed.unwrap_or(self.policy.deadline));
        let mut progress = Progress {
            app: self,
            caller,
            bearer: self
                .bearer(caller, endpoint)
                .map_err(|error| error.of(endpoint))?,
            job,
            deadline: later(start, time_allowed),
            last_start: later(start, time_allowed / 10 * 9),
            charged: None,
            token: None,
            refusals: Vec::new(),
            attempts: 0,
            waiting_since: start,
            body: None,
            failures: 0,
            clock: Correction::NotNeeded,
            outcome_unknown: false,
        };
        let span = tracing::info_span!(
            "call",
            platform = self.platform.name(),
            method = endpoint.method(),
            code = Empty,
            request_id = Empty,
        );
        let mut result = progress.run(sink).instrument(span.clone()).await;
        if let (Caller::Shop(shop), Some(token)) = (progress.bearer, &progress.token) {
            let failure = result.as_ref().err().map(Error::kind);
            if !progress.refusals.is_empty()
                && failure.is_none_or(|kind| kind == ErrorKind::Rejected)
            {
                shop.replacement_helped(&progress.refusals);
            }
            if failure.is_none() && shop.note_accepted(endpoint.method()) {
                let cleared = Box::pin(shop.mark_refused(&self.shops, token, false));
                _ = timeout_at(progress.deadline, cleared).await;
            }
        }
        if progress.outcome_unknown {
            result = result.map_err(Error::with_outcome_unknown);
        }
        record(&span, &result);
        result.map_err(|error| error.of(endpoint))
    }
}

impl<'a> Progress<'a> {
    async fn run(&mut self, sink: Sink<'_>) -> Result<Option<String>, Error> {
        loop {
            let error = match self.prepare().await {
                Ok(()) => {
                    self.attempts += 1;
                    let span = tracing::info_span!(
                        "attempt",
                        attempt = self.attempts,
                        code = Empty,
                        request_id = Empty,
                    );
                    let watch = self.watch();
                    // Pinned first, or the whole future would be copied into its span.
                    let result = pin!(self.attempt(sink)).instrument(span.clone()).await;
                    let result = self.mask(result);
                    record(&span, &result);
                    if let Some(mut watch) = watch {
                        watch.report(&result, self.body.take().as_ref());
                        self.waiting_since = Instant::now();
                    }
                    match result {
                        Ok(request_id) => return Ok(request_id),
                        Err(error) => error,
                    }
                }
                Err(error) if error.kind() == ErrorKind::Store && error.retry_after().is_some() => {
                    error
                }
                Err(error) => return Err(error),
            };
            // Boxed, as are the other rare paths, to keep the usual call's future small.
            Box::pin(self.recover(error)).await?;
        }
    }

    fn watch(&self) -> Option<Box<Watch<'a>>> {
        let observer = self.app.observer.as_ref()?;
        let shop = match self.caller {
            Caller::Shop(shop) => Some(shop.id()),
            _ => self.job.renews,
        };
        let about = About {
            platform: self.app.platform.name(),
            endpoint: self.job.endpoint,
            shop: shop.filter(|id| !id.is_empty()),
            attempt: self.attempts,
            waited: self.waiting_since.elapsed(),
            is_for_tokens: self.job.exchange.is_some(),
        };
        Some(Box::new(Watch::start(observer, about)))
    }
}

fn record(span: &Span, result: &Result<Option<String>, Error>) {
    match result {
        Ok(request_id) => span.record("request_id", request_id.as_deref()),
        Err(error) => span
            .record("code", error.code())
            .record("request_id", error.request_id()),
    };
}
