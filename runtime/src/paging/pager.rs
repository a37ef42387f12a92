//! The one pager: given each reply, it says which page to ask for next, or how the list has ended.
//!
//! Its rule is that **a list has ended only when the distinct rows account for the gateway's total**.
//!
//! - A page that does not fit its own total is asked for again, after a wait.
//! - A changed total means that rows have shifted, so the pager steps back to a page that begins
//!   with a row that it knows.
//! - A pass that leaves rows unaccounted for is followed by another, and at last by a [`Gap`].
//! - Without a total, only the cursor, the flag or a short page ends a list.
//!
//! It does no I/O and knows no times. Order sync adds those, and narrows its window as soon as the
//! pager [is in doubt](Pager::is_in_doubt).

use super::gap::Gap;
use super::page::{Place, Rest, Unit};
use super::plan::{Plan, Reader, Step};
use super::seam::Seam;
use super::tally::{Tally, fingerprint};

/// How often a list is waited for, each time for twice as long, before it is taken as it is.
const PATIENCE: u32 = 4;

/// Shuffled pages show a given row about two times in three, so this leaves one in a billion unseen.
const MOST_IDLE_PASSES: u32 = 20;

/// Bounds whatever a gateway could keep up for ever: passes, steps back and empty pages in a row.
const MOST_IN_A_ROW: u32 = 100;

/// How many further passes look for a steady total, where one that moved is not enough.
const CONFIRMING_PASSES: u32 = 2;

/// Reads one list, until its distinct rows account for the total.
#[derive(Debug)]
pub struct Pager {
    plan: Plan,
    place: Place,
    total: Option<u64>,
    /// The first total, less every fall since: so many rows at least have been there all along.
    stayed: u64,
    tally: Tally,
    pass: Pass,
    passes: u32,
    /// The passes in a row that brought no row that had not been counted.
    idle_passes: u32,
    /// The fingerprint of the pass before.
    last_pass: u64,
    /// How many passes under a moving total are still to be refused as proof.
    distrust: u32,
    waits: u32,
    is_in_doubt: bool,
    /// The total fell to 0 from more than a page, which a failure explains better than a change.
    has_lost_pages: bool,
}

/// One way through the list.
#[derive(Debug, Default)]
#[expect(clippy::struct_excessive_bools, reason = "each is a fact of its own")]
struct Pass {
    /// When it began, by the tally's clock, and how many rows had been counted then.
    began: (u64, u64),
    /// Since when its pages have been neighbours under one total, and so should share no row.
    steady_since: u64,
    /// How many rows a full page has, which a gateway may cap. 0 until a page has shown it.
    size: u64,
    /// How many rows the page that is being asked for again had.
    short: Option<u64>,
    /// How many rows its pages had.
    rows: u64,
    /// The fingerprint of all those rows, in order.
    print: u64,
    /// When the page before came, and by how much the total has changed since.
    previous: (u64, u64),
    /// The page that is furthest along.
    furthest: Option<u32>,
    seam: Seam,
    cursors: Tally,
    empty_pages: u32,
    /// How often it has jumped or stepped back since its last new row.
    detours: u32,
    has_moved: bool,
    has_repeats: bool,
    has_short_page: bool,
    /// Some of its rows had no id, and were counted by where they stood.
    has_stand_ins: bool,
}

impl Pager {
    /// A pager that has read nothing yet.
    pub fn new(plan: Plan) -> Self {
        Self {
            place: plan.start.clone(),
            total: None,
            stayed: 0,
            tally: Tally::default(),
            pass: Pass::after(&Tally::default()),
            passes: 1,
            idle_passes: 0,
            last_pass: 0,
            distrust: CONFIRMING_PASSES * u32::from(plan.reader == Reader::Sorting),
            waits: 0,
            is_in_doubt: false,
            has_lost_pages: false,
            plan,
        }
    }

    /// The page to ask for.
    pub fn place(&self) -> &Place {
        &self.place
    }

    /// The list's total, as last stated.
    pub fn total(&self) -> Option<u64> {
        self.total
    }

    /// How many rows a full page has.
    pub fn size(&self) -> u64 {
        match self.pass.size {
            0 => self.plan.size.max(1),
            size => size,
        }
    }

