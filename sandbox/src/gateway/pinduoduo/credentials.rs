//! The app that Pinduoduo's gateway knows, and a client for it.

use kaifang::{Client, Pinduoduo};

use crate::Sandbox;

/// Pinduoduo's `client_id`.
pub const PINDUODUO_KEY: &str = "5a4db0c5e2f14c7b9d3e8a6f10b2c94d";
/// Pinduoduo's `client_secret`.
pub const PINDUODUO_SECRET: &str = "sandbox-pinduoduo-secret-81f3c6d05e7a";
/// A Pinduoduo `access_token` for [`SHOP`](crate::credentials::SHOP).
pub const PINDUODUO_TOKEN: &str = "sandbox-pinduoduo-token-2c94e7b1a058";

impl Sandbox {
    /// A Pinduoduo client that holds the shop's `access_token`.
    pub fn pinduoduo(&self) -> Client<Pinduoduo> {
        self.client(Pinduoduo::new(PINDUODUO_KEY, PINDUODUO_SECRET))
            .with_token(PINDUODUO_TOKEN)
    }
}
