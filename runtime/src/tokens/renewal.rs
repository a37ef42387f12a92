//! Brings a shop's record up to date: one refresh at a time, among all who share the store.

use std::sync::Arc;
use std::time::Duration;

use tokio::time::{Instant, sleep};

use super::expiry::TokenRequest;
use super::pending::PendingSave;
use super::record::{Failure, Lease, Record, Tokens, millis};
use super::refused::{Remedies, Remedy};
use super::saving::{Saved, Unsaved};
use super::{App, Shop, TokenEventKind, now};
use crate::platform::{Exchange, Grant, OAuth, Secret};
use crate::{Error, ErrorKind};

/// How long a grant that the platform called dead is left alone. It is tried again at all because
/// a platform can be wrong, and asking a seller again is dear.
const DEAD_FOR: Duration = Duration::from_secs(3_600);

/// A record that needs nothing more for now, and what came of our own refresh of it.
pub(super) type Renewed = (Record, RefreshResult);

pub(super) enum RefreshResult {
    NotTried,
    Refreshed,
    Failed(Error),
}

pub(super) struct Renewal<'a> {
    pub(super) app: &'a App,
    pub(super) shop: &'a Arc<Shop>,
    pub(super) remedies: &'a Remedies,
    pub(super) is_awaited: &'a (dyn Fn() -> bool + Sync),
}

enum Step {
    Done,
    Wait,
    Refresh,
    /// This client is not set up to refresh, which must not hold up those that are.
    Unable(Error),
    MarkRevoked(String),
}

