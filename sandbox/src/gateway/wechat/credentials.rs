//! The shops that WeChat's gateway knows, and a client for one.

use kaifang::{Client, Wechat};

use crate::Sandbox;

/// The WeChat app id of [`SHOP`](crate::credentials::SHOP).
pub const WECHAT_KEY: &str = "wx5a9d0b0c5a9d0b0c";
/// That app's secret.
pub const WECHAT_SECRET: &str = "sandbox-wechat-secret-61c4f09e7ab3";
/// A WeChat `access_token` for that shop.
pub const WECHAT_TOKEN: &str = "sandbox-wechat-token-2e87_d4b1-90fa56c3";

/// The secret of any WeChat app id that starts with `wx`. Each id is a shop of that name.
pub fn wechat_secret(app_id: &str) -> String {
    match app_id {
        WECHAT_KEY => WECHAT_SECRET.to_owned(),
        _ => format!("{WECHAT_SECRET}-{app_id}"),
    }
}

impl Sandbox {
    /// A WeChat client, which gets its own token.
    pub fn wechat(&self) -> Client<Wechat> {
        self.client(Wechat::new(WECHAT_KEY, WECHAT_SECRET))
    }
}
