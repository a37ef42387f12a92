//! Getting shops' tokens (授权) and keeping them fresh.
//!
//! Send the seller to [`Client::consent`](crate::Client::consent)'s URL, check the `state` that
//! comes back with [`check_state`], and pass the code to
//! [`exchange_code`](crate::Client::exchange_code). From then on [`shop`](crate::Client::shop)
//! gives a client that finds and refreshes the token by itself, in any process that shares the
//! [store](crate::store).

pub use crate::platform::{Exchange, Grant, Lengthens, OAuth};
pub use crate::tokens::{Consent, ConsentBuilder, ShopInfo, check_state};
