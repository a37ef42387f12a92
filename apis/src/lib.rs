//! Ready-made endpoints for [`kaifang`]: a shop's orders, stock, shipping, refunds and messages.
//!
//! There is a module and a Cargo feature for each platform, and in it a module for each subject.
//! A request is named after its method, which also finds it in the search box:
//! `taobao.item.seller.get` is `top::item::ItemSellerGet`. [`orders`] reads a shop's orders and
//! refunds for any range of time, with none skipped.
//!
//! ```no_run
//! # #[cfg(feature = "top")]
//! # async fn show(shop: kaifang::Client<kaifang::Top>) -> Result<(), kaifang::Error> {
//! use kaifang_apis::top::item::{Item, ItemSellerGet};
//!
//! let item = ItemSellerGet::new(Item::fields(), 11223344).call(&shop).await?.item;
//! println!("{:?} costs {:?}", item.title, item.price);
//! # Ok(())
//! # }
//! ```
//!
//! # Reading replies
//!
//! - No reply fails because one field is absent. The value is then `None` or an empty list, and never
//!   a made-up zero. But a success that lacks the very thing or list that was read is asked for
//!   again, and then fails as [`Unavailable`](kaifang::ErrorKind::Unavailable).
//! - Buyers' names, phones, addresses and identity numbers are [`Masked`], so a whole order is safe
//!   to log with `Debug`.
//! - A reply that can report a failure inside a success is `#[must_use]`, and has a `check` method
//!   that turns it into a `Result`.

#[cfg(feature = "douyin")]
pub mod douyin;
#[cfg(feature = "kuaishou")]
pub mod kuaishou;
pub mod orders;
#[cfg(feature = "pinduoduo")]
pub mod pinduoduo;
#[cfg(feature = "qimen")]
pub mod qimen;
#[cfg(feature = "top")]
pub mod top;
#[cfg(feature = "ymatou")]
pub mod ymatou;
#[cfg(feature = "zhangzhongyun")]
pub mod zhangzhongyun;

#[cfg(any(feature = "pinduoduo", feature = "top"))]
mod backward;
#[cfg(any(
    feature = "douyin",
    feature = "kuaishou",
    feature = "pinduoduo",
    feature = "qimen",
    feature = "top",
    feature = "ymatou"
))]
mod batch;

#[cfg(any(
    feature = "douyin",
    feature = "kuaishou",
    feature = "pinduoduo",
    feature = "qimen",
    feature = "top",
    feature = "ymatou"
))]
pub use batch::BatchError;
use kaifang::Masked;
