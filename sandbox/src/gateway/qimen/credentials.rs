//! The app that both Qimen gateways know, and a client for the warehouse.

use kaifang::{Client, Qimen};

use crate::Sandbox;

/// The `app_key` on both Qimen gateways.
pub const QIMEN_KEY: &str = "45678901";
/// The app's secret, with which the warehouse's confirmations are signed too.
pub const QIMEN_SECRET: &str = "sandboxQimenSecret3f9a60c1b85e47d2";
/// A `session` for [`SHOP`](crate::credentials::SHOP). No method needs one.
pub const QIMEN_TOKEN: &str = "sandboxQimenSession90d4b7e2a1c6f358";
/// The only `customerId` that has a route to the warehouse.
pub const QIMEN_CUSTOMER_ID: &str = "sandbox-owner";

impl Sandbox {
    /// A Qimen client for the sandbox's warehouse.
    pub fn qimen(&self) -> Client<Qimen> {
        self.client(Qimen::new(QIMEN_KEY, QIMEN_SECRET, QIMEN_CUSTOMER_ID))
    }
}
