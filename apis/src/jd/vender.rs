//! The seller (商家), which JD spells vender.

use kaifang::open_api;
use serde::{Deserialize, Serialize};

/// Reads the seller's id, and its shop's id and name.
#[open_api(
    platform = "jd",
    method = "jingdong.vender.shop.query",
    payload = "shop_jos_result",
    response = Vender,
    marks = ["vender_id"],
    auth = "required",
    idempotent
)]
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct VenderShopQuery;

/// A seller and its shop.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Vender {
    /// The seller's id (商家 ID). Orders carry it, and tokens are stored under it.
    pub vender_id: Option<String>,
    /// The id of the shop's front (店铺 ID), which is another number.
    pub shop_id: Option<u64>,
    /// The shop's name.
    pub shop_name: Option<String>,
}
