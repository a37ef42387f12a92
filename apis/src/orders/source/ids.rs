//! Lists that give only ids, so that each row costs a call of its own.

use std::collections::BTreeSet;

use futures_util::stream::{FuturesUnordered, Stream, StreamExt, TryStreamExt};
use kaifang::paging::Paged;
use kaifang::{Client, Error, ErrorKind, RawJson, Request};
use serde::de::DeserializeOwned;

use super::{By, Listing, Paging, Query, Rules, Unread};

/// The most ids in a window, and so the most calls that a restart repeats.
const MOST_IDS: u32 = 1_000;

const ROWS_AT_ONCE: usize = 8;

/// How often the pages of a window that keeps changing are read, before it is narrowed.
const PASSES: u32 = 3;

/// The same for a single instant, which cannot be narrowed.
const MOST_PASSES: u32 = 100;

impl Rules {
    /// A list whose request `R` gives only ids, in any order; see [`Query::fetch_each`].
    pub const fn of_ids<R: Paged>(platform: &'static str, by: By) -> Self {
        Self::new(platform, R::LIST.method, by, Paging::Unsorted).page_size(MOST_IDS)
    }
}

impl Query {
    /// Reads every page of `ids`, which must name the window, and then the row of each id.
    ///
    /// A window of over 1,000 ids is narrowed before any row is read. Rows are read eight at a
    /// time, and a call that fails is made again alone. One that is refused for good, or does not
    /// fit its type, is a [`BadRow`](crate::orders::BadRow).
    ///
    /// A row that has changed since it was listed is handed over as it is now, ahead of its window's
    /// other rows. It comes again in a later window.
    pub async fn fetch_each<L, R, T>(
        &self,
        client: &Client<L::Platform>,
        ids: L,
        row: fn(String) -> R,
    ) -> Result<Listing<T>, Error>
    where
        L: Paged<Item = String> + Clone + Send + Sync,
        R: Request<Platform = L::Platform> + Send + Sync,
        T: DeserializeOwned + Send,
    {
        let Some(ids) = self.list(client, &ids).await? else {
            return Ok(Listing::too_many());
        };
        let mut listing = Listing::new(Vec::new()).with_total(ids.len() as u64);
        let (mut ids, mut reads) = (ids.into_iter(), FuturesUnordered::new());
        loop {
            for id in ids.by_ref().take(ROWS_AT_ONCE - reads.len()) {
                reads.push(async move { (read(client, row(id.clone())).await, id) });
            }
            let Some((raw, id)) = reads.next().await else {
                return Ok(listing);
            };
            let (raw, error) = match raw {
                Ok(raw) => match client.decode_row(&raw) {
                    Ok(row) => {
                        listing.rows.push(row);
                        continue;
                    }
                    Err(error) => (raw, error),
                },
                Err(error) if is_about_the_row(&error) => {
                    // Its id is all that is known of it, and all that can be set aside.
                    let json = serde_json::Value::from(id.as_str()).to_string();
                    (json.parse().map_err(|_| error.clone())?, error)
                }
                Err(error) => return Err(error),
            };
            let (_, time) = client.row_key(&raw, &[], self.rules.time_path);
            listing.unread.push(Unread {
                id,
                time,
                raw,
                error,
            });
        }
    }

    /// The window's ids, or `None` if it is to be narrowed.
    ///
    /// A row that leaves between two pages can hide another, and no total shows it. So a list of
    /// several pages is believed only once a further pass finds all of its ids still there.
    async fn list<L>(
        &self,
        client: &Client<L::Platform>,
        request: &L,
    ) -> Result<Option<BTreeSet<String>>, Error>
    where
        L: Paged<Item = String> + Clone + Send + Sync,
    {
        let (most_ids, passes) = if self.end() > self.rules.after(self.start()) {
            (self.page_size() as usize, PASSES)
        } else {
            (usize::MAX, MOST_PASSES)
        };
        let mut before: Option<BTreeSet<String>> = None;
        for _ in 0..passes {
            let (mut listed, mut ids, mut is_paged) =
                (client.items(request.clone()), BTreeSet::new(), false);
            loop {
                let is_page_done = !ids.is_empty() && listed.size_hint().0 == 0;
                let Some(id) = listed.try_next().await? else {
                    break;
                };
                is_paged |= is_page_done;
                if ids.insert(id) && ids.len() > most_ids {
                    return Ok(None);
                }
            }
            // No row leaves a list by creation.
            if !is_paged
                || self.by() == By::Created
                || before.is_some_and(|before| before.is_subset(&ids))
            {
                return Ok(Some(ids));
            }
            before = Some(ids);
        }
        Ok(None)
    }
}

/// The client's own attempts are few, and the failure of one row would waste the whole window.
async fn read<R: Request>(client: &Client<R::Platform>, request: R) -> Result<RawJson, Error> {
    let mut waits = 0;
    loop {
        let error = match client.call_as(&request).await {
            Ok(row) => return Ok(row),
            Err(error) => error,
        };
        let patience = match error.kind() {
            // With the default backoff, this outlasts a quota that is counted by the minute.
            ErrorKind::RateLimited => 12,
            ErrorKind::Unavailable | ErrorKind::Transport => 3,
            _ => 0,
        };
        if waits >= patience {
            return Err(error);
        }
        tokio::time::sleep(client.backoff(waits)).await;
        waits += 1;
    }
}

/// Other failures would meet any row, and setting those aside would lose them all.
fn is_about_the_row(error: &Error) -> bool {
    error.kind() == ErrorKind::Rejected && !error.outcome_unknown()
}
