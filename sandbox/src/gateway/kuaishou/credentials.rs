//! The app that Kuaishou's gateway knows, and a client for it.

use kaifang::{Client, Kuaishou};

use crate::Sandbox;

/// Kuaishou's `appkey`, which OAuth calls `app_id`.
pub const KUAISHOU_KEY: &str = "ks650000000000000001";
/// Kuaishou's `signSecret`.
pub const KUAISHOU_SECRET: &str = "sandboxKuaishouSign4f82d1a6c937e0";
/// Kuaishou's `app_secret`, for OAuth.
pub const KUAISHOU_APP_SECRET: &str = "sandboxKuaishouApp90b3e7c5128fd6";
/// A Kuaishou `access_token` for [`SHOP`](crate::credentials::SHOP).
pub const KUAISHOU_TOKEN: &str = "sandboxKuaishouAccess2d6a08f9b41c73e5";

impl Sandbox {
    /// A Kuaishou client that holds the shop's access token, and the app secret for OAuth.
    pub fn kuaishou(&self) -> Client<Kuaishou> {
        let platform = Kuaishou::new(KUAISHOU_KEY, KUAISHOU_SECRET).app_secret(KUAISHOU_APP_SECRET);
        self.client(platform).with_token(KUAISHOU_TOKEN)
    }
}
