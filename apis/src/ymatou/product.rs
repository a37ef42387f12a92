//! Products (商品) and their SKUs.

use kaifang::{Decimal, Timestamp, Value, open_api};
use serde::{Deserialize, Serialize};

use super::order::DeliveryType;

/// Lists the shop's products.
#[open_api(
    platform = "ymatou",
    method = "ymatou.products.list.get",
    response = ProductPage,
    marks = ["total_count", "product_infos!"],
    idempotent,
    paged(
        rows = product_infos, item = Product, id = product_id,
        page = page_no, size = page_rows, total = total_count
    )
)]
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct ProductsListGet {
    /// The page, from 1.
    #[open_api(min = 1)]
    pub page_no: u32,
    /// Products on a page.
    #[open_api(min = 1, max = 100)]
    pub page_rows: u32,
    /// Only the products with these ids.
    #[open_api(max_items = 100)]
    pub productid_list: Option<Vec<String>>,
}

/// One page of products.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct ProductPage {
    /// The products.
    pub product_infos: Vec<Product>,
    /// How many match, on all pages.
    pub total_count: Option<u64>,
}

/// Reads one product.
#[open_api(
    platform = "ymatou",
    method = "ymatou.product.detail.get",
    response = ProductReply,
    marks = ["product_info"],
    idempotent
)]
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct ProductDetailGet {
    /// The product's id.
    pub product_id: String,
}

/// A reply that holds one product.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct ProductReply {
    /// The product.
    pub product_info: Product,
}

/// A product.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Product {
    /// The product's id.
    pub product_id: Option<String>,
    /// Its name.
    pub product_name: Option<String>,
    /// The URL of its page.
    pub product_url: Option<String>,
    /// The URLs of its pictures.
    pub product_images: Vec<String>,
    /// Its category's id.
    pub category_id: Option<i64>,
    /// Its category's name.
    pub category_name: Option<String>,
    /// Its brand's id.
    pub brand_id: Option<i64>,
    /// Its brand's name.
    pub brand_name: Option<String>,
    /// How it reaches buyers.
    pub delivery_type: Option<DeliveryType>,
    /// Whether Ymatou marks it as FBX.
    pub fbx: Option<bool>,
    /// When it was added.
    pub create_time: Option<Timestamp>,
    /// When it last changed.
    pub update_time: Option<Timestamp>,
    /// When it goes on sale.
    pub listing_start_time: Option<Timestamp>,
    /// When it goes off sale.
    pub listing_end_time: Option<Timestamp>,
    /// Its SKUs.
    pub skus: Vec<Sku>,
}

/// One variant of a product. Money is in yuan.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Sku {
    /// The SKU's id.
    pub sku_id: Option<String>,
    /// The seller's own code for it, which updates go by.
    pub outer_id: Option<String>,
    /// Whether it is in use.
    pub used: Option<bool>,
    /// Its price.
    pub price: Option<Decimal>,
    /// Its price for VIP buyers.
    pub vip_price: Option<Decimal>,
    /// Its price for new buyers.
    pub new_price: Option<Decimal>,
    /// Its stock.
    pub stock_num: Option<i64>,
    /// Its weight.
    pub weight: Option<Decimal>,
    /// Ymatou's code for the unit of that weight.
    pub weight_unit: Option<i64>,
    /// Further details, as text.
    pub extra_info: Option<String>,
    /// What sets it apart. Ymatou documents this both as text and as a list of `name`, `value` and
    /// `pic_url`, so it is kept as it came.
    pub properties: Option<Value>,
}
