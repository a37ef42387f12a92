//! One window of a list, whose rows are held until the gateway's total has accounted for them.
//!
//! A long window need not be held whole. Once its oldest rows are in hand, the next page is asked
//! for with the window's start moved past them. If the total falls by exactly their number, no
//! other row was among them, and they are handed over. That proof costs no call.
//!
//! Numbered pages that come oldest first are handed over at once, and only their ids are held. The
//! checkpoint then keeps those ids and a [`Bookmark`], so that a restart wastes no call of a budget.

use std::ops::Range;

use kaifang::__private::paging::{Pager, Rest, Step, Unit, fingerprint};
use kaifang::paging::Gap;
use kaifang::{Error, Timestamp};

use super::checkpoint::{Bookmark, Key};
use super::list::{BadRow, List, Row};
use super::source::{Listing, Paging, Query, Rules};

/// A window that has this many rows in hand, and can prove none of them, is narrowed.
const MOST_HELD: usize = 5_000;

/// A page with fewer rows than this is not taken for a gateway's limit on their number.
const SMALLEST_CAP: u64 = 10;

pub(super) struct Window<T> {
    /// What the gateway is asked for.
    asked: Range<Timestamp>,
    /// Every row before this time is accounted for, and has been given out.
    from: Timestamp,
    pager: Pager,
    /// The rows in hand, as they came.
    held: Vec<Held<T>>,
    /// The rows before `asked`, which the next total has to account for.
    shed: Option<Vec<Held<T>>>,
    /// How many rows the longest page had.
    longest_page: u64,
    /// How many rows came before `from`.
    proven: u64,
    extent: Option<(Timestamp, Timestamp)>,
}

struct Held<T> {
    id: Option<String>,
    time: Option<Timestamp>,
    /// `None` once it has been given out.
    record: Option<Result<T, BadRow>>,
}

impl<T> Held<T> {
    fn give(&mut self) -> Option<Row<T>> {
        let record = self.record.take()?;
        Some(Row {
            id: self.id.clone(),
            time: self.time,
            record,
        })
    }
}

/// What one call has led to.
pub(super) enum Outcome<T> {
    Nothing,
    /// With these, all the rows before this time have been given out.
    Part(Vec<Row<T>>, Timestamp),
    /// These are all the rows that are left, but for a gap.
    Rest(Vec<Row<T>>, Option<Gap>),
    /// The window holds more rows than can be read in one: this many, if that is known.
    TooMany(Option<u64>),
    /// The pages do not add up, and a narrower window may.
    InDoubt,
}

impl<T> Window<T> {
    pub fn new(span: Range<Timestamp>, rules: &Rules) -> Self {
        Self {
            from: span.start,
            asked: span,
            pager: Pager::new(rules.plan()),
            held: Vec::new(),
            shed: None,
            longest_page: 0,
            proven: 0,
            extent: None,
        }
    }

    /// Goes on after the pages that held the `seen` rows, if those fill all before the bookmark.
    pub fn resume(&mut self, rules: &Rules, at: Bookmark, seen: Vec<Key>) {
        let size = rules.page_size as usize;
        if rules.paging != Paging::Forward || seen.len() != (at.page.get() as usize - 1) * size {
            return;
        }
        for page in seen.chunks(size) {
            let ids: Vec<_> = page.iter().map(|(id, _)| Some(fingerprint(id))).collect();
            if self.pager.read(&ids, at.total, &Rest::Counted).1 != Step::Ask {
                self.pager = Pager::new(rules.plan());
                return;
            }
        }
        let held = |(id, time)| Held {
            id: Some(id),
            time,
            record: None,
        };
        self.held = seen.into_iter().map(held).collect();
        self.longest_page = size as u64;
    }

    /// The next page, counted from the start of the unread part, if all before it were given out.
    pub fn bookmark(&self) -> Option<Bookmark> {
        let shed = self.shed.as_ref().map_or(0, Vec::len) as u64 / self.pager.size();
        let page = self
            .pager
            .place()
            .page()
            .checked_add(shed.try_into().ok()?)?;
        let is_given = self.held.iter().all(|row| row.record.is_none());
        let total = self.pager.total().map(|_| self.unread_rows());
        Some(Bookmark {
            page: page.try_into().ok()?,
            total,
        })
        .filter(|_| is_given)
    }

    /// The part that is not yet accounted for.
    pub fn unread(&self) -> Range<Timestamp> {
        self.from..self.asked.end
    }

