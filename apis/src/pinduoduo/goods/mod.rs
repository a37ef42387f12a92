//! Goods (商品): reading them, their stock and prices, and pictures for them. Money is in fen.

mod model;
mod picture;

use kaifang::{Fen, open_api, open_enum};
use serde::{Deserialize, Serialize};

pub use self::model::{Goods, GoodsStatus, ListedGoods, ListedSku, Sale, Sku};
pub use self::picture::{GoodsImageUpload, GoodsImgUpload, UploadedImage, UploadedImg};

/// Lists goods, by at most one of the three filters.
#[open_api(
    platform = "pinduoduo",
    method = "pdd.goods.list.get",
    response = GoodsPage,
    marks = ["total_count", "goods_list"],
    auth = "required",
    idempotent,
    paged(
        rows = goods_list, item = ListedGoods, id = goods_id,
        page = page, size = page_size, default_size = 100, total = total_count
    )
)]
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct GoodsListGet {
    /// The page, counted from 1.
    #[open_api(min = 1)]
    pub page: Option<u32>,
    /// Goods on a page: 100 if left out.
    #[open_api(min = 1, max = 100)]
    pub page_size: Option<u32>,
    /// Only goods that are on sale, or only those that are not.
    pub is_onsale: Option<Sale>,
    /// Only goods that have a SKU with this code of the seller's (商家编码).
    pub outer_id: Option<String>,
    /// Only goods with this name.
    pub goods_name: Option<String>,
}

/// One page of goods.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct GoodsPage {
    /// The goods.
    pub goods_list: Vec<ListedGoods>,
    /// How many the whole list holds.
    pub total_count: Option<u64>,
}

/// Reads goods by their id, with their SKUs' prices.
#[open_api(
    platform = "pinduoduo",
    method = "pdd.goods.detail.get",
    response = Goods,
    marks = ["goods_id"],
    auth = "required",
    idempotent
)]
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct GoodsDetailGet {
    /// The goods' id.
    pub goods_id: u64,
}

/// Sets the stock of a SKU, named by `sku_id` or `outer_id`, or adds to it.
///
/// It is never sent twice: that would add twice, or undo a sale made in between.
#[open_api(
    platform = "pinduoduo",
    method = "pdd.goods.quantity.update",
    response = (),
    flag = "is_success",
    auth = "required"
)]
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct GoodsQuantityUpdate {
    /// The goods' id.
    pub goods_id: u64,
    /// The new stock, or the change, which may be below zero.
    pub quantity: i64,
    /// The SKU's id.
    pub sku_id: Option<u64>,
    /// The seller's own code for the SKU.
    pub outer_id: Option<String>,
    /// What `quantity` is: the new stock if left out.
    pub update_type: Option<UpdateType>,
}

/// How a quantity changes the stock.
#[open_enum]
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub enum UpdateType {
    /// It replaces it.
    Set = 1,
    /// It is added to it.
    Add = 2,
}

/// Changes the prices of SKUs, and gives the id of the edit if the reply has one.
///
/// It is never sent twice, since each call submits an edit.
#[open_api(
    platform = "pinduoduo",
    method = "pdd.goods.sku.price.update",
    flag = "is_success",
    payload = "goods_commit_id",
    response = Option<u64>,
    auth = "required"
)]
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct GoodsSkuPriceUpdate {
    /// The goods' id.
    pub goods_id: u64,
    /// The SKUs to change.
    pub sku_price_list: Vec<SkuPrice>,
    /// The reference price (参考价).
    pub market_price: Option<Fen>,
    /// What becomes of the goods once the edit is in.
    pub sync_goods_operate: Option<AfterEdit>,
}

/// What becomes of goods once an edit is in.
#[open_enum]
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub enum AfterEdit {
    /// They are put on sale.
    PutOnSale = 0,
    /// They stay as they are.
    Leave = 1,
}

/// The new prices of one SKU. What is not set is not sent.
#[derive(Debug, Clone, Serialize)]
#[non_exhaustive]
pub struct SkuPrice {
    /// The SKU's id.
    pub sku_id: u64,
    /// Its price in a group (拼单价).
    #[serde(skip_serializing_if = "Option::is_none")]
    pub group_price: Option<Fen>,
    /// Its price when bought alone (单买价).
    #[serde(skip_serializing_if = "Option::is_none")]
    pub single_price: Option<Fen>,
    /// Whether it is on sale.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub is_onsale: Option<Sale>,
}

impl SkuPrice {
    /// A SKU, with nothing changed yet.
    pub fn new(sku_id: u64) -> Self {
        Self {
            sku_id,
            group_price: None,
            single_price: None,
            is_onsale: None,
        }
    }

    /// Sets its price in a group.
    #[must_use]
    pub fn group_price(mut self, price: Fen) -> Self {
        self.group_price = Some(price);
        self
    }

    /// Sets its price when bought alone.
    #[must_use]
    pub fn single_price(mut self, price: Fen) -> Self {
        self.single_price = Some(price);
        self
    }

    /// Puts it on sale, or takes it off.
    #[must_use]
    pub fn is_onsale(mut self, sale: Sale) -> Self {
        self.is_onsale = Some(sale);
        self
    }
}
