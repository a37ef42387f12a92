//! How long a window to ask for, on a list that serves only so many rows of one.

use std::ops::Range;
use std::time::Duration;

use kaifang::{Error, Timestamp};

use super::source::{Paging, Rules};

/// How many times longer a window may be than the quiet one before it.
const MAX_GROWTH: f64 = 4.0;

pub(super) struct Stride {
    rules: Rules,
    longest: Duration,
    length: Duration,
}

impl Stride {
    pub fn new(rules: Rules, longest: Duration) -> Self {
        let longest = longest.min(rules.longest_window);
        Self {
            rules,
            longest,
            length: longest,
        }
    }

    /// Where a window from `start` would end.
    pub fn end(&self, start: Timestamp) -> Option<Timestamp> {
        let end = self.rules.round_down(start.checked_add(self.length)?);
        Some(end.max(self.rules.after(start)))
    }

    /// Learns that `span` holds `total` rows. If that is too many, gives an earlier end for it.
    pub fn fit(&mut self, span: &Range<Timestamp>, total: u64) -> Result<Option<Timestamp>, Error> {
        let Some(most) = self.most_rows() else {
            return Ok(None);
        };
        // Rows come in bursts, so the aim is half of what would fit.
        #[expect(clippy::cast_precision_loss, reason = "it is an estimate")]
        let ratio = (most as f64 / 2.0 / total.max(1) as f64).min(MAX_GROWTH);
        let length = span.end.duration_since(span.start).unwrap_or_default();
        let fitting = length.mul_f64(ratio).min(self.longest);
        if total <= most {
            self.length = self.length.max(fitting);
            return Ok(None);
        }

        self.length = fitting;
        match self.end(span.start).filter(|&end| end < span.end) {
            None if self.rules.depth.is_some_and(|depth| total >= depth) => {
                Err(self.rules.fault(&format!(
                    "has {total} rows at {}, which is more than its paging reaches",
                    span.start
                )))
            }
            // Rows of one instant need no sorting, so they can take several pages.
            end => Ok(end),
        }
    }

    fn most_rows(&self) -> Option<u64> {
        let reached = self.rules.depth.map(|depth| depth.saturating_sub(1));
        let sorted = (self.rules.paging == Paging::Unsorted).then(|| self.rules.page_size.into());
        reached.into_iter().chain(sorted).min()
    }
}
