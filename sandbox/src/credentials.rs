//! The only keys, secrets and fixed tokens that the sandbox accepts.
//!
//! They are the same on every run, so another process needs only the URL, and distinctive enough
//! that a test can search its logs for a leak.

pub use crate::gateway::credentials::*;

/// The id of the shop that the fixed tokens and [`DEMO_CODE`] belong to.
pub const SHOP: &str = "sandbox-shop";
/// An OAuth code for [`SHOP`], on any platform. Unlike a real one, it works any number of times.
pub const DEMO_CODE: &str = "sandbox-demo-code";