    /// Whether the list has moved, repeated rows or stayed short, so that it takes more than one
    /// plain pass.
    pub fn is_in_doubt(&self) -> bool {
        self.is_in_doubt
    }

    /// Takes the reply for [`place`](Self::place), with the [`fingerprint`] of each row's id.
    /// Says of each row whether to keep it, and what to do next.
    pub fn read(
        &mut self,
        ids: &[Option<u64>],
        total: Option<u64>,
        rest: &Rest,
    ) -> (Vec<bool>, Step) {
        let count = ids.len() as u64;
        let none = |step| (vec![false; ids.len()], step);
        // A total that one page exceeds is none, and so is one for a list whose start is not known.
        let total = total.filter(|&total| total >= count && self.skipped().is_some());
        // No rows and a total of 0 are also what a gateway sends when its back end fails.
        let has_vanished = total == Some(0) && self.total > Some(0) && self.can_wait();
        if let Some(total) = total.filter(|_| !has_vanished) {
            self.has_lost_pages =
                total == 0 && (self.has_lost_pages || self.total > Some(self.size()));
            self.note_total(total);
        }
        if self.has_lost_pages {
            let fault = Step::Stuck("counted several pages of rows and then none");
            let is_start = self.place == self.plan.start || self.plan.reader == Reader::OneWay;
            return none(if is_start { fault } else { self.end_pass(true) });
        }
        if has_vanished || !self.fits(count, rest) {
            if self.can_wait() {
                self.pass.short = Some(count);
                return none(self.wait());
            }
            // The next page that fits is another, and earns the list no more patience.
            self.pass.short = None;
            (self.pass.has_short_page, self.is_in_doubt) = (true, true);
        } else if self.pass.short.take().is_some() {
            self.waits = 0;
        }

        self.pass.has_stand_ins |= ids.contains(&None);
        let may_skip = self.pass.seam.has_shifted(!self.plan.is_backward);
        let can_step_back = self.plan.reader != Reader::OneWay && !ids.contains(&None);
        if may_skip && !can_step_back {
            return none(Step::Stuck(
                "changed its total, and rows without ids or a way back may have been passed",
            ));
        }

        let ids: Vec<u64> = (ids.iter().zip(0..))
            .map(|(id, index)| id.unwrap_or_else(|| self.stand_in(index)))
            .collect();
        if self.plan.is_backward
            && let Some(step) = self.go_to_last_page(count)
        {
            // Its rows are read again in their turn, so that no two neighbours are far apart in time.
            return none(step);
        }
        let mut along = ids.clone();
        if self.plan.is_backward {
            along.reverse();
        }
        let is_trusted = !can_step_back || self.plan.unit == Unit::Cursor || self.is_first_page();
        let joins_up = is_trusted
            || self
                .pass
                .seam
                .joins_up(&along, &self.tally, self.pass.began.0);
        let (keep, is_repeat) = self.count(&ids);
        let step = if joins_up {
            self.pass.seam.extend(&along, &mut self.tally);
            self.go_on(count, rest, is_repeat)
        } else {
            let steps = self.pass.seam.set_adrift(along);
            self.step_back(steps)
        };
        (keep, step)
    }

    /// Takes out the rows at the end from which reading began, as the caller will ask for the list
    /// without them. The next total then shows whether any other row was among them.
    ///
    /// Numbered pages that are read forward must lose a whole number of pages.
    pub fn shed(&mut self, ids: &[u64]) {
        let count = ids.len() as u64;
        self.tally.remove(ids);
        self.total = self.total.map(|total| total.saturating_sub(count));
        self.stayed = self.stayed.saturating_sub(count);
        self.pass.rows = self.pass.rows.saturating_sub(count);
        if self.plan.unit == Unit::Cursor {
            (self.place, self.pass) = (Place::FIRST, Pass::after(&self.tally));
        } else if !self.plan.is_backward {
            self.place.page = self.place.page.saturating_sub(narrow(count / self.size()));
        }
    }

