//! Signed, typed calls to eight Chinese commerce platforms: Taobao (淘宝, [`Top`], with [`Qimen`]),
//! [`Jd`] (京东), [`Douyin`] (抖店), [`Pinduoduo`] (拼多多), [`Kuaishou`] (快手), [`Wechat`] (微信小店),
//! [`Ymatou`] (洋码头) and [`Zhangzhongyun`] (掌中云).
//!
//! [`#[open_api]`](open_api) turns a struct into a request, and a [`Client`] signs and sends it,
//! retries what is safe to retry, and reads the reply into a plain serde struct.
//!
//! ```
//! use kaifang::{Client, Decimal, Timestamp, Top, open_api};
//!
//! #[open_api(platform = "top", method = "taobao.item.seller.get", response = Reply, idempotent)]
//! struct ItemSellerGet {
//!     fields: Vec<String>,
//!     num_iid: u64,
//! }
//!
//! #[derive(serde::Deserialize)]
//! struct Reply { item: Item }
//!
//! #[derive(serde::Deserialize)]
//! struct Item { price: Decimal, modified: Option<Timestamp> }
//!
//! # #[tokio::main] async fn main() -> Result<(), Box<dyn std::error::Error>> {
//! # let sandbox = kaifang_sandbox::Sandbox::start().await?;
//! # use kaifang_sandbox::credentials::{TOP_KEY, TOP_SECRET, TOP_TOKEN};
//! # let (url, key, secret, token) = (sandbox.url(), TOP_KEY, TOP_SECRET, TOP_TOKEN);
//! let shop = Client::builder(Top::new(key, secret)).base_url(url).build()?.with_token(token);
//! let reply = ItemSellerGet::new(["price", "modified"], 11223344).call(&shop).await?;
//! println!("¥{}", reply.item.price);
//! # Ok(()) }
//! ```
//!
//! | to | see |
//! |---|---|
//! | handle a failure | [`Error`], [`ErrorKind`] |
//! | set timeouts, retries and limits | [`ClientBuilder`] |
//! | serve many shops from many workers | [`oauth`], [`store`] |
//! | read a whole list | [`paging`] |
//! | take a platform's calls and pushes | [`top::spi`], [`douyin::push`], `kuaishou::push`, `wechat::push` |
//! | add a platform | [`#[open_platform]`](open_platform) |
//!
//! The crate `kaifang-apis` has ready-made requests and order sync, and `kaifang-sandbox` the
//! gateways on loopback. Nothing here has been run against a live gateway.
//!
//! | feature, off by default | adds |
//! |---|---|
//! | `sqlite`, `redis`, `redis-tls` | A [`store`] on that database |
//! | `postgres`, `mysql` | The same. These two need Rust 1.94 |
//! | `blocking` | A client for programs without an async runtime |
//! | `push` | Kuaishou's and WeChat's pushed messages |
//! | `chrono`, `time` | Those crates' instants in requests, and conversions of [`Timestamp`] |
#![cfg_attr(docsrs, feature(doc_cfg))]

// A module imports only from the groups above it; `docs/architecture.md` gives each one's job.
mod clock;
mod digest;
mod endpoint;
mod network;
mod secret;
mod shared_state;
mod value;

mod decode;
mod error;
mod params;
mod success;

pub mod platform;
mod request;

mod platforms;

pub mod store;

mod limits;
mod tokens;

mod client;

#[cfg(feature = "blocking")]
pub mod blocking;
pub mod oauth;
pub mod paging;
#[cfg(test)]
mod vectors;

#[doc(hidden)]
#[path = "private/mod.rs"]
pub mod __private;

pub use kaifang_macros::{open_api, open_enum, open_platform};
#[doc(no_inline)]
pub use serde_json::Value;

pub use self::client::{
    Call, Client, ClientBuilder, Observation, Response, SignedRequest, Untyped,
};
pub use self::endpoint::{Auth, Batch, Endpoint, Verb};
pub use self::error::{BatchOutcome, Error, ErrorKind};
pub use self::limits::RateLimit;
pub use self::params::Empty;
pub use self::platform::Platform;
pub use self::platforms::douyin::{self, Douyin};
pub use self::platforms::jd::Jd;
pub use self::platforms::kuaishou::{self, Kuaishou};
pub use self::platforms::pinduoduo::Pinduoduo;
pub use self::platforms::qimen::{Qimen, QimenCloud};
pub use self::platforms::top::{self, Top};
pub use self::platforms::wechat::{self, Wechat};
pub use self::platforms::ymatou::Ymatou;
pub use self::platforms::zhangzhongyun::Zhangzhongyun;
pub use self::request::Request;
pub use self::value::{
    Decimal, EpochSeconds, Fen, File, JsonText, Masked, RawJson, Timestamp, ValueError,
};
