//! Lists as streams, and order sync, against the sandbox.

mod busy_shop;
mod checkpoints;
mod paging;
mod ranges;
mod shop;
