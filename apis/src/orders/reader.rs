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

/// A window with more pages than twice this is cut into parts of about this many.
const PAGES_IN_A_PART: u64 = 10;
const MOST_PARTS: u64 = 32;

/// Each part may take a call to count its pages, and end with one that is nearly empty.
/// This share of all calls, in thousandths, may
/// go on that.
const MOST_WASTE: u64 = 240;

pub(super) enum Read<T> {
    Batch(Batch<T>),
    /// The window that was opened is to be read in parts; see [`Reader::split_off`].
    TooBusy,
    /// This run has no more to read.
    CaughtUp,
}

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
    /// The length of the parts into which the range is still to be cut.
    part: Option<Duration>,
    /// The share of calls that cutting has cost so far, or `None` if no window may be cut.
    waste: Option<u64>,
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
            part: None,
            waste: None,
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

    pub fn page_size(&self) -> usize {
        self.rules.page_size as usize
    }

    pub fn is_finished(&self) -> bool {
        self.to == Some(self.from)
    }

    /// Lets [`split_off`](Self::split_off) part the range by windows, and a busy window further
    /// if the range is longer than `shortest`.
    pub fn allow_parts(&mut self, shortest: Duration) {
        let length = self.end().and_then(|end| end.duration_since(self.from));
        self.part = Some(self.stride.longest());
        self.waste = (length > Some(shortest)).then_some(0);
    }

    /// Keeps the range's first part, and gives a reader for the rest, if there is to be one.
    pub fn split_off(&mut self) -> Option<Self> {
        let part = self.part.take()?;
        let opened = self.window.as_ref().map(|(window, _)| window.unread().end);
        let by_length = || Some(self.rules.round_up(self.from.checked_add(part)?));
        let cut = opened.or(self.next_end).or_else(by_length)?;
        (self.from < cut && cut < self.end()?).then(|| Self {
            list: Arc::clone(&self.list),
            stride: self.stride.clone(),
            from: cut,
            to: self.to.replace(cut),
            next_end: None,
            window: None,
            part: Some(part),
            ..*self
        })
    }

    /// Decides to cut `span`, which holds so many rows, into parts.
    fn divides(&mut self, span: &Range<Timestamp>, rows: u64) -> Option<()> {
        let pages = rows / u64::from(self.rules.page_size);
        let parts = Some((pages / PAGES_IN_A_PART).min(MOST_PARTS)).filter(|&parts| parts > 1)?;
        let waste = self.waste? + (2 * parts + 1) * 1_000 / pages;
        let can_cut = Some(span.end) >= self.end() && span.end > self.rules.after(span.start);
        let part = span.end.duration_since(span.start)? / u32::try_from(parts).ok()?;
        (can_cut && waste <= MOST_WASTE)
            .then(|| (self.part, self.waste) = (Some(part), Some(waste)))
    }

    /// Where this run ends: at the end of the range, or short of the present.
    fn end(&self) -> Option<Timestamp> {
        Some(self.to.into_iter().fold(self.horizon()?, Timestamp::min))
    }

    fn horizon(&self) -> Option<Timestamp> {
        let present = || self.list.now().checked_sub(self.hold_back);
        self.horizon
            .or_else(|| Some(self.rules.round_down(present()?)))
    }

    /// Reads until some rows are accounted for. After an error it can be called again.
    pub async fn read(&mut self) -> Result<Read<T>, Error> {
        loop {
            let Some((mut window, start)) = self.window.take().or_else(|| self.open()) else {
                return Ok(Read::CaughtUp);
            };
            let (rules, span) = (self.rules, window.unread());
            rules.check_kept(span.start, self.list.now())?;
            let is_new = window.longest_page() == 0;
            let outcome = window
                .read(&*self.list, &rules, self.stride.full_page)
                .await?;
            self.stride.full_page = self.stride.full_page.max(window.longest_page());
            // Any reply can correct the client's clock. Half the hold-back is the margin, so that
            // small corrections cost no call.
            if Some(span.end) > self.list.now().checked_sub(self.hold_back / 2) {
                self.horizon = None;
                continue;
            }
            let rows = match outcome {
                Outcome::TooMany(rows) => rows,
                Outcome::Rest(..) => None,
                _ => Some(window.unread_rows()),
            };
            if is_new && rows.is_some_and(|rows| self.divides(&span, rows).is_some()) {
                return Ok(Read::TooBusy);
            }
            match outcome {
                Outcome::Nothing => self.window = Some((window, start)),
                Outcome::Part(rows, end) => {
                    self.window = Some((window, start));
                    return Ok(Read::Batch(self.batch(rows, &span, end, None)));
                }
                Outcome::Rest(rows, gap) => {
                    self.stride
                        .passed(&(start..span.end), window.proven() + window.unread_rows());
                    return Ok(Read::Batch(self.batch(rows, &span, span.end, gap)));
                }
                Outcome::TooMany(rows) => self.next_end = Some(self.stride.narrow(&span, rows)),
                Outcome::InDoubt => {
                    // Rows that crowd into a few seconds are found at once, and not by halving.
                    let crowded = window
                        .extent(&rules)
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
        let horizon = self.horizon()?;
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
