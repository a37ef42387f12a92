//! The app that Zhangzhongyun's gateway knows, and a client for it.

use kaifang::{Client, Zhangzhongyun};

use crate::Sandbox;

/// Zhangzhongyun's API key.
pub const ZHANGZHONGYUN_KEY: &str = "sandboxZhangzhongyunKey";
/// Zhangzhongyun's API secret.
pub const ZHANGZHONGYUN_SECRET: &str = "sandboxZhangzhongyunSecret5e07a3c9";

impl Sandbox {
    /// A Zhangzhongyun client.
    pub fn zhangzhongyun(&self) -> Client<Zhangzhongyun> {
        self.client(Zhangzhongyun::new(ZHANGZHONGYUN_KEY, ZHANGZHONGYUN_SECRET))
    }
}