    /// How many rows that part holds, as far as is known.
    pub fn unread_rows(&self) -> u64 {
        let shed = self.shed.as_ref().map_or(0, Vec::len) as u64;
        self.pager
            .total()
            .unwrap_or(self.held.len() as u64)
            .saturating_add(shed)
    }

    pub fn proven(&self) -> u64 {
        self.proven
    }

    pub fn longest_page(&self) -> u64 {
        self.longest_page
    }

    /// The times of the oldest and the newest row that have come, if the list's oldest were among them.
    pub fn extent(&self, rules: &Rules) -> Option<(Timestamp, Timestamp)> {
        let is_one_page = self.unread_rows() <= rules.page_size.into();
        self.extent.filter(|_| is_one_page || !self.held.is_empty())
    }

    /// Makes one call. `full_page` is the most rows that the gateway has been seen to send in one.
    pub async fn read(
        &mut self,
        list: &dyn List<T>,
        rules: &Rules,
        full_page: u64,
    ) -> Result<Outcome<T>, Error> {
        let query = Query::new(rules, self.asked.clone(), self.pager.place().clone());
        let Listing {
            mut rows,
            total,
            rest,
            is_refused,
            unread,
        } = list.fetch(rules, &query).await?;
        rows.extend(unread.into_iter().map(Row::from));
        self.longest_page = self.longest_page.max(rows.len() as u64);
        self.extend_extent(&rows, rules);
        let can_narrow = self.asked.end > rules.after(self.from);
        if is_refused || total > rules.most_rows().or(total) {
            if can_narrow {
                return Ok(Outcome::TooMany(total));
            } else if is_refused || rules.depth.is_some_and(|depth| total >= Some(depth)) {
                let fault = "has more rows than its paging reaches";
                return Err(rules.fault(fault, &self.unread()));
            }
        }

        // On a list with cursors, a reply that says nothing of the next one does not end it.
        let rest = match rest {
            Rest::Counted if rules.unit() == Unit::Cursor => Rest::Unreachable,
            rest => rest,
        };
        let expected = self.pager.total();
        let is_empty = rows.is_empty() && total.unwrap_or(0) == 0;
        let ids: Vec<_> = rows
            .iter()
            .map(|row| row.id.as_ref().map(fingerprint))
            .collect();
        let (keep, step) = self.pager.read(&ids, total, &rest);
        let page_start = self.held.len();
        let kept = rows.into_iter().zip(keep).filter(|(_, keep)| *keep);
        self.held
            .extend(kept.map(|(Row { id, time, record }, _)| Held {
                id,
                time,
                record: Some(record),
            }));
        if rules.paging == Paging::Backward {
            self.held[page_start..].reverse();
        }

        // Narrowing spares a list its paging. It cannot mend a page that is short on its own.
        let is_paged = self.longest_page >= SMALLEST_CAP.min(rules.page_size.into())
            && self.longest_page * 2 > full_page;
        let has_moved = expected.is_some() && expected != self.pager.total();
        let is_in_doubt = self.pager.is_in_doubt() || matches!(step, Step::Stuck(_));
        let may_mend = can_narrow && (is_paged || has_moved) && step != Step::End;
        // A gateway that answers everything with nothing would pass in narrower windows.
        let may_be_failing = is_empty && step != Step::End;
        if is_in_doubt && (may_mend || self.shed.is_some()) && !may_be_failing {
            return Ok(Outcome::InDoubt);
        }
        match step {
            Step::End => return Ok(Outcome::Rest(self.take_all(), None)),
            Step::Short(gap) => {
                return Ok(Outcome::Rest(
                    self.take_all(),
                    Some(gap.within(self.unread())),
                ));
            }
            Step::Stuck(fault) => return Err(rules.fault(fault, &self.unread())),
            Step::Wait(waits) => {
                tokio::time::sleep(list.backoff(waits)).await;
                return Ok(Outcome::Nothing);
            }
            Step::Ask => {}
        }

        if is_in_doubt {
            return Ok(Outcome::Nothing);
        }

        let mut given = Vec::new();
        let before = self.from;
        if total == expected {
            self.prove(&mut given);
        }
        let is_too_long = self.held.len() > MOST_HELD && can_narrow;
        if rules.paging == Paging::Forward
            && !is_too_long
            && self.pager.size() == u64::from(rules.page_size)
            && self.held.iter().all(|row| row.id.is_some())
        {
            given.extend(self.held.iter_mut().filter_map(Held::give));
        }
        if self.shed.is_none()
            && let Some(cut) = self.cut(rules, page_start)
        {
            self.shed_before(cut, rules, &mut given);
        }
        Ok(if self.from > before || !given.is_empty() {
            Outcome::Part(given, self.from)
        } else if is_too_long && self.shed.is_none() {
            Outcome::TooMany(None)
        } else {
            Outcome::Nothing
        })
    }

