//! A shop's orders for any range of time, with none skipped, on all four platforms.
//!
//! [`Orders`] cuts a range into windows that the platform accepts, pages through each in the one way
//! that is safe there, and keeps a [`Checkpoint`] from which another process can go on.
//!
//! ```no_run
//! use kaifang::{Client, Top};
//! use kaifang_apis::orders::{Checkpoint, Orders};
//!
//! # async fn sync(shop: Client<Top>, saved: Option<Checkpoint>) -> Result<(), Box<dyn std::error::Error>> {
//! let mut orders = match saved {
//!     Some(checkpoint) => Orders::of(&shop).resume(checkpoint)?,
//!     None => Orders::of(&shop).since("2026-11-20".parse()?)?,
//! };
//! while let Some(page) = orders.next_page().await {
//!     let (trades, checkpoint) = (page?, orders.checkpoint());
//!     // Store both in one transaction.
//! }
//! # Ok(()) }
//! ```
//!
//! # What is guaranteed
//!
//! An order's time is that of its last change on TOP and Kuaishou, and of its creation on Ymatou and
//! Zhangzhongyun. Every order whose time is in the range, and stays there until the reader passes
//! it, is handed over. An order that changes meanwhile moves to the present, so it is found by the
//! run that covers the present: resuming a [`since`](OrdersBuilder::since) checkpoint, or starting
//! the next range where this one ended. This rests on the platform listing an order within the
//! [hold-back](OrdersBuilder::hold_back).

mod builder;
mod checkpoint;
#[cfg(feature = "kuaishou")]
mod kuaishou;
mod list;
#[cfg(test)]
mod model;
mod prints;
mod reader;
mod stream;
mod ties;
#[cfg(feature = "top")]
mod top;
mod window;
#[cfg(feature = "ymatou")]
mod ymatou;
#[cfg(feature = "zhangzhongyun")]
mod zhangzhongyun;

pub use self::builder::OrdersBuilder;
pub use self::checkpoint::Checkpoint;
pub use self::list::{OrderForm, OrderSource};
pub use self::stream::Orders;
