//! One call from first attempt to last: what is sent again, and after how long.

use std::pin::pin;
use std::sync::Arc;
use std::time::Duration;

use bytes::Bytes;
use tokio::time::{Instant, sleep_until, timeout_at};
use tracing::field::Empty;
use tracing::{Instrument, Span};

use super::observer::{About, Watch};
use super::{App, Caller, Job};
use crate::clock::later;
use crate::limits::Charge;
use crate::platform::{Reply, Secret, Sink};
use crate::tokens::Refusal;
use crate::{Error, ErrorKind};

/// A call causes one refresh, but other workers' refreshes can each end the token that it carries.
const MOST_TOKENS_REPLACED: usize = 8;

/// No platform counts calls over more than a day, so a longer wait is a mistake.
const LONGEST_WAIT: Duration = Duration::from_secs(86_400);

/// How long, and how often, a call may try.
#[derive(Debug, Clone)]
pub(crate) struct Policy {
    pub(super) attempt_timeout: Duration,
    pub(crate) deadline: Duration,
    pub(super) max_attempts: u32,
    pub(super) first_backoff: Duration,
    pub(super) longest_backoff: Duration,
}

/// Where one call stands.
struct Progress<'a> {
    app: &'a Arc<App>,
    caller: &'a Caller,
    bearer: &'a Caller,
    job: &'a Job<'a>,
    deadline: Instant,
    /// No attempt starts after this: one with no time to finish would only make its outcome unknown.
    last_start: Instant,
    token: Option<Arc<Secret>>,
    /// The tokens that the gateway refused, and that were then replaced.
    refusals: Vec<Arc<Refusal>>,
    /// What the coming attempt took from the budget.
    charged: Option<Charge>,
    attempts: u32,
    /// For an observer: when the wait for the coming attempt began.
    waiting_since: Instant,
    /// For an observer: the body that answered the last attempt.
    body: Option<Bytes>,
    /// Failures that count toward the cap. Correcting the clock or the token does not.
    failures: u32,
    clock: Correction,
    /// Whether any attempt so far may have taken effect.
    outcome_unknown: bool,
}

#[derive(PartialEq, Eq)]
enum Correction {
    NotNeeded,
    JustMade,
    Tried,
}

