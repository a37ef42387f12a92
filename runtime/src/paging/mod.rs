//! List requests as streams of their items.
//!
//! Declare `paged(...)` on a request, or implement [`Paged`], and
//! [`Client::items`](crate::Client::items) reads all of its pages. A list has ended only when the
//! distinct rows account for the gateway's total:
//!
//! | the gateway | the stream |
//! |---|---|
//! | Sends a page with fewer rows than its total leaves room for | Waits and asks again, up to four times, by the client's [backoff](crate::ClientBuilder::backoff) |
//! | Serves smaller pages than were asked for | Reads those |
//! | Changes its total | Steps back to a page that begins with a row that it knows |
//! | Repeats rows in place of others | Reads the list again, and gives only the rows that are new |
//! | Stays short of its total | Ends with a [`Gap`] |
//! | Repeats a page or a cursor for ever, or sends 100 empty pages in a row | Ends with a `Decode` error |
//! | Sends a success with no rows, total, flag or cursor | Asks again, and then ends with `Unavailable` |
//!
//! Without a total, only the cursor, the flag or a short page ends a list, and a row that leaves it
//! can hide another. The same holds when as many rows join as leave between two calls, and
//! when rows are shuffled while the total keeps changing. The ids of
//! the latest 100,000 rows are remembered, and a longer list that needs a second reading ends with
//! a [`Gap`].

#[cfg(feature = "blocking")]
mod blocking;
mod gap;
mod items;
pub(crate) mod list;
pub(crate) mod page;
pub(crate) mod pager;
pub(crate) mod plan;
mod seam;
mod sync;
pub(crate) mod tally;

use std::hash::Hash;

#[cfg(feature = "blocking")]
pub use self::blocking::BlockingItems;
pub use self::gap::Gap;
pub use self::items::Items;
use self::list::List;
pub use self::page::{Page, Place};
use crate::Request;

/// A request that answers with one page of a longer list.
///
/// ```
/// use kaifang::open_api;
/// use kaifang::paging::{Page, Paged, Place};
///
/// #[open_api(platform = "top", method = "taobao.picture.get", response = Reply, idempotent)]
/// pub struct PictureGet {
///     pub page_no: u32,
///     pub page_size: u32,
/// }
///
/// #[derive(serde::Deserialize)]
/// pub struct Reply {
///     #[serde(default)]
///     pub pictures: Vec<Picture>,
///     #[serde(rename = "totalResults")]
///     pub total: Option<u64>,
/// }
///
/// #[derive(serde::Deserialize)]
/// pub struct Picture {
///     pub picture_id: u64,
/// }
///
/// impl Paged for PictureGet {
///     type Item = Picture;
///
///     fn turn(&mut self, reply: Reply) -> Page<Picture> {
///         let page = Page::numbered(reply.pictures, self.page_no, self.page_size);
///         self.page_no += 1;
///         page.with_total(reply.total)
///     }
///
///     fn seek(&mut self, place: &Place) -> bool {
///         self.page_no = place.page();
///         true
///     }
///
///     fn id(picture: &Picture) -> Option<impl std::hash::Hash> {
///         Some(picture.picture_id)
///     }
/// }
/// ```
pub trait Paged: Request {
    /// One row of the list.
    type Item;

    #[doc(hidden)]
    const LIST: List = List::UNDECLARED;

    /// Readies the request before it is first sent. Few lists need this, and by default it does nothing.
    fn begin(&mut self) {}

    /// Takes the items out of the reply to this request, and makes it the request for the next page.
    fn turn(&mut self, reply: Self::Response) -> Page<Self::Item>;

    /// Makes this the request for the page at `place`, and says whether it could.
    ///
    /// By default it cannot. A list whose total then falls, or whose rows do not add up, ends with
    /// an error where it would have been read again.
    fn seek(&mut self, _place: &Place) -> bool {
        false
    }

    /// What tells `item` from every other row of the list, or `None` if the reply does not say.
    ///
    /// Ids drop a row that came before, and show whether the rows add up to the total.
    fn id(item: &Self::Item) -> Option<impl Hash>;

    /// Whether the reply has nothing of what `paged(...)` names.
    #[doc(hidden)]
    fn is_silent(_reply: &mut Self::Response) -> Option<bool> {
        None
    }
}
