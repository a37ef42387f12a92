//! How long a window to ask for.

use std::ops::Range;
use std::time::Duration;

use kaifang::Timestamp;

use super::source::{Paging, Rules};

/// How many times longer a window may be than the quiet one before it.
const MOST_GROWTH: u64 = 4;

#[derive(Clone)]
pub(super) struct Stride {
    rules: Rules,
    longest: Duration,
    length: Duration,
    /// How many rows a window should hold. It halves when pages do not add up, and then recovers.
    aim: u64,
    highest_aim: u64,
    /// The most rows that the gateway has sent on one page.
    pub full_page: u64,
}

impl Stride {
    pub fn new(rules: Rules, longest: Duration) -> Self {
        let longest = longest.min(rules.longest_window);
        // Rows come in bursts, so the aim is below what would fit. A page that is missed costs little.
        let most = rules.most_rows().unwrap_or(u64::MAX);
        let aim = most
            - most
                / if rules.paging == Paging::Unsorted {
                    4
                } else {
                    2
                };
        let aim = aim.max(1);
        Self {
            rules,
            longest,
            length: longest,
            aim,
            highest_aim: aim,
            full_page: 0,
        }
    }

    pub fn longest(&self) -> Duration {
        self.longest
    }

    /// Where a window from `start` would end.
    pub fn end(&self, start: Timestamp) -> Option<Timestamp> {
        let end = self.rules.round_down(start.checked_add(self.length)?);
        Some(end.max(self.rules.after(start)))
    }

    /// Learns that `span` was read, and held so many rows.
    pub fn passed(&mut self, span: &Range<Timestamp>, rows: u64) {
        let aim = self.aim.saturating_add(self.aim.div_ceil(4));
        self.aim = aim.min(self.highest_aim);
        let rows = rows.max(1);
        let fitting = scaled(span, self.aim.min(rows.saturating_mul(MOST_GROWTH)), rows);
        self.length = self.length.max(fitting).min(self.longest);
    }

    /// Learns that the pages of a window with so many rows did not add up.
    pub fn lower_aim(&mut self, rows: u64) {
        // One page is its own proof, so there is no use in aiming far below that.
        self.aim = self.aim.min(rows / 2).max(self.full_page * 2 / 3).max(1);
    }

    /// Gives an earlier end for `span`, which holds so many rows.
    pub fn narrow(&mut self, span: &Range<Timestamp>, rows: Option<u64>) -> Timestamp {
        let rows = rows
            .filter(|&rows| rows > self.aim)
            .unwrap_or(self.aim.saturating_mul(2));
        self.length = scaled(span, self.aim, rows);
        self.end(span.start).unwrap_or(span.end)
    }
}

fn scaled(span: &Range<Timestamp>, times: u64, over: u64) -> Duration {
    let length = span.end.duration_since(span.start).unwrap_or_default();
    let millis = length.as_millis() * u128::from(times) / u128::from(over);
    Duration::from_millis(millis.try_into().unwrap_or(u64::MAX))
}
