//! The shop (店铺).

use kaifang::open_api;
use serde::{Deserialize, Serialize};

/// Reads the shop's id, name and score. Douyin may retire it, and has no plainer method for the
/// first two, which also come with [its tokens](kaifang::oauth::ShopInfo).
#[open_api(
    platform = "douyin",
    method = "shop.reputation",
    response = Reputation,
    marks = ["shop_id", "shop_name", "shop_score"],
    idempotent
)]
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct ShopReputation;

/// A shop and its score.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Reputation {
    /// The shop's id.
    pub shop_id: Option<u64>,
    /// Its name.
    pub shop_name: Option<String>,
    /// Its score, as Douyin words it.
    pub shop_score: Option<String>,
}
