//! Getting shops' tokens (授权) and keeping them fresh.
//!
//! Send the seller to [`Client::consent`](crate::Client::consent)'s URL, check the `state` that
//! comes back with [`check_state`], and pass the code to
//! [`exchange_code`](crate::Client::exchange_code). From then on [`shop`](crate::Client::shop)
//! gives a client that finds and refreshes the token by itself, in any process that shares the
//! [store](crate::store).
//!
//! A service also runs [`renew_due`](crate::Client::renew_due) on a timer, listens with
//! [`on_token_event`](crate::ClientBuilder::on_token_event), and calls
//! [`flush_tokens`](crate::Client::flush_tokens) before it ends.

pub use crate::client::{Consent, ConsentBuilder, check_state};
pub use crate::platform::grant::Grant;
pub use crate::platform::oauth::{Exchange, Lengthens, OAuth, ShopLookup};
pub use crate::tokens::{Renewals, ShopInfo, TokenEvent, TokenEventKind};
