//! A user's own store: it counts its reads, and can be taken down.

use std::sync::Arc;
use std::sync::atomic::Ordering::SeqCst;
use std::sync::atomic::{AtomicBool, AtomicUsize};

use kaifang::store::{MemoryStore, Store, StoreFuture};
use kaifang_sandbox::Gateway;
use kaifang_sandbox::credentials::{KUAISHOU_KEY, TOP_KEY};
use serde_json::Value;

#[derive(Clone, Default)]
pub struct Watched {
    inner: MemoryStore,
    is_down: Arc<AtomicBool>,
    is_read_only: Arc<AtomicBool>,
    loses_next_answer: Arc<AtomicBool>,
    reads: Arc<AtomicUsize>,
}

impl Watched {
    pub fn set_down(&self, is_down: bool) {
        self.is_down.store(is_down, SeqCst);
    }

    pub fn set_read_only(&self, is_read_only: bool) {
        self.is_read_only.store(is_read_only, SeqCst);
    }

    /// The next swap goes through, but the store goes down before it can say so.
    pub fn lose_next_answer(&self) {
        self.loses_next_answer.store(true, SeqCst);
    }

    /// The same contents, over a connection that is down or up by itself.
    pub fn another_connection(&self) -> Self {
        Self {
            inner: self.inner.clone(),
            ..Self::default()
        }
    }

    pub fn reads(&self) -> usize {
        self.reads.load(SeqCst)
    }

    /// The stored text for the shop "tea", whether or not the store is down.
    pub async fn text(&self, gateway: Gateway) -> String {
        self.inner
            .get(&shops(gateway), "tea")
            .await
            .unwrap()
            .unwrap()
    }

    pub async fn record(&self, gateway: Gateway) -> Value {
        serde_json::from_str(&self.text(gateway).await).unwrap()
    }

    /// Changes the record of "tea", as the passing of time or another worker would.
    pub async fn edit(&self, gateway: Gateway, change: impl FnOnce(&mut Value)) {
        let (old, mut record) = (self.text(gateway).await, self.record(gateway).await);
        change(&mut record);
        let (space, new) = (shops(gateway), record.to_string());
        assert!(
            self.inner
                .swap(&space, "tea", Some(&old), Some(&new))
                .await
                .unwrap()
        );
    }

    fn unless_down<'a, T: 'a>(&self, step: StoreFuture<'a, T>) -> StoreFuture<'a, T> {
        if self.is_down.load(SeqCst) {
            Box::pin(async { Err("the store is down".into()) })
        } else {
            step
        }
    }
}

pub fn shops(gateway: Gateway) -> String {
    match gateway {
        Gateway::Top => format!("top:{TOP_KEY}:shops"),
        _ => format!("kuaishou:{KUAISHOU_KEY}:shops"),
    }
}

impl Store for Watched {
    fn get<'a>(&'a self, space: &'a str, name: &'a str) -> StoreFuture<'a, Option<String>> {
        self.reads.fetch_add(1, SeqCst);
        self.unless_down(self.inner.get(space, name))
    }

    fn swap<'a>(
        &'a self,
        space: &'a str,
        name: &'a str,
        old: Option<&'a str>,
        new: Option<&'a str>,
    ) -> StoreFuture<'a, bool> {
        self.unless_down(Box::pin(async move {
            if self.is_read_only.load(SeqCst) {
                return Err("the store is read-only".into());
            }
            let swapped = self.inner.swap(space, name, old, new).await;
            if self.loses_next_answer.swap(false, SeqCst) {
                self.set_down(true);
                return Err("the answer was lost".into());
            }
            swapped
        }))
    }

    fn list<'a>(&'a self, space: &'a str) -> StoreFuture<'a, Vec<(String, String)>> {
        self.unless_down(self.inner.list(space))
    }
}
