//! The only keys, secrets and fixed tokens that the sandbox accepts.
//!
//! They are the same on every run, so another process needs only the URL, and distinctive enough
//! that a test can search its logs for a leak.

/// TOP's `app_key`.
pub const TOP_KEY: &str = "34567890";
/// TOP's app secret.
pub const TOP_SECRET: &str = "sandboxTopSecret7c1e94b06fd35a28";
/// A TOP `session` for [`SHOP`].
pub const TOP_TOKEN: &str = "sandboxTopSession61b8e2d47a90c5f3e816";

/// Kuaishou's `appkey`, which OAuth calls `app_id`.
pub const KUAISHOU_KEY: &str = "ks650000000000000001";
/// Kuaishou's `signSecret`.
pub const KUAISHOU_SECRET: &str = "sandboxKuaishouSign4f82d1a6c937e0";
/// Kuaishou's `app_secret`, for OAuth.
pub const KUAISHOU_APP_SECRET: &str = "sandboxKuaishouApp90b3e7c5128fd6";
/// A Kuaishou `access_token` for [`SHOP`].
pub const KUAISHOU_TOKEN: &str = "sandboxKuaishouAccess2d6a08f9b41c73e5";

/// Zhangzhongyun's API key.
pub const ZHANGZHONGYUN_KEY: &str = "sandboxZhangzhongyunKey";
/// Zhangzhongyun's API secret.
pub const ZHANGZHONGYUN_SECRET: &str = "sandboxZhangzhongyunSecret5e07a3c9";

/// Ymatou's `app_id`.
pub const YMATOU_KEY: &str = "sandboxYmatouAppId";
/// Ymatou's `app_secret`.
pub const YMATOU_SECRET: &str = "sandboxYmatouSecret83d5f1b7a20c6";
/// A Ymatou `auth_code` for [`SHOP`].
pub const YMATOU_TOKEN: &str = "sandboxYmatouAuthCode19e4c6d0b72";

/// The id of the shop that the fixed tokens and [`DEMO_CODE`] belong to.
pub const SHOP: &str = "sandbox-shop";
/// An OAuth code for [`SHOP`] on TOP and Kuaishou. Unlike a real one, it works any number of times.
pub const DEMO_CODE: &str = "sandbox-demo-code";
