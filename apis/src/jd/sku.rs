//! SKUs and their stock (库存).

use kaifang::{Decimal, Timestamp, open_api, open_enum};
use serde::{Deserialize, Serialize, Serializer, ser};

/// Lists SKUs, perhaps by the seller's own codes.
#[open_api(
    platform = "jd",
    method = "jingdong.sku.read.searchSkuList",
    payload = "page",
    response = SkuPage,
    marks = ["totalItem"],
    auth = "required",
    idempotent,
    paged(rows = data, item = Sku, id = sku_id, page = page_no, size = page_size, total = total_item)
)]
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct SkuReadSearchSkuList {
    /// Only SKUs with these of the seller's codes (商家编码).
    #[open_api(rename = "outId")]
    pub out_id: Option<Vec<String>>,
    /// Only SKUs with these ids.
    #[open_api(rename = "skuId")]
    pub sku_id: Option<Vec<u64>>,
    /// Only SKUs of these goods.
    #[open_api(rename = "wareId")]
    pub ware_id: Option<Vec<u64>>,
    /// The page, counted from 1.
    #[open_api(rename = "pageNo", min = 1)]
    pub page_no: Option<u32>,
    /// SKUs on a page.
    #[open_api(min = 1)]
    pub page_size: Option<u32>,
    /// The fields to send, such as [`Sku::FIELDS`].
    pub field: Option<Vec<String>>,
}

/// One page of SKUs.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, rename_all = "camelCase")]
#[non_exhaustive]
pub struct SkuPage {
    /// The SKUs.
    pub data: Vec<Sku>,
    /// How many there are in all.
    pub total_item: Option<u64>,
}

/// A SKU.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, rename_all = "camelCase")]
#[non_exhaustive]
pub struct Sku {
    /// The SKU's id.
    pub sku_id: Option<u64>,
    /// The goods' id.
    pub ware_id: Option<u64>,
    /// The seller's own code for it.
    pub outer_id: Option<String>,
    /// Its name.
    pub sku_name: Option<String>,
    /// Whether it is on sale.
    pub status: Option<SkuStatus>,
    /// Units in stock.
    pub stock_num: Option<i64>,
    /// Its price, in yuan.
    pub jd_price: Option<Decimal>,
    /// When it last changed.
    pub modified: Option<Timestamp>,
}

impl Sku {
    /// JD's names for all of these fields, for a request's `field`.
    pub const FIELDS: [&str; 8] = [
        "skuId", "wareId", "outerId", "skuName", "status", "stockNum", "jdPrice", "modified",
    ];
}

/// Whether a SKU is on sale.
#[open_enum]
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub enum SkuStatus {
    /// On sale (上架).
    OnSale = 1,
    /// Off sale (下架).
    OffSale = 2,
    /// Deleted.
    Deleted = 4,
}

/// Sets or adds to the stock of some SKUs. It is never sent twice.
///
/// If a row fails, the others may have been applied. [`Error::batch`](kaifang::Error::batch) then
/// gives the failed ones as [`StockOutcome`]s.
#[open_api(
    platform = "jd",
    method = "jingdong.ware.stock.sku.set",
    response = (),
    flag = "returnType.success",
    batch(
        sent = "req.skuStocks", rows = "returnType.obj.updateStockResult", sparse,
        id = "data", flag = "success"
    ),
    auth = "required"
)]
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct WareStockSkuSet {
    /// The change.
    pub req: StockChange,
}

/// A change to the stock of at most 30 SKUs.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[serde(rename_all = "camelCase")]
pub struct StockChange {
    #[serde(serialize_with = "at_most_30")]
    sku_stocks: Vec<SkuStock>,
    stock_rf_id: String,
    update_model: &'static str,
}

#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[serde(rename_all = "camelCase")]
struct SkuStock {
    sku_id: u64,
    stock_num: Option<u32>,
    incr_stock_num: Option<i32>,
    store_id: Option<u64>,
}

fn at_most_30<S: Serializer>(rows: &[SkuStock], serializer: S) -> Result<S::Ok, S::Error> {
    match rows.len() {
        1..=30 => rows.serialize(serializer),
        count => Err(ser::Error::custom(format!(
            "it has {count} SKUs, and must have 1 to 30"
        ))),
    }
}

impl StockChange {
    /// Sets the stock of each SKU, by its id. `change_id` is any text that no other change has.
    pub fn set(change_id: impl Into<String>, stocks: impl IntoIterator<Item = (u64, u32)>) -> Self {
        let rows = stocks
            .into_iter()
            .map(|(id, units)| (id, Some(units), None));
        Self::of("fullStockIn", change_id.into(), rows)
    }

    /// Adds to the stock of each SKU, or with a negative number takes from it.
    pub fn add(change_id: impl Into<String>, stocks: impl IntoIterator<Item = (u64, i32)>) -> Self {
        let rows = stocks
            .into_iter()
            .map(|(id, units)| (id, None, Some(units)));
        Self::of("incrStockIn", change_id.into(), rows)
    }

    /// Makes the change in one of the seller's warehouses (分区库存).
    #[must_use]
    pub fn in_store(mut self, store_id: u64) -> Self {
        for row in &mut self.sku_stocks {
            row.store_id = Some(store_id);
        }
        self
    }

    fn of(
        update_model: &'static str,
        stock_rf_id: String,
        rows: impl Iterator<Item = (u64, Option<u32>, Option<i32>)>,
    ) -> Self {
        let row = |(sku_id, stock_num, incr_stock_num)| SkuStock {
            sku_id,
            stock_num,
            incr_stock_num,
            store_id: None,
        };
        Self {
            sku_stocks: rows.map(row).collect(),
            stock_rf_id,
            update_model,
        }
    }
}

/// What came of one row of a [`StockChange`].
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, rename_all = "camelCase")]
#[non_exhaustive]
pub struct StockOutcome {
    /// The SKU's id.
    #[serde(rename = "data")]
    pub sku_id: Option<u64>,
    /// The warehouse's id, or 0.
    pub store_id: Option<u64>,
    /// Why it failed.
    pub message: Option<String>,
}
