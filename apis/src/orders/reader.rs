//! Cutting a range into windows, and narrowing those whose pages do not add up.

use std::cmp::Ordering;
use std::ops::Range;
use std::sync::Arc;
use std::time::Duration;

use kaifang::paging::Gap;
use kaifang::{Error, Timestamp};

use super::checkpoint::{Bookmark, Progress};
use super::list::{List, Row};
use super::source::Rules;
use super::stride::Stride;
use super::window::{Outcome, Window};

/// Rows to hand over, oldest first.
pub(super) struct Batch<T> {
    pub rows: Vec<Row<T>>,
    /// With them, every row before this time has come.
    pub end: Timestamp,
    pub bookmark: Option<Bookmark>,
    /// The end of the window that they are from. A row without a time can come again until then.
    pub window_end: Timestamp,
    pub gap: Option<Gap>,
}

pub(super) struct Reader<T> {
    list: Arc<dyn List<T>>,
    rules: Rules,
    hold_back: Duration,
    stride: Stride,
    /// Every row before this time has been given out.
    from: Timestamp,
    to: Option<Timestamp>,
    /// Where the next window ends, if that is already settled.
    next_end: Option<Timestamp>,
    /// The window being read, and where it started.
    window: Option<(Window<T>, Timestamp)>,
    /// Where the present cut a window short, which makes that one this run's last.
    horizon: Option<Timestamp>,
}

impl<T> Reader<T> {
    pub fn new(
        list: Arc<dyn List<T>>,
        rules: Rules,
        hold_back: Duration,
        window_length: Duration,
        at: &Progress,
    ) -> Self {
        let stride = Stride::new(rules, window_length);
        let next_end = at.window_end().min(stride.end(at.from));
        let mut reader = Self {
            list,
            rules,
            hold_back,
            stride,
            from: at.from,
            to: at.to,
            next_end,
            window: None,
            horizon: None,
        };
        if let Some((bookmark, seen)) = at.bookmark() {
            reader.window = reader.open();
            if let Some((window, _)) = &mut reader.window
                && Some(window.unread().end) == at.window_end()
            {
                window.resume(&rules, bookmark, seen);
            }
        }
        reader
    }

    /// The next rows that are accounted for, or `None` if this run has no more to read.
    pub async fn read(&mut self) -> Result<Option<Batch<T>>, Error> {
        loop {
            let Some((mut window, start)) = self.window.take().or_else(|| self.open()) else {
                return Ok(None);
            };
            let (rules, span) = (&self.rules, window.unread());
            rules.check_kept(span.start, self.list.now())?;
            let outcome = window
                .read(&*self.list, rules, self.stride.full_page)
                .await?;
            self.stride.full_page = self.stride.full_page.max(window.longest_page());
            // Any reply can correct the client's clock. Half the hold-back is the margin, so that
            // small corrections cost no call.
            if Some(span.end) > self.list.now().checked_sub(self.hold_back / 2) {
                self.horizon = None;
                continue;
            }
            match outcome {
                Outcome::Nothing => self.window = Some((window, start)),
                Outcome::Part(rows, end) => {
                    self.window = Some((window, start));
                    return Ok(Some(self.batch(rows, &span, end, None)));
                }
                Outcome::Rest(rows, gap) => {
                    self.stride
                        .passed(&(start..span.end), window.proven() + window.unread_rows());
                    return Ok(Some(self.batch(rows, &span, span.end, gap)));
                }
                Outcome::TooMany(rows) => self.next_end = Some(self.stride.narrow(&span, rows)),
                Outcome::InDoubt => {
                    // Rows that crowd into a few seconds are found at once, and not by halving.
                    let crowded = window
                        .extent(rules)
                        .map_or(span.clone(), |(oldest, newest)| {
                            let start = rules.before(rules.before(rules.round_down(oldest)));
                            start.max(span.start)..newest.min(span.end)
                        });
                    self.stride.lower_aim(window.unread_rows());
                    self.next_end = Some(self.stride.narrow(&crowded, Some(window.unread_rows())));
                }
            }
        }
    }

    fn open(&mut self) -> Option<(Window<T>, Timestamp)> {
        let present = || {
            Some(
                self.rules
                    .round_down(self.list.now().checked_sub(self.hold_back)?),
            )
        };
        let horizon = self.horizon.or_else(present)?;
        let limits = [self.next_end.take().or(self.stride.end(self.from)), self.to];
        let end = limits.into_iter().flatten().fold(horizon, Timestamp::min);
        self.horizon = self.horizon.or(Some(horizon).filter(|_| end == horizon));
        (self.from < end).then(|| (Window::new(self.from..end, &self.rules), self.from))
    }

    fn batch(
        &mut self,
        mut rows: Vec<Row<T>>,
        span: &Range<Timestamp>,
        end: Timestamp,
        gap: Option<Gap>,
    ) -> Batch<T> {
        let next_windows = span.end..self.rules.after(span.end);
        rows.retain(|row| !row.time.is_some_and(|time| next_windows.contains(&time)));
        // A row that cannot be placed goes first, before the checkpoint has passed any time.
        let time = |row: &Row<T>| row.time.filter(|&time| time < span.end);
        let by_id = |a: &Row<T>, b: &Row<T>| time(a).map_or(Ordering::Equal, |_| a.id.cmp(&b.id));
        rows.sort_by(|a, b| time(a).cmp(&time(b)).then_with(|| by_id(a, b)));
        self.from = end;
        Batch {
            rows,
            end,
            bookmark: self
                .window
                .as_ref()
                .and_then(|(window, _)| window.bookmark()),
            window_end: span.end,
            gap,
        }
    }
}
