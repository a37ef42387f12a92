//! Lists as streams, and order sync, against the sandbox.

mod busy_shop;
mod checkpoints;
mod empty_successes;
mod lists;
mod outside;
mod paging;
mod platforms;
mod ranges;
mod refunds;
mod shop;
