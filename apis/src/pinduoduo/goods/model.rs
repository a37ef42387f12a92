//! Goods, which the list and the details spell differently.

use kaifang::{Fen, Timestamp, open_enum};
use serde::{Deserialize, Serialize};

/// Goods, as the list gives them.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct ListedGoods {
    /// Their id.
    pub goods_id: Option<u64>,
    /// Their name.
    pub goods_name: Option<String>,
    /// The stock of all their SKUs.
    pub goods_quantity: Option<i64>,
    /// Whether they are on sale.
    pub is_onsale: Option<Sale>,
    /// When they were created.
    pub created_at: Option<Timestamp>,
    /// The address of a small picture.
    pub thumb_url: Option<String>,
    /// Their SKUs.
    pub sku_list: Vec<ListedSku>,
}

/// A SKU, as the list gives it.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct ListedSku {
    /// The SKU's id.
    pub sku_id: Option<u64>,
    /// Its stock.
    pub sku_quantity: Option<i64>,
    /// The units that orders hold (预扣库存).
    pub reserve_quantity: Option<i64>,
    /// The seller's own code for it (商家编码).
    pub outer_id: Option<String>,
    /// The seller's own code for the goods.
    pub outer_goods_id: Option<String>,
    /// What sets it apart, such as its size.
    pub spec: Option<String>,
    /// Whether it is on sale.
    pub is_sku_onsale: Option<Sale>,
}

/// Goods in full.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Goods {
    /// Their id.
    pub goods_id: Option<u64>,
    /// Their name.
    pub goods_name: Option<String>,
    /// Whether they can be bought.
    pub status: Option<GoodsStatus>,
    /// The reference price (参考价).
    pub market_price: Option<Fen>,
    /// The seller's own code for them.
    pub outer_goods_id: Option<String>,
    /// Their SKUs.
    pub sku_list: Vec<Sku>,
}

/// A SKU, with its prices.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Sku {
    /// The SKU's id.
    pub sku_id: Option<u64>,
    /// Its stock.
    pub quantity: Option<i64>,
    /// Its price when bought alone (单买价).
    pub price: Option<Fen>,
    /// Its price in a group (拼单价).
    pub multi_price: Option<Fen>,
    /// The seller's own code for it (商家编码).
    pub out_sku_sn: Option<String>,
    /// Whether it is on sale.
    pub is_onsale: Option<Sale>,
}

/// Whether goods or a SKU are on sale (上架).
#[open_enum]
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub enum Sale {
    /// Not on sale.
    Off = 0,
    /// On sale.
    On = 1,
}

/// Whether goods can be bought.
#[open_enum]
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub enum GoodsStatus {
    /// On sale.
    OnSale = 1,
    /// Taken off sale.
    OffSale = 2,
    /// Sold out.
    SoldOut = 3,
    /// Deleted.
    Deleted = 4,
}
