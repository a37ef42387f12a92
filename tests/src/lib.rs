//! What the end-to-end tests share. They, the examples and the benchmarks are beside this folder.

mod any;
mod store;

pub use any::{Any, GATEWAYS};
pub use store::open_store;

/// The pages under `docs/`, so that their Rust blocks run as doctests.
#[cfg(doctest)]
mod docs {
    #[doc = include_str!("../../docs/cli.md")]
    mod cli {}
    #[doc = include_str!("../../docs/attributes.md")]
    mod attributes {}
    #[doc = include_str!("../../docs/endpoints.md")]
    mod endpoints {}
    #[doc = include_str!("../../docs/messages.md")]
    mod messages {}
    #[doc = include_str!("../../docs/replies.md")]
    mod replies {}
    #[doc = include_str!("../../docs/sandbox.md")]
    mod sandbox {}
}
