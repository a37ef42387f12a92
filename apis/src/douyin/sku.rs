//! The stock and prices of SKUs.

use std::collections::BTreeMap;

use kaifang::{Error, Fen, open_api};
use serde::{Deserialize, Serialize};

/// Lists the SKUs of a product.
#[open_api(
    platform = "douyin",
    method = "sku.list",
    response = Vec<Sku>,
    marks = ["[]"],
    idempotent
)]
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct SkuList {
    /// The product's id.
    pub product_id: u64,
}

/// A SKU.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Sku {
    /// The SKU's id.
    pub id: Option<u64>,
    /// The product's id.
    pub product_id: Option<u64>,
    /// The seller's own code for it (商家编码).
    pub code: Option<String>,
    /// Its price.
    pub price: Option<Fen>,
    /// How its stock is kept: 0 plainly, 1 by warehouse (区域库存) and 10 in steps (阶梯库存).
    pub sku_type: Option<i64>,
    /// The units that can be sold, unless the stock is kept by warehouse.
    pub stock_num: Option<i64>,
    /// The units in each warehouse, by its `out_warehouse_id`, if the stock is kept so.
    pub stock_map: BTreeMap<String, i64>,
    /// The units that are sold with a later shipping date, if the stock is kept in steps.
    pub step_stock_num: Option<i64>,
    /// The units that orders hold (占用库存).
    pub prehold_stock_num: Option<i64>,
}

/// Sets a SKU's stock, or adds to it.
///
/// It is never sent twice: setting the stock again would undo a sale made in between. A change
/// with an `idempotent_id` is safe for you to send again:
///
/// ```no_run
/// use kaifang_apis::douyin::sku::SkuSyncStock;
///
/// # async fn take_two(shop: kaifang::Client<kaifang::Douyin>, sku_id: u64) -> Result<(), kaifang::Error> {
/// let change = SkuSyncStock::new(-2).sku_id(sku_id).incremental(true).idempotent_id("pick-1041");
/// match change.call(&shop).await {
///     Err(error) if SkuSyncStock::is_already_done(&error) => Ok(()),
///     result => result,
/// }
/// # }
/// ```
#[open_api(platform = "douyin", method = "sku.syncStock", response = ())]
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct SkuSyncStock {
    /// The new stock or, with `incremental`, the change, which may be below zero.
    pub stock_num: i64,
    /// The SKU's id.
    pub sku_id: Option<u64>,
    /// The product's id.
    pub product_id: Option<u64>,
    /// The seller's own code for the SKU.
    pub code: Option<String>,
    /// The warehouse's id in the seller's own system.
    pub out_warehouse_id: Option<String>,
    /// Whether `stock_num` is a change. If so, `idempotent_id` is required.
    pub incremental: Option<bool>,
    /// Your own id for this change, under which Douyin makes it only once.
    pub idempotent_id: Option<String>,
}

impl SkuSyncStock {
    /// Whether this call was refused because a change with its `idempotent_id` has been made.
    pub fn is_already_done(error: &Error) -> bool {
        let sub_code = error.sub_code().unwrap_or_default();
        sub_code == "isv.idempotent-id-existed"
            || (error.code() == Some("40004") && sub_code.ends_with(":40010"))
    }
}

/// Sets a SKU's price.
#[open_api(platform = "douyin", method = "sku.editPrice", response = (), idempotent)]
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct SkuEditPrice {
    /// The new price.
    pub price: Fen,
    /// The SKU's id.
    pub sku_id: Option<u64>,
    /// The product's id.
    pub product_id: Option<u64>,
    /// The seller's own code for the SKU.
    pub code: Option<String>,
}
