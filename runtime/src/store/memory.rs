//! A store for tests.

use std::collections::HashMap;
use std::fmt;
use std::future::ready;
use std::sync::{Arc, Mutex};

use super::{Store, StoreFuture};
use crate::shared_state::lock;

/// A store that lasts as long as the process. Clones share their contents.
#[derive(Clone, Default)]
pub struct MemoryStore {
    spaces: Arc<Mutex<HashMap<String, HashMap<String, String>>>>,
}

impl MemoryStore {
    /// An empty store.
    pub fn new() -> Self {
        Self::default()
    }
}

impl Store for MemoryStore {
    fn get<'a>(&'a self, space: &'a str, name: &'a str) -> StoreFuture<'a, Option<String>> {
        let text = lock(&self.spaces)
            .get(space)
            .and_then(|texts| texts.get(name).cloned());
        Box::pin(ready(Ok(text)))
    }

    fn swap<'a>(
        &'a self,
        space: &'a str,
        name: &'a str,
        old: Option<&'a str>,
        new: Option<&'a str>,
    ) -> StoreFuture<'a, bool> {
        Box::pin(async move {
            let mut spaces = lock(&self.spaces);
            let texts = spaces.entry(space.to_owned()).or_default();
            if texts.get(name).map(String::as_str) != old {
                return Ok(false);
            }
            match new {
                Some(new) => texts.insert(name.to_owned(), new.to_owned()),
                None => texts.remove(name),
            };
            Ok(true)
        })
    }

    fn list<'a>(&'a self, space: &'a str) -> StoreFuture<'a, Vec<(String, String)>> {
        let texts = lock(&self.spaces).get(space).cloned().unwrap_or_default();
        Box::pin(ready(Ok(texts.into_iter().collect())))
    }
}

/// Shows no contents, which hold tokens.
impl fmt::Debug for MemoryStore {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("MemoryStore").finish_non_exhaustive()
    }
}
