//! The shop itself.

use kaifang::open_api;
use serde::{Deserialize, Serialize};

/// Reads the shop's name and status.
#[open_api(
    platform = "wechat",
    method = "/channels/ec/basics/info/get",
    verb = "GET",
    response = ShopInfo,
    payload = "info",
    marks = ["info"],
    idempotent
)]
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct BasicsInfoGet;

/// A shop.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct ShopInfo {
    /// Its name.
    pub nickname: Option<String>,
    /// Its original id, by which pushed messages name it.
    pub username: Option<String>,
    /// Whether it is open, in WeChat's words.
    pub status: Option<String>,
    /// What kind of business runs it.
    pub subject_type: Option<String>,
    /// The URL of its picture.
    pub headimg_url: Option<String>,
}
