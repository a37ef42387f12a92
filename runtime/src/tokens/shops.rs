//! All the shops of one app, and what they share.

use std::collections::HashMap;
use std::sync::{Arc, Mutex};
use std::time::Duration;

use tokio::sync::Semaphore;

use super::Shop;
use super::events::{Events, Hook};
use super::pending::PendingSaves;
use super::record::Record;
use super::sweep::Sweeper;
use crate::Error;
use crate::shared_state::{is_full, lock};
use crate::store::{Records, Space};

/// How many shops' records are looked up at once, and so how many can be ahead of a save.
pub(super) const LOOKUPS: usize = 64;

pub(crate) struct Shops {
    pub(crate) records: Records,
    /// Holds the app's own token.
    pub(crate) own: Arc<Shop>,
    pub(super) lease: Duration,
    pub(super) lookups: Semaphore,
    pub(super) pending: PendingSaves,
    pub(super) events: Events,
    pub(super) sweeper: Sweeper,
    known: Mutex<HashMap<String, Arc<Shop>>>,
}

impl Shops {
    pub(crate) fn new(
        records: Records,
        lease: Duration,
        hook: Option<Hook>,
    ) -> Result<Self, Error> {
        let events = hook.map(Events::to).transpose()?.unwrap_or_default();
        Ok(Self::with_events(records, lease, events))
    }

    /// Another app's shops, with the same lease and hook.
    pub(crate) fn alike(&self, records: Records) -> Self {
        Self::with_events(records, self.lease, self.events.clone())
    }

    fn with_events(records: Records, lease: Duration, events: Events) -> Self {
        Self {
            records,
            own: Arc::new(Shop::new(Space::App, "app".to_owned())),
            lease,
            lookups: Semaphore::new(LOOKUPS),
            pending: PendingSaves::new(),
            events,
            sweeper: Sweeper::default(),
            known: Mutex::default(),
        }
    }

    pub(crate) fn get(&self, id: &str) -> Arc<Shop> {
        let mut known = lock(&self.known);
        if let Some(shop) = known.get(id) {
            return Arc::clone(shop);
        }
        if is_full(&known) {
            known.retain(|_, shop| Arc::strong_count(shop) > 1 || shop.is_worth_keeping());
        }
        let shop = Arc::new(Shop::new(Space::Shops, id.to_owned()));
        known.insert(id.to_owned(), Arc::clone(&shop));
        shop
    }

    /// Says whether the shop had any tokens.
    pub(crate) async fn remove(&self, id: &str) -> Result<bool, Error> {
        let shop = self.get(id);
        let mut unsaved = shop.unsaved.lock().await;
        let is_unreadable = self
            .records
            .get::<Record>(shop.place())
            .await
            .is_err_and(|error| error.retry_after().is_none());
        // This refuses a record of a newer format or under another key, so what goes unread is damaged.
        let was_stored = self.records.remove(shop.place()).await?;
        shop.forget();
        // Tokens that a damaged record kept out are why it is being removed.
        Ok(unsaved.take_if(|_| !is_unreadable).is_some() || was_stored)
    }

    /// Waits until no tokens are on their way into the store.
    pub(crate) async fn flush(&self, patience: Duration) -> Result<(), Error> {
        self.pending.flush(patience, self.lease).await
    }
}
