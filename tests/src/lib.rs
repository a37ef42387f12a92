//! Compile-time cases, end-to-end tests, examples and benchmarks.

/// The pages under `docs/`, so that their Rust blocks run as doctests.
#[cfg(doctest)]
mod docs {
    #[doc = include_str!("../../docs/endpoints.md")]
    mod endpoints {}
    #[doc = include_str!("../../docs/messages.md")]
    mod messages {}
    #[doc = include_str!("../../docs/sandbox.md")]
    mod sandbox {}
}
