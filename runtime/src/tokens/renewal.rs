//! Brings a shop's record up to date: one refresh at a time, among all who share the store.

use std::sync::Arc;
use std::time::Duration;

use tokio::time::{Instant, sleep};

use super::Shop;
use super::client::{exchange, issue, oauth};
use super::record::{Failure, Record, Tokens, millis};
use super::saving::{Saved, Unsaved};
use super::shop::Refusal;
use crate::client::App;
use crate::platform::{Exchange, Grant, Secret};
use crate::{Error, ErrorKind, Timestamp};

/// How long a grant that the platform called dead is left alone. It is tried again at all because
/// a platform can be wrong, and asking a seller again is dear.
const DEAD_FOR: Duration = Duration::from_secs(3_600);

/// A record that needs nothing more for now, and the failure of our own refresh if there was one.
pub(super) type Renewed = (Record, Option<Error>);

pub(super) struct Renewal<'a> {
    pub(super) app: &'a Arc<App>,
    pub(super) shop: &'a Arc<Shop>,
    pub(super) refusal: Option<&'a Refusal>,
}

enum Step {
    Done,
    Wait,
    Refresh,
    /// This client is not set up to refresh, which must not hold up those that are.
    Unable(Error),
    MarkRevoked(String),
}

pub(super) fn now() -> i64 {
    Timestamp::now().unix_millis()
}

