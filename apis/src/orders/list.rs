//! What the reader needs from a platform's order list.
//!
//! Only `OrderSource` and `OrderForm` can be named outside the crate. The rest is `pub` because
//! those two mention it, which also seals them. A bound on either still reaches these types, so
//! their fields are private.

use std::collections::HashMap;
use std::fmt::Debug;
use std::ops::Range;
use std::time::Duration;

use futures_util::future::BoxFuture;
use kaifang::{Client, Error, ErrorKind, Platform, RawJson, Timestamp};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use serde_json::value::RawValue;

pub(super) const DAY: Duration = Duration::from_secs(24 * 60 * 60);

/// A platform whose orders [`Orders`](super::Orders) can read. It cannot be implemented elsewhere.
pub trait OrderSource: Source {
    /// The platform's typed order.
    type Order: OrderForm<Self>;
}

/// What an order of platform `P` can be read as: its typed order, or [`RawJson`].
pub trait OrderForm<P>: Keyed<P> {}

impl<P, T: Keyed<P>> OrderForm<P> for T {}

pub trait Source: Platform + Sized {
    const RULES: Rules;

    type Options: Debug + Default + Send + Sync + 'static;

    /// Asks for one page of the orders in `span`, oldest first unless the list is read backward.
    ///
    /// Where a platform has only an inclusive end, or does not say which it has, the request names
    /// `span.end` itself, and the reader leaves orders of that instant to the next window.
    fn fetch<T: Keyed<Self>>(
        client: &Client<Self>,
        options: &Self::Options,
        span: Range<Timestamp>,
        place: &Place,
    ) -> Fetch<T>;

    /// Which of the app's lists the options pick, where the client alone does not say.
    fn shop(_options: &Self::Options) -> Option<String> {
        None
    }
}

/// How a platform's order list behaves.
#[derive(Debug, Clone, Copy)]
pub struct Rules {
    pub(super) platform: &'static str,
    pub(super) method: &'static str,
    pub(super) paging: Paging,
    pub(super) page_size: u32,
    /// The precision of its times.
    pub(super) tick: Duration,
    pub(super) longest_window: Duration,
    pub(super) kept_days: Option<u32>,
    /// The keys that lead to an order's id, in its JSON.
    pub(super) id_path: &'static [&'static str],
    /// The keys that lead to the time by which the list is filtered and sorted.
    pub(super) time_path: &'static [&'static str],
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Paging {
    /// Numbered pages, oldest first.
    Forward,
    /// Numbered pages, newest first, so read from the last to the first.
    Backward,
    Cursor,
}

impl Rules {
    /// Refuses a time that the platform no longer lists: it might answer with an empty page.
    pub(super) fn check_kept(&self, from: Timestamp, now: Timestamp) -> Result<(), Error> {
        let Some(days) = self.kept_days else {
            return Ok(());
        };
        match now
            .checked_sub(DAY * days)
            .map(|oldest| self.round_up(oldest))
        {
            Some(oldest) if from < oldest => Err(self.refusal(format!(
                "{from} is too old: {} lists only the orders of the last {days} days, so start \
                 after {oldest}",
                self.platform
            ))),
            _ => Ok(()),
        }
    }

    pub(super) fn round_down(&self, time: Timestamp) -> Timestamp {
        let tick = i64::try_from(self.tick.as_millis()).unwrap_or(1);
        // `unix_millis` rounds toward 1970, which is down for any time that an order can have.
        let millis = time.unix_millis();
        Timestamp::from_unix_millis(millis - millis.rem_euclid(tick)).unwrap_or(time)
    }

    /// Rounding both ends of a half-open range up keeps exactly the same ticks inside it.
    pub(super) fn round_up(&self, time: Timestamp) -> Timestamp {
        let down = self.round_down(time);
        if down < time { self.after(down) } else { down }
    }

    /// The next time that the platform can tell from `time`.
    pub(super) fn after(&self, time: Timestamp) -> Timestamp {
        time.checked_add(self.tick).unwrap_or(time)
    }

