//! The stream of a list's items.

use std::future::poll_fn;
use std::pin::Pin;
use std::task::{Context, Poll, ready};
use std::{fmt, vec};

use futures_core::{FusedStream, Stream};
use tokio::time::{Sleep, sleep};

use super::page::Rest;
use super::pager::Pager;
use super::plan::{Plan, Reader, Step};
use super::tally::fingerprint;
use super::{Gap, Paged, Place};
use crate::client::{Vet, empty_success};
use crate::decode::Node;
use crate::success::marks::holds_a_value;
use crate::{Call, Client, Error, ErrorKind, Platform};

impl<P: Platform> Client<P> {
    /// Reads a whole list, from the page that `request` asks for to the last.
    ///
    /// Nothing is sent until the stream is polled, and a page is asked for only when the one before
    /// it is used up. The [module](crate::paging) says how a list is kept whole.
    pub fn items<R: Paged<Platform = P>>(&self, mut request: R) -> Items<R> {
        request.begin();
        if R::LIST.is_backward {
            request.seek(&Place::FIRST);
        }
        Items {
            client: self.clone(),
            request,
            state: State::Ask,
            vet: vet_first::<R>,
            pager: None,
            page: Vec::new().into_iter(),
            total: None,
            on_gap: None,
        }
    }
}

/// The [`Stream`] that [`Client::items`] returns. It ends after its first error.
#[must_use = "a stream does nothing unless it is polled"]
pub struct Items<R: Paged> {
    client: Client<R::Platform>,
    request: R,
    state: State<R::Response>,
    vet: Vet<R::Response>,
    /// The first page shows how the list is paged.
    pager: Option<(Pager, Reader)>,
    page: vec::IntoIter<R::Item>,
    total: Option<u64>,
    on_gap: Option<Box<dyn FnOnce(Gap) + Send>>,
}

/// What to do once the page in hand is used up.
enum State<T> {
    Wait(Pin<Box<Sleep>>),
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

    /// Ends a list that stays short of its total by calling `report`, and not with an error.
    ///
    /// This is for a list whose total counts rows that the gateway never shows.
    pub fn accept_gaps(mut self, report: impl FnOnce(Gap) + Send + 'static) -> Self {
        self.on_gap = Some(Box::new(report));
        self
    }

    fn take_reply(&mut self, reply: R::Response) -> State<R::Response> {
        let mut page = self.request.turn(reply);
        let (pager, reader) = self.pager.get_or_insert_with(|| {
            let reader = match &page.place {
                Some(place) if self.request.seek(place) => Reader::Streaming,
                _ => Reader::OneWay,
            };
            let plan = Plan {
                unit: page.unit,
                start: page.place.clone().unwrap_or(Place::FIRST),
                size: page.size,
                depth: R::LIST.depth,
                is_backward: R::LIST.is_backward,
                reader,
            };
            (Pager::new(plan), reader)
        });
        let ids = page.items.iter().map(|item| R::id(item).map(fingerprint));
        let (keep, step) = pager.read(&ids.collect::<Vec<_>>(), page.total, &page.rest);
        let mut keep = keep.into_iter();
        page.items.retain(|_| keep.next() == Some(true));
        if R::LIST.is_backward {
            page.items.reverse();
        }
        self.page = page.items.into_iter();
        self.total = page.total.or(self.total);
        self.vet = match page.rest {
            _ if step != Step::Ask => vet_first::<R>,
            Rest::Flagged(true) => vet_promised::<R>,
            _ if pager.total() > Some(0) => vet_promised::<R>,
            Rest::Cursor(_) => vet_first::<R>,
            _ => |_, node| vet::<R>(node.is_null()),
        };

        let fault = match step {
            Step::Ask | Step::Wait(_)
                if *reader != Reader::OneWay && !self.request.seek(pager.place()) =>
            {
                "did not say how to reach the next page"
            }
            Step::Ask => return State::Ask,
            Step::Wait(waits) => return State::Wait(Box::pin(sleep(self.client.backoff(waits)))),
            Step::End => return State::End,
            Step::Short(gap) => {
                let Some(report) = self.on_gap.take() else {
                    return State::Fail(Error::from(gap).with_method(R::ENDPOINT.method()));
                };
                report(gap);
                return State::End;
            }
            Step::Stuck(fault) => fault,
        };
        let message = format!("the gateway {fault}, so the list cannot be read to its end");
        State::Fail(Error::new(ErrorKind::Decode, message).with_method(R::ENDPOINT.method()))
    }
}

/// Fails the attempt, so that it is made again. A method's marks have judged its reply already.
fn vet<R: Paged>(is_empty: bool) -> Result<(), Error> {
    if is_empty && R::ENDPOINT.marks().is_empty() {
        return Err(empty_success("no rows, total, flag or cursor"));
    }
    Ok(())
}

/// For a page that may have no rows. An empty list says so, unless the list's end has a mark.
fn vet_first<R: Paged>(reply: Option<&mut R::Response>, node: Node<'_>) -> Result<(), Error> {
    let says_so = !R::LIST.states_its_end || (R::LIST.end.is_none() && node.holds_a_list());
    vet::<R>(node.is_null() || (is_silent::<R>(reply, node) && !says_so))
}

/// For a page that a total or a flag promised.
fn vet_promised<R: Paged>(reply: Option<&mut R::Response>, node: Node<'_>) -> Result<(), Error> {
    vet::<R>(is_silent::<R>(reply, node))
}

fn is_silent<R: Paged>(reply: Option<&mut R::Response>, node: Node<'_>) -> bool {
    reply
        .and_then(R::is_silent)
        .unwrap_or_else(|| !holds_a_value(node))
}

impl<R: Paged> Stream for Items<R> {
    type Item = Result<R::Item, Error>;

    fn poll_next(self: Pin<&mut Self>, context: &mut Context<'_>) -> Poll<Option<Self::Item>> {
        let this = self.get_mut();
        loop {
            if let Some(item) = this.page.next() {
                return Poll::Ready(Some(Ok(item)));
            }
            this.state = match &mut this.state {
                State::Wait(pause) => {
                    ready!(pause.as_mut().poll(context));
                    State::Ask
                }
                State::Ask => {
                    State::Await(this.client.call_to(R::ENDPOINT, &this.request, this.vet))
                }
                State::Await(call) => match ready!(Pin::new(call).poll(context)) {
                    Ok(reply) => this.take_reply(reply),
                    Err(error) => State::Fail(error),
                },
                State::Fail(error) => {
                    let error = error.clone();
                    this.state = State::End;
                    return Poll::Ready(Some(Err(error)));
                }
                State::End => return Poll::Ready(None),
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
        self.page.len() == 0 && matches!(self.state, State::End)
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
