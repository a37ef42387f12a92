//! The one renewal that all of a shop's calls in a process wait for.

use std::sync::Arc;
use std::time::Duration;

use tokio::sync::watch;
use tokio::time::{Instant, timeout_at};
use tracing::Instrument;

use super::refused::RefusedToken;
use super::renewal::{RefreshResult, Renewal};
use super::shop::State;
use super::verdict::{Found, Standing};
use super::{App, Shop, Shops};
use crate::shared_state::lock;
use crate::{Error, ErrorKind};

/// How long calls whose token is still good wait for a renewal. They wait at all so that a short
/// program does not end in the middle of a refresh.
const PATIENCE: Duration = Duration::from_secs(5);

type Outcome = Result<Found, Error>;

#[derive(Clone)]
pub(super) struct Flight {
    outcome: watch::Receiver<Option<Outcome>>,
    started: Instant,
}

impl Flight {
    /// `None` if the flight ended with its runtime.
    pub(super) async fn outcome(&mut self) -> Option<Outcome> {
        self.outcome.wait_for(Option::is_some).await.ok()?.clone()
    }
}

impl Shop {
    /// Starts a renewal, unless one is under way.
    pub(super) fn renew(self: &Arc<Self>, app: &App) -> Flight {
        self.join_flight(&mut lock(&self.state), app)
    }

    /// A renewal is a task of its own, so that its result is stored even if every caller gives up.
    pub(super) fn join_flight(self: &Arc<Self>, state: &mut State, app: &App) -> Flight {
        Shops::watch(app);
        // A flight whose sender is gone ended with its runtime.
        if let Some(flight) = &state.flight
            && flight.outcome.has_changed().is_ok()
        {
            return flight.clone();
        }
        let (sender, outcome) = watch::channel(None);
        let (shop, app) = (Arc::clone(self), Arc::clone(app));
        let flight = async move {
            // One receiver is the shop's own.
            let is_awaited = || sender.receiver_count() > 1;
            sender.send_replace(Some(shop.fly(&app, &is_awaited).await));
        };
        tokio::spawn(flight.in_current_span());
        let started = Instant::now();
        state.flight.insert(Flight { outcome, started }).clone()
    }

    /// The flight's outcome or, if that takes long, a cached token that the caller was not refused.
    pub(super) async fn wait_for(
        &self,
        mut flight: Flight,
        app: &App,
        refusal: Option<&RefusedToken>,
        deadline: Instant,
    ) -> Outcome {
        let halfway = Instant::now() + deadline.saturating_duration_since(Instant::now()) / 2;
        for until in [halfway.min(flight.started + PATIENCE), deadline] {
            if let Ok(Some(outcome)) = timeout_at(until, flight.outcome()).await {
                return outcome;
            }
            if let Some(token) = self.cached_token()
                && refusal.is_none_or(|refusal| !refusal.is_of(&token))
            {
                let standing = Standing::Current;
                return Ok(Found { token, standing });
            }
        }
        let message = format!(
            "the token of shop `{}` was not renewed before the deadline",
            self.id()
        );
        Err(Error::new(ErrorKind::Token, message).with_retry_after(app.shops().lease))
    }

    async fn fly(self: &Arc<Self>, app: &App, is_awaited: &(dyn Fn() -> bool + Sync)) -> Outcome {
        loop {
            let remedies = lock(&self.state).refusals.remedies();
            let renewal = Renewal {
                app,
                shop: self,
                remedies: &remedies,
                is_awaited,
            };
            let renewed = renewal.run().await;

            let mut state = lock(&self.state);
            match &renewed {
                Ok(Some((_, RefreshResult::Refreshed))) => {
                    state.refusals.tried_refresh(&remedies, true);
                }
                Ok(Some((_, RefreshResult::Failed(_)))) => {
                    state.refusals.tried_refresh(&remedies, false);
                }
                _ => {}
            }
            // Otherwise a token was refused while we worked, and it may be the one that we found.
            if state.refusals.answered(&remedies) {
                state.flight = None;
                return renewal.conclude(&mut state, renewed);
            }
        }
    }
}
