//! Gets new tokens into the store, however long it is away.

use std::sync::Arc;

use tokio::time::sleep;

use super::pending::PendingSave;
use super::record::{Record, Tokens};
use super::{App, Shop, Shops, TokenEventKind, now};
use crate::Error;

/// Tokens that exist only in this process so far.
pub(super) struct Unsaved {
    /// The refresh's serial, or `None` for a new consent, which replaces whatever is stored.
    pub(super) serial: Option<i64>,
    pub(super) tokens: Tokens,
    pub(super) pending: PendingSave,
}

pub(super) enum Saved {
    /// Nothing is waiting. If something was, this is the record as it now stands, unless the shop was removed.
    Stored(Option<Record>),
    /// The store failed, and these are the tokens to use until it returns.
    InMemory(Record, Error),
}

impl Shop {
    /// Stores new tokens. If the store fails, keeps offering them until it takes them.
    pub(super) async fn save(self: &Arc<Self>, app: &App, unsaved: Unsaved) -> Saved {
        let mut slot = self.unsaved.lock().await;
        // Whatever was waiting already has a task that offers it.
        let was_waiting = slot.is_some();
        // A consent that is still waiting is newer than any refresh of the grant before it.
        if unsaved.serial.is_none() || slot.as_ref().is_none_or(|waiting| waiting.serial.is_some())
        {
            *slot = Some(unsaved);
        }
        let saved = self.store(app.shops(), &mut slot, false).await;
        if let (Saved::InMemory(_, error), false) = (&saved, was_waiting) {
            tracing::error!(shop = self.id(), %error, "new tokens are in memory alone until the store returns");
            app.shops()
                .events
                .tell(TokenEventKind::OnlyInMemory, self, Some(error));
            let (shop, app) = (Arc::clone(self), Arc::clone(app));
            tokio::spawn(async move {
                while let Saved::InMemory(..) = shop.save_unsaved(&app).await {
                    sleep(app.shops().lease / 30).await;
                }
                app.shops().events.tell(TokenEventKind::Stored, &shop, None);
            });
        }
        saved
    }

    pub(super) async fn save_unsaved(&self, app: &App) -> Saved {
        self.store(app.shops(), &mut *self.unsaved.lock().await, true)
            .await
    }

    async fn store(&self, shops: &Shops, slot: &mut Option<Unsaved>, is_retry: bool) -> Saved {
        let Some(Unsaved {
            serial,
            tokens,
            pending,
        }) = slot
        else {
            return Saved::Stored(None);
        };
        let fresh = |serial| Record {
            tokens: tokens.clone(),
            serial,
            lease: None,
        };
        let mut newer = None;
        let written = shops
            .records
            .update(self.place(), |record: Option<Record>| {
                newer.clone_from(&record);
                if let Some(serial) = *serial {
                    return record?.refreshed(serial, tokens);
                }
                let record = record.unwrap_or_default();
                // A write that seemed to fail may have gone through, and been refreshed since.
                let is_there = is_retry && record.tokens.granted_at >= tokens.granted_at;
                (!is_there).then(|| fresh(record.next_serial(now())))
            });
        let record = match written.await {
            Ok(written) => written.or(newer),
            Err(error) => {
                if error.retry_after().is_none() {
                    pending.give_up_slot();
                }
                return Saved::InMemory(fresh(0), error);
            }
        };
        let _pending_until_noted = slot.take();
        if let Some(record) = record.as_ref().filter(|_| !self.is_the_app()) {
            shops.note_ended(self.id(), record.serial).await;
        }
        Saved::Stored(record)
    }
}
