//! The shop (店铺), which Pinduoduo calls a mall.

use kaifang::open_api;
use serde::{Deserialize, Serialize};

/// Reads the shop's id and name.
#[open_api(
    platform = "pinduoduo",
    method = "pdd.mall.info.get",
    response = Mall,
    marks = ["mall_id"],
    auth = "required",
    idempotent
)]
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct MallInfoGet;

/// A shop.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Mall {
    /// The shop's id.
    pub mall_id: Option<u64>,
    /// Its name.
    pub mall_name: Option<String>,
    /// Its description.
    pub mall_desc: Option<String>,
    /// The address of its logo.
    pub logo: Option<String>,
    /// Pinduoduo's number for the kind of shop.
    pub merchant_type: Option<i64>,
}
