//! All the shops of one app, and the sweep for refreshes that a dead worker left unfinished.

use std::collections::HashMap;
use std::sync::{Arc, Mutex};
use std::time::Duration;

use serde::{Deserialize, Serialize};
use tokio::runtime::Handle;
use tokio::task::JoinHandle;
use tokio::time::sleep;

use super::Shop;
use super::record::Record;
use super::renewal::now;
use crate::Error;
use crate::client::App;
use crate::shared_state::{is_full, lock};
use crate::store::{Place, Records, Space};

pub(crate) struct Shops {
    pub(super) records: Records,
    pub(super) lease: Duration,
    /// Holds the app's own token.
    pub(super) own: Arc<Shop>,
    known: Mutex<HashMap<String, Arc<Shop>>>,
    sweeper: Mutex<Option<JoinHandle<()>>>,
}

/// The stored note that a shop's refresh has begun, which spares a sweep reading every shop.
#[derive(Serialize, Deserialize)]
struct Begun {
    /// The latest try's turn.
    turn: i64,
}

impl Shops {
    pub(crate) fn new(records: Records, lease: Duration) -> Self {
        Self {
            records,
            lease,
            own: Arc::new(Shop::new(Space::App, "app".to_owned())),
            known: Mutex::default(),
            sweeper: Mutex::default(),
        }
    }

    pub(super) fn get(&self, id: &str) -> Arc<Shop> {
        let mut known = lock(&self.known);
        if let Some(shop) = known.get(id) {
            return Arc::clone(shop);
        }
        if is_full(&known) {
            known.retain(|_, shop| Arc::strong_count(shop) > 1 || shop.cached_token().is_some());
        }
        let shop = Arc::new(Shop::new(Space::Shops, id.to_owned()));
        known.insert(id.to_owned(), Arc::clone(&shop));
        shop
    }

    /// A failure here is no reason to stop: without the note, the shop's next call still finishes the refresh.
    pub(super) async fn note_begun(&self, id: &str, turn: i64) {
        let begun = |earlier: Option<Begun>| {
            earlier
                .is_none_or(|earlier| earlier.turn < turn)
                .then_some(Begun { turn })
        };
        _ = self
            .records
            .update(Place::new(Space::Refreshes, id), begun)
            .await;
    }

    /// Removes the note, unless a later turn has begun. If this fails, the next sweep does it.
    pub(super) async fn note_ended(&self, id: &str, turn: i64) {
        let place = Place::new(Space::Refreshes, id);
        _ = self
            .records
            .remove_if(place, |begun: Begun| begun.turn <= turn)
            .await;
    }

    /// Sweeps now and once a lease, for as long as the client lives.
    ///
    /// A worker that dies in a refresh leaves a refresh token with five minutes to live, and a quiet
    /// shop's next call may come later than that.
    pub(crate) fn watch(app: &Arc<App>) {
        let (Some(_), Ok(runtime)) = (app.platform.oauth(), Handle::try_current()) else {
            return;
        };
        let mut sweeper = lock(&app.shops.sweeper);
        if sweeper.as_ref().is_some_and(|task| !task.is_finished()) {
            return;
        }
        let (lease, app) = (app.shops.lease, Arc::downgrade(app));
        *sweeper = Some(runtime.spawn(async move {
            while let Some(app) = app.upgrade() {
                if let Err(error) = app.shops.sweep(&app).await {
                    tracing::warn!(%error, "unfinished refreshes could not be looked for");
                }
                drop(app);
                sleep(lease).await;
            }
        }));
    }

    async fn sweep(&self, app: &Arc<App>) -> Result<(), Error> {
        let mut result = Ok(());
        for (id, begun) in self.records.list::<Begun>(Space::Refreshes).await? {
            // One damaged record must not keep the other shops waiting.
            result = self.resume(app, &id, &begun).await.and(result);
        }
        result
    }

    async fn resume(&self, app: &Arc<App>, id: &str, begun: &Begun) -> Result<(), Error> {
        let record: Option<Record> = self.records.get(Place::new(Space::Shops, id)).await?;
        let is_unfinished = |record: Record| {
            record.lease.is_some() && !record.is_dead() && record.tokens.can_refresh(now())
        };
        if record.is_some_and(is_unfinished) {
            self.get(id).renew(app);
        } else {
            self.note_ended(id, begun.turn).await;
        }
        Ok(())
    }
}

impl Drop for Shops {
    fn drop(&mut self) {
        if let Some(task) = lock(&self.sweeper).take() {
            task.abort();
        }
    }
}
