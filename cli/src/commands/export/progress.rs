//! The progress line. No list says how many orders a range holds, so it measures time.

use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};
use kaifang::Timestamp;

use super::job::{Job, Subject};
use crate::output;

pub struct Progress {
    bar: ProgressBar,
    from: Timestamp,
    subject: Subject,
    /// How many seconds of the range each shop has been read for.
    seconds: Vec<u64>,
    ended: usize,
    records: u64,
}

impl Progress {
    pub fn new(job: &Job, shops: usize) -> Self {
        let length = seconds(job.from, job.to.min(Timestamp::now())) * shops as u64;
        let style = ProgressStyle::with_template("{wide_bar} {percent:>3}%  {msg}");
        let bar = output::show_progress(ProgressBar::new(length))
            .with_style(style.unwrap_or_else(|_| ProgressStyle::default_bar()))
            .with_finish(ProgressFinish::AndClear);
        let progress = Self {
            bar,
            from: job.from,
            subject: job.subject,
            seconds: vec![0; shops],
            ended: 0,
            records: 0,
        };
        progress.describe();
        progress
    }

    pub fn advance(&mut self, shop: usize, records: usize, reached: Timestamp) {
        let read = seconds(self.from, reached);
        self.bar.inc(read.saturating_sub(self.seconds[shop]));
        self.seconds[shop] = read;
        self.records += records as u64;
        self.describe();
    }

    pub fn end_a_shop(&mut self) {
        self.ended += 1;
        self.describe();
    }

    fn describe(&self) {
        let records = self.subject.count(self.records);
        self.bar.set_message(match self.seconds.len() {
            1 => records,
            shops => format!("{records}, {} of {shops} shops done", self.ended),
        });
    }

    /// Takes the line away, and gives the number of records.
    pub fn finish(self) -> u64 {
        self.records
    }
}

fn seconds(from: Timestamp, to: Timestamp) -> u64 {
    to.duration_since(from).map_or(0, |length| length.as_secs())
}
