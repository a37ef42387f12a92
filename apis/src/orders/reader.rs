//! Cutting a range into windows, and reading a window one page at a time.
//!
//! A window ends in the past, so orders can leave it (a change moves an order to the present) but
//! should not join it. When a row leaves, those behind it move toward page 1. Reading from the last
//! page to the first therefore only ever meets a row twice, where reading forward would step over
//! one. Lists by creation time lose no rows, and a cursor is not moved by rows that go.
//!
//! When a list moves in a way that its paging does not survive, page numbers are given up and the
//! rest of the window is opened afresh, from the time of the last order handed over. A window with
//! more rows than the list can serve is shortened before any of it is read.

use std::ops::Range;
use std::time::Duration;

use kaifang::{Error, ErrorKind, Timestamp};

use super::checkpoint::Progress;
use super::list::{List, Page, Row};
use super::prints::Prints;
use super::shortfall::{NO_NEW_ROWS, ask_again, lacking};
use super::source::{Paging, Place, Rules};
use super::stride::Stride;
use super::ties;
use super::window::Window;

/// How many pages in a row may bring nothing new before the gateway is taken to be stuck.
const MAX_FRUITLESS_PAGES: u32 = 100;

/// How often in a row a window is opened afresh because a page had no rows at all.
const MAX_HOLLOW_PAGES: u32 = 4;

const SAME_PAGE: &str = "sent a page that it had sent before";

/// The new orders of one page.
pub(super) struct Sheet<T> {
    pub rows: Vec<Row<T>>,
    /// Where the reader stands until the last of `rows` is handed over.
    pub during: Progress,
    pub after: Progress,
}

pub(super) struct Reader<T> {
    list: Box<dyn List<T>>,
    rules: Rules,
    hold_back: Duration,
    stride: Stride,
    /// The latest window was cut short by the present, so it is this run's last.
    caught_up: bool,
    /// Nothing has been read yet, so a cursor in hand comes from a checkpoint of unknown age.
    resuming: bool,
    prints: Prints,
    fruitless_pages: u32,
    hollow_pages: u32,
}

impl<T> Reader<T> {
    pub fn new(
        list: Box<dyn List<T>>,
        rules: Rules,
        hold_back: Duration,
        window_length: Duration,
    ) -> Self {
        Self {
            list,
            rules,
            hold_back,
            stride: Stride::new(rules, window_length),
            caught_up: false,
            resuming: true,
            prints: Prints::default(),
            fruitless_pages: 0,
            hollow_pages: 0,
        }
    }

    /// Reads the page that `at` points to, or gives `None` if this run has no more to read.
    pub async fn read(&mut self, at: Progress) -> Result<Option<Sheet<T>>, Error> {
        let is_new = at.window.is_none();
        let Some(window) = at.window.clone().or_else(|| self.cut_window(&at)) else {
            return Ok(None);
        };
        self.rules.check_kept(at.reached(), self.list.now())?;
        if !is_new && self.is_too_recent(&window) {
            return Ok(None);
        }
        if window.place == Place::Start {
            self.prints = Prints::default();
        }

        let (mut rows, mut after) = self.read_page(&at, &window).await?;
        self.resuming = false;
        // Any reply can correct the client's clock. A window from which nothing has been handed over
        // is then cut again; any other has to wait for a later run.
        if self.is_too_recent(&window) {
            if !is_new {
                return Ok(None);
            }
            (rows, after, self.caught_up) = (Vec::new(), at.clone(), false);
        }

        let is_fruitless = rows.is_empty() && (after.window.is_some() || after.from == at.from);
        self.fruitless_pages = if is_fruitless {
            self.fruitless_pages + 1
        } else {
            0
        };
        if self.fruitless_pages == MAX_FRUITLESS_PAGES {
            return Err(self.rules.fault(NO_NEW_ROWS));
        }
        Ok(Some(Sheet {
            rows,
            during: at.at(at.from, Some(window)),
            after,
        }))
    }

    /// Half the hold-back is the margin, so that small corrections of the clock cost no call.
    fn is_too_recent(&self, window: &Window) -> bool {
        Some(window.end) > self.list.now().checked_sub(self.hold_back / 2)
    }

