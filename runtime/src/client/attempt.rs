//! One attempt: what it waits for, sending it, and keeping secrets out of its result.

use tokio::time::{Instant, timeout_at};

use super::Caller;
use super::progress::{Correction, Progress};
use crate::clock::later;
use crate::platform::{Reply, Secret, Sink};
use crate::{Error, ErrorKind};

impl Progress<'_> {
    /// Finds the token, and then waits for the limits, so that a call without one spends no budget.
    pub(super) async fn prepare(&mut self) -> Result<(), Error> {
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

    pub(super) async fn attempt(&mut self, sink: Sink<'_>) -> Result<Option<String>, Error> {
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

    /// Takes out of an attempt's result any secret or token that the gateway echoed.
    pub(super) fn mask(
        &self,
        result: Result<Option<String>, Error>,
    ) -> Result<Option<String>, Error> {
        let tokens = self
            .token
            .iter()
            .chain(self.refusals.iter().map(|refusal| &refusal.token))
            .map(AsRef::as_ref);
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
