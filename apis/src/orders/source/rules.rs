//! How a platform's list behaves.

use std::fmt;
use std::ops::Range;
use std::time::Duration;

use kaifang::__private::paging::{Plan, Reader, Unit};
use kaifang::paging::{Paged, Place};
use kaifang::{Error, ErrorKind, Timestamp};

const SECOND: Duration = Duration::from_secs(1);
const DAY: Duration = Duration::from_secs(24 * 60 * 60);

type Path = &'static [&'static str];

/// Which of an order's or a refund's times a range is about.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum By {
    /// Its last change, so that it comes again after each.
    Changed,
    /// Its creation, so that it comes once, as it is when read.
    Created,
}

/// `change` or `creation`.
impl fmt::Display for By {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        // Stored checkpoints hold these words.
        f.write_str(match self {
            Self::Changed => "change",
            Self::Created => "creation",
        })
    }
}

/// How a source sorts and pages a list.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Paging {
    /// Numbered pages, oldest first. Without a total, this is safe only if no row ever leaves.
    Forward,
    /// Numbered pages with a total, newest first. They are read from the last to the first.
    Backward,
    /// Cursors, oldest first.
    Cursor,
    /// Numbered pages with a total, in an order that the platform does not state. Each window is
    /// shortened until one page holds it, and that page is sorted.
    Unsorted,
}

/// What the reader must know of one list.
///
/// ```
/// use std::time::Duration;
///
/// use kaifang_apis::orders::By;
/// use kaifang_apis::orders::source::{Paging, Rules};
///
/// const CHANGES: Rules = Rules::new("lantern", "orders.list", By::Changed, Paging::Backward)
///     .keys(&["order", "id"], &["order", "changed_at"])
///     .longest_window(Duration::from_secs(30 * 60))
///     .depth(50_000);
/// ```
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Rules {
    pub(in crate::orders) platform: &'static str,
    pub(in crate::orders) method: &'static str,
    pub(in crate::orders) by: By,
    pub(in crate::orders) paging: Paging,
    pub(in crate::orders) page_size: u32,
    pub(in crate::orders) longest_window: Duration,
    pub(in crate::orders) depth: Option<u64>,
    pub(in crate::orders) id_path: &'static [&'static str],
    pub(in crate::orders) time_path: &'static [&'static str],
    pub(in crate::orders) other_keys: Option<(&'static str, Path, Path)>,
    /// The time between calls that keeps within its rate limit.
    pub(in crate::orders) gap: Duration,
    /// The precision of its times.
    tick: Duration,
    kept_days: Option<u32>,
}

impl Rules {
    /// A list with pages of 100, times in whole seconds, windows of up to a day, and no other limit.
    ///
    /// `platform` goes into checkpoints, and `method` into errors.
    pub const fn new(platform: &'static str, method: &'static str, by: By, paging: Paging) -> Self {
        Self {
            platform,
            method,
            by,
            paging,
            page_size: 100,
            longest_window: DAY,
            depth: None,
            id_path: &[],
            time_path: &[],
            other_keys: None,
            gap: Duration::ZERO,
            tick: SECOND,
            kept_days: None,
        }
    }

