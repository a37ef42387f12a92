//! The progress bar. No list says how many orders a range holds, so it measures time.

use std::ops::Range;

use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};
use kaifang::Timestamp;

use super::job::{Job, Subject};

/// Draws on standard error, and only if that is a terminal.
pub struct Progress {
    bar: ProgressBar,
    from: Timestamp,
    subject: Subject,
    records: u64,
}

impl Progress {
    /// Starts from the `records` that earlier runs wrote.
    pub fn new(job: &Job, records: u64) -> Self {
        let length = seconds(job.from..job.to.min(Timestamp::now()));
        let style = ProgressStyle::with_template("{wide_bar} {percent:>3}%  {msg}");
        let bar = ProgressBar::new(length)
            .with_style(style.unwrap_or_else(|_| ProgressStyle::default_bar()))
            .with_finish(ProgressFinish::AndClear);
        bar.tick();
        Self {
            bar,
            from: job.from,
            subject: job.subject,
            records,
        }
    }

    pub fn advance(&mut self, records: usize, reached: Timestamp) {
        self.records += records as u64;
        self.bar.set_position(seconds(self.from..reached));
        self.bar.set_message(self.subject.count(self.records));
    }

    /// Takes the bar away while `print` runs, since both may go to one terminal.
    pub fn hidden<T>(&self, print: impl FnOnce() -> T) -> T {
        self.bar.suspend(print)
    }

    /// Takes the bar away, and gives the number of records.
    pub fn finish(self) -> u64 {
        self.records
    }
}

fn seconds(range: Range<Timestamp>) -> u64 {
    range
        .end
        .duration_since(range.start)
        .map_or(0, |length| length.as_secs())
}
