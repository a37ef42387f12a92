//! A shop's orders and refunds for any range of time, with none skipped.
//!
//! [`Orders`] cuts a range into windows that the platform accepts, and keeps a [`Checkpoint`] from
//! which another process can go on. The checkpoint never passes a row that the gateway counts and
//! has not sent.
//! [`Refunds`] does the same for refunds. A platform joins by implementing a [`source`].
//!
//! ```no_run
//! use kaifang_apis::orders::{Checkpoint, OrderSource, Orders};
//!
//! # async fn sync<P: OrderSource>(shop: kaifang::Client<P>, saved: Option<Checkpoint>) -> Result<(), Box<dyn std::error::Error>> {
//! let mut orders = match saved {
//!     Some(checkpoint) => Orders::of(&shop).resume(checkpoint)?,
//!     None => Orders::of(&shop).since("2026-11-20".parse()?)?,
//! };
//! while let Some(page) = orders.next_page().await {
//!     let (rows, checkpoint) = (page?, orders.checkpoint());
//!     // Store both in one transaction.
//! }
//! # Ok(()) }
//! ```
//!
//! # What is guaranteed
//!
//! An order's time is that of its last change or of its creation: see [`by`](OrdersBuilder::by).
//! Every order whose time is in the range, and stays there until the reader passes it, is handed
//! over. In a list by change, an order that changes meanwhile moves to the present, so it is found
//! by the run that covers the present: resuming a [`since`](OrdersBuilder::since) checkpoint, or
//! starting the next range where this one ended. This rests on the platform listing an order within
//! the [hold-back](OrdersBuilder::hold_back). All of this holds for refunds too.

pub mod source;

mod ahead;
mod builder;
mod checkpoint;
mod list;
#[cfg(test)]
mod model;
mod reader;
mod stream;
mod stride;
mod window;

#[doc(no_inline)]
pub use kaifang::paging::Gap;

#[doc(hidden)]
pub use self::builder::Choices;
pub use self::builder::{OrdersBuilder, Refunds};
pub use self::checkpoint::Checkpoint;
pub use self::list::BadRow;
pub use self::source::{By, OrderSource, RefundSource};
pub use self::stream::Orders;