    pub(super) fn refusal(&self, message: String) -> Error {
        Error::new(ErrorKind::InvalidRequest, message).with_method(self.method)
    }

    /// The error for replies that are each readable but do not add up to a list.
    pub(super) fn fault(&self, fault: &str) -> Error {
        let message = format!(
            "the gateway {fault}, so reading on could skip orders; resume from the checkpoint later"
        );
        Error::new(ErrorKind::Decode, message).with_method(self.method)
    }
}

/// Which page of a window to ask for.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Place {
    Start,
    Page(u32),
    Cursor(String),
}

impl Place {
    pub(super) fn number(&self) -> u32 {
        match self {
            Self::Page(number) => *number,
            Self::Start | Self::Cursor(_) => 1,
        }
    }
}

pub type Fetch<T> = BoxFuture<'static, Result<Listing<T>, Error>>;

/// One reply.
#[derive(Debug)]
pub struct Listing<T> {
    pub(super) rows: Vec<Row<T>>,
    pub(super) total: Option<u64>,
    /// The next page's cursor, on a list that has cursors and has not ended.
    pub(super) cursor: Option<String>,
}

impl<T> Listing<T> {
    pub(super) fn new<P>(orders: Vec<T>, total: Option<u64>) -> Self
    where
        T: Keyed<P>,
    {
        let rows = orders.into_iter().map(|order| Row {
            key: order.key(),
            order,
        });
        Self {
            rows: rows.collect(),
            total,
            cursor: None,
        }
    }

    /// What tells this page from the others, unless it has no ids. The total is part of it: when
    /// exactly a page of rows leaves, the same rows rightly come again.
    pub(super) fn identity(&self) -> Option<(Vec<&str>, Option<u64>)> {
        let ids: Vec<_> = self
            .rows
            .iter()
            .filter_map(|row| row.key.id.as_deref())
            .collect();
        (!ids.is_empty()).then_some((ids, self.total))
    }
}

#[derive(Debug)]
pub struct Row<T> {
    pub(super) key: Key,
    pub(super) order: T,
}

/// An order that lacks either part is still handed over; it only cannot be known as a repeat.
#[derive(Debug, Clone)]
pub struct Key {
    pub(super) id: Option<String>,
    pub(super) time: Option<Timestamp>,
}

impl Key {
    pub(super) fn new(id: Option<u64>, time: Option<Timestamp>) -> Self {
        Self {
            id: id.map(|id| id.to_string()),
            time,
        }
    }
}

pub trait Keyed<P>: DeserializeOwned + Send + 'static {
    fn key(&self) -> Key;
}

impl<P: Source> Keyed<P> for RawJson {
    fn key(&self) -> Key {
        let id = field(self.as_str(), P::RULES.id_path).map(|id| id.trim_matches('"'));
        let time = field(self.as_str(), P::RULES.time_path);
        Key {
            id: id
                .filter(|id| !["", "null"].contains(id))
                .map(str::to_owned),
            time: time.and_then(|time| serde_json::from_str(time).ok()),
        }
    }
}

/// The text of one field, so that an id keeps every digit.
fn field<'a>(json: &'a str, path: &[&str]) -> Option<&'a str> {
    path.iter().try_fold(json, |json, name| {
        let fields: HashMap<String, &RawValue> = serde_json::from_str(json).ok()?;
        Some(fields.get(*name)?.get())
    })
}

/// A client's order list with the platform's type erased, so that the reader is compiled once for
/// each form of order, and can be tested against a model.
pub(super) trait List<T>: Send + Sync {
    fn now(&self) -> Timestamp;

    fn fetch(&self, span: Range<Timestamp>, place: &Place) -> Fetch<T>;
}

impl<P: Source, T: Keyed<P>> List<T> for (Client<P>, P::Options) {
    fn now(&self) -> Timestamp {
        self.0.now()
    }

    fn fetch(&self, span: Range<Timestamp>, place: &Place) -> Fetch<T> {
        P::fetch(&self.0, &self.1, span, place)
    }
}