    fn cut_window(&mut self, at: &Progress) -> Option<Window> {
        if self.caught_up {
            return None;
        }
        let horizon = self
            .rules
            .round_down(self.list.now().checked_sub(self.hold_back)?);
        let limits = [self.stride.end(at.from), at.to];
        let end = limits.into_iter().flatten().fold(horizon, Timestamp::min);
        self.caught_up = end == horizon;
        (at.from < end).then(|| Window::new(at.from..end))
    }

    async fn read_page(
        &mut self,
        at: &Progress,
        window: &Window,
    ) -> Result<(Vec<Row<T>>, Progress), Error> {
        let reopen_at = |start, window: &Window| at.at(start, Some(window.reopened(start)));
        let reopen = || (Vec::new(), reopen_at(at.reached(), window));
        // The part of the window that has been read can grow too old before the rest does.
        if self.rules.check_kept(at.from, self.list.now()).is_err() {
            return Ok(reopen());
        }

        let span = at.from..window.end;
        let page = match self.fetch(&span, &window.place).await {
            Err(error) if self.is_stale_cursor(&window.place, &error) => return Ok(reopen()),
            fetched => fetched?,
        };
        if let (Place::Start, Some(total)) = (&window.place, page.total)
            && let Some(end) = self.stride.fit(&span, total)?
        {
            self.caught_up = false;
            let shorter = Window {
                end,
                ..window.clone()
            };
            return Ok((Vec::new(), at.at(at.from, Some(shorter))));
        }
        let (number, page) = match window.place {
            Place::Start if self.rules.is_read_backward() => self.last_page(span, page).await?,
            _ => (window.place.number(), page),
        };
        if self.has_lost_its_place(window, number, &page) {
            // A list that has shrunk past the page explains itself. One that has not is failing.
            self.hollow_pages +=
                u32::from(page.rows.is_empty() && lacking(&self.rules, number, &page) > 0);
            if self.hollow_pages >= MAX_HOLLOW_PAGES {
                return Err(self.rules.fault(NO_NEW_ROWS));
            }
            return Ok(reopen());
        }
        self.hollow_pages = 0;
        self.check_not_circling(window, &page)?;
        let next = self.next_place(window, number, &page)?;

        let Page {
            mut rows, total, ..
        } = page;
        match self.rules.paging {
            Paging::Backward => rows.reverse(),
            Paging::Unsorted => rows.sort_by_key(|row| row.key.time),
            Paging::Forward | Paging::Cursor => {}
        }
        if let Some(tick) = ties::in_doubt(&self.rules, window, &rows, total)
            && let Some(mut tied) = ties::read_whole(&*self.list, &self.rules, tick).await?
        {
            if tied.len() >= self.rules.page_size as usize {
                // The pages ahead hold these same orders, so go on from the time after them.
                let sifted = window.sift(&mut tied);
                return Ok((tied, reopen_at(self.rules.after(tick), &sifted)));
            }
            rows.splice(..0, tied);
        }

        let next_windows = window.end..self.rules.after(window.end);
        rows.retain(|row| {
            !row.key
                .time
                .is_some_and(|time| next_windows.contains(&time))
        });
        let sifted = window.sift(&mut rows);
        let after = match next {
            // Without a total, this is the first sign that the window is deeper than paging reaches.
            Some(Place::Page(number)) if self.is_too_deep(number) => {
                let start = sifted.mark.filter(|&mark| mark > at.from);
                let stuck = || self.rules.fault("has more rows than its paging reaches");
                reopen_at(start.ok_or_else(stuck)?, &sifted)
            }
            Some(place) => at.at(
                at.from,
                Some(Window {
                    place,
                    total: total.or(window.total),
                    ..sifted
                }),
            ),
            None => at.at(window.end, None),
        };
        Ok((rows, after))
    }

    /// Reading backward goes by the total alone, so a page with too few rows would pass unnoticed.
    async fn fetch(&self, span: &Range<Timestamp>, place: &Place) -> Result<Page<T>, Error> {
        let page = self.list.fetch(span.clone(), place.clone()).await?;
        let is_short = !page.rows.is_empty() && lacking(&self.rules, place.number(), &page) > 0;
        if self.rules.is_read_backward() && is_short {
            return ask_again(&*self.list, &self.rules, span, place).await;
        }
        Ok(page)
    }