impl Renewal<'_> {
    /// `None` if the store has no such shop.
    pub(super) async fn run(&self) -> Result<Option<Renewed>, Error> {
        let shops = self.app.shops();
        // While newer tokens are in memory alone, the stored ones must not be used.
        if let Saved::InMemory(record, _) = self.shop.save_unsaved(self.app).await {
            return Ok(Some((record, RefreshResult::NotTried)));
        }

        let (mut watched, mut pending) = (None, None);
        loop {
            let Some((step, record)) = self.look(pending.is_some(), &mut watched).await? else {
                return Ok(None);
            };
            if matches!(step, Step::Refresh | Step::Wait) {
                self.shop.use_meanwhile(&record);
            }
            match (step, pending.take()) {
                (Step::Done | Step::MarkRevoked(_), _) => {
                    return Ok(Some((record, RefreshResult::NotTried)));
                }
                (Step::Unable(error), _) => {
                    return Ok(Some((record, RefreshResult::Failed(error))));
                }
                (Step::Refresh, Some(pending)) => match self.refresh(record, pending).await? {
                    // The earlier holder's tokens are worth waiting for.
                    Some((record, RefreshResult::Failed(_)))
                        if record.failure().is_some_and(|failure| failure.is_excused) => {}
                    renewed => return Ok(renewed),
                },
                // The slot comes before the lease, which the wait for it would use up.
                (Step::Refresh, None) => {
                    let is_urgent = record.is_in_doubt();
                    pending = Some(shops.pending.for_refresh(self.shop.id(), is_urgent).await);
                    if shops.pending.is_shutting_down() && !(self.is_awaited)() {
                        return Ok(Some((record, RefreshResult::NotTried)));
                    }
                }
                (Step::Wait, unneeded) => {
                    drop(unneeded);
                    sleep((shops.lease / 10).min(Duration::from_millis(100))).await;
                }
            }
        }
    }

    /// Reads the record, and writes what its next step needs written. A lease needs a slot.
    async fn look(
        &self,
        has_slot: bool,
        watched: &mut Option<(i64, Instant)>,
    ) -> Result<Option<(Step, Record)>, Error> {
        let shops = self.app.shops();
        let _lookup = if has_slot {
            None
        } else {
            shops.lookups.acquire().await.ok()
        };
        let mut seen = None;
        let written = shops
            .records
            .update(self.shop.place(), |record: Option<Record>| {
                seen = None;
                let record = record
                    .or_else(|| self.shop.needs_no_consent(self.app).then(Record::default))?;
                let step = self.next_step(&record, watched);
                let changed = match &step {
                    Step::Refresh if has_slot => Some(record.clone().leased(now(), shops.lease)),
                    Step::MarkRevoked(reason) => revoked(record.clone(), reason),
                    _ => None,
                };
                seen = Some((step, record));
                changed
            });
        let written = written.await?;
        Ok(seen.map(|(step, record)| (step, written.unwrap_or(record))))
    }

    /// `watched` is the lease last seen, and since when.
    fn next_step(&self, record: &Record, watched: &mut Option<(i64, Instant)>) -> Step {
        let (now, tokens) = (now(), &record.tokens);
        let remedy = self.remedies.strongest_for(tokens);
        let is_due = remedy.is_some() || record.is_due(now);
        let can_refresh = self.shop.can_refresh(self.app, tokens, now);
        // A gateway may call a token revoked that another worker has just replaced.
        let may_be_replaced =
            can_refresh && record.lease.as_ref().is_some_and(Lease::may_bring_tokens);
        match (remedy, &record.lease) {
            (Some((refusal, Remedy::GiveUp)), _) if !may_be_replaced => {
                Step::MarkRevoked(refusal.error.message().to_owned())
            }
            _ if !is_due || !can_refresh => Step::Done,
            // A client that needs consent found the grant dead, and this one can make another.
            _ if record.is_dead() && self.shop.needs_no_consent(self.app) => {
                self.refresh_if_able(tokens)
            }
            (_, Some(lease)) if now < lease.until && !may_be_replaced => Step::Done,
            (_, Some(lease)) if now < lease.until => {
                // The holder's clock may run ahead of ours, so we time its lease as well.
                let since = watched
                    .filter(|(serial, _)| *serial == lease.serial)
                    .map_or_else(Instant::now, |(_, since)| since);
                *watched = Some((lease.serial, since));
                if since.elapsed() < self.app.shops().lease {
                    Step::Wait
                } else {
                    self.refresh_if_able(tokens)
                }
            }
            _ => self.refresh_if_able(tokens),
        }
    }

    fn exchange(&self, tokens: &Tokens) -> Exchange {
        if self.shop.is_the_app() {
            Exchange::ClientCredentials
        } else if self.shop.needs_no_consent(self.app) && !tokens.can_refresh(now()) {
            Exchange::OwnShop
        } else {
            Exchange::Refresh
        }
    }

    fn refresh_if_able(&self, tokens: &Tokens) -> Step {
        let lacking =
            || Error::invalid("this platform has no OAuth; store a token with `save_token`");
        let oauth = self.app.oauth().ok_or_else(lacking);
        let endpoint = oauth.and_then(|oauth| oauth.endpoint(self.exchange(tokens)));
        endpoint.map_or_else(Step::Unable, |_| Step::Refresh)
    }

    async fn refresh(
        &self,
        leased: Record,
        pending: PendingSave,
    ) -> Result<Option<Renewed>, Error> {
        let (app, shop) = (self.app, self.shop);
        let kind = self.exchange(&leased.tokens);
        let serial = leased.lease.as_ref().map(|lease| lease.serial);
        if let (Exchange::Refresh, Some(serial)) = (kind, serial) {
            app.shops().note_begun(shop.id(), serial).await;
        }

        // A slow store can use up the lease, and an exchange that outlasts it would run beside another.
        let request = TokenRequest::now(&**app);
        let lease_left = leased
            .lease
            .as_ref()
            .map_or(0, |lease| lease.until - request.asked_at);
        if lease_left < millis(app.shops().lease / 3) {
            let error = Error::new(
                ErrorKind::Store,
                "it was too slow to leave time for a refresh",
            );
            return Ok(Some(self.note_failure(leased, error).await));
        }
        let time_allowed = Duration::from_millis(lease_left.unsigned_abs()) * 2 / 3;
        let grant = match self.ask(kind, &leased.tokens, time_allowed).await {
            Ok(grant) => grant,
            Err(error) => return Ok(Some(self.note_failure(leased, error).await)),
        };
        tracing::info!(shop = shop.id(), "refreshed a token");
        app.shops()
            .events
            .tell(TokenEventKind::Refreshed, shop, None);
        let unsaved = Unsaved {
            pending,
            serial,
            tokens: request.renewed(grant, leased.tokens),
        };
        match shop.save(app, unsaved).await {
            Saved::Stored(record) => Ok(record.map(|record| (record, RefreshResult::Refreshed))),
            Saved::InMemory(record, _) => Ok(Some((record, RefreshResult::Refreshed))),
        }
    }

    /// A seller's own app whose refresh token is dead asks for a new grant at once.
    async fn ask(&self, kind: Exchange, tokens: &Tokens, time: Duration) -> Result<Grant, Error> {
        let start = Instant::now();
        let exchange = |kind, given| {
            let (shop, time) = (
                self.shop.id().to_owned(),
                time.saturating_sub(start.elapsed()),
            );
            Arc::clone(self.app).exchange(kind, Some(shop), given, Some(time))
        };
        match kind {
            Exchange::Refresh => {
                let given = tokens.refresh_token.as_ref().map(|token| token.0.clone());
                match exchange(kind, given).await {
                    Err(error)
                        if self.shop.needs_no_consent(self.app) && self.ends_grant(&error) => {}
                    result => return result,
                }
            }
            Exchange::OwnShop => {}
            _ => return exchange(kind, None).await,
        }
        let id = self.shop.id();
        let grant = exchange(Exchange::OwnShop, Some(Secret::new(id))).await?;
        match grant.shop_id.as_deref().filter(|other| *other != id) {
            Some(other) => Err(Error::invalid(format!(
                "the app belongs to shop `{other}`, not to `{id}`"
            ))),
            None => Ok(grant),
        }
    }

    fn ends_grant(&self, failure: &Error) -> bool {
        self.app
            .oauth()
            .is_some_and(|oauth| oauth.ends_grant(failure))
    }

    /// Whether the platform would refuse to refresh these tokens now, however good they are.
    fn is_too_early(&self, tokens: &Tokens) -> bool {
        let oauth = self.app.oauth();
        oauth.is_some_and(OAuth::refuses_early_refresh)
            && tokens.refresh_at.is_some_and(|due| now() < due)
    }

    /// Leaves the lease in place as a pause, longer after each failure, so that no storm follows.
    async fn note_failure(&self, leased: Record, error: Error) -> Renewed {
        tracing::warn!(shop = self.shop.id(), %error, "a token could not be refreshed");
        let (shops, place) = (self.app.shops(), self.shop.place());
        let is_final = !self.shop.needs_no_consent(self.app) && self.ends_grant(&error);
        let is_excused = is_final && leased.lease.as_ref().is_some_and(|lease| lease.excuses > 0);
        let failure = Failure {
            reason: error.message().to_owned(),
            ends_grant: is_final && !is_excused,
            is_excused,
        };
        let until = |failures: u32| {
            let pause = if is_excused {
                shops.lease
            } else if is_final {
                DEAD_FOR
            } else {
                (shops.lease / 10 * (1 << failures.min(5))).min(shops.lease * 2)
            };
            now().saturating_add(millis(pause))
        };
        let mut current = None;
        let written = shops.records.update(place, |record: Option<Record>| {
            current.clone_from(&record);
            let mut record = record?.failed(&leased, &failure, until)?;
            if let Some(lease) = &mut record.lease {
                lease.in_doubt |= error.outcome_unknown();
            }
            let remedy = self.remedies.strongest_for(&record.tokens);
            let ends_token = remedy.is_some_and(|(refusal, _)| refusal.ends_token);
            if record.is_dead() && ends_token && !self.is_too_early(&record.tokens) {
                record.tokens.expires_at = Some(now());
            }
            Some(record)
        });
        let record = written.await.ok().flatten().or(current).unwrap_or(leased);

        // Whatever became of the refresh, the call that wanted the token has not been sent.
        let mut error = error.with_outcome_known();
        if failure.ends_grant {
            error = error.with_kind(ErrorKind::Token).with_consent_needed();
        } else if is_excused {
            let message = format!(
                "another worker may have just used the refresh token: {}",
                failure.reason
            );
            error = Error::new(ErrorKind::Token, message).with_retry_after(shops.lease);
        }
        shops
            .events
            .tell(TokenEventKind::RefreshFailed, self.shop, Some(&error));
        if record.lease.is_none() {
            // A late holder or a new consent brought tokens meanwhile, of which the failure says nothing.
            return (record, RefreshResult::NotTried);
        }
        (record, RefreshResult::Failed(error))
    }
}

/// The record once the gateway has said that its access token is revoked.
fn revoked(record: Record, reason: &str) -> Option<Record> {
    let mut record = record.leased(now(), DEAD_FOR);
    record.tokens.expires_at = Some(now());
    record.lease.as_mut()?.failure = Some(Failure {
        reason: reason.to_owned(),
        ends_grant: true,
        is_excused: false,
    });
    Some(record)
}
