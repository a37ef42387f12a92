//! What a renewal's result means for the calls that wait: a token to cache, or why there is none.

use std::sync::Arc;
use std::time::Duration;

use super::record::{Record, millis};
use super::renewal::{RefreshResult, Renewal, Renewed};
use super::shop::{Cached, State};
use super::{TokenEventKind, now};
use crate::platform::Secret;
use crate::{Error, ErrorKind};

/// How long a cached token is used without a look at the store, where the shop may have been removed.
const TRUSTED_FOR: i64 = 5 * 60_000;

/// A token that has not expired. One that was refused stays in use, as other methods may take it.
#[derive(Clone)]
pub(super) struct Found {
    pub(super) token: Arc<Secret>,
    pub(super) standing: Standing,
}

#[derive(Clone)]
pub(super) enum Standing {
    Current,
    /// Nothing can replace it but a new consent.
    Last,
    /// It might have been replaced, but for this failure.
    Overdue(Error),
}

impl Renewal<'_> {
    pub(super) fn conclude(
        &self,
        state: &mut State,
        renewed: Result<Option<Renewed>, Error>,
    ) -> Result<Found, Error> {
        match renewed {
            Ok(Some((record, refresh))) => self.judge(state, &record, refresh),
            Ok(None) => {
                state.cached = None;
                Err(self
                    .lack("is not in the store, if that is its id")
                    .with_consent_needed())
            }
            // The store failed, which is no reason to stop using a good token.
            Err(error) => match &mut state.cached {
                Some(cached) if cached.is_good() => {
                    tracing::warn!(shop = self.shop.id(), %error, "going on with the cached token");
                    cached.renew_at = self
                        .after_a_pause()
                        .min(cached.expires_at.unwrap_or(i64::MAX));
                    Ok(Found {
                        token: Arc::clone(&cached.token),
                        standing: Standing::Overdue(error),
                    })
                }
                _ => Err(error),
            },
        }
    }

    fn judge(
        &self,
        state: &mut State,
        record: &Record,
        refresh: RefreshResult,
    ) -> Result<Found, Error> {
        let (now, tokens) = (now(), &record.tokens);
        let can_refresh = self.shop.can_refresh(self.app, tokens, now);
        let after_failure =
            matches!(refresh, RefreshResult::Failed(_)).then(|| self.after_a_pause());
        let failure = match refresh {
            RefreshResult::Failed(error) => Some(error),
            RefreshResult::NotTried | RefreshResult::Refreshed => {
                self.recorded_failure(record, can_refresh, now)
            }
        };

        state.cached = None;
        let Some(token) = tokens
            .access_token
            .as_ref()
            .filter(|_| tokens.are_good(now))
        else {
            let error = failure.unwrap_or_else(|| {
                if can_refresh {
                    self.lack("has no token that is still good")
                        .with_retry_after(self.app.shops().lease)
                } else {
                    self.lack("has an expired token that cannot be refreshed")
                        .with_consent_needed()
                }
            });
            self.report_if_dead(state, record, &error);
            return Err(error);
        };

        let lease_end = record.lease.as_ref().map(|lease| lease.until);
        let refresh_at = lease_end.or(after_failure).or(tokens.refresh_at);
        let times = [tokens.expires_at, refresh_at.filter(|_| can_refresh)];
        let token = Arc::new(token.0.clone());
        state.cached = Some(Cached {
            token: Arc::clone(&token),
            expires_at: tokens.expires_at,
            renew_at: times
                .into_iter()
                .flatten()
                .fold(now + TRUSTED_FOR, i64::min),
            is_last: !can_refresh,
            is_marked: tokens.is_refused,
        });
        let standing = match failure {
            Some(error) => {
                self.report_if_dead(state, record, &error);
                Standing::Overdue(error)
            }
            None if can_refresh => Standing::Current,
            None => {
                if let Some((refusal, _)) = self.remedies.strongest_for(tokens)
                    && refusal.ends_token
                {
                    self.report_if_dead(
                        state,
                        record,
                        &refusal.error.clone().with_consent_needed(),
                    );
                }
                Standing::Last
            }
        };
        Ok(Found { token, standing })
    }

    /// The failure of an earlier refresh, whoever made it.
    fn recorded_failure(&self, record: &Record, can_refresh: bool, now: i64) -> Option<Error> {
        let (lease, failure) = (record.lease.as_ref()?, record.failure()?);
        if failure.ends_grant {
            let what = format!("has lost its grant: {}", failure.reason);
            return Some(self.lack(&what).with_consent_needed());
        }
        let pause = Duration::from_millis(lease.until.saturating_sub(now).max(0).unsigned_abs());
        let what = format!("could not be refreshed: {}", failure.reason);
        can_refresh.then(|| self.lack(&what).with_retry_after(pause))
    }

    /// Tells the app, once for these tokens, if `error` is the end of their grant.
    fn report_if_dead(&self, state: &mut State, record: &Record, error: &Error) {
        if error.needs_consent()
            && state.reported_dead.replace(record.serial) != Some(record.serial)
        {
            let events = &self.app.shops().events;
            events.tell(TokenEventKind::NeedsConsent, self.shop, Some(error));
        }
    }

    fn after_a_pause(&self) -> i64 {
        now() + millis(self.app.shops().lease / 10)
    }

    fn lack(&self, what: &str) -> Error {
        Error::new(
            ErrorKind::Token,
            format!("shop `{}` {what}", self.shop.id()),
        )
    }
}