    /// Goes from a window's first page to its last, and gives that with its number.
    async fn last_page(
        &self,
        span: Range<Timestamp>,
        mut page: Page<T>,
    ) -> Result<(u32, Page<T>), Error> {
        let mut number = 1_u32;
        if page.total < Some(page.rows.len() as u64) && self.is_full(&page) {
            return Err(self.rules.fault("did not say how many pages there are"));
        }
        for _ in 0..MAX_FRUITLESS_PAGES {
            let pages = page
                .total
                .unwrap_or(0)
                .div_ceil(self.rules.page_size.into());
            if pages <= number.into() {
                return Ok((number, page));
            }
            number = pages.try_into().unwrap_or(u32::MAX);
            let last = self.fetch(&span, &Place::Page(number)).await?;
            if last.identity().is_some() && last.identity() == page.identity() {
                return Err(self.rules.fault(SAME_PAGE));
            }
            page = last;
        }
        Err(self
            .rules
            .fault("keeps adding pages to a window that has closed"))
    }

    /// No platform says how long a cursor lasts.
    fn is_stale_cursor(&self, place: &Place, error: &Error) -> bool {
        self.resuming
            && matches!(place, Place::Cursor(_))
            && matches!(
                error.kind(),
                ErrorKind::Rejected | ErrorKind::InvalidRequest
            )
    }

    /// Whether unread rows may have moved onto pages that are already behind the reader, or more
    /// rows may come again than are remembered.
    fn has_lost_its_place(&self, window: &Window, number: u32, page: &Page<T>) -> bool {
        let totals = window.total.zip(page.total);
        match self.rules.paging {
            Paging::Forward => totals.is_some_and(|(before, now)| now < before),
            // The total on a page past the end is not to be trusted, so page 1 is asked again.
            Paging::Backward | Paging::Unsorted if page.rows.is_empty() => {
                number > 1 || page.total.max(window.total) > Some(0)
            }
            Paging::Backward | Paging::Unsorted => totals.is_some_and(|(before, now)| {
                now > before || before - now > self.rules.page_size.into()
            }),
            Paging::Cursor => false,
        }
    }

    fn check_not_circling(&mut self, window: &Window, page: &Page<T>) -> Result<(), Error> {
        // Fingerprints do not outlive the process. Without this second test, each restart would take
        // a gateway that ignores the page number one page further.
        let is_page_before = self.rules.paging == Paging::Forward
            && window.total == page.total
            && self.is_full(page)
            && window.is_page_before(&page.rows);
        if is_page_before
            || page
                .identity()
                .is_some_and(|page| self.prints.has_met(page))
        {
            return Err(self.rules.fault(SAME_PAGE));
        }
        if let Some(cursor) = &page.cursor
            && self.prints.has_met(cursor)
        {
            return Err(self.rules.fault("gave a cursor that it had given before"));
        }
        Ok(())
    }

    fn next_place(
        &self,
        window: &Window,
        number: u32,
        page: &Page<T>,
    ) -> Result<Option<Place>, Error> {
        let size = u64::from(self.rules.page_size);
        let passed = u64::from(number - 1) * size + page.rows.len() as u64;
        let next = match (self.rules.paging, page.total) {
            (Paging::Cursor, _) => return Ok(page.cursor.clone().map(Place::Cursor)),
            (Paging::Backward | Paging::Unsorted, _) => (number > 1).then(|| number - 1),
            (Paging::Forward, Some(total)) if passed == total => None,
            // A total that the rows have already exceeded says nothing about where they end.
            (Paging::Forward, _) if self.is_full(page) => number.checked_add(1),
            // A page that drops the total is held to that of the page before.
            (Paging::Forward, total) => match total.or(window.total) {
                Some(total) if passed < total => {
                    let fault = format!("ended a list of {total} after {passed}");
                    return Err(self.rules.fault(&fault));
                }
                _ => None,
            },
        };
        Ok(next.map(Place::Page))
    }

    fn is_too_deep(&self, number: u32) -> bool {
        self.rules.paging == Paging::Forward && !self.rules.reaches(number)
    }

    fn is_full(&self, page: &Page<T>) -> bool {
        page.rows.len() >= self.rules.page_size as usize
    }
}
