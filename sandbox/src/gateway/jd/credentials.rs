//! The app that JD's gateway knows, and a client for it.

use kaifang::{Client, Jd};

use crate::Sandbox;

/// JD's `app_key`.
pub const JD_KEY: &str = "7C1E5A90B3D24F68A0E9D4B27F31C856";
/// JD's `app_secret`.
pub const JD_SECRET: &str = "sandbox-jd-secret-4be07a19c2d8f635";
/// A JD `access_token` for [`SHOP`](crate::credentials::SHOP).
pub const JD_TOKEN: &str = "sandbox-jd-token-90d3f6a1e74c";

impl Sandbox {
    /// A JD client that holds the shop's `access_token`.
    pub fn jd(&self) -> Client<Jd> {
        self.client(Jd::new(JD_KEY, JD_SECRET)).with_token(JD_TOKEN)
    }
}
