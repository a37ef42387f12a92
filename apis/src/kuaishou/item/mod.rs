//! Items (商品) and their SKUs: reading them, and changing stock, price and listing.

mod model;
mod page;

use kaifang::{Fen, File, open_api, open_enum};
use serde::{Deserialize, Serialize};

pub use self::model::{AuditStatus, Item, ListedItem, ShelfStatus, Sku, SkuProperty};
pub use self::page::ItemPage;

/// Lists the categories (类目) that items are published in.
#[open_api(
    platform = "kuaishou",
    method = "open.item.category",
    response = Vec<Category>,
    marks = ["[]"],
    scope = "merchant_item",
    idempotent
)]
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct ItemCategory;

/// A category.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, rename_all = "camelCase")]
#[non_exhaustive]
pub struct Category {
    /// The category's id.
    pub category_id: Option<u64>,
    /// Its name.
    pub category_name: Option<String>,
    /// Its parent's id.
    pub category_pid: Option<u64>,
}

/// Reads one item.
#[open_api(
    platform = "kuaishou",
    method = "open.item.get",
    response = Item,
    marks = ["*"],
    scope = "merchant_item",
    idempotent
)]
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct ItemGet {
    /// The item's id.
    pub kwai_item_id: u64,
}

/// Lists the shop's items.
#[open_api(
    platform = "kuaishou",
    method = "open.item.list.get",
    response = ItemPage,
    marks = ["totalItemCount", "items!", "kwaiItemId", "relItemId"],
    scope = "merchant_item",
    idempotent,
    paged(
        rows = items, item = ListedItem, id = kwai_item_id,
        page = page_number, size = page_size, default_size = 100, total = total_item_count
    )
)]
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct ItemListGet {
    /// Only the item with this id.
    pub kwai_item_id: Option<u64>,
    /// Only the item that the app gave this id of its own.
    pub rel_item_id: Option<u64>,
    /// 1 for items that are not deleted, the only value that Kuaishou takes.
    pub item_status: Option<u32>,
    /// Only items of this kind.
    pub item_type: Option<ItemType>,
    /// Only items on sale. Kuaishou cannot list only the others.
    pub on_offline_status: Option<ShelfStatus>,
    /// The page, from 1.
    #[open_api(min = 1)]
    pub page_number: Option<u32>,
    /// Items on a page; 100 if left out.
    #[open_api(min = 10, max = 100)]
    pub page_size: Option<u32>,
}

/// A kind of item.
#[open_enum]
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub enum ItemType {
    /// Published in the usual way (自建商品).
    Regular = 1,
    /// Put up during a live stream (闪电购).
    Flash = 2,
}

/// Lists the SKUs of an item.
#[open_api(
    platform = "kuaishou",
    method = "open.item.sku.list.get",
    response = Skus,
    marks = ["skuCount", "skuList!"],
    scope = "merchant_item",
    idempotent
)]
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct ItemSkuListGet {
    /// The item's id.
    pub kwai_item_id: u64,
    /// Only the SKU that the app gave this id of its own.
    pub rel_sku_id: Option<u64>,
    /// 1 for SKUs that are not deleted, the only value that Kuaishou takes.
    pub sku_status: Option<u32>,
}

/// The SKUs of an item.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, rename_all = "camelCase")]
#[non_exhaustive]
pub struct Skus {
    /// The SKUs.
    pub sku_list: Vec<Sku>,
    /// How many there are.
    pub sku_count: Option<u32>,
}

/// Adds to or takes from the stock of a SKU. It is never sent twice.
#[open_api(
    platform = "kuaishou",
    method = "open.item.sku.stock.update",
    response = (),
    scope = "merchant_item"
)]
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct ItemSkuStockUpdate {
    /// The item's id.
    pub kwai_item_id: u64,
    /// The SKU's id.
    pub sku_id: u64,
    /// By how many units. The stock cannot pass 9,999,999.
    #[open_api(min = 1, max = 9_999_998)]
    pub sku_change_stock: u32,
    /// In which direction.
    pub change_type: StockChange,
}

/// The direction of a change in stock.
#[open_enum]
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub enum StockChange {
    /// Up.
    Increase = 1,
    /// Down.
    Decrease = 2,
}

/// Sets the price of a SKU.
#[open_api(
    platform = "kuaishou",
    method = "open.item.sku.price.update",
    response = (),
    scope = "merchant_item",
    verb = "POST",
    idempotent
)]
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct ItemSkuPriceUpdate {
    /// The item's id.
    pub item_id: u64,
    /// The SKU's id.
    pub sku_id: u64,
    /// The new price.
    #[open_api(min = 0)]
    pub price: Fen,
}

/// Puts an item on sale or takes it off (上下架).
#[open_api(
    platform = "kuaishou",
    method = "open.item.shelf.status.update",
    response = (),
    scope = "merchant_item",
    verb = "POST",
    idempotent
)]
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct ItemShelfStatusUpdate {
    /// The item's id.
    pub kwai_item_id: u64,
    /// Which of the two.
    pub shelf_status: ShelfStatus,
}

/// Uploads a picture for use in an item.
#[open_api(
    platform = "kuaishou",
    method = "open.item.image.upload",
    response = Image,
    scope = "merchant_item"
)]
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct ItemImageUpload {
    /// Where the picture came from, which the reply repeats.
    pub img_url: String,
    /// The picture.
    pub img_bytes: File,
    /// What it is for.
    pub upload_type: ImageUse,
}

/// What a picture is for.
#[open_enum]
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub enum ImageUse {
    /// An item's gallery.
    Main = 1,
    /// An item's description.
    Detail = 2,
    /// A SKU.
    Sku = 3,
    /// A category's property.
    Property = 4,
    /// The item on white: a square PNG or JPEG, from 480 pixels and under 2 MB.
    WhiteBackground = 5,
    /// The item cut out: a square PNG, from 480 pixels and under 2 MB.
    Transparent = 6,
    /// A standard product (标品).
    StandardProduct = 9,
}

/// An uploaded picture.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, rename_all = "camelCase")]
#[non_exhaustive]
pub struct Image {
    /// Its URL at Kuaishou.
    pub kwai_img_url: Option<String>,
    /// Where it came from.
    pub origin_img_url: Option<String>,
}