    fn extend_extent(&mut self, rows: &[Row<T>], rules: &Rules) {
        let known = self.from..rules.after(self.asked.end);
        let times = rows.iter().filter_map(|row| row.time);
        for time in times.filter(|time| known.contains(time)) {
            let (oldest, newest) = self.extent.unwrap_or((time, time));
            self.extent = Some((oldest.min(time), newest.max(time)));
        }
    }

    /// Gives out the rows that were shed.
    fn prove(&mut self, given: &mut Vec<Row<T>>) {
        if let Some(mut rows) = self.shed.take() {
            self.proven += rows.len() as u64;
            self.from = self.asked.start.max(self.from);
            given.extend(rows.iter_mut().filter_map(Held::give));
        }
    }

    /// Sets apart the rows before `cut`, and those that could be. Without a total to wait for, they
    /// are given out at once.
    fn shed_before(&mut self, cut: Timestamp, rules: &Rules, given: &mut Vec<Row<T>>) {
        let later = cut..rules.after(self.asked.end);
        let is_earlier = |row: &mut Held<T>| !row.time.is_some_and(|time| later.contains(&time));
        let rows: Vec<_> = self.held.extract_if(.., is_earlier).collect();
        let is_counted = self.pager.total().is_some();
        if is_counted || rules.unit() == Unit::Page {
            let ids = rows
                .iter()
                .filter_map(|row| row.id.as_ref().map(fingerprint));
            self.pager.shed(&ids.collect::<Vec<_>>());
            self.asked.start = cut;
        }
        self.shed = Some(rows);
        if !is_counted {
            self.prove(given);
            self.from = cut;
        }
    }

    /// A time before which every row seems to be in hand. The latest page starts at `page_start`.
    fn cut(&self, rules: &Rules, page_start: usize) -> Option<Timestamp> {
        let time = |row: &Held<T>| self.time_of(row).map(|time| rules.round_down(time));
        let times = |rows: &[Held<T>]| rows.iter().filter_map(time).collect::<Vec<_>>();
        let (all, latest) = (times(&self.held), times(&self.held[page_start..]));
        let size = usize::try_from(self.pager.size()).ok()?;
        let is_counted = self.pager.total().is_some();
        let known = self.from..rules.after(self.asked.end);
        let is_vague =
            |row: &Held<T>| row.id.is_none() || !row.time.is_some_and(|time| known.contains(&time));
        let cut = match rules.paging {
            Paging::Unsorted => return None,
            // A total accounts only for rows that can be told apart, and placed on one side.
            _ if (is_counted || rules.unit() == Unit::Page) && self.held.iter().any(is_vague) => {
                return None;
            }
            Paging::Backward => *latest.iter().max()?,
            _ if !all.is_sorted() => return None,
            // The pages ahead must begin where they did.
            Paging::Forward if !page_start.is_multiple_of(size) => return None,
            Paging::Forward => {
                // Without a total, a wrong page shows only when the next repeats it.
                let start = page_start.checked_sub(if is_counted { 0 } else { size })?;
                let cut = time(self.held.get(start)?)?;
                Some(cut).filter(|_| all.partition_point(|&time| time < cut) % size == 0)?
            }
            Paging::Cursor if !is_counted => *all.last()?,
            // The cursor starts afresh, so it waits until repeating the last instant adds no page.
            Paging::Cursor => {
                let cut = *all.last()?;
                let pages = |read: usize| {
                    Some(
                        self.pager
                            .total()?
                            .checked_sub(read as u64)?
                            .div_ceil(size as u64),
                    )
                };
                let is_free =
                    pages(all.partition_point(|&time| time < cut)) == pages(self.held.len());
                Some(cut).filter(|_| is_free || self.held.len() + size > MOST_HELD)?
            }
        };
        all.iter().any(|&time| time < cut).then_some(cut)
    }

    /// A time outside the window is that of a change which the list's index has not caught up with.
    /// It says nothing of where the row stands.
    fn time_of(&self, row: &Held<T>) -> Option<Timestamp> {
        row.time.filter(|time| self.unread().contains(time))
    }

    fn take_all(&mut self) -> Vec<Row<T>> {
        let rows = self.shed.iter_mut().flatten().chain(&mut self.held);
        rows.filter_map(Held::give).collect()
    }
}
