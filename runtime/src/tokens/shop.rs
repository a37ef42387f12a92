//! One shop in one process: its cached token, and what calls ask of it.

use std::fmt;
use std::sync::{Arc, Mutex};

use tokio::time::{Instant, timeout_at};

use super::flight::Flight;
use super::last_token::Accepted;
use super::record::{Record, Tokens};
use super::refused::{RefusedToken, RefusedTokens, Remedy};
use super::saving::Unsaved;
use super::verdict::Standing;
use super::{App, Issuer, now};
use crate::Error;
use crate::platform::{OAuth, Secret};
use crate::shared_state::lock;
use crate::store::{Place, Space};

pub(crate) struct Shop {
    space: Space,
    id: String,
    pub(super) state: Mutex<State>,
    /// Tokens that the store has yet to take. Held across the attempt to store them.
    pub(super) unsaved: tokio::sync::Mutex<Option<Unsaved>>,
}

#[derive(Default)]
pub(super) struct State {
    pub(super) cached: Option<Cached>,
    pub(super) flight: Option<Flight>,
    pub(super) refusals: RefusedTokens,
    pub(super) accepted: Option<Accepted>,
    /// The serial of the tokens whose end the app has been told of.
    pub(super) reported_dead: Option<i64>,
}

pub(super) struct Cached {
    pub(super) token: Arc<Secret>,
    pub(super) expires_at: Option<i64>,
    pub(super) renew_at: i64,
    /// Whether it cannot be refreshed.
    pub(super) is_last: bool,
    /// Whether its record says that the gateway refuses it.
    pub(super) is_marked: bool,
}

impl Cached {
    pub(super) fn is_good(&self) -> bool {
        self.expires_at.is_none_or(|end| now() < end)
    }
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

    /// Whether this stands for the app itself.
    pub(crate) fn is_the_app(&self) -> bool {
        self.space == Space::App
    }

    /// Whether the app can get this token afresh by itself, so that its grant never dies.
    pub(super) fn needs_no_consent(&self, app: &App) -> bool {
        self.is_the_app() || app.oauth().is_some_and(OAuth::is_sellers_own)
    }

    pub(super) fn can_refresh(&self, app: &App, tokens: &Tokens, now: i64) -> bool {
        self.needs_no_consent(app) || (app.oauth().is_some() && tokens.can_refresh(now))
    }

    /// Whether this knows anything that the store does not tell as cheaply.
    pub(super) fn is_worth_keeping(&self) -> bool {
        let state = lock(&self.state);
        state.reported_dead.is_some() || state.cached.as_ref().is_some_and(Cached::is_good)
    }

    /// The cached token, unless it has expired.
    pub(crate) fn cached_token(&self) -> Option<Arc<Secret>> {
        let state = lock(&self.state);
        let cached = state.cached.as_ref()?;
        cached.is_good().then(|| Arc::clone(&cached.token))
    }

    /// A token to send. Usually it is the cached one, and nothing is awaited.
    pub(crate) async fn token(
        self: &Arc<Self>,
        app: &Arc<impl Issuer>,
        deadline: Instant,
    ) -> Result<Arc<Secret>, Error> {
        if let Some(cached) = &lock(&self.state).cached
            && now() < cached.renew_at
        {
            return Ok(Arc::clone(&cached.token));
        }
        let app: App = Arc::clone(app) as _;
        let found = Box::pin(self.wait_for(self.renew(&app), &app, None, deadline)).await?;
        Ok(found.token)
    }

    /// What it means that `method` refused `token` with `error`.
    pub(crate) fn refusal(
        &self,
        app: &App,
        token: &Arc<Secret>,
        method: &str,
        error: Error,
    ) -> Arc<RefusedToken> {
        Arc::new(RefusedToken {
            token: Arc::clone(token),
            method: method.to_owned(),
            is_revocation: error.needs_consent() && !self.needs_no_consent(app),
            ends_token: app.oauth().is_none_or(|oauth| oauth.ends_token(&error)),
            error,
        })
    }

    /// Gets another token than the one that was refused, or says why there is none.
    pub(crate) async fn replace(
        self: &Arc<Self>,
        app: App,
        refusal: Arc<RefusedToken>,
        deadline: Instant,
    ) -> Result<(), Error> {
        let error = refusal.error.clone();
        let (remedy, flight) = {
            let mut state = lock(&self.state);
            if state
                .cached
                .as_ref()
                .is_some_and(|cached| !refusal.is_of(&cached.token))
            {
                return Ok(());
            }
            let remedy = state.refusals.add(&refusal);
            if let Some(cached) = state.cached.as_mut().filter(|_| remedy > Remedy::Look) {
                // Other calls had better wait for the new token than be refused this one.
                cached.renew_at = i64::MIN;
            }
            (remedy, self.join_flight(&mut state, &app))
        };
        let standing = match self.wait_for(flight, &app, Some(&refusal), deadline).await {
            Ok(found) if !refusal.is_of(&found.token) => return Ok(()),
            Ok(found) => found.standing,
            Err(other) => return Err(if error.needs_consent() { error } else { other }),
        };
        Err(match standing {
            _ if remedy != Remedy::Refresh || !refusal.ends_token => error,
            Standing::Current => error,
            Standing::Last => {
                if self.is_refused_by_all(&refusal.method) {
                    let marked = self.mark_refused(app.shops(), &refusal.token, true);
                    _ = timeout_at(deadline, marked).await;
                }
                error.with_consent_needed()
            }
            Standing::Overdue(failure) => failure,
        })
    }

    /// Notes that the call that met these refusals had a token taken in the end.
    pub(crate) fn replacement_helped(&self, refusals: &[Arc<RefusedToken>]) {
        lock(&self.state).refusals.clear_of_suspicion(refusals);
    }

    /// Lets calls fall back on a record's token, if it is good, while its refresh goes on.
    pub(super) fn use_meanwhile(&self, record: &Record) {
        if let Some(token) = &record.tokens.access_token {
            lock(&self.state).cached = Some(Cached {
                token: Arc::new(token.0.clone()),
                expires_at: record.tokens.expires_at,
                renew_at: i64::MIN,
                is_last: false,
                is_marked: false,
            });
        }
    }

    /// Makes the next call read the store.
    pub(super) fn forget(&self) {
        let mut state = lock(&self.state);
        (state.cached, state.reported_dead, state.accepted) = (None, None, None);
        state.refusals.clear_all_of_suspicion();
    }
}

impl fmt::Debug for Shop {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Shop")
            .field("id", &self.id)
            .finish_non_exhaustive()
    }
}