    /// Whether a page has the rows that its total leaves room for. It also learns the page's size.
    fn fits(&mut self, count: u64, rest: &Rest) -> bool {
        // A short first page may show a cap on the size. A wrong guess costs a further pass, so where
        // it would also misplace the last page or a window, it takes a second look.
        let can_guess = self.plan.reader != Reader::Sorting && !self.plan.is_backward;
        let is_capped = self.pass.size == 0
            && (1..self.total.unwrap_or(0).saturating_sub(self.offset())).contains(&count)
            && (can_guess || self.pass.short == Some(count));
        if self.pass.size < self.plan.size && (1..count).contains(&self.pass.size) {
            // What passed for a cap was a page that lacked rows.
            (self.pass.has_short_page, self.is_in_doubt) = (true, true);
        }
        if is_capped || count >= self.size() {
            self.pass.size = count;
        }
        let Some(total) = self.total else {
            return count > 0 || !self.plan.is_backward;
        };
        let due = total.saturating_sub(self.offset()).min(self.size());
        match self.plan.unit {
            Unit::Page if self.plan.is_backward => count == due,
            Unit::Page => count >= due,
            Unit::Row => count > 0 || due == 0 || *rest == Rest::Flagged(true),
            Unit::Cursor => true,
        }
    }

    fn note_total(&mut self, total: u64) {
        match self.total.replace(total) {
            None => self.stayed = total,
            Some(before) if before == total => {}
            Some(before) => {
                self.stayed = self.stayed.saturating_sub(before.saturating_sub(total));
                self.tally.recount();
                let pass = &mut self.pass;
                pass.steady_since = self.tally.now();
                pass.previous.1 = pass.previous.1.saturating_add(before.abs_diff(total));
                pass.seam.shift(total < before);
                (pass.has_moved, self.is_in_doubt) = (true, true);
            }
        }
    }

    /// A row without an id is known by where it stands.
    fn stand_in(&self, index: u64) -> u64 {
        match self.plan.unit {
            Unit::Page => fingerprint((self.place.page, index, "page")),
            _ => fingerprint((self.place.offset.saturating_add(index), "row")),
        }
    }

    /// On a backward list, gives a step if this is not yet the page to read from.
    fn go_to_last_page(&mut self, count: u64) -> Option<Step> {
        let Some(total) = self.total else {
            let is_whole = (1..self.size()).contains(&count);
            return (!is_whole).then_some(Step::Stuck("did not say how many pages there are"));
        };
        if self.plan.depth.is_some_and(|depth| total >= depth) {
            return Some(Step::Stuck(TOO_DEEP));
        }
        let last = self.last_page();
        if self.place.page == last && count > total.saturating_sub(self.offset()) {
            return Some(Step::Stuck("sent more rows than its total leaves room for"));
        }
        let has_begun = self.pass.rows > 0 || self.pass.empty_pages > 0;
        if self.place.page == last || (has_begun && self.place.page < last) {
            return None;
        }
        self.place.page = last;
        self.pass.detours += 1;
        Some(bounded(self.pass.detours))
    }

    /// Tallies a page. Says which of its rows are new, and whether the pages before had them all.
    fn count(&mut self, ids: &[u64]) -> (Vec<bool>, bool) {
        let earlier_pages = self.pass.steady_since..self.tally.now();
        let seen: Vec<u64> = ids.iter().map(|&id| self.tally.see(id)).collect();
        let is_repeat = |time: &&u64| earlier_pages.contains(time);
        let repeats = seen.iter().filter(is_repeat).count();
        // Without a total to show it, rows that join push the end of one page onto the next.
        let is_pushed = self.total.is_none() && self.plan.reader != Reader::Sorting;
        let explained = match self.plan.unit {
            Unit::Cursor => repeats,
            _ if is_pushed => seen.iter().take_while(is_repeat).count(),
            _ => 0,
        };
        let is_whole_repeat = repeats > 0 && repeats == ids.len();
        // A shift repeats as many rows as joined or left. Most of a page is a wrong page.
        let (came, change) = std::mem::replace(&mut self.pass.previous, (earlier_pages.end, 0));
        // Further on than ever, the rows of any earlier page count.
        let (page, is_backward) = (self.place.page, self.plan.is_backward);
        let is_further = self
            .pass
            .furthest
            .is_none_or(|furthest| page != furthest && (page < furthest) == is_backward);
        let came = if is_further && came > 0 {
            self.pass.furthest = Some(page);
            self.pass.began.0
        } else {
            came
        };
        let overlap = seen.iter().filter(|&&time| time >= came).count() as u64;
        let is_wrong_page = came > 0 && change > 0 && overlap > change.max(self.size() / 2);
        if repeats > explained || is_wrong_page {
            (self.pass.has_repeats, self.is_in_doubt) = (true, true);
        }
        if seen.iter().any(|&time| time < self.pass.began.0) {
            self.pass.detours = 0;
        }
        self.pass.print = fingerprint((self.pass.print, ids));
        (
            seen.iter().map(|&time| time == 0).collect(),
            is_whole_repeat,
        )
    }

