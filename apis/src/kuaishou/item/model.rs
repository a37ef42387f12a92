//! An item and its SKUs, as Kuaishou reports them.

use kaifang::{Fen, Timestamp, open_enum};
use serde::{Deserialize, Serialize};

use super::ItemType;

/// An item, read by itself.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, rename_all = "camelCase")]
#[non_exhaustive]
pub struct Item {
    /// The item's id.
    pub item_id: Option<u64>,
    /// The app's own id for it.
    pub rel_item_id: Option<u64>,
    /// Its title.
    pub title: Option<String>,
    /// A shorter one.
    pub short_title: Option<String>,
    /// Its selling point.
    pub selling_point: Option<String>,
    /// Its description.
    pub details: Option<String>,
    /// The seller's own note.
    pub item_remark: Option<String>,
    /// Its category's id.
    pub category_id: Option<u64>,
    /// Its category's name.
    pub category_name: Option<String>,
    /// The URL of its page.
    pub link_url: Option<String>,
    /// The URLs of its gallery, main picture first.
    pub image_urls: Vec<String>,
    /// The URLs of the pictures in its description.
    pub detail_image_urls: Vec<String>,
    /// Whether it is on sale.
    pub on_offline_status: Option<ShelfStatus>,
    /// Why it was taken off.
    pub offline_reason: Option<String>,
    /// How its review stands.
    pub audit_status: Option<AuditStatus>,
    /// What the review found.
    pub audit_reason: Option<String>,
    /// Its postage template.
    pub express_template_id: Option<u64>,
    /// Whether a buyer may take only so many.
    pub purchase_limit: Option<bool>,
    /// How many.
    pub limit_count: Option<u32>,
    /// Whether its stock is kept by warehouse.
    pub multiple_stock: Option<bool>,
    /// When it was published.
    pub created_time: Option<Timestamp>,
    /// When it last changed.
    pub update_time: Option<Timestamp>,
    /// Its SKUs.
    pub sku_infos: Vec<Sku>,
}

/// An item in a list, where Kuaishou names its fields differently.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, rename_all = "camelCase")]
#[non_exhaustive]
pub struct ListedItem {
    /// The item's id.
    pub kwai_item_id: Option<u64>,
    /// The app's own id for it.
    pub rel_item_id: Option<u64>,
    /// Its title.
    pub title: Option<String>,
    /// Its description.
    pub details: Option<String>,
    /// Its kind.
    pub item_type: Option<ItemType>,
    /// Its category's id.
    pub category_id: Option<u64>,
    /// Its category's name.
    pub category_name: Option<String>,
    /// Its price.
    pub price: Option<Fen>,
    /// The units sold.
    pub volume: Option<u64>,
    /// The URL of its page.
    pub link_url: Option<String>,
    /// The URL of its main picture.
    pub main_image_url: Option<String>,
    /// The URLs of its gallery.
    pub image_urls: Vec<String>,
    /// Whether it is on sale.
    pub shelf_status: Option<ShelfStatus>,
    /// Why that last changed.
    pub shelf_status_update_reason: Option<String>,
    /// How its review stands.
    pub audit_status: Option<AuditStatus>,
    /// What the review found.
    pub audit_reason: Option<String>,
    /// Its postage template.
    pub express_template_id: Option<u64>,
    /// Whether its stock is kept by warehouse.
    pub multiple_stock: Option<bool>,
    /// When it was published.
    pub create_time: Option<Timestamp>,
    /// When it last changed.
    pub update_time: Option<Timestamp>,
    /// Its SKUs.
    pub sku_list: Vec<Sku>,
}

/// Whether an item is on sale.
#[open_enum]
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub enum ShelfStatus {
    /// It is not (下架).
    Off = 0,
    /// It is (上架).
    On = 1,
}

/// How Kuaishou's review of an item stands.
#[open_enum]
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub enum AuditStatus {
    /// Not done yet.
    Pending = 0,
    /// The seller has to change something.
    NeedsChanges = 1,
    /// Approved.
    Approved = 2,
    /// Rejected.
    Rejected = 3,
}

/// One variant of an item.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, rename_all = "camelCase")]
#[non_exhaustive]
pub struct Sku {
    /// The SKU's id.
    pub kwai_sku_id: Option<u64>,
    /// The item's id.
    pub kwai_item_id: Option<u64>,
    /// The app's own id for the SKU.
    pub rel_sku_id: Option<u64>,
    /// The seller's own code for it.
    pub sku_nick: Option<String>,
    /// Its barcode.
    pub gtin_code: Option<String>,
    /// The SKU in words.
    pub specification: Option<String>,
    /// What sets it apart.
    pub sku_prop: Vec<SkuProperty>,
    /// The URL of its picture.
    pub image_url: Option<String>,
    /// Its price.
    pub sku_sale_price: Option<Fen>,
    /// Its stock.
    pub sku_stock: Option<i64>,
    /// The units set aside.
    pub reserve_stock: Option<i64>,
    /// Whether it is in use.
    pub is_valid: Option<bool>,
    /// When it was added.
    pub create_time: Option<Timestamp>,
    /// When it last changed.
    pub update_time: Option<Timestamp>,
}

/// One thing that sets a SKU apart, such as its colour.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, rename_all = "camelCase")]
#[non_exhaustive]
pub struct SkuProperty {
    /// The property's id.
    pub prop_id: Option<u64>,
    /// Its name.
    pub prop_name: Option<String>,
    /// The value's id.
    pub prop_value_id: Option<u64>,
    /// The value in words.
    pub prop_value_name: Option<String>,
}
