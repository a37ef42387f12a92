//! The Taobao (TOP), Kuaishou, Zhangzhongyun and Ymatou gateways on loopback, for trying
//! `kaifang` without an approved app and for testing programs that use it.
//!
//! A [`Sandbox`] checks each request as a strict gateway does, with signing code of its own, and
//! keeps a small shop behind the gateways. A test can also
//!
//! - script any method's [`Reply`] or inject a [`Fault`], starting from [`Sandbox::on`];
//! - read what arrived, from [`Sandbox::received`];
//! - add and change [`Orders`], and issue, expire and revoke tokens through [`OAuth`].

mod answer;
mod arguments;
mod builder;
mod clock;
pub mod credentials;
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
pub use shop::{Order, OrderStatus, Orders};
