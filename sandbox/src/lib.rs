//! Each platform's [`Gateway`] on loopback, for trying `kaifang` without an approved app and for
//! testing programs that use it.
//!
//! A [`Sandbox`] checks each request as a strict gateway does, with signing code of its own, and
//! keeps a small shop behind the gateways. A test can also
//!
//! - script any method's [`Reply`] or inject a [`Fault`], starting from [`Sandbox::on`];
//! - read what arrived, from [`Sandbox::received`];
//! - give a [`NamedShop`] its own products, [`Orders`] and [`Refunds`];
//! - issue, expire and revoke tokens through [`OAuth`];
//! - play a platform of its own, as a [`custom`] gateway.
//!
//! ```
//! use kaifang::open_api;
//! use kaifang_sandbox::{Fault, Sandbox, seed};
//!
//! #[open_api(platform = "top", method = "taobao.item.quantity.update")]
//! struct SetStock {
//!     num_iid: u64,
//!     quantity: u32,
//! }
//!
//! # #[tokio::main(flavor = "current_thread")]
//! # async fn main() -> Result<(), Box<dyn std::error::Error>> {
//! let sandbox = Sandbox::start().await?;
//! sandbox.on("taobao.item.quantity.update").once().fault(Fault::DropAfter);
//!
//! let error = SetStock::new(seed::ITEM, 5).call(&sandbox.top()).await.unwrap_err();
//! assert!(error.outcome_unknown());
//! assert!(sandbox.received()[0].took_effect());
//! # Ok(())
//! # }
//! ```

mod answer;
mod arguments;
mod builder;
mod clock;
pub mod credentials;
pub mod custom;
mod document;
mod exchange;
mod gateway;
mod oauth;
mod received;
mod refusal;
mod sandbox;
mod script;
pub mod seed;
mod server;
mod shop;
mod signature;
mod wire;
mod world;

pub use builder::SandboxBuilder;
pub use gateway::Gateway;
pub use oauth::OAuth;
pub use received::Received;
pub use sandbox::Sandbox;
pub use script::{Calls, Fault, Reply};
pub use shop::{
    Line, NamedShop, NewOrder, Order, OrderStatus, Orders, Parcel, Refund, RefundStatus, Refunds,
};
