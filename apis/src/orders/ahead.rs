//! Reading ahead: the range is cut into parts, which are read side by side and handed over in turn.
//!
//! Each part has a [`Reader`] of its own, so its rows are accounted for as if it were the only one.
//! The client's [`Pace`] decides how many calls are really under way.

use std::collections::VecDeque;
use std::pin::Pin;
use std::sync::Arc;
use std::task::{Context, Poll};

use futures_util::FutureExt;
use futures_util::stream::Stream;
use kaifang::__private::paging::Pace;
use kaifang::{Error, ErrorKind};
use tokio::task::JoinHandle;
use tracing::Instrument;

use super::reader::{Batch, Read, Reader};

/// A part that is not yet due stops when it has this many pages of rows in hand.
const PAGES_AHEAD: usize = 12;

pub(super) struct Ahead<T> {
    /// In the order of their times. The last stands for all the rest of the range.
    parts: VecDeque<Part<T>>,
    pace: Option<Arc<Pace>>,
    /// How many parts are read at once, and the most that this may become.
    width: usize,
    widest: usize,
    page_size: usize,
}

struct Part<T> {
    state: State<T>,
    batches: VecDeque<Batch<T>>,
}

enum State<T> {
    Idle(Box<Reader<T>>),
    /// With whether its rows were already due when the read began.
    Reading(Task<T>, bool),
    /// It failed ahead of its turn, perhaps from too many calls, and is tried again when it is due.
    Postponed(Box<Reader<T>>),
    Done,
    /// Nothing after it can be handed over.
    Last(Option<Error>),
}

/// A task, so that a call goes on while the stream's user is busy, and never times out unpolled.
struct Task<T>(JoinHandle<Ended<T>>);

/// The reader, handed back with what it read.
type Ended<T> = (Box<Reader<T>>, Result<Read<T>, Error>);

impl<T> Drop for Task<T> {
    fn drop(&mut self) {
        self.0.abort();
    }
}

impl<T: Send + 'static> Ahead<T> {
    pub fn new(reader: Reader<T>, pace: Option<Arc<Pace>>, widest: usize) -> Self {
        Self {
            page_size: reader.page_size(),
            parts: VecDeque::from([Part::new(reader)]),
            pace,
            // Nothing is read ahead for a caller who wants one page, or whose every call would fail.
            width: 1,
            widest,
        }
    }

    /// Takes the reads that have ended, and starts those that there is room for.
    fn drive(&mut self, context: &mut Context<'_>) {
        let mut index = 0;
        while let Some(part) = self.parts.get_mut(index) {
            part.collect(context);
            let is_due = index == 0 && part.batches.is_empty();
            let rows: usize = part
                .batches
                .iter()
                .map(|batch| batch.rows.len().max(1))
                .sum();
            let has_room =
                self.width > 1 && index < self.width && rows < PAGES_AHEAD * self.page_size;
            let mut reader = match std::mem::replace(&mut part.state, State::Done) {
                State::Idle(reader) if is_due || has_room => reader,
                State::Postponed(reader) if is_due => reader,
                state => {
                    let is_barrier = matches!(state, State::Postponed(_) | State::Last(_));
                    part.state = state;
                    if is_barrier {
                        return;
                    }
                    index += 1;
                    continue;
                }
            };
            let rest = reader.split_off();
            let read = async move {
                let read = reader.read().await;
                (reader, read)
            };
            let read = match &self.pace {
                Some(pace) => Arc::clone(pace).over(read).boxed(),
                None => read.boxed(),
            };
            part.state = State::Reading(Task(tokio::spawn(read.in_current_span())), index == 0);
            if let Some(rest) = rest {
                self.parts.insert(index + 1, Part::new(rest));
            }
            // The same part again, so that its new task is polled and can wake this stream.
        }
    }
}

impl<T> Part<T> {
    fn new(reader: Reader<T>) -> Self {
        Self {
            state: State::Idle(Box::new(reader)),
            batches: VecDeque::new(),
        }
    }

    fn collect(&mut self, context: &mut Context<'_>) {
        let State::Reading(task, was_due) = &mut self.state else {
            return;
        };
        let (reader, read) = match task.0.poll_unpin(context) {
            Poll::Pending => return,
            Poll::Ready(Ok(ended)) => ended,
            Poll::Ready(Err(failure)) if failure.is_panic() => {
                std::panic::resume_unwind(failure.into_panic())
            }
            Poll::Ready(Err(_)) => {
                let error = Error::new(ErrorKind::Transport, "the runtime has shut down");
                self.state = State::Last(Some(error));
                return;
            }
        };
        self.state = match read {
            Ok(Read::Batch(batch)) => {
                self.batches.push_back(batch);
                if reader.is_finished() {
                    State::Done
                } else {
                    State::Idle(reader)
                }
            }
            Ok(Read::TooBusy) => State::Idle(reader),
            Ok(Read::CaughtUp) => State::Last(None),
            Err(error) if *was_due => State::Last(Some(error)),
            Err(_) => State::Postponed(reader),
        };
    }
}

impl<T: Send + 'static> Stream for Ahead<T> {
    type Item = Result<Batch<T>, Error>;

    fn poll_next(mut self: Pin<&mut Self>, context: &mut Context<'_>) -> Poll<Option<Self::Item>> {
        loop {
            self.drive(context);
            let Some(first) = self.parts.front_mut() else {
                return Poll::Ready(None);
            };
            if let Some(batch) = first.batches.pop_front() {
                self.width = self.widest;
                return Poll::Ready(Some(Ok(batch)));
            }
            match &mut first.state {
                State::Done => drop(self.parts.pop_front()),
                State::Last(error) => return Poll::Ready(error.take().map(Err)),
                _ => return Poll::Pending,
            }
        }
    }
}

// Rows are never pinned.
impl<T> Unpin for Ahead<T> {}
