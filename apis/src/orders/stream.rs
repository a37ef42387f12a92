//! Handing orders over, and keeping the checkpoint in step.

use std::collections::VecDeque;
use std::future::poll_fn;
use std::pin::Pin;
use std::task::{Context, Poll, ready};
use std::{fmt, iter};

use futures_util::future::BoxFuture;
use futures_util::stream::{FusedStream, Stream};
use kaifang::Error;

use super::checkpoint::{Checkpoint, Progress};
use super::list::Row;
use super::reader::{Reader, Sheet};

/// A lazy [`Stream`] of a shop's orders or [refunds](super::Refunds), oldest first, that holds one page at a time.
///
/// It ends at the end of its range, on catching up with the present, or after its first error. In
/// each case [`checkpoint`](Self::checkpoint) says where to go on. See the [module](super) for an
/// example.
#[must_use = "a stream does nothing unless it is polled"]
pub struct Orders<T> {
    checkpoint: Checkpoint,
    rows: VecDeque<Row<T>>,
    /// Where the checkpoint moves once `rows` is used up.
    after: Option<Progress>,
    /// The read of the next page, which starts when it is first polled. `None` after the end.
    reading: Option<Reading<T>>,
}

type Reading<T> = BoxFuture<'static, Result<Option<(Sheet<T>, Reader<T>)>, Error>>;

fn read<T: Send + 'static>(mut reader: Reader<T>, at: Progress) -> Reading<T> {
    Box::pin(async move { Ok(reader.read(at).await?.map(|sheet| (sheet, reader))) })
}

impl<T: Send + 'static> Orders<T> {
    pub(super) fn new(reader: Reader<T>, at: Progress) -> Self {
        Self {
            checkpoint: Checkpoint(at.clone()),
            rows: VecDeque::new(),
            after: None,
            reading: Some(read(reader, at)),
        }
    }

    /// The next order, as `StreamExt::next` gives it. Dropping the future loses nothing.
    pub async fn next(&mut self) -> Option<Result<T, Error>> {
        poll_fn(|context| Pin::new(&mut *self).poll_next(context)).await
    }

    /// The orders of the next page, or the rest of the one in hand. Dropping the future loses nothing.
    ///
    /// A page can be empty and still move the checkpoint. Resuming from a checkpoint that was taken
    /// between pages fetches none of them again.
    pub async fn next_page(&mut self) -> Option<Result<Vec<T>, Error>> {
        if self.rows.is_empty()
            && let Err(error) = poll_fn(|context| self.poll_page(context)).await?
        {
            return Some(Err(error));
        }
        Some(Ok(iter::from_fn(|| self.take()).collect()))
    }

    /// Where to go on from, after exactly the orders handed over so far.
    pub fn checkpoint(&self) -> &Checkpoint {
        &self.checkpoint
    }

    fn poll_page(&mut self, context: &mut Context<'_>) -> Poll<Option<Result<(), Error>>> {
        let Some(reading) = &mut self.reading else {
            return Poll::Ready(None);
        };
        let outcome = ready!(reading.as_mut().poll(context));
        self.reading = None;
        let Some((sheet, reader)) = outcome? else {
            return Poll::Ready(None);
        };
        self.reading = Some(read(reader, sheet.after.clone()));
        self.checkpoint.0 = sheet.during;
        (self.rows, self.after) = (sheet.rows.into(), Some(sheet.after));
        self.leave_used_up_page();
        Poll::Ready(Some(Ok(())))
    }

    fn take(&mut self) -> Option<T> {
        let row = self.rows.pop_front()?;
        if let Some(window) = &mut self.checkpoint.0.window {
            window.taken.extend(window.entry(&row.key));
        }
        self.leave_used_up_page();
        Some(row.record)
    }

    fn leave_used_up_page(&mut self) {
        if let Some(after) = self.after.take_if(|_| self.rows.is_empty()) {
            self.checkpoint.0 = after;
        }
    }
}

impl<T: Send + 'static> Stream for Orders<T> {
    type Item = Result<T, Error>;

    fn poll_next(self: Pin<&mut Self>, context: &mut Context<'_>) -> Poll<Option<Self::Item>> {
        let this = self.get_mut();
        loop {
            if let Some(order) = this.take() {
                return Poll::Ready(Some(Ok(order)));
            }
            if ready!(this.poll_page(context)).transpose()?.is_none() {
                return Poll::Ready(None);
            }
        }
    }
}

impl<T: Send + 'static> FusedStream for Orders<T> {
    fn is_terminated(&self) -> bool {
        self.rows.is_empty() && self.reading.is_none()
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
