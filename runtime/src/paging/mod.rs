//! List requests as streams of their items.
//!
//! Implement [`Paged`] for a request, and [`Client::items`](crate::Client::items) reads all of its
//! pages. Pages are read forward, so a list that loses rows meanwhile can skip some; orders and
//! refunds have their own reader, in `kaifang_apis::orders`, for that reason.

#[cfg(feature = "blocking")]
mod blocking;
mod due;
mod items;
mod page;
mod repeats;

use std::hash::Hash;

#[cfg(feature = "blocking")]
pub use self::blocking::BlockingItems;
pub use self::items::Items;
pub use self::page::Page;
use crate::Request;

/// A request that answers with one page of a longer list.
///
/// ```
/// use kaifang::open_api;
/// use kaifang::paging::{Page, Paged};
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
///     fn id(picture: &Picture) -> Option<impl std::hash::Hash> {
///         Some(picture.picture_id)
///     }
/// }
/// ```
pub trait Paged: Request {
    /// One row of the list.
    type Item;

    /// Readies the request before it is first sent. Few lists need this, and by default it does nothing.
    fn begin(&mut self) {}

    /// Takes the items out of the reply to this request, and makes it the request for the next page.
    fn turn(&mut self, reply: Self::Response) -> Page<Self::Item>;

    /// What tells `item` from every other row of the list, or `None` if the reply does not say.
    ///
    /// Ids drop a row that the page before already held, and expose a gateway that serves the same
    /// pages for ever.
    fn id(item: &Self::Item) -> Option<impl Hash>;

    /// Whether the reply has nothing of what `paged(...)` names. `has_list` says that a list came,
    /// which a `Vec` that starts from its default cannot.
    #[doc(hidden)]
    fn is_hollow(_reply: &mut Self::Response, _has_list: bool) -> bool {
        false
    }
}
