//! Handing orders over, and keeping the checkpoint in step.

use std::collections::VecDeque;
use std::fmt;
use std::future::poll_fn;
use std::pin::Pin;
use std::task::{Context, Poll, ready};

use futures_util::stream::{FusedStream, Stream, StreamExt};
use kaifang::paging::Gap;
use kaifang::{Error, ErrorKind, Timestamp};

use super::ahead::Ahead;
use super::checkpoint::{Bookmark, Checkpoint, Progress};
use super::list::{BadRow, Row};
use super::reader::Batch;
use super::source::Rules;

/// Whom to tell of what would otherwise end the stream.
#[derive(Default)]
pub(super) struct Reports {
    pub gap: Option<Box<dyn FnMut(Gap) + Send + Sync>>,
    pub bad_row: Option<Box<dyn FnMut(BadRow) + Send + Sync>>,
}

/// A lazy [`Stream`] of a shop's orders or [refunds](super::Refunds), oldest first.
///
/// Once polled, it [reads ahead](kaifang::ClientBuilder::read_ahead) in Tokio tasks, which end when it
/// is dropped.
///
/// It ends at the end of its range, on catching up with the present, or after its first error. In
/// each case [`checkpoint`](Self::checkpoint) says where to go on. See the [module](super) for an
/// example.
#[must_use = "a stream does nothing unless it is polled"]
pub struct Orders<T> {
    checkpoint: Checkpoint,
    rules: Rules,
    reports: Reports,
    rows: VecDeque<Row<T>>,
    /// Where the checkpoint moves once `rows` is used up.
    end: Timestamp,
    bookmark: Option<Bookmark>,
    /// `None` after the end.
    batches: Option<Ahead<T>>,
}

impl<T: Send + 'static> Orders<T> {
    pub(super) fn new(batches: Ahead<T>, rules: Rules, at: Progress, reports: Reports) -> Self {
        Self {
            end: at.from,
            bookmark: None,
            checkpoint: Checkpoint(at),
            rules,
            reports,
            rows: VecDeque::new(),
            batches: Some(batches),
        }
    }

    /// The next order, as `StreamExt::next` gives it. Dropping the future loses nothing.
    pub async fn next(&mut self) -> Option<Result<T, Error>> {
        poll_fn(|context| Pin::new(&mut *self).poll_next(context)).await
    }

    /// The next orders, at most a page of them. Dropping the future loses nothing.
    ///
    /// A page can be empty and still move the checkpoint.
    pub async fn next_page(&mut self) -> Option<Result<Vec<T>, Error>> {
        if self.rows.is_empty()
            && let Err(error) = poll_fn(|context| self.poll_batch(context)).await?
        {
            return Some(Err(error));
        }
        let mut page = Vec::new();
        // The rows before a bad one are a page of their own, so that an error takes none with it.
        while page.len() < self.rules.page_size as usize
            && (page.is_empty() || self.rows.front().is_some_and(|row| row.record.is_ok()))
        {
            match self.take() {
                Some(Ok(order)) => page.push(order),
                Some(Err(error)) => return Some(Err(error)),
                None => break,
            }
        }
        Some(Ok(page))
    }

    /// Where to go on from, after exactly the orders handed over so far.
    pub fn checkpoint(&self) -> &Checkpoint {
        &self.checkpoint
    }

    fn poll_batch(&mut self, context: &mut Context<'_>) -> Poll<Option<Result<(), Error>>> {
        let Some(batches) = &mut self.batches else {
            return Poll::Ready(None);
        };
        let taken = ready!(batches.poll_next_unpin(context)).map(|batch| self.begin(batch?));
        if !matches!(taken, Some(Ok(()))) {
            self.batches = None;
        }
        Poll::Ready(taken)
    }

    fn begin(&mut self, mut batch: Batch<T>) -> Result<(), Error> {
        if let Some(gap) = batch.gap {
            let Some(report) = &mut self.reports.gap else {
                return Err(Error::from(gap).with_method(self.rules.method));
            };
            report(gap);
        }
        let at = &mut self.checkpoint.0;
        at.sift(&mut batch.rows, batch.window_end);
        (self.rows, self.end) = (batch.rows.into(), batch.end);
        at.set_bookmark(None);
        self.bookmark = batch
            .bookmark
            .filter(|_| at.window_end() == Some(batch.window_end));
        self.leave_used_up_batch();
        Ok(())
    }

    fn leave_used_up_batch(&mut self) {
        if self.rows.is_empty() {
            self.checkpoint.0.advance(self.end);
            self.checkpoint.0.set_bookmark(self.bookmark);
        }
    }

    /// The next row of the batch in hand that is not set aside.
    fn take(&mut self) -> Option<Result<T, Error>> {
        loop {
            let Row { id, time, record } = self.rows.pop_front()?;
            let order = match (record, &mut self.reports.bad_row) {
                (Ok(order), _) => Some(order),
                (Err(row), Some(report)) => {
                    report(row);
                    None
                }
                (Err(row), None) => {
                    (self.rows, self.batches) = (VecDeque::new(), None);
                    let message = format!("{row}; to go on, set such rows aside");
                    let error = Error::new(ErrorKind::Decode, message);
                    return Some(Err(error.with_method(self.rules.method)));
                }
            };
            let at = &mut self.checkpoint.0;
            at.remember(id, time);
            if let Some(time) = time.filter(|&time| time < self.end) {
                at.advance(self.rules.round_down(time));
            }
            self.leave_used_up_batch();
            if order.is_some() {
                return order.map(Ok);
            }
        }
    }
}

impl<T: Send + 'static> Stream for Orders<T> {
    type Item = Result<T, Error>;

    fn poll_next(self: Pin<&mut Self>, context: &mut Context<'_>) -> Poll<Option<Self::Item>> {
        let this = self.get_mut();
        loop {
            if let Some(order) = this.take() {
                return Poll::Ready(Some(order));
            }
            if ready!(this.poll_batch(context)).transpose()?.is_none() {
                return Poll::Ready(None);
            }
        }
    }
}

impl<T: Send + 'static> FusedStream for Orders<T> {
    fn is_terminated(&self) -> bool {
        self.rows.is_empty() && self.batches.is_none()
    }
}

// Orders are never pinned.
impl<T> Unpin for Orders<T> {}

impl<T> fmt::Debug for Orders<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Orders")
            .field("reached", &self.checkpoint.reached())
            .finish_non_exhaustive()
    }
}
