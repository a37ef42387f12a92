//! Goes through all of an app's stored shops, to list them or to renew those that are due.

use std::sync::Arc;

use tokio::task::JoinSet;

use super::pending::REFRESHES;
use super::record::Record;
use super::verdict::Standing;
use super::{App, Issuer, ShopInfo, naming, now};
use crate::platform::OAuth;
use crate::store::Space;
use crate::{Error, ErrorKind};

/// Half of the slots stay free for shops that have a call waiting.
const AT_ONCE: usize = REFRESHES / 2;

/// What came of [`renew_due`](crate::Client::renew_due).
#[derive(Debug, Clone)]
#[must_use = "some shops may have failed"]
pub struct Renewals {
    renewed: Vec<String>,
    failed: Vec<(String, Error)>,
}

impl Renewals {
    /// The shops that were due and have been refreshed, by this worker or another, in order of id.
    /// So are those whose tokens have been moved from a provisional id to their own.
    pub fn renewed(&self) -> &[String] {
        &self.renewed
    }

    /// The shops whose refresh failed or whose record cannot be read, in order of id.
    pub fn failed(&self) -> &[(String, Error)] {
        &self.failed
    }
}

/// In order of id.
pub(crate) async fn list(app: &dyn Issuer) -> Result<Vec<ShopInfo>, Error> {
    let mut records = app.shops().records.list::<Record>(Space::Shops).await?;
    records.sort_by(|(a, _), (b, _)| a.cmp(b));
    Ok(records
        .into_iter()
        .filter(|(_, record)| record.tokens.access_token.is_some())
        .map(|(id, record)| ShopInfo::new(id, record, app.oauth()))
        .collect())
}

pub(crate) async fn renew_due(app: App) -> Result<Renewals, Error> {
    let (mut due, mut renewed, mut failed) = (Vec::new(), Vec::new(), Vec::new());
    let records = app.shops().records.list_each::<Record>(Space::Shops);
    for (id, record) in records.await? {
        match record {
            Ok(record) if naming::is_provisional(&*app, &id) && !record.is_dead() => {
                due.push((None, id));
            }
            Ok(record) if is_due(&app, &record) => due.push((record.tokens.expires_at, id)),
            Ok(_) => {}
            Err(error) => failed.push((id, error)),
        }
    }
    due.sort();

    let (mut due, mut running) = (due.into_iter(), JoinSet::new());
    loop {
        for (_, id) in due.by_ref().take(AT_ONCE - running.len()) {
            running.spawn(renew(Arc::clone(&app), id));
        }
        match running.join_next().await {
            Some(Ok((id, None))) => renewed.push(id),
            Some(Ok((id, Some(error)))) => failed.push((id, error)),
            Some(Err(_)) => return Err(stopped()),
            None => break,
        }
    }
    renewed.sort();
    failed.sort_by(|(a, _), (b, _)| a.cmp(b));
    Ok(Renewals { renewed, failed })
}

/// A shop under a lease is being refreshed, or is resting after a failure.
fn is_due(app: &App, record: &Record) -> bool {
    let (now, tokens) = (now(), &record.tokens);
    let can_refresh = |oauth: &dyn OAuth| oauth.is_sellers_own() || tokens.can_refresh(now);
    tokens.access_token.is_some()
        && app.oauth().is_some_and(can_refresh)
        && record.is_due(now)
        && record.lease.as_ref().is_none_or(|lease| now >= lease.until)
}

async fn renew(app: App, id: String) -> (String, Option<Error>) {
    if naming::is_provisional(&*app, &id) {
        return match naming::name(&app, &id).await {
            Ok(shop) => (shop.id().to_owned(), None),
            Err(error) => (id, Some(error)),
        };
    }
    let mut flight = app.shops().get(&id).renew(&app);
    let outcome = flight.outcome().await.unwrap_or_else(|| Err(stopped()));
    let failure = match outcome.map(|found| found.standing) {
        Ok(Standing::Current | Standing::Last) => None,
        Ok(Standing::Overdue(error)) | Err(error) => Some(error),
    };
    (id, failure)
}

fn stopped() -> Error {
    Error::new(ErrorKind::Transport, "a renewal's task was stopped")
}
