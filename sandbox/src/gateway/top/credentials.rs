//! The app that TOP's gateway knows, and a client for it.

use kaifang::{Client, Top};

use crate::Sandbox;

/// TOP's `app_key`.
pub const TOP_KEY: &str = "34567890";
/// TOP's app secret.
pub const TOP_SECRET: &str = "sandboxTopSecret7c1e94b06fd35a28";
/// A TOP `session` for [`SHOP`](crate::credentials::SHOP).
pub const TOP_TOKEN: &str = "sandboxTopSession61b8e2d47a90c5f3e816";

impl Sandbox {
    /// A TOP client that holds the shop's session.
    pub fn top(&self) -> Client<Top> {
        self.client(Top::new(TOP_KEY, TOP_SECRET))
            .with_token(TOP_TOKEN)
    }
}
