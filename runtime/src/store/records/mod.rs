//! One app's records in a store: where they go, and how they are read and changed.
//!
//! Every name here has been written to users' stores, and must stay readable.

mod encrypting;
mod format;

use std::sync::Arc;
use std::time::Duration;

use percent_encoding::{AsciiSet, CONTROLS, utf8_percent_encode};
use serde::Serialize;
use serde::de::DeserializeOwned;
use tokio::sync::OnceCell;
use tokio::time::timeout;

use self::format::Slot;
use super::{Forbidden, Keys, Store, StoreFuture};
use crate::error::describe;
use crate::{Error, ErrorKind};

/// How long any store may take over one step.
const PATIENCE: Duration = Duration::from_secs(10);

/// How long it may take to list an app's shops, of which there can be hundreds of thousands.
const PATIENCE_FOR_SHOPS: Duration = Duration::from_secs(120);

/// When a store that failed is worth asking again.
const RETRY_AFTER: Duration = Duration::from_millis(250);

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Space {
    /// Each shop's tokens.
    Shops,
    /// The app's own token.
    App,
    /// A note for each refresh that has begun and not ended.
    Refreshes,
    Budget,
    /// The check on the key that tokens are encrypted under.
    Key,
}

#[derive(Debug, Clone, Copy)]
pub(crate) struct Place<'a> {
    space: Space,
    name: &'a str,
}

impl<'a> Place<'a> {
    pub(crate) const fn new(space: Space, name: &'a str) -> Self {
        Self { space, name }
    }
}

#[derive(Clone)]
pub(crate) struct Records {
    store: Arc<dyn Store>,
    /// `platform:app`, with any colon inside either escaped.
    app: Arc<str>,
    keys: Arc<Keys>,
    /// Set once no shop has been found under a key that this client lacks.
    has_every_key: Arc<OnceCell<()>>,
}

impl Records {
    pub(crate) fn new(store: Arc<dyn Store>, platform: &str, app_key: &str) -> Self {
        const ESCAPED: &AsciiSet = &CONTROLS.add(b':').add(b'%').add(b'{').add(b'}');
        let [platform, app] = [platform, app_key].map(|part| utf8_percent_encode(part, ESCAPED));
        Self {
            store,
            app: format!("{platform}:{app}").into(),
            keys: Arc::default(),
            has_every_key: Arc::default(),
        }
    }

    pub(crate) fn with_keys(mut self, keys: Keys) -> Self {
        self.keys = Arc::new(keys);
        self
    }

    /// Another app's records, in the same store and under the same keys.
    pub(crate) fn of_app(&self, platform: &str, app_key: &str) -> Self {
        Self {
            keys: Arc::clone(&self.keys),
            ..Self::new(Arc::clone(&self.store), platform, app_key)
        }
    }

    #[cfg(feature = "redis")]
    pub(crate) fn app(&self) -> &str {
        &self.app
    }

    #[cfg(feature = "redis")]
    pub(crate) fn redis(&self) -> Option<&super::RedisStore> {
        self.store.as_redis()
    }

    pub(crate) async fn get<T: DeserializeOwned>(
        &self,
        Place { space, name }: Place<'_>,
    ) -> Result<Option<T>, Error> {
        let space = &self.space(space);
        let slot = Slot { space, name };
        let text = self.text(slot).await?;
        text.map(|text| slot.read(&text, &self.keys)).transpose()
    }

    pub(crate) async fn list<T: DeserializeOwned>(
        &self,
        kind: Space,
    ) -> Result<Vec<(String, T)>, Error> {
        let records = self.list_each(kind).await?.into_iter();
        records.map(|(name, record)| Ok((name, record?))).collect()
    }

    /// As [`list`](Self::list), but a record that cannot be read fails alone.
    pub(crate) async fn list_each<T: DeserializeOwned>(
        &self,
        kind: Space,
    ) -> Result<Vec<(String, Result<T, Error>)>, Error> {
        let (space, texts) = (&self.space(kind), self.texts(kind).await?);
        let mut records = Vec::with_capacity(texts.len());
        for (name, text) in texts {
            let record = Slot { space, name: &name }.read(&text, &self.keys);
            records.push((name, record));
            tokio::task::consume_budget().await;
        }
        Ok(records)
    }

