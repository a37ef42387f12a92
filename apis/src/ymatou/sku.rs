//! The stock and prices of SKUs, which go by the seller's own codes.

use kaifang::{Decimal, open_api};
use serde::{Deserialize, Serialize, Serializer, ser};

/// Sets the stock of several SKUs.
///
/// It is never sent twice: a repeat would undo a sale made in between.
///
/// ```no_run
/// use kaifang_apis::ymatou::sku::{SkuStock, SkuStockUpdate};
///
/// # async fn restock(shop: kaifang::Client<kaifang::Ymatou>) -> Result<(), kaifang::Error> {
/// let stocks = [SkuStock::new("393992", 10), SkuStock::new("393993", 12)];
/// SkuStockUpdate::new(stocks).call(&shop).await?;
/// # Ok(())
/// # }
/// ```
#[open_api(
    platform = "ymatou",
    method = "ymatou.sku.stock.update",
    payload = "results",
    response = Vec<SkuResult>,
    batch(sent = "sku_stocks", id = "outer_sku_id", flag = "success")
)]
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct SkuStockUpdate {
    /// The SKUs and their new stock.
    pub sku_stocks: Vec<SkuStock>,
}

/// The new stock of one SKU.
#[derive(Debug, Clone, Serialize)]
#[non_exhaustive]
pub struct SkuStock {
    /// The seller's own code for the SKU.
    pub outer_sku_id: String,
    /// The new stock.
    pub stock_num: u32,
}

impl SkuStock {
    /// Sets the SKU with this code to this stock.
    pub fn new(outer_sku_id: impl Into<String>, stock_num: u32) -> Self {
        Self {
            outer_sku_id: outer_sku_id.into(),
            stock_num,
        }
    }
}

/// Sets the prices of several SKUs.
#[open_api(
    platform = "ymatou",
    method = "ymatou.sku.price.update",
    payload = "results",
    response = Vec<SkuResult>,
    batch(sent = "sku_prices", id = "outer_sku_id", flag = "success"),
    idempotent
)]
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct SkuPriceUpdate {
    /// The SKUs and their new prices.
    pub sku_prices: Vec<SkuPrice>,
}

/// The new prices of one SKU, in yuan. One with more than two decimals is refused, not rounded.
#[derive(Debug, Clone, Serialize)]
#[non_exhaustive]
pub struct SkuPrice {
    /// The seller's own code for the SKU.
    pub outer_sku_id: String,
    /// The price.
    #[serde(serialize_with = "in_whole_fen")]
    pub product_price: Decimal,
    /// The price for VIP buyers.
    #[serde(serialize_with = "in_whole_fen")]
    pub product_vip_price: Option<Decimal>,
    /// The price for new buyers.
    #[serde(serialize_with = "in_whole_fen")]
    pub product_newuser_price: Option<Decimal>,
}

impl SkuPrice {
    /// Sets the SKU with this code to this price.
    pub fn new(outer_sku_id: impl Into<String>, product_price: Decimal) -> Self {
        Self {
            outer_sku_id: outer_sku_id.into(),
            product_price,
            product_vip_price: None,
            product_newuser_price: None,
        }
    }
}

/// A computed price, such as 85% of 19.99, easily has more decimals than Ymatou takes.
fn in_whole_fen<T, S>(price: &T, serializer: S) -> Result<S::Ok, S::Error>
where
    T: Copy + Into<Option<Decimal>> + Serialize,
    S: Serializer,
{
    match (*price).into() {
        Some(price) if price.normalize().scale() > 2 => Err(ser::Error::custom(format!(
            "the price {price} has more than two decimals"
        ))),
        _ => price.serialize(serializer),
    }
}

/// What became of one SKU.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct SkuResult {
    /// The seller's own code for the SKU.
    pub outer_sku_id: Option<String>,
    /// Whether it was updated.
    pub success: Option<bool>,
    /// Ymatou's own words.
    pub msg: Option<String>,
}
