//! A gateway in memory, which bends its pages in every way that a client can notice.

use std::collections::BTreeMap;
use std::sync::{Arc, Mutex};
use std::time::Duration;

use fastrand::Rng;
use kaifang::{Error, ErrorKind, Timestamp};

use crate::orders::list::{Fetching, List, Row};
use crate::orders::source::{By, Listing, Paging, Query, Rules};

const PAGE: u32 = 10;
pub const END: i64 = 300;

/// Rows that are listed late have ids from here on.
const LATE: u32 = 1_000;

pub fn time(second: i64) -> Timestamp {
    Timestamp::from_unix_millis((1_800_000_000 + second) * 1_000).unwrap()
}

#[derive(Debug, Clone, Copy)]
pub struct Kind {
    pub paging: Paging,
    pub has_total: bool,
}

pub const KINDS: &[Kind] = &[
    Kind::new(Paging::Backward, true),
    Kind::new(Paging::Forward, true),
    Kind::new(Paging::Forward, false),
    Kind::new(Paging::Unsorted, true),
    Kind::new(Paging::Cursor, true),
    Kind::new(Paging::Cursor, false),
];

impl Kind {
    const fn new(paging: Paging, has_total: bool) -> Self {
        Self { paging, has_total }
    }

    pub fn is_numbered(self) -> bool {
        self.paging != Paging::Cursor
    }
}

/// Each number with a fraction is a share of the calls.
#[derive(Debug, Clone, Default)]
pub struct Faults {
    /// What is left of an empty success, or of any other failure, after a call's own attempts.
    pub failures: f64,
    short_pages: f64,
    zero_totals: f64,
    wrong_pages: f64,
    /// Whether the next call meets the same fault again.
    streaks: f64,
    leaving: f64,
    joining: f64,
    size_cap: Option<usize>,
    number_cap: Option<usize>,
    pub shuffles_ties: bool,
    pub shuffles_all: bool,
}

impl Faults {
    pub fn is_moving(&self) -> bool {
        self.leaving + self.joining > 0.0
    }

    pub fn moving(kind: Kind, rng: &mut Rng) -> Self {
        let mut rate = || rng.choice([0.0, 0.1, 0.3, 1.0]).unwrap();
        Self {
            leaving: if kind.has_total || !kind.is_numbered() {
                rate()
            } else {
                0.0
            },
            joining: rate() / 2.0,
            ..Self::default()
        }
    }

