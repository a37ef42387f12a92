//! One shop in one process: its cached token, and the one renewal that its calls wait for.

use std::fmt;
use std::sync::{Arc, Mutex};
use std::time::Duration;

use tokio::sync::watch;
use tokio::time::{Instant, timeout_at};
use tracing::Instrument;

use super::Shops;
use super::record::{Record, Tokens, millis};
use super::renewal::{Renewal, Renewed, now};
use super::saving::Unsaved;
use crate::client::App;
use crate::platform::{OAuth, Secret};
use crate::shared_state::lock;
use crate::store::{Place, Space};
use crate::{Error, ErrorKind};

/// How long a cached token is used without a look at the store, where the shop may have been removed.
const TRUSTED_FOR: i64 = 5 * 60_000;

/// How long calls whose token is still good wait for a renewal. They wait at all so that a short
/// program does not end in the middle of a refresh.
const PATIENCE: Duration = Duration::from_secs(5);

type Outcome = Result<Arc<Secret>, Error>;

pub(crate) struct Shop {
    space: Space,
    id: String,
    state: Mutex<State>,
    /// Tokens that the store has yet to take. Held across the attempt to store them.
    pub(super) unsaved: tokio::sync::Mutex<Option<Unsaved>>,
}

#[derive(Default)]
struct State {
    cached: Option<Cached>,
    flight: Option<Flight>,
    /// What the next renewal has to replace.
    refusal: Option<Arc<Refusal>>,
    /// Set when even a fresh token was refused, so that not every call refreshes.
    no_refresh_until: Option<Instant>,
}

struct Cached {
    token: Arc<Secret>,
    expires_at: Option<i64>,
    renew_at: i64,
    can_refresh: bool,
}

impl Cached {
    fn is_good(&self) -> bool {
        self.expires_at.is_none_or(|end| now() < end)
    }
}

#[derive(Clone)]
struct Flight {
    outcome: watch::Receiver<Option<Outcome>>,
    started: Instant,
}

pub(super) struct Refusal {
    pub(super) token: Arc<Secret>,
    pub(super) error: Error,
}

impl Shop {
    pub(super) fn new(space: Space, id: String) -> Self {
        Self {
            space,
            id,
            state: Mutex::default(),
            unsaved: tokio::sync::Mutex::default(),
        }
    }

    pub(crate) fn id(&self) -> &str {
        &self.id
    }