    fn is_first_page(&self) -> bool {
        match self.plan.unit {
            _ if self.plan.is_backward => self.place.page >= self.last_page(),
            Unit::Page => self.place.page <= self.plan.start.page,
            _ => self.place.offset <= self.plan.start.offset,
        }
    }

    fn step_back(&mut self, steps: u32) -> Step {
        self.pass.steady_since = self.tally.now();
        let (size, last, start) = (self.size(), self.last_page(), &self.plan.start);
        let place = &mut self.place;
        if self.plan.is_backward {
            place.page += 1;
        } else {
            // A great fall is crossed in ever longer steps.
            let pages = 1 << (steps - 1).min(20);
            place.page = place.page.saturating_sub(pages).min(last).max(start.page);
            place.offset = (place
                .offset
                .saturating_sub(size.saturating_mul(pages.into())))
            .max(start.offset);
        }
        self.pass.detours += 1;
        bounded(self.pass.detours)
    }

    fn go_on(&mut self, count: u64, rest: &Rest, is_repeat: bool) -> Step {
        let is_short =
            matches!(rest, Rest::Cursor(_)) && count < self.size() && self.total.is_some();
        self.is_in_doubt |= is_short;
        let pass = &mut self.pass;
        // A cursor may lead to a short page, which only a steady total can then vouch for.
        pass.has_short_page |= is_short;
        pass.rows += count;
        pass.empty_pages = if count == 0 { pass.empty_pages + 1 } else { 0 };
        if *rest == Rest::Unreachable {
            return Step::Stuck("did not say how to reach the next page");
        }
        if let Rest::Cursor(cursor) = rest
            && pass.cursors.see(fingerprint(cursor)) != 0
        {
            return Step::Stuck("gave a cursor that it had given before");
        }
        let reached = self.offset().saturating_add(count);
        let is_at_the_bottom = self.plan.depth.is_some_and(|depth| reached >= depth);
        if is_at_the_bottom && self.total.is_none_or(|total| total >= reached) {
            // A total may stop counting at that depth too.
            return Step::Stuck(TOO_DEEP);
        }
        if self.passes > 1 && self.is_counted() {
            return Step::End;
        }
        if !self.has_next(count, rest) {
            return self.end_pass(false);
        }
        if is_repeat {
            return self.end_pass(true);
        }
        if self.pass.empty_pages == MOST_IN_A_ROW {
            return Step::Stuck("keeps sending empty pages and promising more");
        }
        if self.plan.is_backward {
            self.place.page -= 1;
        } else {
            self.place = self.place.after(count, rest);
        }
        Step::Ask
    }

    fn has_next(&self, count: u64, rest: &Rest) -> bool {
        let reached = self.offset().saturating_add(count);
        match (rest, self.total) {
            (Rest::Cursor(_) | Rest::Flagged(true), _) if !self.plan.is_backward => true,
            _ if self.plan.unit == Unit::Cursor || self.pass.empty_pages > 2 => false,
            _ if self.plan.is_backward => self.place.page > 1,
            // When the flag and the total disagree, the list has not ended.
            (_, Some(total)) if reached < total => match self.plan.unit {
                Unit::Page => self.place.page < self.last_page(),
                _ => count > 0,
            },
            // A total that the rows have exceeded says nothing of where they end.
            (Rest::Counted, total) => total != Some(reached) && count >= self.plan.size.max(1),
            _ => false,
        }
    }

