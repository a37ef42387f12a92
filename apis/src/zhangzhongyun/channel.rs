//! Channels (渠道) and their official accounts on Weixin (公众号).

use kaifang::{Masked, Timestamp, open_api};
use serde::{Deserialize, Serialize};

/// Gets the Weixin access token of a channel's official account.
#[open_api(
    platform = "zhangzhongyun",
    method = "/partners/channel/mp/access_token",
    response = AccessToken,
    marks = ["token"],
    idempotent
)]
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct MpAccessToken {
    /// The channel. A VIP account's key needs it.
    pub channel_id: Option<u64>,
}

/// A token for Weixin's own API.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct AccessToken {
    /// The token.
    pub token: Option<Masked>,
    /// How many seconds it has left.
    pub expires_in: Option<u64>,
}

/// Lists the channels under the account.
#[open_api(
    platform = "zhangzhongyun",
    method = "/partners/channel/channels/list",
    response = ChannelPage,
    marks = ["count", "items!"],
    idempotent,
    paged(
        rows = items, item = Channel, id = id,
        page = page, size = per_page, default_size = 100, total = count
    )
)]
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct ChannelsList {
    /// The page, from 1.
    #[open_api(min = 1)]
    pub page: Option<u32>,
    /// Channels on a page; 100 if left out.
    #[open_api(min = 1)]
    pub per_page: Option<u32>,
}

/// One page of channels.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct ChannelPage {
    /// The channels.
    pub items: Vec<Channel>,
    /// How many there are on all pages.
    pub count: Option<u64>,
}

/// A channel.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Channel {
    /// The channel's id.
    pub id: Option<u64>,
    /// The name that it logs in with.
    pub username: Option<String>,
    /// The name that it shows.
    pub nickname: Option<String>,
    /// When it was opened.
    pub created_at: Option<Timestamp>,
}
