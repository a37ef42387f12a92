//! A list's items on the blocking client.

use std::fmt;
use std::iter::FusedIterator;

use super::{Gap, Items, Paged};
use crate::blocking::Client;
use crate::{Error, Platform};

impl<P: Platform> Client<P> {
    /// Reads a whole list, one page at a time, as [`crate::Client::items`] does.
    pub fn items<R: Paged<Platform = P>>(&self, request: R) -> BlockingItems<R> {
        BlockingItems {
            items: self.as_async().items(request),
            client: self.clone(),
        }
    }
}

/// The iterator that the blocking [`Client::items`] returns. It ends after its first error.
#[must_use = "an iterator does nothing unless it is advanced"]
pub struct BlockingItems<R: Paged> {
    items: Items<R>,
    client: Client<R::Platform>,
}

impl<R: Paged> BlockingItems<R> {
    /// How many items the list holds, once a reply has said so.
    pub fn total(&self) -> Option<u64> {
        self.items.total()
    }

    /// As [`Items::accept_gaps`].
    pub fn accept_gaps(mut self, report: impl FnOnce(Gap) + Send + 'static) -> Self {
        self.items = self.items.accept_gaps(report);
        self
    }
}

impl<R: Paged> Iterator for BlockingItems<R> {
    type Item = Result<R::Item, Error>;

    fn next(&mut self) -> Option<Self::Item> {
        self.client.wait(self.items.next())
    }
}

impl<R: Paged> FusedIterator for BlockingItems<R> {}

impl<R: Paged> fmt::Debug for BlockingItems<R> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter
            .debug_tuple("BlockingItems")
            .field(&self.items)
            .finish()
    }
}
