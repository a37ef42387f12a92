//! Items (商品, 宝贝) and their SKUs: reading them, and changing stock, price and listing.

mod model;

use kaifang::{Decimal, Timestamp, open_api, open_enum};
use serde::{Deserialize, Serialize};

pub use self::model::{ApproveStatus, Item, ItemImage, Sku};

/// Reads one of the shop's items.
#[open_api(
    platform = "top",
    method = "taobao.item.seller.get",
    response = ItemReply,
    marks = ["item!"],
    auth = "required",
    idempotent
)]
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct ItemSellerGet {
    /// The fields to fill in, such as [`Item::fields`].
    pub fields: Vec<String>,
    /// The item's id.
    pub num_iid: u64,
}

/// A reply that holds one item.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct ItemReply {
    /// The item.
    pub item: Item,
}

/// Lists the items on sale, without their SKUs.
///
/// TOP refuses pages past 20,000 rows or so. In a larger shop, narrow the list by time of change.
#[open_api(
    platform = "top",
    method = "taobao.items.onsale.get",
    response = ItemPage,
    marks = ["total_results", "items"],
    auth = "required",
    idempotent,
    paged(
        rows = items, item = Item, id = num_iid,
        page = page_no, size = page_size, default_size = 40, total = total_results
    )
)]
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct ItemsOnsaleGet {
    /// The fields to fill in, such as [`Item::fields`].
    pub fields: Vec<String>,
    /// Words to look for in the title.
    pub q: Option<String>,
    /// Only items in this category.
    pub cid: Option<u64>,
    /// Only items in these of the shop's own categories.
    #[open_api(max_items = 32)]
    pub seller_cids: Option<Vec<u64>>,
    /// The page, from 1.
    #[open_api(min = 1)]
    pub page_no: Option<u32>,
    /// Items on a page; 40 if left out.
    #[open_api(min = 1, max = 200)]
    pub page_size: Option<u32>,
    /// `list_time`, `delist_time`, `num`, `modified` or `sold_quantity`, then `:asc` or `:desc`.
    pub order_by: Option<String>,
    /// Only items with, or without, a members' discount.
    pub has_discount: Option<bool>,
    /// Only items in, or out of, the showcase (橱窗).
    pub has_showcase: Option<bool>,
    /// Only items shown, or not, on Taobao.
    pub is_taobao: Option<bool>,
    /// Only items shown, or not, in outside shops.
    pub is_ex: Option<bool>,
    /// The earliest time of the last change.
    pub start_modified: Option<Timestamp>,
    /// The latest time of the last change.
    pub end_modified: Option<Timestamp>,
    /// Only items linked, or not, to a standard product.
    pub is_cspu: Option<bool>,
    /// Only bundles, or no bundles.
    pub is_combine: Option<bool>,
    /// Only items sold in this way.
    pub auction_type: Option<AuctionType>,
}

/// Lists the items that are not on sale (仓库中), without their SKUs.
#[open_api(
    platform = "top",
    method = "taobao.items.inventory.get",
    response = ItemPage,
    marks = ["total_results", "items"],
    auth = "required",
    idempotent,
    paged(
        rows = items, item = Item, id = num_iid,
        page = page_no, size = page_size, default_size = 40, total = total_results
    )
)]
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct ItemsInventoryGet {
    /// The fields to fill in, such as [`Item::fields`].
    pub fields: Vec<String>,
    /// Words to look for in the title.
    pub q: Option<String>,
    /// Only items in this category.
    pub cid: Option<u64>,
    /// Only items in these of the shop's own categories.
    #[open_api(max_items = 32)]
    pub seller_cids: Option<Vec<u64>>,
    /// The page, from 1. To reach past the last one allowed, narrow the list by time of change.
    #[open_api(min = 1, max = 101)]
    pub page_no: Option<u32>,
    /// Items on a page; 40 if left out.
    #[open_api(min = 1, max = 200)]
    pub page_size: Option<u32>,
    /// `list_time`, `delist_time`, `num` or `modified`, then `:asc` or `:desc`.
    pub order_by: Option<String>,
    /// Only items with, or without, a members' discount.
    pub has_discount: Option<bool>,
    /// Only items shown, or not, on Taobao.
    pub is_taobao: Option<bool>,
    /// Only items shown, or not, in outside shops.
    pub is_ex: Option<bool>,
    /// Why the items are not on sale. Left out, sold-out and banned items are not listed.
    pub banner: Option<Banner>,
    /// The earliest time of the last change.
    pub start_modified: Option<Timestamp>,
    /// The latest time of the last change.
    pub end_modified: Option<Timestamp>,
    /// Only items sold in this way.
    pub auction_type: Option<AuctionType>,
}

/// One page of items.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct ItemPage {
    /// The items.
    pub items: Vec<Item>,
    /// How many items match.
    pub total_results: Option<u64>,
}

