//! All the shops of one app, and the sweep for refreshes that a dead worker left unfinished.

use std::collections::HashMap;
use std::sync::{Arc, Mutex};
use std::time::Duration;

use tokio::runtime::Handle;
use tokio::task::JoinHandle;
use tokio::time::sleep;

use super::Shop;
use super::record::Record;
use super::renewal::{Begun, now};
use crate::client::App;
use crate::store::{Place, Records, Space};
use crate::{Error, lock};

/// Twice Kuaishou's grace. After this, hurrying saves nothing, and the shop's next call can do the work.
const URGENT_FOR: i64 = 10 * 60_000;

pub(crate) struct Shops {
    pub(super) records: Records,
    pub(super) lease: Duration,
    /// Holds the app's own token.
    pub(super) own: Arc<Shop>,
    known: Mutex<HashMap<String, Arc<Shop>>>,
    sweeper: Mutex<Option<JoinHandle<()>>>,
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
        let shop = Arc::new(Shop::new(Space::Shops, id.to_owned()));
        known.insert(id.to_owned(), Arc::clone(&shop));
        shop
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
        let is_unfinished =
            record.is_some_and(|record| record.lease.is_some() && !record.is_dead());
        if is_unfinished {
            self.get(id).renew(app);
        }
        if !is_unfinished || now().saturating_sub(begun.at) > URGENT_FOR {
            self.records
                .remove(Place::new(Space::Refreshes, id))
                .await?;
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
