//! An item and its SKUs, as TOP reports them.

use kaifang::{Decimal, Timestamp, open_enum};
use serde::{Deserialize, Serialize};

use crate::top::fields;

/// An item. Only the fields that the request named are filled in, and lists give fewer than
/// [`ItemSellerGet`](super::ItemSellerGet) does. Money is in yuan.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Item {
    /// The item's id.
    pub num_iid: Option<u64>,
    /// The seller's own code for it.
    pub outer_id: Option<String>,
    /// Its barcode.
    pub barcode: Option<String>,
    /// Its title.
    pub title: Option<String>,
    /// Its selling point, on Tmall.
    pub sell_point: Option<String>,
    /// The seller's nickname.
    pub nick: Option<String>,
    /// Whether it is on sale.
    pub approve_status: Option<ApproveStatus>,
    /// Whether Taobao found it to break a rule.
    pub violation: Option<bool>,
    /// Its category.
    pub cid: Option<u64>,
    /// The shop's own categories that hold it, with commas between.
    pub seller_cids: Option<String>,
    /// Its properties, as `pid:vid;pid:vid`.
    pub props: Option<String>,
    /// The same, each followed by its name and value in words.
    pub props_name: Option<String>,
    /// Its price.
    pub price: Option<Decimal>,
    /// Its stock.
    pub num: Option<i64>,
    /// The units held for orders that are not paid yet.
    pub with_hold_quantity: Option<i64>,
    /// The units sold.
    pub sold_quantity: Option<u64>,
    /// Whether there is nothing to ship.
    pub is_virtual: Option<bool>,
    /// Its postage template.
    pub postage_id: Option<u64>,
    /// Its weight in kilograms.
    pub item_weight: Option<Decimal>,
    /// The URL of its page.
    pub detail_url: Option<String>,
    /// The URL of its main picture.
    pub pic_url: Option<String>,
    /// When it was published.
    pub created: Option<Timestamp>,
    /// When it last changed.
    pub modified: Option<Timestamp>,
    /// When it went, or goes, on sale.
    pub list_time: Option<Timestamp>,
    /// When it went, or goes, off sale.
    pub delist_time: Option<Timestamp>,
    /// Its pictures. Ask for `item_img`.
    pub item_imgs: Vec<ItemImage>,
    /// Its SKUs. Ask for `sku`.
    pub skus: Vec<Sku>,
}

impl Item {
    /// The name of every field of this type, for a request's `fields`.
    pub fn fields() -> impl Iterator<Item = &'static str> {
        // TOP fills in these two lists when asked for them in the singular.
        fields::of::<Self>().map(|name| match name {
            "item_imgs" => "item_img",
            "skus" => "sku",
            other => other,
        })
    }
}

/// Whether an item is on sale.
#[open_enum]
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub enum ApproveStatus {
    /// It is (出售中).
    #[open_enum(value = "onsale")]
    OnSale,
    /// It is kept in the warehouse (库中).
    #[open_enum(value = "instock")]
    InStock,
}

/// One of an item's pictures.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct ItemImage {
    /// The picture's id; 0 for the main one.
    pub id: Option<u64>,
    /// Its place among the pictures.
    pub position: Option<u32>,
    /// Its URL.
    pub url: Option<String>,
}

/// One variant of an item. Only the fields that the request named are filled in.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Sku {
    /// The SKU's id.
    pub sku_id: Option<u64>,
    /// The item's id.
    pub num_iid: Option<u64>,
    /// The seller's own code for the SKU.
    pub outer_id: Option<String>,
    /// Its barcode.
    pub barcode: Option<String>,
    /// What sets it apart, as `pid:vid;pid:vid`.
    pub properties: Option<String>,
    /// The same, each followed by its name and value in words.
    pub properties_name: Option<String>,
    /// Its price in yuan.
    pub price: Option<Decimal>,
    /// Its stock.
    pub quantity: Option<i64>,
    /// `normal` or `delete`.
    pub status: Option<String>,
    /// When it was added.
    pub created: Option<Timestamp>,
    /// When it last changed.
    pub modified: Option<Timestamp>,
}

impl Sku {
    /// The name of every field of this type, for a request's `fields`.
    pub fn fields() -> impl Iterator<Item = &'static str> {
        fields::of::<Self>()
    }
}
