//! One app's records in a store: where they go, and the format version on each.
//!
//! Every name and field here has been written to users' stores, and must stay readable.

use std::sync::Arc;
use std::time::Duration;

use percent_encoding::{AsciiSet, CONTROLS, utf8_percent_encode};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use tokio::time::timeout;

use super::{SharedLimits, Store, StoreFuture};
use crate::error::describe;
use crate::{Error, ErrorKind};

/// The format of every record.
const VERSION: u32 = 1;

/// How long any store may take over one step.
const PATIENCE: Duration = Duration::from_secs(10);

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
}

#[derive(Serialize)]
struct Versioned<'a, T> {
    version: u32,
    #[serde(flatten)]
    record: &'a T,
}

#[derive(Deserialize)]
struct Version {
    version: u32,
}

impl Records {
    pub(crate) fn new(store: Arc<dyn Store>, platform: &str, app_key: &str) -> Self {
        const ESCAPED: &AsciiSet = &CONTROLS.add(b':').add(b'%').add(b'{').add(b'}');
        let [platform, app] = [platform, app_key].map(|part| utf8_percent_encode(part, ESCAPED));
        Self {
            store,
            app: format!("{platform}:{app}").into(),
        }
    }

    pub(crate) fn app(&self) -> &str {
        &self.app
    }

    pub(crate) fn shared_limits(&self) -> Option<&(dyn SharedLimits + 'static)> {
        self.store.shared_limits()
    }

    pub(crate) async fn get<T: DeserializeOwned>(
        &self,
        place: Place<'_>,
    ) -> Result<Option<T>, Error> {
        let space = self.space(place.space);
        let text = Self::bounded(self.store.get(&space, place.name)).await?;
        text.map(|text| parse(&space, place.name, &text))
            .transpose()
    }

    pub(crate) async fn list<T: DeserializeOwned>(
        &self,
        space: Space,
    ) -> Result<Vec<(String, T)>, Error> {
        let records = self.list_each(space).await?.into_iter();
        records.map(|(name, record)| Ok((name, record?))).collect()
    }

    /// As [`list`](Self::list), but a record that cannot be read fails alone.
    pub(crate) async fn list_each<T: DeserializeOwned>(
        &self,
        space: Space,
    ) -> Result<Vec<(String, Result<T, Error>)>, Error> {
        let space = self.space(space);
        let texts = Self::bounded(self.store.list(&space)).await?;
        let records = texts.into_iter().map(|(name, text)| {
            let record = parse(&space, &name, &text);
            (name, record)
        });
        Ok(records.collect())
    }

    /// Stores what `change` makes of the record, unless that is `None`, and returns it.
    ///
    /// `change` runs again whenever another writer came between. A record that cannot be read is
    /// never passed to it, and so never overwritten.
    pub(crate) async fn update<T: Serialize + DeserializeOwned>(
        &self,
        place: Place<'_>,
        mut change: impl FnMut(Option<T>) -> Option<T>,
    ) -> Result<Option<T>, Error> {
        let space = self.space(place.space);
        loop {
            let old = Self::bounded(self.store.get(&space, place.name)).await?;
            let record = old
                .as_ref()
                .map(|text| parse(&space, place.name, text))
                .transpose()?;
            let Some(record) = change(record) else {
                return Ok(None);
            };
            let new = serde_json::to_string(&Versioned {
                version: VERSION,
                record: &record,
            })
            .map_err(|error| Error::new(ErrorKind::Store, error.to_string()))?;
            if Self::bounded(
                self.store
                    .swap(&space, place.name, old.as_deref(), Some(&new)),
            )
            .await?
            {
                return Ok(Some(record));
            }
        }
    }

    /// Removes a record, and says whether there was one. One of a newer format is refused; a damaged
    /// one goes, since asking for that is how a user gets rid of it.
    pub(crate) async fn remove(&self, place: Place<'_>) -> Result<bool, Error> {
        let space = self.space(place.space);
        while let Some(old) = Self::bounded(self.store.get(&space, place.name)).await? {
            if let Ok(Version { version }) = serde_json::from_str(&old) {
                check_version(&space, place.name, version)?;
            }
            if Self::bounded(self.store.swap(&space, place.name, Some(&old), None)).await? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Removes a record if it is still one that `is_done` accepts.
    pub(crate) async fn remove_if<T: DeserializeOwned>(
        &self,
        place: Place<'_>,
        is_done: impl Fn(T) -> bool,
    ) -> Result<(), Error> {
        let space = self.space(place.space);
        if let Some(old) = Self::bounded(self.store.get(&space, place.name)).await?
            && is_done(parse(&space, place.name, &old)?)
        {
            Self::bounded(self.store.swap(&space, place.name, Some(&old), None)).await?;
        }
        Ok(())
    }

    /// One step of a store, with a time limit. A failure has `retry_after`, as it may pass.
    pub(crate) async fn bounded<T>(step: StoreFuture<'_, T>) -> Result<T, Error> {
        let error = match timeout(PATIENCE, step).await {
            Ok(Ok(answer)) => return Ok(answer),
            Ok(Err(error)) => Error::new(ErrorKind::Store, describe(&*error)).with_source(error),
            Err(_) => Error::new(ErrorKind::Store, "it did not answer in time"),
        };
        Err(error.with_retry_after(RETRY_AFTER))
    }

    fn space(&self, space: Space) -> String {
        let kind = match space {
            Space::Shops => "shops",
            Space::App => "app",
            Space::Refreshes => "refreshes",
            Space::Budget => "budget",
        };
        [&self.app, ":", kind].concat()
    }
}

/// No error quotes the text, which holds tokens.
fn parse<T: DeserializeOwned>(space: &str, name: &str, text: &str) -> Result<T, Error> {
    let damaged = |_| {
        let message =
            format!("the record `{name}` in `{space}` is damaged; restore it or remove it");
        Error::new(ErrorKind::Store, message)
    };
    let Version { version } = serde_json::from_str(text).map_err(damaged)?;
    check_version(space, name, version)?;
    serde_json::from_str(text).map_err(damaged)
}

fn check_version(space: &str, name: &str, version: u32) -> Result<(), Error> {
    if version > VERSION {
        return Err(Error::new(
            ErrorKind::Store,
            format!(
                "the record `{name}` in `{space}` has format {version}, newer than {VERSION}; upgrade kaifang"
            ),
        ));
    }
    Ok(())
}