    pub fn any(kind: Kind, rng: &mut Rng) -> Self {
        let moving = Self::moving(kind, rng);
        let mut rate = |applies: bool| {
            if applies {
                rng.choice([0.0, 0.0, 0.03, 0.15]).unwrap()
            } else {
                0.0
            }
        };
        let is_counted = kind.has_total && kind.is_numbered();
        Self {
            failures: rate(true) / 5.0,
            short_pages: rate(kind.has_total),
            zero_totals: rate(is_counted),
            wrong_pages: rate(kind.is_numbered()),
            streaks: rng.choice([0.0, 0.5, 0.9]).unwrap(),
            size_cap: (is_counted && rng.u8(..5) == 0).then(|| rng.usize(3..10)),
            number_cap: (kind.is_numbered() && rng.u8(..5) == 0).then(|| rng.usize(1..8)),
            shuffles_ties: kind.is_numbered() && rng.u8(..3) == 0,
            shuffles_all: kind.paging == Paging::Unsorted && rng.bool(),
            ..moving
        }
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Bend {
    Short,
    ZeroTotal,
    Wrong(isize),
}

pub struct Gateway {
    /// Each row's id and second.
    pub rows: BTreeMap<u32, i64>,
    pub kind: Kind,
    pub rules: Rules,
    pub faults: Faults,
    /// It refuses a window with more rows than this.
    pub most_rows: usize,
    /// How many parts its reader reads at once.
    pub widest: usize,
    pub rng: Rng,
    includes_end: bool,
    some_lack_times: bool,
    last_bend: Option<Bend>,
    next_id: u32,
    calls: u32,
}

impl Gateway {
    /// Up to 400 rows: few to a second, or several pages to a second.
    pub fn new(kind: Kind, seed: u64) -> Self {
        let mut rng = Rng::with_seed(seed);
        let (count, step) = (
            rng.choice([15, 60, 400]).unwrap(),
            rng.choice([1, 4, 25]).unwrap(),
        );
        let mut rules = Rules::new("model", "model.list", By::Changed, kind.paging).page_size(PAGE);
        rules.depth = (kind.is_numbered() && step < 25 && rng.u8(..4) == 0).then_some(80);
        let is_refusing = kind.paging == Paging::Unsorted && step < 25 && rng.bool();
        Self {
            rows: (0..count)
                .map(|id| (id, rng.i64(0..END) / step * step))
                .collect(),
            kind,
            rules,
            faults: Faults::default(),
            most_rows: if is_refusing { 70 } else { usize::MAX },
            widest: if seed.is_multiple_of(3) { 1 } else { 8 },
            includes_end: rng.bool(),
            // At the end of a window that includes it, a row without a time would come twice.
            some_lack_times: rng.u8(..4) == 0,
            last_bend: None,
            next_id: LATE,
            calls: 0,
            rng,
        }
    }

    /// The rows that were there from the start, and still are.
    pub fn stayed(&self) -> impl Iterator<Item = (u32, i64)> {
        self.rows.range(..LATE).map(|(&id, &second)| (id, second))
    }

    pub fn has_time(&self, id: u32) -> bool {
        !self.some_lack_times || self.includes_end || !id.is_multiple_of(40)
    }

    /// Pages that are read forward are handed over at once, so a wrong one comes out of turn.
    pub fn keeps_order(&self) -> bool {
        self.kind.paging != Paging::Forward || self.faults.wrong_pages == 0.0
    }

    pub fn while_down(&mut self) {
        if self.faults.leaving > 0.0 {
            self.rows.retain(|_, _| self.rng.u8(..10) > 0);
        }
    }

    pub fn answer(&mut self, query: &Query) -> Result<Listing<u32>, Error> {
        self.calls += 1;
        assert!(self.calls < 20_000, "the reader makes no headway");
        if self.rng.f64() < self.faults.failures {
            return Err(Error::new(ErrorKind::Unavailable, "an empty success"));
        }
        let bend = self.bend(query);
        if bend == Some(Bend::ZeroTotal) {
            return Ok(Listing::new(Vec::new()).with_total(0));
        }
        self.move_rows(query);
        let mut rows = self.sorted(query);
        if rows.len() > self.most_rows {
            return Ok(Listing::too_many());
        }
        rows.truncate(
            self.rules
                .depth
                .map_or(usize::MAX, |depth| depth.try_into().unwrap()),
        );

        let size = self.faults.size_cap.unwrap_or(PAGE as usize);
        let mut before = query.page() as usize - 1;
        if let Some(Bend::Wrong(by)) = bend {
            before = before.saturating_add_signed(by);
        }
        let before = before.min(self.faults.number_cap.map_or(usize::MAX, |pages| pages - 1));
        let skip = query.cursor().map_or(before * size, |cursor| {
            let last: (i64, u32) = serde_json::from_str(cursor).unwrap();
            rows.partition_point(|&row| row <= last)
        });
        let mut page = rows.iter().skip(skip).take(size);
        let mut ids: Vec<u32> = page.clone().map(|row| row.1).collect();
        let is_unseen =
            self.faults.is_moving() && !self.kind.is_numbered() && skip + size >= rows.len();
        if bend == Some(Bend::Short) && !is_unseen {
            let share = self.rng.choice([0.0, 0.5, 0.9]).unwrap();
            ids.retain(|_| self.rng.f64() < share);
        }
        let total = self.kind.has_total.then_some(rows.len() as u64);
        let listing = Listing::new(ids).with_total(total);
        if self.kind.is_numbered() {
            return Ok(listing);
        }
        let last = page.next_back().filter(|_| skip + size < rows.len());
        Ok(listing.with_cursor(last.map(|row| serde_json::to_string(row).unwrap())))
    }

    fn bend(&mut self, query: &Query) -> Option<Bend> {
        let (faults, rng) = (&self.faults, &mut self.rng);
        let by = if self.kind.has_total {
            rng.choice([-2, -1, 1, 2]).unwrap()
        } else {
            -1
        };
        let bends = [
            (faults.short_pages, Bend::Short),
            (faults.zero_totals, Bend::ZeroTotal),
            (faults.wrong_pages, Bend::Wrong(by)),
        ];
        let again = self.last_bend.filter(|_| rng.f64() < faults.streaks);
        let bend = again.or_else(|| Some(bends.iter().find(|(rate, _)| rng.f64() < *rate)?.1));
        self.last_bend = bend;
        bend.filter(|&bend| bend != Bend::ZeroTotal || query.page() > 1)
    }

    /// Rows leave the window that is asked for, or join it, and never as many of each.
    fn move_rows(&mut self, query: &Query) {
        let mut count = |rate| {
            if self.rng.f64() < rate {
                self.rng.usize(1..4)
            } else {
                0
            }
        };
        let (leaving, joining) = (count(self.faults.leaving), count(self.faults.joining));
        let listed = self.sorted(query);
        let leaving = self.rng.choose_multiple(listed.iter(), leaving);
        for (_, id) in &leaving {
            self.rows.remove(id);
        }
        // A late row is rare enough that a window does not fill faster than it is read.
        if joining != leaving.len() && self.next_id < LATE + 30 {
            let second = |at: Timestamp| (at.unix_millis() - time(0).unix_millis()) / 1_000;
            for _ in 0..joining {
                let at = self.rng.i64(second(query.start())..second(query.end()));
                self.rows.insert(self.next_id, at);
                self.next_id += 1;
            }
        }
    }

    /// The window's rows, each with what it is sorted by.
    fn sorted(&mut self, query: &Query) -> Vec<(i64, u32)> {
        let is_in = |at| {
            query.start() <= at && (at < query.end() || (at == query.end() && self.includes_end))
        };
        let rows = self.rows.iter().filter(|(_, second)| is_in(time(**second)));
        let key = |second: i64| match self.kind.paging {
            Paging::Backward => -second,
            Paging::Forward | Paging::Cursor => second,
            Paging::Unsorted => 0,
        };
        let mut rows: Vec<_> = rows.map(|(&id, &second)| (key(second), id)).collect();
        if self.faults.shuffles_ties && self.kind.paging != Paging::Unsorted
            || self.faults.shuffles_all
        {
            self.rng.shuffle(&mut rows);
        }
        rows.sort_by_key(|row| row.0);
        rows
    }
}

impl List<u32> for Arc<Mutex<Gateway>> {
    fn now(&self) -> Timestamp {
        time(END + 3_600)
    }

    fn backoff(&self, _: u32) -> Duration {
        Duration::from_secs(1)
    }

    fn fetch<'a>(&'a self, _: &'a Rules, query: &'a Query) -> Fetching<'a, Row<u32>> {
        let mut gateway = self.lock().unwrap();
        let latency = Duration::from_millis(gateway.rng.u64(1..400));
        let listing = gateway.answer(query).map(|listing| {
            listing.map(|id| Row {
                id: Some(id.to_string()),
                time: gateway.has_time(id).then(|| time(gateway.rows[&id])),
                record: Ok(id),
            })
        });
        Box::pin(async move {
            tokio::time::sleep(latency).await;
            listing
        })
    }
}
