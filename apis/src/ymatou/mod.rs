//! Ymatou (洋码头), the cross-border marketplace.
//!
//! Every write is a batch, which Ymatou calls a success even when rows of it failed. The reply
//! gives up its rows only through `check`, which fails with a [`BatchError`](crate::BatchError)
//! if any of them did.

pub mod logistics;
pub mod order;
pub mod product;
pub mod sku;

mod source;
