//! Finds and finishes the refreshes that a dead worker left unfinished.

use std::sync::{Arc, Mutex};

use serde::{Deserialize, Serialize};
use tokio::runtime::Handle;
use tokio::task::JoinHandle;
use tokio::time::sleep;

use super::record::Record;
use super::{App, Shops, now};
use crate::Error;
use crate::shared_state::lock;
use crate::store::{Place, Space};

#[derive(Default)]
pub(super) struct Sweeper(Mutex<Option<JoinHandle<()>>>);

/// The stored note that a shop's refresh has begun, which spares a sweep reading every shop.
#[derive(Serialize, Deserialize)]
struct Begun {
    /// The latest try's serial.
    #[serde(rename = "turn")]
    serial: i64,
}

impl Shops {
    /// A failure here is no reason to stop: without the note, the shop's next call still finishes the refresh.
    pub(super) async fn note_begun(&self, id: &str, serial: i64) {
        let begun = |earlier: Option<Begun>| {
            earlier
                .is_none_or(|earlier| earlier.serial < serial)
                .then_some(Begun { serial })
        };
        _ = self
            .records
            .update(Place::new(Space::Refreshes, id), begun)
            .await;
    }

    /// Removes the note, unless a later try has begun. If this fails, the next sweep does it.
    pub(super) async fn note_ended(&self, id: &str, serial: i64) {
        let place = Place::new(Space::Refreshes, id);
        _ = self
            .records
            .remove_if(place, |begun: Begun| begun.serial <= serial)
            .await;
    }

    /// Sweeps now and once a lease, for as long as the client lives.
    ///
    /// A worker that dies in a refresh leaves a refresh token with five minutes to live, and a quiet
    /// shop's next call may come later than that.
    pub(crate) fn watch(app: &App) {
        let (Some(_), Ok(runtime)) = (app.oauth(), Handle::try_current()) else {
            return;
        };
        let mut sweeper = lock(&app.shops().sweeper.0);
        if sweeper.as_ref().is_some_and(|task| !task.is_finished()) {
            return;
        }
        let (lease, app) = (app.shops().lease, Arc::downgrade(app));
        *sweeper = Some(runtime.spawn(async move {
            while let Some(app) = app.upgrade() {
                if let Err(error) = app.shops().sweep(&app).await {
                    tracing::warn!(%error, "unfinished refreshes could not be looked for");
                }
                drop(app);
                sleep(lease).await;
            }
        }));
    }

    async fn sweep(&self, app: &App) -> Result<(), Error> {
        let mut result = Ok(());
        for (id, begun) in self.records.list_each(Space::Refreshes).await? {
            // One damaged record must not keep the other shops waiting.
            result = self.resume(app, &id, begun).await.and(result);
        }
        result
    }

    async fn resume(&self, app: &App, id: &str, begun: Result<Begun, Error>) -> Result<(), Error> {
        let record: Option<Record> = self.records.get(Place::new(Space::Shops, id)).await?;
        let is_unfinished = |record: Record| {
            record.lease.is_some() && !record.is_dead() && record.tokens.can_refresh(now())
        };
        if record.is_some_and(is_unfinished) {
            self.get(id).renew(app);
        } else {
            self.note_ended(id, begun?.serial).await;
        }
        Ok(())
    }
}

impl Drop for Sweeper {
    fn drop(&mut self) {
        if let Some(task) = lock(&self.0).take() {
            task.abort();
        }
    }
}
