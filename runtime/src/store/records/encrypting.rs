//! Which key a write goes under, and bringing all of an app's tokens under the current one.
//!
//! A record in the clear, or none at all, says nothing of the app's key. So the first encrypted write
//! leaves a *check*: an empty record that only the right key opens. Without it a worker with a wrong
//! key would encrypt a shop where no other could read it.

use std::time::Duration;

use serde::Serialize;
use tokio::task::JoinSet;
use tokio::time::timeout;

use super::format::{Opened, Slot};
use super::{Records, Space};
use crate::store::StoreKey;
use crate::{Error, ErrorKind};

const CHECK: &str = "check";

/// How long a code, which soon expires, waits for the check.
const CHECK_TIMEOUT: Duration = Duration::from_secs(3);

/// How long it waits for all shops to be listed.
const SEARCH_TIMEOUT: Duration = Duration::from_secs(20);

/// Enough for a store to commit in groups, and few enough to leave it time for refreshes.
const AT_ONCE: usize = 16;

#[derive(Serialize)]
struct Empty {}

impl Records {
    /// Fails if new tokens for this shop, or with `None` for any shop, could never be stored for want of
    /// a key. A store that is down passes, as tokens can wait for that in memory.
    pub(crate) async fn refuse_a_wrong_key(&self, shop: Option<&str>) -> Result<(), Error> {
        let checked = match timeout(CHECK_TIMEOUT, self.check_key()).await {
            Ok(Ok(Some(_))) => timeout(SEARCH_TIMEOUT, self.check_shops(shop)).await,
            other => other.map(|key| key.map(drop)),
        };
        match checked {
            Ok(Err(error)) if error.retry_after().is_none() => Err(error),
            _ => Ok(()),
        }
    }

    /// Finds a record under a key that was dropped before `encrypt_store`. Once there is none, none
    /// can come, since the check stops a worker that has only that key.
    async fn check_shops(&self, shop: Option<&str>) -> Result<(), Error> {
        let space = &self.space(Space::Shops);
        if let Some(name) = shop {
            let slot = Slot { space, name };
            let text = self.text(slot).await?;
            return text.map_or(Ok(()), |text| slot.refuse_if_foreign(&text, &self.keys));
        }
        let search = async || {
            for (name, text) in self.texts(Space::Shops).await? {
                Slot { space, name: &name }.refuse_if_foreign(&text, &self.keys)?;
                tokio::task::consume_budget().await;
            }
            Ok(())
        };
        self.has_every_key.get_or_try_init(search).await.copied()
    }

    /// Fails if the app's tokens are encrypted under a key that this client lacks, and changes nothing.
    async fn check_key(&self) -> Result<Option<&StoreKey>, Error> {
        let space = self.space(Space::Key);
        let slot = Slot {
            space: &space,
            name: CHECK,
        };
        let check = self.text(slot).await?;
        let opened = check.map(|text| slot.open(&text, &self.keys)).transpose()?;
        Ok(opened.and_then(|opened| opened.key))
    }

    /// The key for the tokens that replace `old`. What is encrypted never goes back into the clear.
    pub(super) async fn key_after<'k>(
        &'k self,
        old: Option<&Opened<'k>>,
    ) -> Result<Option<&'k StoreKey>, Error> {
        match (old, &self.keys.current) {
            (Some(old), Some(current)) if is_under(old, current) => Ok(Some(current)),
            (_, Some(current)) => self.leave_check(current).await.map(|()| Some(current)),
            (Some(old), None) => Ok(old.key),
            (None, None) => self.check_key().await,
        }
    }

    /// A check under an old key is replaced, so that the key can go once no shop needs it.
    async fn leave_check(&self, key: &StoreKey) -> Result<(), Error> {
        let space = self.space(Space::Key);
        let slot = Slot {
            space: &space,
            name: CHECK,
        };
        loop {
            let old = self.text(slot).await?;
            if let Some(old) = &old
                && is_under(&slot.open(old, &self.keys)?, key)
            {
                return Ok(());
            }
            let new = slot.close(slot.in_the_clear(&Empty {})?, Some(key))?;
            if self.swap(slot, old.as_deref(), Some(&new)).await? {
                return Ok(());
            }
        }
    }

    /// Says how many records it rewrote. If any cannot be opened, it rewrites none.
    pub(crate) async fn encrypt_all(&self) -> Result<usize, Error> {
        let Some(key) = &self.keys.current else {
            return Err(Error::invalid(
                "the client has no `store_key` to encrypt under",
            ));
        };
        let mut behind = Vec::new();
        for kind in [Space::Shops, Space::App] {
            let space = self.space(kind);
            for (name, text) in self.texts(kind).await? {
                let slot = Slot {
                    space: &space,
                    name: &name,
                };
                if !is_under(&slot.open(&text, &self.keys)?, key) {
                    behind.push((kind, name));
                }
                tokio::task::consume_budget().await;
            }
        }
        self.leave_check(key).await?;

        let (mut behind, mut tasks, mut rewritten) = (behind.into_iter(), JoinSet::new(), 0);
        loop {
            for (kind, name) in behind.by_ref().take(AT_ONCE - tasks.len()) {
                let (records, key) = (self.clone(), key.clone());
                tasks.spawn(async move { records.encrypt(kind, &name, &key).await });
            }
            let Some(ended) = tasks.join_next().await else {
                break;
            };
            let stopped =
                |why: tokio::task::JoinError| Error::new(ErrorKind::Store, why.to_string());
            rewritten += usize::from(ended.map_err(stopped)??);
        }
        Ok(rewritten)
    }

    /// Works on the text, so that fields of a later release stay.
    async fn encrypt(&self, kind: Space, name: &str, key: &StoreKey) -> Result<bool, Error> {
        let space = self.space(kind);
        let slot = Slot {
            space: &space,
            name,
        };
        while let Some(old) = self.text(slot).await? {
            let opened = slot.open(&old, &self.keys)?;
            if is_under(&opened, key) {
                break;
            }
            let new = slot.close(opened.json, Some(key))?;
            if self.swap(slot, Some(&old), Some(&new)).await? {
                return Ok(true);
            }
        }
        Ok(false)
    }
}

fn is_under(opened: &Opened<'_>, key: &StoreKey) -> bool {
    opened.key.is_some_and(|own| own.id() == key.id())
}