    /// Stores what `change` makes of the record, unless that is `None`, and returns it.
    ///
    /// `change` runs again whenever another writer came between. A record that cannot be read is
    /// never passed to it, and so never overwritten.
    pub(crate) async fn update<T: Serialize + DeserializeOwned>(
        &self,
        Place { space, name }: Place<'_>,
        mut change: impl FnMut(Option<T>) -> Option<T>,
    ) -> Result<Option<T>, Error> {
        let holds_tokens = matches!(space, Space::Shops | Space::App);
        let space = &self.space(space);
        let slot = Slot { space, name };
        loop {
            let old = self.text(slot).await?;
            let opened = old
                .as_ref()
                .map(|text| slot.open(text, &self.keys))
                .transpose()?;
            let record = opened
                .as_ref()
                .map(|opened| slot.parse(opened))
                .transpose()?;
            let Some(record) = change(record) else {
                return Ok(None);
            };
            let json = slot.in_the_clear(&record)?;
            let key = if holds_tokens {
                self.key_after(opened.as_ref()).await?
            } else {
                None
            };
            if self
                .swap(slot, old.as_deref(), Some(&slot.close(json, key)?))
                .await?
            {
                return Ok(Some(record));
            }
        }
    }

    /// Removes a record, and says whether there was one. One of a newer format or under another key
    /// is refused; a damaged one goes, since asking for that is how a user gets rid of it.
    pub(crate) async fn remove(&self, Place { space, name }: Place<'_>) -> Result<bool, Error> {
        let space = &self.space(space);
        let slot = Slot { space, name };
        while let Some(old) = self.text(slot).await? {
            slot.refuse_if_foreign(&old, &self.keys)?;
            if self.swap(slot, Some(&old), None).await? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Removes a record if it is still one that `is_done` accepts.
    pub(crate) async fn remove_if<T: DeserializeOwned>(
        &self,
        Place { space, name }: Place<'_>,
        is_done: impl Fn(T) -> bool,
    ) -> Result<(), Error> {
        let space = &self.space(space);
        let slot = Slot { space, name };
        if let Some(old) = self.text(slot).await?
            && is_done(slot.read(&old, &self.keys)?)
        {
            self.swap(slot, Some(&old), None).await?;
        }
        Ok(())
    }

    /// One step of a store, with a time limit. A failure that may pass has `retry_after`.
    pub(crate) async fn bounded<T>(step: StoreFuture<'_, T>) -> Result<T, Error> {
        within(PATIENCE, step).await
    }

    async fn text(&self, slot: Slot<'_>) -> Result<Option<String>, Error> {
        Self::bounded(self.store.get(slot.space, slot.name)).await
    }

    async fn texts(&self, kind: Space) -> Result<Vec<(String, String)>, Error> {
        let patience = if kind == Space::Shops {
            PATIENCE_FOR_SHOPS
        } else {
            PATIENCE
        };
        within(patience, self.store.list(&self.space(kind))).await
    }

    async fn swap(
        &self,
        slot: Slot<'_>,
        old: Option<&str>,
        new: Option<&str>,
    ) -> Result<bool, Error> {
        Self::bounded(self.store.swap(slot.space, slot.name, old, new)).await
    }

    fn space(&self, space: Space) -> String {
        let kind = match space {
            Space::Shops => "shops",
            Space::App => "app",
            Space::Refreshes => "refreshes",
            Space::Budget => "budget",
            Space::Key => "key",
        };
        [&self.app, ":", kind].concat()
    }
}

async fn within<T>(patience: Duration, step: StoreFuture<'_, T>) -> Result<T, Error> {
    let error = match timeout(patience, step).await {
        Ok(Ok(answer)) => return Ok(answer),
        Ok(Err(error)) if error.is::<Forbidden>() => {
            return Err(Error::new(ErrorKind::Store, error.to_string()));
        }
        Ok(Err(error)) => Error::new(ErrorKind::Store, describe(&*error)).with_source(error),
        Err(_) => Error::new(ErrorKind::Store, "it did not answer in time"),
    };
    Err(error.with_retry_after(RETRY_AFTER))
}
