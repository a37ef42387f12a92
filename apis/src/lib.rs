//! Ready-made endpoints for [`kaifang`]: a shop's orders, stock, shipping, refunds and messages.
//!
//! There is a module and a Cargo feature for each platform, and in it a module for each subject.
//! A request is named after its method, which also finds it in the search box:
//! `taobao.item.seller.get` is `top::item::ItemSellerGet`. [`orders`] reads a shop's orders and
//! refunds for any range of time, with none skipped, and [`shop`] runs a shop on any marketplace
//! through one type.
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
//! - Buyers' names, phones, addresses and identity numbers are [`Masked`](kaifang::Masked), so a whole order is safe
//!   to log with `Debug`.
//! - A reply whose flag says no is an error, and so is a batch with a failed or unanswered row.
//!   [`Error::batch`](kaifang::Error::batch) gives the rows that succeeded and those that failed.

/// Lists a platform's requests, by subject, for [`declared`].
#[allow(unused_macros, reason = "a build may have no platform")]
macro_rules! endpoints {
    ($($subject:ident::{$($request:ident),* $(,)?},)*) => {
        pub(crate) static ENDPOINTS: &[kaifang::Endpoint] =
            &[$($(<$subject::$request as kaifang::Request>::ENDPOINT,)*)*];
    };
}

#[cfg(feature = "douyin")]
pub mod douyin;
#[cfg(feature = "jd")]
pub mod jd;
#[cfg(feature = "kuaishou")]
pub mod kuaishou;
pub mod orders;
#[cfg(feature = "pinduoduo")]
pub mod pinduoduo;
#[cfg(feature = "qimen")]
pub mod qimen;
pub mod shop;
#[cfg(feature = "top")]
pub mod top;
#[cfg(feature = "wechat")]
pub mod wechat;
#[cfg(feature = "ymatou")]
pub mod ymatou;
#[cfg(feature = "zhangzhongyun")]
pub mod zhangzhongyun;

/// This crate's endpoint for a method, if it has a request for it.
///
/// `platform` is a [`Platform::name`](kaifang::Platform::name). Pass the result to
/// [`Endpoint::like`](kaifang::Endpoint::like), and an untyped call is retried and fails as the ready-made request would.
///
/// ```
/// use kaifang::Endpoint;
///
/// let mut endpoint = Endpoint::named("ymatou.order.deliver");
/// if let Some(declared) = kaifang_apis::declared("ymatou", endpoint.method()) {
///     endpoint = endpoint.like(declared);
/// }
/// ```
pub fn declared(platform: &str, method: &str) -> Option<&'static kaifang::Endpoint> {
    let platforms: &[(&str, &[kaifang::Endpoint])] = &[
        #[cfg(feature = "douyin")]
        ("douyin", douyin::ENDPOINTS),
        #[cfg(feature = "jd")]
        ("jd", jd::ENDPOINTS),
        #[cfg(feature = "kuaishou")]
        ("kuaishou", kuaishou::ENDPOINTS),
        #[cfg(feature = "pinduoduo")]
        ("pinduoduo", pinduoduo::ENDPOINTS),
        #[cfg(feature = "qimen")]
        ("qimen", qimen::ENDPOINTS),
        #[cfg(feature = "top")]
        ("top", top::ENDPOINTS),
        #[cfg(feature = "wechat")]
        ("wechat", wechat::ENDPOINTS),
        #[cfg(feature = "ymatou")]
        ("ymatou", ymatou::ENDPOINTS),
        #[cfg(feature = "zhangzhongyun")]
        ("zhangzhongyun", zhangzhongyun::ENDPOINTS),
    ];
    let (_, endpoints) = platforms.iter().find(|(name, _)| *name == platform)?;
    // Qimen takes a method with or without this.
    let is_it = |name: &str| name == method || name.strip_prefix("taobao.qimen.") == Some(method);
    endpoints.iter().find(|endpoint| is_it(endpoint.method()))
}