    /// Ends the list if its rows are accounted for, and otherwise starts another pass.
    fn end_pass(&mut self, is_cut_short: bool) -> Step {
        let (pass, tally) = (&self.pass, &self.tally);
        if pass.has_stand_ins && pass.has_repeats {
            return Step::Stuck("repeats rows in a list that has rows without ids");
        }
        let is_clean = !(pass.has_repeats || pass.has_short_page || is_cut_short);
        let skipped = self.skipped().unwrap_or(0);
        let (total, read) = match self.total {
            Some(total) => (total.saturating_sub(skipped), tally.counted),
            None => (pass.rows, tally.distinct),
        };
        let has_ended = match self.total {
            _ if is_cut_short => false,
            None => is_clean || read >= total,
            // A total that keeps moving can never be met, so the pages have to join up instead.
            Some(_) => {
                let has_all_that_stayed = tally.distinct >= self.stayed.saturating_sub(skipped);
                let has_joined_up = is_clean && pass.has_moved && has_all_that_stayed;
                read >= total || (has_joined_up && self.distrust == 0)
            }
        };
        if has_ended {
            return Step::End;
        }

        self.is_in_doubt = true;
        self.distrust = if is_clean {
            self.distrust.saturating_sub(1)
        } else {
            CONFIRMING_PASSES
        };
        let is_idle = !pass.has_moved && tally.counted == pass.began.1;
        self.idle_passes = if is_idle { self.idle_passes + 1 } else { 0 };
        // Rows that come in another order each time need more passes, and no rest.
        let is_stalled = pass.print == self.last_pass || !(pass.has_repeats || pass.has_moved);
        if self.plan.reader == Reader::OneWay
            || tally.has_forgotten
            || (is_stalled && is_idle && self.waits >= PATIENCE)
            || self.idle_passes == MOST_IDLE_PASSES
            || self.passes == MOST_IN_A_ROW
        {
            let window = None;
            return if is_cut_short {
                Step::Stuck("sent a page that it had sent before")
            } else {
                Step::Short(Gap {
                    total,
                    read,
                    window,
                })
            };
        }

        self.passes += 1;
        self.last_pass = pass.print;
        (self.place, self.pass) = (self.plan.start.clone(), Pass::after(tally));
        if is_stalled && self.can_wait() {
            self.wait()
        } else {
            Step::Ask
        }
    }

    fn can_wait(&self) -> bool {
        self.plan.reader != Reader::OneWay && self.waits < PATIENCE
    }

    fn wait(&mut self) -> Step {
        self.waits += 1;
        Step::Wait(self.waits - 1)
    }

    fn is_counted(&self) -> bool {
        let counted = self.tally.counted + self.skipped().unwrap_or(0);
        self.total == Some(counted)
    }

    fn last_page(&self) -> u32 {
        narrow(self.total.unwrap_or(0).div_ceil(self.size())).max(1)
    }

    /// How many rows come before the page that is being read.
    fn offset(&self) -> u64 {
        match self.plan.unit {
            Unit::Page => u64::from(self.place.page - 1).saturating_mul(self.size()),
            _ => self.place.offset,
        }
    }

    /// How many rows come before the page at which reading started, if that is known.
    fn skipped(&self) -> Option<u64> {
        let start = &self.plan.start;
        match self.plan.unit {
            Unit::Page if start.page > 1 && self.plan.size == 0 => None,
            Unit::Page => Some(u64::from(start.page - 1).saturating_mul(self.size())),
            Unit::Row => Some(start.offset),
            Unit::Cursor => start.cursor.is_none().then_some(0),
        }
    }
}

/// What [`Step::Stuck`] says of a list that is longer than its [`Plan::depth`].
const TOO_DEEP: &str = "has more rows than its paging reaches";

impl Pass {
    fn after(tally: &Tally) -> Self {
        Self {
            began: (tally.now(), tally.counted),
            steady_since: tally.now(),
            ..Self::default()
        }
    }
}

/// Goes on, unless the list has made the pager change its page too often in a row.
fn bounded(times: u32) -> Step {
    match times {
        ..MOST_IN_A_ROW => Step::Ask,
        _ => Step::Stuck("changes its list faster than it can be read"),
    }
}

fn narrow(number: u64) -> u32 {
    number.try_into().unwrap_or(u32::MAX)
}
