//! Products and their stock. No method finds a SKU by the seller's own code.

use kaifang::{Fen, open_api, open_enum};
use serde::{Deserialize, Deserializer, Serialize};

/// Lists the ids of products.
#[open_api(
    platform = "wechat",
    method = "/channels/ec/product/list/get",
    response = ProductIdPage,
    marks = ["total_num", "product_ids!"],
    idempotent,
    paged(
        rows = product_ids, item = String, id = self,
        cursor = next_key, next = next_key, total = total_num, size = page_size
    )
)]
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct ProductListGet {
    /// Ids on a page.
    #[open_api(min = 1, max = 30)]
    pub page_size: u32,
    /// The key that the page before gave.
    pub next_key: Option<String>,
    /// Only products in this status.
    pub status: Option<ProductStatus>,
}

/// Where a product stands.
#[open_enum]
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub enum ProductStatus {
    /// On sale.
    OnSale = 5,
    /// In the bin (回收站).
    InBin = 6,
    /// Taken off sale by the seller.
    OffSale = 11,
}

/// One page of products' ids.
#[derive(Debug, Clone, Default, PartialEq, Serialize)]
#[non_exhaustive]
pub struct ProductIdPage {
    /// The ids.
    pub product_ids: Vec<String>,
    /// The key of the next page. An empty page has none.
    pub next_key: Option<String>,
    /// How many products the whole list holds.
    pub total_num: Option<u64>,
}

/// This list has no `has_more`, and a page past its end may still bring a key.
impl<'de> Deserialize<'de> for ProductIdPage {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        #[derive(Default, Deserialize)]
        #[serde(default)]
        struct Sent {
            product_ids: Vec<String>,
            next_key: Option<String>,
            total_num: Option<u64>,
        }

        let sent = Sent::deserialize(deserializer)?;
        Ok(Self {
            next_key: sent.next_key.filter(|_| !sent.product_ids.is_empty()),
            product_ids: sent.product_ids,
            total_num: sent.total_num,
        })
    }
}

/// Reads one product.
#[open_api(
    platform = "wechat",
    method = "/channels/ec/product/get",
    response = ProductVersions,
    marks = ["product", "edit_product"],
    idempotent
)]
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct ProductGet {
    /// The product's id.
    pub product_id: String,
    /// Which version to read: the live one unless set.
    pub data_type: Option<Version>,
}

/// Which version of a product to read.
#[open_enum]
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub enum Version {
    /// The one that buyers see.
    Live = 1,
    /// The one being edited.
    Draft = 2,
    /// Both.
    Both = 3,
}

/// The versions of a product that were asked for.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct ProductVersions {
    /// The one that buyers see.
    pub product: Option<Product>,
    /// The draft.
    pub edit_product: Option<Product>,
}

/// A product.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Product {
    /// Its id.
    pub product_id: Option<String>,
    /// Its id in the seller's own system.
    pub out_product_id: Option<String>,
    /// Its title.
    pub title: Option<String>,
    /// Its SKUs.
    pub skus: Vec<Sku>,
}

/// A SKU.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Sku {
    /// Its id.
    pub sku_id: Option<String>,
    /// The seller's own code for it (商品编码).
    pub sku_code: Option<String>,
    /// Its id in the seller's own system.
    pub out_sku_id: Option<String>,
    /// Its price.
    pub sale_price: Option<Fen>,
    /// The units that can be sold.
    pub stock_num: Option<i64>,
}

/// Reads the stock of one SKU.
#[open_api(
    platform = "wechat",
    method = "/channels/ec/product/stock/get",
    response = Stock,
    payload = "data",
    marks = ["data"],
    idempotent
)]
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct ProductStockGet {
    /// The product's id.
    pub product_id: String,
    /// The SKU's id.
    pub sku_id: String,
}

/// The stock of a SKU.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Stock {
    /// The ordinary stock.
    pub normal_stock_num: Option<i64>,
    /// The stock that is set aside for a flash sale (限时抢购).
    pub limited_discount_stock_num: Option<i64>,
    /// All of it.
    pub total_stock_num: Option<i64>,
    /// The stock in each regional warehouse.
    pub warehouse_stocks: Vec<WarehouseStock>,
}

/// The stock of a SKU in one warehouse.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct WarehouseStock {
    /// The warehouse's id in the seller's own system.
    pub out_warehouse_id: Option<String>,
    /// The units there.
    pub num: Option<i64>,
}

/// Changes the stock of one SKU.
///
/// It is never sent twice: setting the stock again would undo a sale made in between.
#[open_api(platform = "wechat", method = "/channels/ec/product/stock/update", response = ())]
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct ProductStockUpdate {
    /// The product's id.
    pub product_id: String,
    /// The SKU's id.
    pub sku_id: String,
    /// What to do with `num`.
    pub diff_type: StockChange,
    /// The number of units.
    pub num: u32,
}

/// How stock is changed.
#[open_enum]
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub enum StockChange {
    /// Adds to it.
    Add = 1,
    /// Takes from it. This is refused with 10020054 if there is too little.
    Subtract = 2,
    /// Replaces it.
    Set = 3,
}