impl App {
    /// The longest wait after this many earlier failures.
    pub(crate) fn backoff(&self, failures: u32) -> Duration {
        let doubled = self
            .policy
            .first_backoff
            .saturating_mul(1 << failures.min(20));
        doubled.min(self.policy.longest_backoff)
    }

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
        if let (Caller::Shop(shop), false) = (progress.bearer, progress.refusals.is_empty())
            && result
                .as_ref()
                .err()
                .is_none_or(|error| error.kind() == ErrorKind::Rejected)
        {
            shop.replacement_helped(&progress.refusals);
        }
        if let (Caller::Shop(shop), Some(token), Ok(_)) =
            (progress.bearer, &progress.token, &result)
            && shop.note_accepted(endpoint.method())
        {
            let cleared = Box::pin(shop.mark_refused(&self.shops, token, false));
            _ = timeout_at(progress.deadline, cleared).await;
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

    /// Finds the token, and then waits for the limits, so that a call without one spends no budget.
    async fn prepare(&mut self) -> Result<(), Error> {
        let (app, method) = (self.app, self.job.endpoint.method());
        // Limits must not keep a grant from being renewed.
        let is_limited = self.job.exchange.is_none();
        self.token = match self.bearer {
            Caller::Shop(shop) => Some(shop.token(app, self.last_start).await?),
            other => other.known_token(),
        };
        if is_limited && !app.limits.is_idle() {
            let admitted = app
                .limits
                .admit(method, self.bearer, self.last_start, &app.clock);
            self.charged = Box::pin(admitted).await?;
            if let Caller::Shop(shop) = self.bearer {
                // The wait may have outlasted the token.
                self.token = shop.cached_token().or(self.token.take());
            }
        }
        Ok(())
    }

    async fn attempt(&mut self, sink: Sink<'_>) -> Result<Option<String>, Error> {
        let app = self.app;
        let started = Instant::now();
        let until = later(started, app.policy.attempt_timeout).min(self.deadline);
        let signed_at = app.clock.signing_time();
        let stamp = app.stamp(signed_at);
        let sent = match app.sign(self.job, (self.bearer, self.token.as_deref()), &stamp) {
            Ok(request) => app.transport.send(request, until).await,
            Err(error) => Err(error),
        };
        let answer = match sent {
            Ok(answer) => answer,
            Err(error) => {
                if let Some(charge) = self.charged.take().filter(|_| !error.outcome_unknown()) {
                    _ = timeout_at(self.deadline, Box::pin(app.limits.refund(charge))).await;
                }
                return Err(error);
            }
        };

        self.body = app.observer.as_ref().map(|_| answer.body.clone());
        let parts = (answer.status, &answer.headers, &*answer.body);
        // Not the clock's present reading: another call may have corrected it meanwhile.
        let came_at = signed_at
            .checked_add(started.elapsed())
            .unwrap_or(signed_at);
        let request = (self.job.endpoint, Some(self.job.params));
        let read = Reply::read(&*app.platform, request, parts, came_at, sink);
        if read.is_ok() {
            app.clock.compare(signed_at, &answer.headers);
        }
        read.map_err(|mut error| {
            if error.kind() == ErrorKind::Signature {
                let credentials = (self.bearer, self.token.as_deref());
                error = error.with_signed_text(app.signed_text(self.job, credentials, &stamp));
            }
            if error.kind() == ErrorKind::Clock
                && self.clock == Correction::NotNeeded
                && app.clock.correct(&answer.headers)
            {
                self.clock = Correction::JustMade;
            }
            error.with_raw_reply(answer.body)
        })
    }

    /// Returns when another attempt may be made, or gives the error that ends the call.
    async fn recover(&mut self, error: Error) -> Result<(), Error> {
        self.outcome_unknown |= error.outcome_unknown();
        if let (ErrorKind::RateLimited, Some(wait)) = (error.kind(), error.retry_after()) {
            let (limits, method) = (&self.app.limits, self.job.endpoint.method());
            limits.ban(error.ban(), method, self.bearer, wait).await;
        }
        if error.retry_after().is_some_and(|wait| wait > LONGEST_WAIT) {
            return Err(error.with_retry_after(LONGEST_WAIT));
        }
        if error.outcome_unknown() && !self.job.endpoint.is_idempotent() {
            return Err(error);
        }
        match error.kind() {
            ErrorKind::Clock if self.clock == Correction::JustMade => {
                tracing::warn!(
                    "this machine's clock differs from the gateway's; now signing with the gateway's"
                );
                self.clock = Correction::Tried;
                self.in_time(Duration::ZERO).map(drop).ok_or(error)
            }
            ErrorKind::Token => self.replace_token(error).await,
            ErrorKind::RateLimited
            | ErrorKind::Unavailable
            | ErrorKind::Transport
            | ErrorKind::Store => self.back_off(error).await,
            _ => Err(error),
        }
    }

    async fn replace_token(&mut self, error: Error) -> Result<(), Error> {
        let (Caller::Shop(shop), Some(token)) = (self.bearer, &self.token) else {
            return Err(error);
        };
        if self.refusals.len() >= MOST_TOKENS_REPLACED {
            return Err(error);
        }
        let (app, method) = (self.app.issuer(), self.job.endpoint.method());
        let refusal = shop.refusal(&app, token, method, error);
        self.refusals.push(Arc::clone(&refusal));
        shop.replace(app, refusal, self.last_start).await
    }

    async fn back_off(&mut self, error: Error) -> Result<(), Error> {
        let policy = &self.app.policy;
        let longest = self.app.backoff(self.failures);
        self.failures += 1;

        // Jitter keeps calls that failed together from coming back together.
        let jitter = (longest / 2).mul_f64(self.app.nonces.rng().f64());
        let wait = error
            .retry_after()
            .unwrap_or_default()
            .max(longest / 2)
            .saturating_add(jitter);

        match self.in_time(wait) {
            Some(next) if self.failures < policy.max_attempts => {
                tracing::debug!(kind = ?error.kind(), ?wait, "trying again");
                sleep_until(next).await;
                Ok(())
            }
            _ => Err(error),
        }
    }

    /// When `wait` would end, if that leaves time for an attempt.
    fn in_time(&self, wait: Duration) -> Option<Instant> {
        Some(later(Instant::now(), wait)).filter(|end| *end < self.last_start)
    }

    /// Takes out of an attempt's result any secret or token that the gateway echoed.
    fn mask(&self, result: Result<Option<String>, Error>) -> Result<Option<String>, Error> {
        let tokens = self
            .token
            .iter()
            .chain(self.refusals.iter().map(|refusal| &refusal.token))
            .map(Arc::as_ref);
        match result {
            Ok(mut request_id) => {
                if let Some(id) = &mut request_id {
                    tokens
                        .chain(&self.app.secrets)
                        .for_each(|secret| secret.mask_in(id));
                }
                Ok(request_id)
            }
            Err(error) => {
                // The one parameter of a request for tokens is a code or a refresh token.
                let sent = self.job.exchange.and(self.job.params.pairs().next());
                let sent = sent.filter(|(name, _)| *name != "shop_id");
                let sent = sent.map(|(_, value)| Secret::new(value));
                Err(self.app.mask(error, tokens.chain(&sent)))
            }
        }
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
