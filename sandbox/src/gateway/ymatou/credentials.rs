//! The app that Ymatou's gateway knows, and a client for it.

use kaifang::{Client, Ymatou};

use crate::Sandbox;

/// Ymatou's `app_id`.
pub const YMATOU_KEY: &str = "sandboxYmatouAppId";
/// Ymatou's `app_secret`.
pub const YMATOU_SECRET: &str = "sandboxYmatouSecret83d5f1b7a20c6";
/// A Ymatou `auth_code` for [`SHOP`](crate::credentials::SHOP).
pub const YMATOU_TOKEN: &str = "sandboxYmatouAuthCode19e4c6d0b72";

impl Sandbox {
    /// A Ymatou client that holds the shop's `auth_code`.
    pub fn ymatou(&self) -> Client<Ymatou> {
        self.client(Ymatou::new(YMATOU_KEY, YMATOU_SECRET))
            .with_token(YMATOU_TOKEN)
    }
}
