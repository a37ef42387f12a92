//! The app that Douyin's gateway knows, and a client for it.

use kaifang::{Client, Douyin};

use crate::Sandbox;

/// Douyin's `app_key`.
pub const DOUYIN_KEY: &str = "7300000000000000042";
/// Douyin's `app_secret`.
pub const DOUYIN_SECRET: &str = "sandbox-douyin-secret-4b1e-9c07d2a6f358";
/// A Douyin `access_token` for [`SHOP`](crate::credentials::SHOP).
pub const DOUYIN_TOKEN: &str = "sandbox-douyin-token-7d20-b95a3e81c46f";

impl Sandbox {
    /// A Douyin client that holds the shop's `access_token`.
    pub fn douyin(&self) -> Client<Douyin> {
        self.client(Douyin::new(DOUYIN_KEY, DOUYIN_SECRET))
            .with_token(DOUYIN_TOKEN)
    }
}