impl Renewal<'_> {
    /// `None` if the store has no such shop.
    pub(super) async fn run(&self) -> Result<Option<Renewed>, Error> {
        let (shops, place) = (&self.app.shops, self.shop.place());
        // While newer tokens are in memory alone, the stored ones must not be used.
        if let Saved::InMemory(record, _) = self.shop.save_unsaved(self.app).await {
            return Ok(Some((record, None)));
        }

        let mut watched = None;
        loop {
            let mut seen = None;
            let written = shops.records.update(place, |record: Option<Record>| {
                seen = None;
                let record = record
                    .or_else(|| self.shop.needs_no_consent(self.app).then(Record::default))?;
                let step = self.next_step(&record, &mut watched);
                let changed = match &step {
                    Step::Done | Step::Wait | Step::Unable(_) => None,
                    Step::Refresh => Some(record.clone().leased(now(), shops.lease)),
                    Step::MarkRevoked(reason) => revoked(record.clone(), reason),
                };
                seen = Some((step, record));
                changed
            });
            let written = written.await?;
            let Some((step, record)) = seen else {
                return Ok(None);
            };
            let record = written.unwrap_or(record);
            match step {
                Step::Done | Step::MarkRevoked(_) => return Ok(Some((record, None))),
                Step::Unable(error) => return Ok(Some((record, Some(error)))),
                Step::Refresh => {
                    self.shop.use_meanwhile(&record);
                    return self.refresh(record).await;
                }
                Step::Wait => {
                    self.shop.use_meanwhile(&record);
                    sleep((shops.lease / 10).min(Duration::from_millis(100))).await;
                }
            }
        }
    }

    fn refusal_of(&self, tokens: &Tokens) -> Option<&Refusal> {
        self.refusal.filter(|refusal| tokens.hold(&refusal.token))
    }

    /// `watched` is the lease last seen, and since when.
    fn next_step(&self, record: &Record, watched: &mut Option<(i64, Instant)>) -> Step {
        let (now, tokens) = (now(), &record.tokens);
        let refusal = self.refusal_of(tokens);
        let is_due = refusal.is_some()
            || !tokens.are_good(now)
            || tokens.refresh_at.is_some_and(|start| now >= start)
            || record.lease.is_some();
        match (refusal, &record.lease) {
            (Some(Refusal { error, .. }), _) if self.shop.is_revoked_by(self.app, error) => {
                Step::MarkRevoked(error.message().to_owned())
            }
            _ if !is_due || !self.shop.can_refresh(self.app, tokens, now) => Step::Done,
            (_, Some(lease)) if now < lease.until && lease.failure.is_some() => Step::Done,
            (_, Some(lease)) if now < lease.until => {
                // The holder's clock may run ahead of ours, so we time its lease as well.
                let since = watched
                    .filter(|(turn, _)| *turn == lease.turn)
                    .map_or_else(Instant::now, |(_, since)| since);
                *watched = Some((lease.turn, since));
                if since.elapsed() < self.app.shops.lease {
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
        let endpoint = oauth(self.app).and_then(|oauth| oauth.endpoint(self.exchange(tokens)));
        endpoint.map_or_else(Step::Unable, |_| Step::Refresh)
    }

    async fn refresh(&self, leased: Record) -> Result<Option<Renewed>, Error> {
        let (app, shop) = (self.app, self.shop);
        let kind = self.exchange(&leased.tokens);
        let turn = leased.lease.as_ref().map(|lease| lease.turn);
        if let (Exchange::Refresh, Some(turn)) = (kind, turn) {
            app.shops.note_begun(shop.id(), turn).await;
        }

        // A slow store can use up the lease, and an exchange that outlasts it would run beside another.
        let issue = issue(app);
        let lease_left = leased
            .lease
            .as_ref()
            .map_or(0, |lease| lease.until - issue.asked_at);
        if lease_left < millis(app.shops.lease / 3) {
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
        let unsaved = Unsaved {
            turn,
            tokens: issue.renewed(grant, leased.tokens),
        };
        match shop.save(app, unsaved).await {
            Saved::Stored(record) => Ok(record.map(|record| (record, None))),
            Saved::InMemory(record, _) => Ok(Some((record, None))),
        }
    }

    /// A seller's own app whose refresh token is dead asks for a new grant at once.
    async fn ask(&self, kind: Exchange, tokens: &Tokens, time: Duration) -> Result<Grant, Error> {
        let (app, start) = (self.app, Instant::now());
        if kind != Exchange::OwnShop {
            let given = tokens
                .refresh_token
                .as_ref()
                .filter(|_| kind == Exchange::Refresh);
            match exchange(app, kind, given.map(|token| &token.0), Some(time)).await {
                Err(error)
                    if kind == Exchange::Refresh
                        && self.shop.needs_no_consent(app)
                        && oauth(app)?.ends_grant(&error) => {}
                result => return result,
            }
        }
        let (id, time) = (self.shop.id(), time.saturating_sub(start.elapsed()));
        let grant = exchange(app, Exchange::OwnShop, Some(&Secret::new(id)), Some(time)).await?;
        match grant.shop_id.as_deref().filter(|other| *other != id) {
            Some(other) => Err(Error::invalid(format!(
                "the app belongs to shop `{other}`, not to `{id}`"
            ))),
            None => Ok(grant),
        }
    }

    /// Leaves the lease in place as a pause, longer after each failure, so that no storm follows.
    async fn note_failure(&self, leased: Record, error: Error) -> Renewed {
        tracing::warn!(shop = self.shop.id(), %error, "a token could not be refreshed");
        let (shops, place) = (&self.app.shops, self.shop.place());
        let failure = Failure {
            reason: error.message().to_owned(),
            ends_grant: !self.shop.needs_no_consent(self.app)
                && oauth(self.app).is_ok_and(|oauth| oauth.ends_grant(&error)),
        };
        let until = |failures: u32| {
            let pause = (shops.lease / 10 * (1 << failures.min(5))).min(shops.lease * 2);
            now().saturating_add(millis(if failure.ends_grant { DEAD_FOR } else { pause }))
        };
        let mut current = None;
        let written = shops.records.update(place, |record: Option<Record>| {
            current.clone_from(&record);
            let mut record = record?.failed(&leased, &failure, until)?;
            if record.is_dead() && self.refusal_of(&record.tokens).is_some() {
                record.tokens.expires_at = Some(now());
            }
            Some(record)
        });
        let record = written.await.ok().flatten().or(current).unwrap_or(leased);

        // Whatever became of the refresh, the call that wanted the token has not been sent.
        let error = error.with_outcome_known();
        if failure.ends_grant {
            (
                record,
                Some(error.with_kind(ErrorKind::Token).with_consent_needed()),
            )
        } else {
            (record, Some(error))
        }
    }
}

/// The record once the gateway has said that its access token is revoked.
fn revoked(record: Record, reason: &str) -> Option<Record> {
    let mut record = record.leased(now(), DEAD_FOR);
    record.tokens.expires_at = Some(now());
    record.lease.as_mut()?.failure = Some(Failure {
        reason: reason.to_owned(),
        ends_grant: true,
    });
    Some(record)
}
