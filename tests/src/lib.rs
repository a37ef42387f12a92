//! What the end-to-end tests share. They, the examples and the benchmarks are beside this folder.

mod any;
pub mod clients;
pub mod crowd;
mod midnight;
mod rig;
mod store;
mod subjects;
mod trace;

pub use any::Any;
pub use midnight::clear_of_midnight;
pub use rig::{Rig, closed_port};
pub use store::open_store;
pub use subjects::{GATEWAYS, SUBJECTS, Subject};
pub use trace::Trace;

/// The READMEs and the pages under `docs/`, so that their Rust blocks run as doctests. The pages
/// that quote an example are held to it by `tests/layout/excerpts.rs`.
#[cfg(doctest)]
mod docs {
    #[doc = include_str!("../../README.md")]
    mod readme {}
    #[doc = include_str!("../../README.zh-CN.md")]
    mod readme_in_chinese {}
    #[doc = include_str!("../../docs/attributes.md")]
    mod attributes {}
    #[doc = include_str!("../../docs/cli.md")]
    mod cli {}
    #[doc = include_str!("../../docs/client.md")]
    mod client {}
    #[doc = include_str!("../../docs/endpoints.md")]
    mod endpoints {}
    #[doc = include_str!("../../docs/errors.md")]
    mod errors {}
    #[doc = include_str!("../../docs/lists.md")]
    mod lists {}
    #[doc = include_str!("../../docs/messages.md")]
    mod messages {}
    #[doc = include_str!("../../docs/replies.md")]
    mod replies {}
    #[doc = include_str!("../../docs/sandbox.md")]
    mod sandbox {}
    #[doc = include_str!("../../docs/shipping.md")]
    mod shipping {}
    #[doc = include_str!("../../docs/spi.md")]
    mod spi {}
    #[doc = include_str!("../../docs/stores.md")]
    mod stores {}
    #[doc = include_str!("../../docs/syncing.md")]
    mod syncing {}
    #[doc = include_str!("../../docs/tokens.md")]
    mod tokens {}
    #[doc = include_str!("../../docs/platforms/douyin.md")]
    mod douyin {}
    #[doc = include_str!("../../docs/platforms/jd.md")]
    mod jd {}
    #[doc = include_str!("../../docs/platforms/kuaishou.md")]
    mod kuaishou {}
    #[doc = include_str!("../../docs/platforms/pinduoduo.md")]
    mod pinduoduo {}
    #[doc = include_str!("../../docs/platforms/qimen.md")]
    mod qimen {}
    #[doc = include_str!("../../docs/platforms/top.md")]
    mod top {}
    #[doc = include_str!("../../docs/platforms/wechat.md")]
    mod wechat {}
    #[doc = include_str!("../../docs/platforms/ymatou.md")]
    mod ymatou {}
    #[doc = include_str!("../../docs/platforms/zhangzhongyun.md")]
    mod zhangzhongyun {}
}
