//! After a failed attempt: whether the call is sent again, and after what.

use std::sync::Arc;
use std::time::Duration;

use tokio::time::{Instant, sleep_until};

use super::Caller;
use super::progress::{Correction, Progress};
use crate::clock::later;
use crate::{Error, ErrorKind};

/// A call causes one refresh, but other workers' refreshes can each end the token that it carries.
const MOST_TOKENS_REPLACED: usize = 8;

/// No platform counts calls over more than a day, so a longer wait is a mistake.
const LONGEST_WAIT: Duration = Duration::from_secs(86_400);

impl Progress<'_> {
    /// Returns when another attempt may be made, or gives the error that ends the call.
    pub(super) async fn recover(&mut self, error: Error) -> Result<(), Error> {
        self.outcome_unknown |= error.outcome_unknown();
        if error.kind() == ErrorKind::RateLimited {
            self.app.limits.pace.slow_down(error.retry_after());
        }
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
}
