//! Products (商品).

use kaifang::{Fen, Timestamp, open_api, open_enum};
use serde::{Deserialize, Serialize};

/// Lists products, at most 10,000 of them.
#[open_api(
    platform = "douyin",
    method = "product.listV2",
    response = ProductPage,
    marks = ["total", "data"],
    idempotent,
    paged(
        rows = data, item = Product, id = product_id,
        page = page, size = size, total = total, depth = 10000
    )
)]
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct ProductListV2 {
    /// The page, counted from 1, unlike those of orders.
    #[open_api(min = 1, max = 100)]
    pub page: u32,
    /// Products on a page.
    #[open_api(min = 1, max = 100)]
    pub size: u32,
    /// Only products in this state.
    pub status: Option<ProductStatus>,
    /// Only products at this stage of Douyin's review.
    pub check_status: Option<i64>,
    /// Only products that changed after this time.
    pub update_start_time: Option<Timestamp>,
    /// Only products that changed before this time.
    pub update_end_time: Option<Timestamp>,
    /// Only products with this name.
    pub name: Option<String>,
}

/// One page of products.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct ProductPage {
    /// The products, without their SKUs.
    pub data: Vec<Product>,
    /// How many products the whole list holds.
    pub total: Option<u64>,
}

/// Reads one product, with its SKUs. Give one of its two ids.
#[open_api(
    platform = "douyin",
    method = "product.detail",
    response = Product,
    marks = ["product_id"],
    idempotent
)]
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct ProductDetail {
    /// The product's id, which this method takes as text.
    #[open_api(json)]
    pub product_id: Option<u64>,
    /// The product's id in the seller's own system.
    pub out_product_id: Option<String>,
}

/// A product.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Product {
    /// The product's id.
    pub product_id: Option<u64>,
    /// Its name.
    pub name: Option<String>,
    /// Whether it is on sale.
    pub status: Option<ProductStatus>,
    /// Douyin's number for the stage of its review.
    pub check_status: Option<i64>,
    /// Its id in the seller's own system.
    pub outer_product_id: Option<String>,
    /// The address of its main picture.
    pub img: Option<String>,
    /// When it was created.
    pub create_time: Option<Timestamp>,
    /// When it last changed.
    pub update_time: Option<Timestamp>,
    /// Its SKUs, which only [`ProductDetail`] gives.
    pub spec_prices: Vec<SpecPrice>,
}

/// Whether a product is on sale.
#[open_enum]
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub enum ProductStatus {
    /// On sale.
    OnSale = 0,
    /// Taken off sale.
    OffSale = 1,
    /// Deleted.
    Deleted = 2,
}

/// One SKU of a product.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct SpecPrice {
    /// The SKU's id.
    pub sku_id: Option<u64>,
    /// Its id in the seller's own system.
    pub outer_sku_id: Option<String>,
    /// The seller's own code for it (商家编码).
    pub code: Option<String>,
    /// Its price.
    pub price: Option<Fen>,
    /// The units that can be sold.
    pub stock_num: Option<i64>,
}
