// Written by `kaifang generate`, which keeps this file once it is edited: 9595780b9fa8c985

//! `taobao.item.seller.get`

use kaifang::{Decimal, JsonText, Timestamp, Value, open_api};
use serde::{Deserialize, Serialize};

/// 读取商品
///
/// Reads one of the seller's items.
///
/// Only the fields asked for come back.
#[open_api(platform = "top", method = "taobao.item.seller.get", response = Reply, payload = "item")]
#[derive(Debug, Clone)]
pub struct ItemSellerGet {
    /// 想要的字段
    #[open_api(max_items = 8)]
    pub fields: Vec<String>,
    /// The item.
    #[open_api(min = 1)]
    pub num_iid: u64,
    /// A filter.
    #[open_api(max_len = 16)]
    pub r#type: Option<String>,
}

/// The reply to [`ItemSellerGet`].
pub type Reply = Item;

/// An item on sale.
#[derive(Debug, Clone, Default, Serialize, Deserialize)]
pub struct Item {
    pub num_iid: Option<u64>,
    pub title: Option<String>,
    /// In yuan.
    pub price: Option<Decimal>,
    pub modified: Option<Timestamp>,
    /// Untyped: it is JSON text, whose content is not described.
    pub features: Option<JsonText<Value>>,
    #[serde(default)]
    pub skus: Vec<Sku>,
}

#[derive(Debug, Clone, Default, Serialize, Deserialize)]
pub struct Sku {
    pub sku_id: Option<u64>,
    pub quantity: Option<i64>,
}