/// How an item is sold.
#[open_enum]
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub enum AuctionType {
    /// By auction.
    #[open_enum(value = "a")]
    Auction,
    /// At a fixed price.
    #[open_enum(value = "b")]
    FixedPrice,
}

/// Why an item is not on sale.
#[open_enum(rename_all = "snake_case")]
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub enum Banner {
    /// It is scheduled to go on sale.
    RegularShelved,
    /// It has never been on sale.
    NeverOnShelf,
    /// The seller took it off.
    OffShelf,
    /// Any of the three reasons above.
    ForShelved,
    /// It sold out.
    SoldOut,
    /// Taobao took it off for breaking a rule.
    ViolationOffShelf,
}

/// Reads the SKUs of several items.
#[open_api(
    platform = "top",
    method = "taobao.item.skus.get",
    response = Skus,
    auth = "required",
    idempotent
)]
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct ItemSkusGet {
    /// The fields to fill in, such as [`Sku::fields`].
    #[open_api(max_items = 20)]
    pub fields: Vec<String>,
    /// The items' ids.
    #[open_api(max_items = 40)]
    pub num_iids: Vec<u64>,
}

/// Finds the SKUs that have one of the seller's own codes (商家编码).
#[open_api(
    platform = "top",
    method = "taobao.skus.custom.get",
    response = Skus,
    auth = "required",
    idempotent
)]
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct SkusCustomGet {
    /// The fields to fill in, such as [`Sku::fields`].
    pub fields: Vec<String>,
    /// The code.
    pub outer_id: String,
}

/// Finds the items whose own code (商家编码) this is. It does not look at their SKUs' codes.
#[open_api(
    platform = "top",
    method = "taobao.items.custom.get",
    response = ItemPage,
    auth = "required",
    idempotent
)]
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct ItemsCustomGet {
    /// The fields to fill in, such as [`Item::fields`].
    pub fields: Vec<String>,
    /// The code, or up to 40 with commas between.
    pub outer_id: String,
}

/// Some SKUs.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Skus {
    /// The SKUs of all the items together.
    pub skus: Vec<Sku>,
}

/// Sets or changes the stock of an item or of one SKU. The reply has the new stock.
///
/// It is never sent twice: a repeat would add twice, or undo a sale made in between.
#[open_api(
    platform = "top",
    method = "taobao.item.quantity.update",
    response = ItemReply,
    auth = "required"
)]
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct ItemQuantityUpdate {
    /// The item's id.
    pub num_iid: u64,
    /// The new stock or, with [`QuantityUpdate::Add`], the change, which may be negative.
    pub quantity: i64,
    /// The SKU to change, by id.
    pub sku_id: Option<u64>,
    /// The SKU to change, by the seller's own code. `sku_id` wins over it.
    pub outer_id: Option<String>,
    /// What `quantity` means; the new stock if left out.
    pub r#type: Option<QuantityUpdate>,
}

/// What the quantity in a stock update means.
#[open_enum]
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub enum QuantityUpdate {
    /// It replaces the stock (全量).
    Set = 1,
    /// It is added to the stock (增量).
    Add = 2,
}

/// Sets the price of a SKU. The reply has its ids and `modified`.
///
/// It can set the stock too, so it is never sent twice.
#[open_api(
    platform = "top",
    method = "taobao.item.sku.price.update",
    response = SkuReply,
    auth = "required"
)]
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct ItemSkuPriceUpdate {
    /// The item's id.
    pub num_iid: u64,
    /// Which SKU, as in [`Sku::properties`].
    pub properties: String,
    /// The new price in yuan, to two decimals.
    #[open_api(min = 0)]
    pub price: Option<Decimal>,
    /// A new price for the item, which has to stay within the range of its SKUs' prices.
    #[open_api(min = 0)]
    pub item_price: Option<Decimal>,
    /// The new stock.
    pub quantity: Option<u32>,
    /// The seller's own code for the SKU.
    pub outer_id: Option<String>,
    /// The script of the SKU's text: `zh_CN`, unless `zh_HK` is given.
    pub lang: Option<String>,
    /// The warnings to pass over.
    pub ignorewarning: Option<String>,
}

/// A reply that holds one SKU.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct SkuReply {
    /// The SKU.
    pub sku: Sku,
}

/// Puts an item on sale (上架). The reply has `num_iid` and `modified`.
///
/// It sets the stock too, so it is never sent twice.
#[open_api(
    platform = "top",
    method = "taobao.item.update.listing",
    response = ItemReply,
    auth = "required"
)]
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct ItemUpdateListing {
    /// The item's id.
    pub num_iid: u64,
    /// Its stock. An item with SKUs keeps the sum of theirs.
    pub num: u32,
}

/// Takes an item off sale (下架). The reply has `num_iid` and `modified`.
#[open_api(
    platform = "top",
    method = "taobao.item.update.delisting",
    response = ItemReply,
    marks = ["item"],
    auth = "required",
    idempotent
)]
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct ItemUpdateDelisting {
    /// The item's id.
    pub num_iid: u64,
}
