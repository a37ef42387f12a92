//! Where a reader stands, in a form that outlives the process.

use std::collections::{HashMap, VecDeque};
use std::fmt;
use std::num::NonZeroU32;
use std::str::FromStr;

use kaifang::{Error, ErrorKind, Timestamp};
use serde::{Deserialize, Deserializer, Serialize, de};
use serde_json::Value;

use super::list::Row;

const VERSION: u64 = 1;

/// The most ids that are remembered. It takes more orders than this in one second to reach it.
const MOST_SEEN: usize = 5_000;

/// Where [`Orders`](super::Orders) stands: resuming from it gives every order that had not been
/// handed over when it was taken.
///
/// It holds a time, the ids of the few orders that have been handed over since, and no credential.
/// Store it with serde in any self-describing format, or as the JSON text of [`Display`](fmt::Display)
/// and [`FromStr`]. Later releases read what this one writes; one written by a later release is
/// refused by its version.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[serde(transparent)]
pub struct Checkpoint(pub(super) Progress);

#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Progress {
    version: u64,
    /// The platform's name, and for any but its usual list of orders, which list.
    #[serde(rename = "platform")]
    pub list: String,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub shop: Option<String>,
    /// The end of the range, unless it has none.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub to: Option<Timestamp>,
    /// Every row before this time has been handed over.
    pub from: Timestamp,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    window: Option<Window>,
}

/// The window that is being handed over.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct Window {
    end: Timestamp,
    /// With `total`, a [`Bookmark`]. Release 0.1 also stored pages of other lists, and cursors.
    place: Place,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    total: Option<u64>,
    /// In a checkpoint of release 0.1, a later time than `from` of which the same holds.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    mark: Option<Timestamp>,
    /// The rows that have been handed over and could come again.
    seen: VecDeque<Seen>,
    /// In a checkpoint of release 0.1, more of those.
    taken: Vec<Seen>,
}

#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
enum Place {
    Start,
    Page(NonZeroU32),
    Cursor(String),
}

/// A row's id and its time in epoch milliseconds. Ids are text, so that no tool rounds them.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
struct Seen(String, i64);

/// The next page of a window that is read forward, and the window's total.
#[derive(Clone, Copy)]
pub(super) struct Bookmark {
    pub page: NonZeroU32,
    pub total: Option<u64>,
}

pub(super) type Key = (String, Option<Timestamp>);

impl Window {
    fn new(end: Timestamp, seen: VecDeque<Seen>) -> Self {
        Self {
            end,
            place: Place::Start,
            total: None,
            mark: None,
            seen,
            taken: Vec::new(),
        }
    }
}

impl Progress {
    pub fn new(list: &str, shop: Option<String>, from: Timestamp, to: Option<Timestamp>) -> Self {
        Self {
            version: VERSION,
            list: list.to_owned(),
            shop,
            to,
            from,
            window: None,
        }
    }

    /// Turns a position of release 0.1 into a time and ids, and leaves any other as it is.
    pub fn migrated(mut self) -> Self {
        let reached = self.reached();
        if let Some(window) = &mut self.window
            && (window.mark.take().is_some() || !window.taken.is_empty())
        {
            window.seen.extend(window.taken.drain(..));
            self.set_bookmark(None);
        }
        self.advance(reached);
        self
    }

    /// The bookmark, with the id and time of each row before it.
    pub fn bookmark(&self) -> Option<(Bookmark, Vec<Key>)> {
        let Window {
            place: Place::Page(page),
            total,
            seen,
            end,
            ..
        } = self.window.as_ref()?
        else {
            return None;
        };
        let time = |millis| {
            Timestamp::from_unix_millis(millis)
                .ok()
                .filter(|time| time != end)
        };
        let seen = seen.iter().map(|seen| (seen.0.clone(), time(seen.1)));
        Some((
            Bookmark {
                page: *page,
                total: *total,
            },
            seen.collect(),
        ))
    }

