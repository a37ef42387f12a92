//! Reads shops side by side into one sink, and says how that went.

use std::time::{Duration, Instant};

use anyhow::Result;
use futures_util::{
    StreamExt,
    stream::{self, LocalBoxStream},
};
use kaifang_apis::orders::{Checkpoint, Orders};

use super::{position::Position, progress::Progress, sink::Sink, unseen::Unseen};
use crate::output::{self, table::Table};

/// A client keeps to its own app's limits. This bounds the pages in memory.
const SHOPS_AT_ONCE: usize = 16;

/// Saving a position waits for the disk, and a quiet shop's range has thousands of empty pages.
const EMPTY_PAGES_UNSAVED: Duration = Duration::from_secs(1);

/// One shop's part of an export.
pub struct Part {
    /// Its name in the state file, unless it is the export's only shop.
    key: Option<String>,
    steps: LocalBoxStream<'static, Step>,
}

enum Step {
    /// Records as JSON, and where the shop stands after them.
    Page(Vec<String>, Checkpoint),
    End(Checkpoint),
    Failure(anyhow::Error),
}

impl Part {
    pub fn new<T: Send + 'static>(
        key: Option<String>,
        records: Orders<T>,
        as_json: impl Fn(T) -> Result<String> + 'static,
    ) -> Self {
        let steps = stream::unfold(Some((records, as_json)), async |reading| {
            let (mut records, as_json) = reading?;
            let page = match records.next_page().await {
                Some(Ok(page)) => page.into_iter().map(&as_json).collect(),
                Some(Err(error)) => Err(error.into()),
                None => return Some((Step::End(records.checkpoint().clone()), None)),
            };
            Some(match page {
                Ok(page) => (
                    Step::Page(page, records.checkpoint().clone()),
                    Some((records, as_json)),
                ),
                Err(error) => (Step::Failure(error), None),
            })
        });
        Self {
            key,
            steps: steps.boxed_local(),
        }
    }
}

/// What a run has put into its sink.
pub struct Run {
    sink: Sink,
    position: Position,
    written: u64,
    failures: Vec<(usize, anyhow::Error)>,
}

impl Run {
    /// A part that fails stops no other. The error is the sink's.
    pub async fn new(
        parts: Vec<Part>,
        mut position: Position,
        mut sink: Sink,
        table: &Table,
        unseen: &mut Unseen,
    ) -> Result<Self> {
        let mut progress = Progress::new(sink.job(), parts.len());
        let (keys, steps): (Vec<_>, Vec<_>) =
            parts.into_iter().map(|part| (part.key, part.steps)).unzip();
        let steps = steps.into_iter().enumerate();
        let mut steps =
            stream::iter(steps.map(|(part, steps)| steps.map(move |step| (part, step))))
                .flatten_unordered(SHOPS_AT_ONCE);

        position.caught_up = Some(false);
        let (mut failures, mut saved) = (Vec::new(), None::<Instant>);
        while let Some((part, step)) = steps.next().await {
            let at = position.of(keys[part].as_deref());
            match step {
                Step::Page(page, checkpoint) => {
                    progress.advance(part, page.len(), checkpoint.reached());
                    *at = Some(checkpoint);
                    if !page.is_empty()
                        || saved.is_none_or(|saved| saved.elapsed() > EMPTY_PAGES_UNSAVED)
                    {
                        let page: Vec<_> = page.iter().map(String::as_str).collect();
                        sink.append(table, &page, &position)?;
                        unseen.look_in(&page);
                        saved = Some(Instant::now());
                    }
                    continue;
                }
                Step::End(checkpoint) => *at = Some(checkpoint),
                Step::Failure(error) => failures.push((part, error)),
            }
            progress.end_a_shop();
        }
        failures.sort_by_key(|(part, _)| *part);
        position.caught_up = Some(failures.is_empty());
        Ok(Self {
            sink,
            position,
            written: progress.finish(),
            failures,
        })
    }

    pub fn has_written(&self) -> bool {
        self.written > 0
    }

    /// Puts the export in place, and says what is in it and how to go on. Gives the parts that
    /// failed, by their places.
    pub fn close(self, table: &Table) -> Result<Vec<(usize, anyhow::Error)>> {
        let (job, position) = (self.sink.job(), &self.position);
        let (subject, reached) = (job.subject, position.reached().unwrap_or(job.from));
        let in_all = self
            .sink
            .journal()
            .map_or(self.written, |journal| journal.records);
        let is_only_shop = position.shops.is_empty();
        if in_all == 0 && self.failures.len() == position.shops.len().max(1) {
            // No file is kept, so the same command would spend its quota on the same empty days.
            if reached > job.from {
                output::note(format!(
                    "the range begins with no {}; to skip that part, give --from {reached}",
                    subject.plural()
                ));
            }
            return Ok(self.failures);
        }

        let go_on = match self.sink.journal() {
            Some(_) => "run the same command again".to_owned(),
            None => format!("run again with --from {reached}"),
        };
        let mut written = format!("{} written", subject.count(self.written));
        if in_all > self.written {
            written = format!("{written} (the file now has {in_all})");
        }
        self.sink.close(table, position)?;
        output::note(match self.failures[..] {
            [] if position.is_finished() => written,
            [] => format!("{written}, up to {reached}; the rest is too recent, so {go_on} later"),
            _ if is_only_shop => format!("{written}, up to {reached}; for the rest, {go_on}"),
            _ => format!("{written}; for the rest, {go_on}"),
        });
        Ok(self.failures)
    }
}
