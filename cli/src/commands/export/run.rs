//! Reads shops side by side into one sink, and says how that went.

use std::time::{Duration, Instant};

use anyhow::Result;
use futures_util::{
    StreamExt,
    stream::{self, LocalBoxStream},
};
use kaifang_apis::orders::{Checkpoint, Orders};

use super::{position::Position, progress::Progress, sink::Sink};
use crate::output::{self, table::Table};

/// A client keeps to its own app's limits. This bounds the pages in memory.
const SHOPS_AT_ONCE: usize = 16;

/// Saving a position waits for the disk, and a quiet shop's range has thousands of empty pages.
const EMPTY_PAGES_UNSAVED: Duration = Duration::from_secs(1);

/// One shop's part of an export.
pub struct Part {
    /// Its name in the state file, in the common columns.
    key: Option<String>,
    steps: LocalBoxStream<'static, Step>,
}

pub struct Page {
    /// The records, as JSON.
    pub lines: Vec<String>,
    /// The order that one of them is, or is about.
    pub order: Option<String>,
}

enum Step {
    /// A page, and where the shop stands after it.
    Page(Page, Checkpoint),
    End(Checkpoint),
    Repeat,
    Failure(anyhow::Error),
}

impl Part {
    /// `as_json` is given each page, an empty one too. It gives `None` for another part's shop.
    pub fn new<T: Send + 'static>(
        key: Option<String>,
        records: Orders<T>,
        as_json: impl AsyncFnMut(Vec<T>) -> Result<Option<Page>> + 'static,
    ) -> Self {
        let steps = stream::unfold(Some((records, as_json)), async |reading| {
            let (mut records, mut as_json) = reading?;
            let page = records.next_page().await;
            let (goes_on, at) = (page.is_some(), records.checkpoint().clone());
            let page = match page.unwrap_or(Ok(Vec::new())) {
                Ok(page) => as_json(page).await,
                Err(error) => Err(error.into()),
            };
            Some(match page {
                Ok(Some(page)) if goes_on => (Step::Page(page, at), Some((records, as_json))),
                Ok(Some(_)) => (Step::End(at), None),
                Ok(None) => (Step::Repeat, None),
                Err(error) => (Step::Failure(error), None),
            })
        });
        Self {
            key,
            steps: steps.boxed_local(),
        }
    }

    /// A shop that cannot be begun.
    pub fn failed(key: String, error: anyhow::Error) -> Self {
        Self {
            key: Some(key),
            steps: stream::iter([Step::Failure(error)]).boxed_local(),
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
        mut on_page: impl FnMut(&[&str]),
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
                Step::Page(Page { lines, order }, checkpoint) => {
                    progress.advance(part, lines.len(), checkpoint.reached());
                    *at = Some(checkpoint);
                    if let (Some(key), Some(order)) = (&keys[part], order) {
                        position.shops.entry(key.clone()).or_default().written_order = Some(order);
                    }
                    if !lines.is_empty()
                        || saved.is_none_or(|saved| saved.elapsed() > EMPTY_PAGES_UNSAVED)
                    {
                        let page: Vec<_> = lines.iter().map(String::as_str).collect();
                        sink.append(table, &page, &position)?;
                        on_page(&page);
                        saved = Some(Instant::now());
                    }
                    continue;
                }
                Step::End(checkpoint) => *at = Some(checkpoint),
                Step::Repeat => {
                    let key = keys[part].clone().unwrap_or_default();
                    position.shops.entry(key).or_default().is_repeat = true;
                }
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
        let is_only_shop = position.shops.len() <= 1;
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
            None if is_only_shop || self.failures.is_empty() => {
                format!("run again with --from {reached}")
            }
            None => "run again with --shop, or with --out, which can be resumed".to_owned(),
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
