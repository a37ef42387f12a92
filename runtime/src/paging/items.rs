//! The stream of a list's items.

use std::collections::HashSet;
use std::future::poll_fn;
use std::pin::Pin;
use std::task::{Context, Poll, ready};
use std::{fmt, mem, vec};

use futures_core::{FusedStream, Stream};

use super::Paged;
use super::due::Due;
use super::repeats::{Repeats, fingerprint};
use crate::client::empty_success;
use crate::{Call, Client, Error, ErrorKind, Platform};

/// A filtered list can have some empty pages in the middle, but not this many in a row.
const MAX_EMPTY_PAGES: u32 = 100;

impl<P: Platform> Client<P> {
    /// Reads a whole list, from the page that `request` asks for to the last.
    ///
    /// Nothing is sent until the stream is polled, and a page is asked for only when the one before
    /// it is used up. A success with nothing in it is asked for again, and does not end the list.
    pub fn items<R: Paged<Platform = P>>(&self, mut request: R) -> Items<R> {
        request.begin();
        Items {
            client: self.clone(),
            request,
            step: Step::Ask,
            due: Due::First,
            page: Vec::new().into_iter(),
            total: None,
            passed: None,
            last_ids: HashSet::new(),
            empty_pages: 0,
            pages: Repeats::default(),
            cursors: Repeats::default(),
        }
    }
}

/// The [`Stream`] that [`Client::items`] returns. It ends after its first error.
#[must_use = "a stream does nothing unless it is polled"]
pub struct Items<R: Paged> {
    client: Client<R::Platform>,
    request: R,
    step: Step<R::Response>,
    due: Due,
    page: vec::IntoIter<R::Item>,
    total: Option<u64>,
    /// The rows of the list up to the end of the latest page.
    passed: Option<u64>,
    last_ids: HashSet<u64>,
    empty_pages: u32,
    pages: Repeats,
    cursors: Repeats,
}

/// What to do once the page in hand is used up.
enum Step<T> {
    Ask,
    Await(Call<T>),
    Fail(Error),
    End,
}

impl<R: Paged> Items<R> {
    /// The next item, as `StreamExt::next` gives it. Dropping the future loses nothing.
    pub async fn next(&mut self) -> Option<Result<R::Item, Error>> {
        poll_fn(|context| Pin::new(&mut *self).poll_next(context)).await
    }

    /// How many items the list holds, once a reply has said so.
    pub fn total(&self) -> Option<u64> {
        self.total
    }

    fn take_reply(&mut self, reply: R::Response) -> Step<R::Response> {
        let mut page = self.request.turn(reply);
        let passed = self.passed.unwrap_or_else(|| page.offset());
        let passed = passed.saturating_add(page.items.len() as u64);
        self.passed = Some(passed);
        // A page that lacks the rows it was promised is no judge of the total.
        let is_hollow = self.due == Due::Rows && page.items.is_empty();
        let promised = self.total.filter(|_| is_hollow && page.total == Some(0));
        self.total = promised.or(page.total).or(self.total);
        let (has_next, cursor) = (page.has_next(passed), page.cursor());
        let is_dead_end = page.is_dead_end();
        if !has_next && page.is_counted() && self.total > Some(passed) {
            let endpoint = R::ENDPOINT;
            if is_hollow && page.total.unwrap_or(0) == 0 {
                return Step::Fail(
                    empty_success("no rows or total").with_method(endpoint.method()),
                );
            }
            // Some totals count rows that a filter then drops, so this is no error.
            tracing::warn!(
                method = endpoint.method(),
                total = self.total,
                rows = passed,
                "a list ended short of its total"
            );
        }
        self.due = page.due(passed);

        let id = |item: &R::Item| R::id(item).map(fingerprint);
        let ids: Vec<u64> = page.items.iter().filter_map(id).collect();
        // When the list grows or shrinks by exactly a page, the same rows rightly come again.
        if !ids.is_empty() && self.pages.is_repeat(fingerprint((&ids, page.total))) {
            return unreadable::<R>("sent a page that it had sent before");
        }
        if page.items.is_empty() {
            self.empty_pages += 1;
        } else {
            self.empty_pages = 0;
            let earlier = mem::replace(&mut self.last_ids, ids.into_iter().collect());
            page.items
                .retain(|item| !id(item).is_some_and(|id| earlier.contains(&id)));
            self.page = page.items.into_iter();
        }

        if !has_next {
            Step::End
        } else if is_dead_end {
            unreadable::<R>("did not say how to reach the next page")
        } else if cursor.is_some_and(|cursor| self.cursors.is_repeat(cursor)) {
            unreadable::<R>("gave a cursor that it had given before")
        } else if self.empty_pages == MAX_EMPTY_PAGES {
            unreadable::<R>("keeps sending empty pages and promising more")
        } else {
            Step::Ask
        }
    }
}

fn unreadable<R: Paged>(fault: &str) -> Step<R::Response> {
    let message = format!("the gateway {fault}, so the list cannot be read to its end");
    Step::Fail(Error::new(ErrorKind::Decode, message).with_method(R::ENDPOINT.method()))
}

impl<R: Paged> Stream for Items<R> {
    type Item = Result<R::Item, Error>;

    fn poll_next(self: Pin<&mut Self>, context: &mut Context<'_>) -> Poll<Option<Self::Item>> {
        let this = self.get_mut();
        loop {
            if let Some(item) = this.page.next() {
                return Poll::Ready(Some(Ok(item)));
            }
            this.step = match &mut this.step {
                Step::Ask => {
                    let endpoint = R::ENDPOINT.or_marks(this.due.marks::<R>());
                    let vet = this.due.vet::<R>();
                    Step::Await(this.client.call_to(endpoint, &this.request, vet))
                }
                Step::Await(call) => match ready!(Pin::new(call).poll(context)) {
                    Ok(reply) => this.take_reply(reply),
                    Err(error) => Step::Fail(error),
                },
                Step::Fail(error) => {
                    let error = error.clone();
                    this.step = Step::End;
                    return Poll::Ready(Some(Err(error)));
                }
                Step::End => return Poll::Ready(None),
            };
        }
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        // The gateway's total is a claim, and nothing to allocate by.
        (self.page.len(), None)
    }
}

impl<R: Paged> FusedStream for Items<R> {
    fn is_terminated(&self) -> bool {
        self.page.len() == 0 && matches!(self.step, Step::End)
    }
}

// No field is ever pinned.
impl<R: Paged> Unpin for Items<R> {}

impl<R: Paged> fmt::Debug for Items<R> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter
            .debug_struct("Items")
            .field("method", &R::ENDPOINT.method())
            .field("total", &self.total)
            .finish_non_exhaustive()
    }
}