    /// The list that a request's `paged(...)` declares: its method, its rows' id, its depth, and
    /// whether it has cursors or is read backward. `time` leads to a row's time, as in
    /// [`keys`](Self::keys).
    pub const fn of<R: Paged>(
        platform: &'static str,
        by: By,
        time: &'static [&'static str],
    ) -> Self {
        let paging = match R::LIST.unit {
            Unit::Cursor => Paging::Cursor,
            _ if R::LIST.is_backward => Paging::Backward,
            _ => Paging::Forward,
        };
        let mut rules = Self::new(platform, R::LIST.method, by, paging).keys(R::LIST.id, time);
        rules.depth = R::LIST.depth;
        rules
    }

    /// Says how the rows are sorted, where that is not how the request's own pages are read.
    #[must_use]
    pub const fn paging(mut self, paging: Paging) -> Self {
        self.paging = paging;
        self
    }

    /// The keys that lead to a row's id and to its time, in the row's JSON.
    ///
    /// They do for [raw](crate::orders::OrdersBuilder::raw) rows what [`Record`](super::Record) does
    /// for typed ones, and name a row that cannot be decoded. The time is read as a [`Timestamp`] is.
    #[must_use]
    pub const fn keys(
        mut self,
        id: &'static [&'static str],
        time: &'static [&'static str],
    ) -> Self {
        (self.id_path, self.time_path) = (id, time);
        self
    }

    /// For a source that reads two of a platform's lists as one: the [keys](Self::keys) of the rows
    /// that lack the first ones. Their ids get `prefix`, so that none is an id of the first list.
    #[must_use]
    pub const fn other_keys(mut self, prefix: &'static str, id: Path, time: Path) -> Self {
        self.other_keys = Some((prefix, id, time));
        self
    }

    /// Sets how many rows a full page holds.
    #[must_use]
    pub const fn page_size(mut self, rows: u32) -> Self {
        self.page_size = if rows == 0 { 1 } else { rows };
        self
    }

    /// Sets the most that a window's end may lie after its start.
    #[must_use]
    pub const fn longest_window(mut self, length: Duration) -> Self {
        self.longest_window = length;
        self
    }

    /// Says that the list's times, in requests and in rows, count milliseconds.
    #[must_use]
    pub const fn in_milliseconds(mut self) -> Self {
        self.tick = Duration::from_millis(1);
        self
    }

    /// Says how far back the list reaches. A range that starts earlier is refused.
    #[must_use]
    pub const fn kept_days(mut self, days: u32) -> Self {
        self.kept_days = Some(days);
        self
    }

    /// Says that paging reaches only this many rows. A window whose total is as much is shortened.
    #[must_use]
    pub const fn depth(mut self, rows: u64) -> Self {
        self.depth = Some(rows);
        self
    }

    /// Says how many calls a minute the platform allows each shop. Reading ahead stays within that.
    #[must_use]
    pub const fn calls_a_minute(mut self, calls: u32) -> Self {
        if let Some(gap) = Duration::from_secs(60).checked_div(calls) {
            self.gap = gap;
        }
        self
    }

    /// The time by which the list is filtered.
    pub const fn by(&self) -> By {
        self.by
    }

    /// Refuses a time that the platform no longer lists: it might answer with an empty page.
    pub(in crate::orders) fn check_kept(
        &self,
        from: Timestamp,
        now: Timestamp,
    ) -> Result<(), Error> {
        let Some(days) = self.kept_days else {
            return Ok(());
        };
        match now
            .checked_sub(DAY * days)
            .map(|oldest| self.round_up(oldest))
        {
            Some(oldest) if from < oldest => Err(self.refusal(format!(
                "{from} is too old: {} lists only the last {days} days, so start after {oldest}, \
                 with some minutes to spare, as that limit moves with the clock",
                self.platform
            ))),
            _ => Ok(()),
        }
    }

    /// The most rows that a window may hold, unless it is a single instant.
    pub(in crate::orders) fn most_rows(&self) -> Option<u64> {
        let reached = self.depth.map(|depth| depth.saturating_sub(1));
        let sorted = (self.paging == Paging::Unsorted).then(|| self.page_size.into());
        reached.into_iter().chain(sorted).min()
    }

    pub(in crate::orders) fn unit(&self) -> Unit {
        match self.paging {
            Paging::Cursor => Unit::Cursor,
            Paging::Forward | Paging::Backward | Paging::Unsorted => Unit::Page,
        }
    }

    pub(in crate::orders) fn plan(&self) -> Plan {
        Plan {
            unit: self.unit(),
            start: Place::FIRST,
            size: self.page_size.into(),
            depth: self.depth,
            is_backward: matches!(self.paging, Paging::Backward | Paging::Unsorted),
            reader: Reader::Sorting,
        }
    }

    pub(in crate::orders) fn round_down(&self, time: Timestamp) -> Timestamp {
        let tick = i64::try_from(self.tick.as_millis()).unwrap_or(1);
        // `unix_millis` rounds toward 1970, which is down for any time that an order can have.
        let millis = time.unix_millis();
        Timestamp::from_unix_millis(millis - millis.rem_euclid(tick)).unwrap_or(time)
    }

    /// Rounding both ends of a half-open range up keeps exactly the same ticks inside it.
    pub(in crate::orders) fn round_up(&self, time: Timestamp) -> Timestamp {
        let down = self.round_down(time);
        if down < time { self.after(down) } else { down }
    }

    /// The next time that the platform can tell from `time`.
    pub(in crate::orders) fn after(&self, time: Timestamp) -> Timestamp {
        time.checked_add(self.tick).unwrap_or(time)
    }

    pub(in crate::orders) fn before(&self, time: Timestamp) -> Timestamp {
        time.checked_sub(self.tick).unwrap_or(time)
    }

    pub(in crate::orders) fn refusal(&self, message: String) -> Error {
        Error::new(ErrorKind::InvalidRequest, message).with_method(self.method)
    }

    /// The error for replies that are each readable but do not add up to a list.
    pub(in crate::orders) fn fault(&self, fault: &str, window: &Range<Timestamp>) -> Error {
        let Range { start, end } = window;
        let message = format!(
            "from {start} to {end} the gateway {fault}, so reading on could skip rows; resume from \
             the checkpoint later"
        );
        Error::new(ErrorKind::Decode, message).with_method(self.method)
    }
}