    pub fn set_bookmark(&mut self, bookmark: Option<Bookmark>) {
        if let Some(window) = &mut self.window {
            window.place = bookmark.map_or(Place::Start, |at| Place::Page(at.page));
            window.total = bookmark.and_then(|at| at.total);
        }
    }

    pub fn window_end(&self) -> Option<Timestamp> {
        self.window.as_ref().map(|window| window.end)
    }

    /// Enters the window that ends at `end`, and drops those of its `rows` that were handed over.
    pub fn sift<T>(&mut self, rows: &mut Vec<Row<T>>, end: Timestamp) {
        let window = self.window.get_or_insert(Window::new(end, VecDeque::new()));
        window.end = window.end.max(end);
        let seen: HashMap<_, _> = window.seen.iter().map(|seen| (&seen.0, seen.1)).collect();
        rows.retain(|row| {
            let before = row.id.as_ref().and_then(|id| seen.get(id));
            // With another time it has changed since, and is due again.
            before.is_none_or(|&before| row.time.is_some_and(|time| time.unix_millis() != before))
        });
    }

    /// A row without a time could come again anywhere, so it is remembered to the window's end.
    pub fn remember(&mut self, id: Option<String>, time: Option<Timestamp>) {
        if let (Some(window), Some(id)) = (&mut self.window, id) {
            if window.seen.len() >= MOST_SEEN {
                window.seen.pop_front();
            }
            let time = time.unwrap_or(window.end);
            window.seen.push_back(Seen(id, time.unix_millis()));
        }
    }

    /// Every row before `time` has been handed over.
    pub fn advance(&mut self, time: Timestamp) {
        if time > self.from {
            self.from = time;
            self.window.take_if(|window| window.end <= time);
            if let Some(window) = &mut self.window {
                window.seen.retain(|seen| seen.1 >= time.unix_millis());
            }
        }
    }

    pub fn reached(&self) -> Timestamp {
        let mark = self.window.as_ref().and_then(|window| window.mark);
        mark.unwrap_or(self.from)
    }

    fn is_consistent(&self) -> bool {
        let end = self.window.as_ref().map_or(self.from, |window| window.end);
        self.to.is_none_or(|to| end <= to)
            && (self.window.is_none() || (self.from..end).contains(&self.reached()))
    }
}

impl Checkpoint {
    /// The time before which every order of the range has been handed over.
    pub fn reached(&self) -> Timestamp {
        self.0.reached()
    }

    /// Whether the range has been read to its end.
    ///
    /// A stream also ends when it has caught up with the present, and resuming it later gives more.
    pub fn is_finished(&self) -> bool {
        self.0.to.is_some_and(|to| to <= self.0.from)
    }

    /// The version is read before all else, because another version may have any shape.
    fn from_value(value: &Value) -> Result<Self, String> {
        match value.get("version").and_then(Value::as_u64) {
            Some(VERSION) => {}
            Some(version) if version > VERSION => {
                return Err(format!(
                    "the checkpoint has version {version}, and this release of kaifang-apis reads \
                     up to version {VERSION}; upgrade it"
                ));
            }
            _ => return Err("this is not an order checkpoint: it has no known version".to_owned()),
        }
        match Progress::deserialize(value) {
            Ok(progress) if progress.is_consistent() => Ok(Self(progress)),
            Ok(_) => Err("the checkpoint is damaged: its parts contradict each other".to_owned()),
            Err(error) => Err(format!("the checkpoint is damaged: {error}")),
        }
    }
}

impl<'de> Deserialize<'de> for Checkpoint {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Self::from_value(&Value::deserialize(deserializer)?).map_err(de::Error::custom)
    }
}

impl FromStr for Checkpoint {
    type Err = Error;

    fn from_str(json: &str) -> Result<Self, Error> {
        serde_json::from_str(json)
            .map_err(|error| format!("this is not an order checkpoint: {error}"))
            .and_then(|value| Self::from_value(&value))
            .map_err(|message| Error::new(ErrorKind::InvalidRequest, message))
    }
}

impl fmt::Display for Checkpoint {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&serde_json::to_string(self).map_err(|_| fmt::Error)?)
    }
}