    pub(super) fn place(&self) -> Place<'_> {
        Place::new(self.space, &self.id)
    }

    /// Whether this stands for the app itself, whose token needs no seller.
    pub(super) fn is_the_app(&self) -> bool {
        self.space == Space::App
    }

    /// Whether the app can get this token afresh by itself, so that its grant never dies.
    pub(super) fn needs_no_consent(&self, app: &App) -> bool {
        self.is_the_app() || app.platform.oauth().is_some_and(OAuth::is_sellers_own)
    }

    pub(crate) fn is_revoked_by(&self, app: &App, error: &Error) -> bool {
        error.needs_consent() && !self.needs_no_consent(app)
    }

    pub(super) fn can_refresh(&self, app: &App, tokens: &Tokens, now: i64) -> bool {
        self.needs_no_consent(app) || (app.platform.oauth().is_some() && tokens.can_refresh(now))
    }

    /// The cached token, unless it has expired.
    pub(crate) fn cached_token(&self) -> Option<Arc<Secret>> {
        let state = lock(&self.state);
        let cached = state.cached.as_ref()?;
        cached.is_good().then(|| Arc::clone(&cached.token))
    }

    /// A token to send. Usually it is the cached one, and nothing is awaited.
    pub(crate) async fn token(self: &Arc<Self>, app: &Arc<App>, deadline: Instant) -> Outcome {
        if let Some(cached) = &lock(&self.state).cached
            && now() < cached.renew_at
        {
            return Ok(Arc::clone(&cached.token));
        }
        Box::pin(self.renewed_token(app, deadline)).await
    }

    /// Gets another token than the one that the gateway refused with `error`.
    pub(crate) async fn replace(
        self: &Arc<Self>,
        app: &Arc<App>,
        refused: &Arc<Secret>,
        error: Error,
        deadline: Instant,
    ) -> Result<(), Error> {
        {
            let mut state = lock(&self.state);
            if state
                .no_refresh_until
                .is_some_and(|end| Instant::now() < end)
                && !self.is_revoked_by(app, &error)
            {
                return Err(error);
            }
            // Of all the calls that were refused this token, the first speaks for the rest.
            let was_cached = state
                .cached
                .take_if(|cached| cached.token.expose() == refused.expose());
            if was_cached.is_some() || (state.cached.is_none() && state.refusal.is_none()) {
                state.refusal = Some(Arc::new(Refusal {
                    token: Arc::clone(refused),
                    error: error.clone(),
                }));
            }
        }
        match self.token(app, deadline).await {
            Ok(token) if token.expose() != refused.expose() => Ok(()),
            Err(other) if !error.needs_consent() => Err(other),
            // A refresh gave the same token back, and would again.
            Ok(_)
                if lock(&self.state)
                    .cached
                    .as_ref()
                    .is_some_and(|cached| cached.can_refresh) =>
            {
                self.refresh_did_not_help(app);
                Err(error)
            }
            _ => Err(error.with_consent_needed()),
        }
    }

    pub(crate) fn refresh_did_not_help(&self, app: &App) {
        lock(&self.state).no_refresh_until = Some(Instant::now() + app.shops.lease / 3);
    }

    async fn renewed_token(self: &Arc<Self>, app: &Arc<App>, deadline: Instant) -> Outcome {
        let Flight {
            mut outcome,
            started,
        } = self.join_flight(app);
        let halfway = Instant::now() + deadline.saturating_duration_since(Instant::now()) / 2;
        for until in [halfway.min(started + PATIENCE), deadline] {
            if let Ok(Ok(outcome)) = timeout_at(until, outcome.wait_for(Option::is_some)).await
                && let Some(outcome) = &*outcome
            {
                return outcome.clone();
            }
            if let Some(token) = self.cached_token() {
                return Ok(token);
            }
        }
        let message = format!(
            "the token of shop `{}` was not renewed before the deadline",
            self.id
        );
        Err(Error::new(ErrorKind::Token, message).with_retry_after(app.shops.lease))
    }

    /// Starts a renewal, unless one is under way.
    pub(super) fn renew(self: &Arc<Self>, app: &Arc<App>) {
        self.join_flight(app);
    }

    /// A renewal is a task of its own, so that its result is stored even if every caller gives up.
    fn join_flight(self: &Arc<Self>, app: &Arc<App>) -> Flight {
        Shops::watch(app);
        let mut state = lock(&self.state);
        // A flight whose sender is gone ended with its runtime.
        if let Some(flight) = state
            .flight
            .as_ref()
            .filter(|flight| flight.outcome.has_changed().is_ok())
        {
            return flight.clone();
        }
        let (sender, outcome) = watch::channel(None);
        let (shop, app) = (Arc::clone(self), Arc::clone(app));
        let flight = async move {
            sender.send_replace(Some(shop.fly(&app).await));
        };
        tokio::spawn(flight.in_current_span());
        state
            .flight
            .insert(Flight {
                outcome,
                started: Instant::now(),
            })
            .clone()
    }

    async fn fly(self: &Arc<Self>, app: &Arc<App>) -> Outcome {
        loop {
            let refusal = lock(&self.state).refusal.clone();
            let renewal = Renewal {
                app,
                shop: self,
                refusal: refusal.as_deref(),
            };
            let renewed = renewal.run().await;

            let mut state = lock(&self.state);
            let as_pointer = |refusal: &Option<Arc<Refusal>>| refusal.as_ref().map(Arc::as_ptr);
            if as_pointer(&state.refusal) != as_pointer(&refusal) {
                // A token was refused while we worked, and it may be the one that we found.
                continue;
            }
            state.flight = None;
            return match renewed {
                Ok(renewed) => {
                    state.refusal = None;
                    let cached = self.judge(app, renewed, refusal.as_deref());
                    state.cached = None;
                    cached.map(|cached| Arc::clone(&state.cached.insert(cached).token))
                }
                // The store failed, which is no reason to stop using a good token.
                Err(error) => match &mut state.cached {
                    Some(cached) if cached.is_good() => {
                        tracing::warn!(shop = self.id, %error, "going on with the cached token");
                        let pause = now() + millis(app.shops.lease / 10);
                        cached.renew_at = cached.expires_at.map_or(pause, |end| end.min(pause));
                        Ok(Arc::clone(&cached.token))
                    }
                    _ => Err(error),
                },
            };
        }
    }

    /// The token to cache after a renewal, or why there is none.
    fn judge(
        &self,
        app: &App,
        renewed: Option<Renewed>,
        refusal: Option<&Refusal>,
    ) -> Result<Cached, Error> {
        let lacking =
            |what: &str| Error::new(ErrorKind::Token, format!("shop `{}` {what}", self.id));
        let (record, own_failure) = renewed.ok_or_else(|| {
            lacking("is not in the store, if that is its id").with_consent_needed()
        })?;
        let (now, tokens) = (now(), &record.tokens);
        let can_refresh = self.can_refresh(app, tokens, now);
        // A refused token that nothing can replace stays in use: other methods may still take it.
        let is_spent = can_refresh
            && (record.lease.is_some() || own_failure.is_some())
            && refusal.is_some_and(|refusal| tokens.hold(&refusal.token));

        if let Some(token) = tokens
            .access_token
            .as_ref()
            .filter(|_| tokens.are_good(now) && !is_spent)
        {
            let lease_end = record.lease.as_ref().map(|lease| lease.until);
            let after_failure = own_failure
                .as_ref()
                .map(|_| now + millis(app.shops.lease / 10));
            let refresh_at = lease_end
                .or(after_failure)
                .or(tokens.refresh_at)
                .filter(|_| can_refresh);
            let times = [tokens.expires_at, refresh_at].into_iter().flatten();
            return Ok(Cached {
                token: Arc::new(token.0.clone()),
                expires_at: tokens.expires_at,
                renew_at: times.fold(now + TRUSTED_FOR, i64::min),
                can_refresh,
            });
        }
        Err(
            own_failure.unwrap_or_else(|| match (record.failure(), &record.lease) {
                (Some(failure), _) if failure.ends_grant => {
                    lacking(&format!("has lost its grant: {}", failure.reason))
                        .with_consent_needed()
                }
                (Some(failure), Some(lease)) if can_refresh => {
                    let pause = Duration::from_millis(
                        lease.until.saturating_sub(now).max(0).unsigned_abs(),
                    );
                    lacking(&format!("could not be refreshed: {}", failure.reason))
                        .with_retry_after(pause)
                }
                _ if can_refresh => {
                    lacking("has no token that is still good").with_retry_after(app.shops.lease)
                }
                _ => lacking("has an expired token that cannot be refreshed").with_consent_needed(),
            }),
        )
    }

    /// Lets calls fall back on a record's token, if it is good, while its refresh goes on.
    pub(super) fn use_meanwhile(&self, record: &Record) {
        let (mut state, tokens) = (lock(&self.state), &record.tokens);
        let is_refused = state
            .refusal
            .as_ref()
            .is_some_and(|refusal| tokens.hold(&refusal.token));
        if let Some(token) = tokens.access_token.as_ref().filter(|_| !is_refused) {
            state.cached = Some(Cached {
                token: Arc::new(token.0.clone()),
                expires_at: tokens.expires_at,
                renew_at: i64::MIN,
                can_refresh: true,
            });
        }
    }

    /// Makes the next call read the store.
    pub(super) fn forget(&self) {
        let mut state = lock(&self.state);
        (state.cached, state.no_refresh_until) = (None, None);
    }
}

impl fmt::Debug for Shop {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Shop")
            .field("id", &self.id)
            .finish_non_exhaustive()
    }
}
