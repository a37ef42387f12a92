//! The tokens that a kill would lose: keeps them few, and knows when there are none.
//!
//! A refresh has to have a slot, and keeps it until the store has its tokens. So a slow store slows
//! the refreshes, and a token is never rotated faster than it can be stored.

use std::collections::BTreeMap;
use std::future::poll_fn;
use std::pin::pin;
use std::sync::{Arc, Mutex};
use std::task::Poll;
use std::time::Duration;

use tokio::sync::{OwnedSemaphorePermit, Semaphore, watch};
use tokio::time::{Instant, timeout_at};

use crate::clock::later;
use crate::shared_state::lock;
use crate::{Error, ErrorKind};

pub(super) const REFRESHES: usize = 32;

/// More slots, for refreshes that lost their worker or their reply. Their grace is running, so they
/// wait behind no others.
const URGENT: usize = 8;

/// How many pending saves each shop has. `None` stands for a shop whose code has yet to be exchanged.
type Counts = BTreeMap<Option<String>, usize>;

pub(super) struct PendingSaves {
    refreshes: Arc<Semaphore>,
    urgent: Arc<Semaphore>,
    counts: watch::Sender<Counts>,
    shutting_down_until: Mutex<Instant>,
}

/// Held from before tokens are asked for until they are stored.
pub(super) struct PendingSave {
    counts: watch::Sender<Counts>,
    shop: Option<String>,
    slot: Option<OwnedSemaphorePermit>,
}

impl PendingSaves {
    pub(super) fn new() -> Self {
        Self {
            refreshes: Arc::new(Semaphore::new(REFRESHES)),
            urgent: Arc::new(Semaphore::new(URGENT)),
            counts: watch::Sender::default(),
            shutting_down_until: Mutex::new(Instant::now()),
        }
    }

    /// A consent waits for no slot: its code is running out, or its tokens exist already.
    pub(super) fn for_consent(&self, shop: Option<&str>) -> PendingSave {
        let shop = shop.map(str::to_owned);
        self.counts
            .send_modify(|counts| *counts.entry(shop.clone()).or_default() += 1);
        PendingSave {
            counts: self.counts.clone(),
            shop,
            slot: None,
        }
    }

    /// An urgent refresh takes whichever slot is free first, as an outage can make thousands urgent.
    pub(super) async fn for_refresh(&self, shop: &str, is_urgent: bool) -> PendingSave {
        let mut usual = pin!(Arc::clone(&self.refreshes).acquire_owned());
        let mut urgent = pin!(Arc::clone(&self.urgent).acquire_owned());
        let first = poll_fn(|context| match usual.as_mut().poll(context) {
            Poll::Pending if is_urgent => urgent.as_mut().poll(context),
            polled => polled,
        });
        let slot = first.await.ok();
        let mut pending = self.for_consent(Some(shop));
        pending.slot = slot;
        pending
    }

    /// Whether the process is probably about to end. Ask while holding a [`PendingSave`], so that
    /// [`flush`](Self::flush) either is noticed or waits for it.
    pub(super) fn is_shutting_down(&self) -> bool {
        Instant::now() < *lock(&self.shutting_down_until)
    }

    /// Waits until no save is pending. The process counts as shutting down until `afterwards` has passed too.
    pub(super) async fn flush(
        &self,
        patience: Duration,
        afterwards: Duration,
    ) -> Result<(), Error> {
        let deadline = later(Instant::now(), patience);
        let mut counts = self.counts.subscribe();
        loop {
            *lock(&self.shutting_down_until) = Instant::now() + afterwards;
            match &*counts.borrow_and_update() {
                left if left.is_empty() => return Ok(()),
                left if Instant::now() >= deadline => return Err(unsaved(left)),
                _ => {}
            }
            let pause = deadline.min(Instant::now() + afterwards / 2);
            _ = timeout_at(pause, counts.changed()).await;
        }
    }
}

fn unsaved(counts: &Counts) -> Error {
    let names: Vec<_> = counts
        .keys()
        .map(|shop| {
            shop.as_ref()
                .map_or_else(|| "a new consent".to_owned(), |id| format!("`{id}`"))
        })
        .collect();
    let message = format!(
        "it does not have the new tokens of {} yet; they are lost if this process ends",
        names.join(", ")
    );
    Error::new(ErrorKind::Store, message)
}

impl PendingSave {
    /// For tokens that the store refuses for a lasting reason, which must not stop other shops' refreshes.
    pub(super) fn give_up_slot(&mut self) {
        self.slot = None;
    }
}

impl Drop for PendingSave {
    fn drop(&mut self) {
        self.counts
            .send_modify(|counts| match counts.get_mut(&self.shop) {
                Some(count) if *count > 1 => *count -= 1,
                _ => _ = counts.remove(&self.shop),
            });
    }
}
