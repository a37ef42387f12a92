//! Telling a warehouse of items, which it must know before any order names them.

use std::collections::BTreeMap;

use kaifang::{Decimal, Timestamp, open_api};
use serde::{Deserialize, Serialize};

use crate::qimen::list;
use crate::qimen::{ActionType, ItemType, YesNo};

/// Adds or updates one item (商品同步).
#[open_api(
    platform = "qimen",
    method = "taobao.qimen.singleitem.synchronize",
    response = Synchronized,
    ignore_serde
)]
#[derive(Debug, Clone, PartialEq, Deserialize)]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct SingleitemSynchronize {
    /// Whether to add or to update.
    pub action_type: ActionType,
    /// The warehouse's code, or `OTHER` to leave the choice to it.
    pub warehouse_code: String,
    /// The code of the goods' owner (货主).
    pub owner_code: String,
    /// The supplier's code.
    pub supplier_code: Option<String>,
    /// The supplier's name.
    pub supplier_name: Option<String>,
    /// The item.
    pub item: Item,
    /// Whatever else the two firms have agreed on, an element for each key.
    pub extend_props: Option<BTreeMap<String, String>>,
}

/// An item that the warehouse has taken.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, rename_all = "camelCase")]
#[non_exhaustive]
pub struct Synchronized {
    /// The warehouse's id for it. If there is one, later calls must give it.
    pub item_id: Option<String>,
}

/// Adds or updates several items.
///
/// A warehouse names only the items that it did not take, and may call the whole a success or a
/// failure. Either is an error, whose [`batch`](kaifang::Error::batch) has each [`FailedItem`].
#[open_api(
    platform = "qimen",
    method = "taobao.qimen.items.synchronize",
    response = (),
    batch(sent = "items", failed = "items", id = "itemCode"),
    ignore_serde
)]
#[derive(Debug, Clone, PartialEq, Deserialize)]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct ItemsSynchronize {
    /// Whether to add or to update.
    pub action_type: ActionType,
    /// The warehouse's code, or `OTHER` to leave the choice to it.
    pub warehouse_code: String,
    /// The code of the goods' owner (货主).
    pub owner_code: String,
    /// The items.
    #[open_api(serialize_with = list::item::serialize)]
    #[serde(deserialize_with = "list::item::deserialize")]
    pub items: Vec<Item>,
    /// Whatever else the two firms have agreed on, an element for each key.
    pub extend_props: Option<BTreeMap<String, String>>,
}

/// An item that the warehouse did not take.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, rename_all = "camelCase")]
#[non_exhaustive]
pub struct FailedItem {
    /// The ERP's code for the item.
    pub item_code: Option<String>,
    /// Why not.
    pub message: Option<String>,
}

/// An item, as a warehouse needs to know it.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct Item {
    /// The ERP's code for the item.
    pub item_code: String,
    /// The warehouse's id for it, once it has given one.
    pub item_id: Option<String>,
    /// The article number (货号).
    pub goods_code: Option<String>,
    /// The item's name.
    pub item_name: String,
    /// A short name.
    pub short_name: Option<String>,
    /// The name in English.
    pub english_name: Option<String>,
    /// Its bar codes, with `;` between.
    pub bar_code: String,
    /// What sets the SKU apart, such as `红色;XXL`.
    pub sku_property: Option<String>,
    /// The unit in which it is counted.
    pub stock_unit: Option<String>,
    /// The length, in centimetres.
    pub length: Option<Decimal>,
    /// The width, in centimetres.
    pub width: Option<Decimal>,
    /// The height, in centimetres.
    pub height: Option<Decimal>,
    /// The volume, in litres.
    pub volume: Option<Decimal>,
    /// The weight with packaging, in kilograms.
    pub gross_weight: Option<Decimal>,
    /// The weight without packaging, in kilograms.
    pub net_weight: Option<Decimal>,
    /// The colour.
    pub color: Option<String>,
    /// The size.
    pub size: Option<String>,
    /// Its title where it is sold.
    pub title: Option<String>,
    /// Its category's id.
    pub category_id: Option<String>,
    /// Its category's name.
    pub category_name: Option<String>,
    /// The class of goods under which it is charged for.
    pub pricing_category: Option<String>,
    /// The stock to keep in reserve.
    pub safety_stock: Option<u32>,
    /// What kind of item it is.
    pub item_type: ItemType,
    /// The price on its tag, in yuan.
    pub tag_price: Option<Decimal>,
    /// The retail price of one, in yuan.
    pub retail_price: Option<Decimal>,
    /// The cost of one, in yuan.
    pub cost_price: Option<Decimal>,
    /// The purchase price of one, in yuan.
    pub purchase_price: Option<Decimal>,
    /// The season's code.
    pub season_code: Option<String>,
    /// The season's name.
    pub season_name: Option<String>,
    /// The brand's code.
    pub brand_code: Option<String>,
    /// The brand's name.
    pub brand_name: Option<String>,
    /// Whether serial numbers are tracked.
    #[serde(rename = "isSNMgmt")]
    pub is_sn_mgmt: Option<YesNo>,
    /// The day of manufacture, as `2026-12-23`.
    pub product_date: Option<String>,
    /// The day of expiry, as `2026-12-23`.
    pub expire_date: Option<String>,
    /// Whether shelf life is tracked.
    pub is_shelf_life_mgmt: Option<YesNo>,
    /// The shelf life, in hours.
    pub shelf_life: Option<u32>,
    /// How many days before expiry the warehouse stops taking it in.
    pub reject_lifecycle: Option<u32>,
    /// How many days before expiry it may not be sold.
    pub lockup_lifecycle: Option<u32>,
    /// How many days before expiry to warn.
    pub advent_lifecycle: Option<u32>,
    /// Whether batches are tracked.
    pub is_batch_mgmt: Option<YesNo>,
    /// The batch's code.
    pub batch_code: Option<String>,
    /// A note on the batch.
    pub batch_remark: Option<String>,
    /// The packaging's code.
    pub pack_code: Option<String>,
    /// How it is boxed (箱规).
    pub pcs: Option<String>,
    /// Where it is made.
    pub origin_address: Option<String>,
    /// The number of its official approval (批准文号).
    pub approval_number: Option<String>,
    /// Whether it breaks easily.
    pub is_fragile: Option<YesNo>,
    /// Whether it is dangerous.
    pub is_hazardous: Option<YesNo>,
    /// A note.
    pub remark: Option<String>,
    /// When it was created.
    pub create_time: Option<Timestamp>,
    /// When it last changed.
    pub update_time: Option<Timestamp>,
    /// Whether it is in use.
    pub is_valid: Option<YesNo>,
    /// Whether it is a SKU.
    pub is_sku: Option<YesNo>,
    /// What it is packed in.
    pub package_material: Option<String>,
    /// The supplier's code, only when synchronizing one item.
    pub supplier_code: Option<String>,
    /// Who delivers it: `0` for the seller, `1` for Cainiao.
    pub logistics_type: Option<String>,
    /// Whether it is a liquid.
    pub is_liquid: Option<YesNo>,
}

impl Item {
    /// One with only what is required.
    pub fn new(
        item_code: impl Into<String>,
        item_name: impl Into<String>,
        bar_code: impl Into<String>,
        item_type: ItemType,
    ) -> Self {
        Self {
            item_code: item_code.into(),
            item_id: None,
            goods_code: None,
            item_name: item_name.into(),
            short_name: None,
            english_name: None,
            bar_code: bar_code.into(),
            sku_property: None,
            stock_unit: None,
            length: None,
            width: None,
            height: None,
            volume: None,
            gross_weight: None,
            net_weight: None,
            color: None,
            size: None,
            title: None,
            category_id: None,
            category_name: None,
            pricing_category: None,
            safety_stock: None,
            item_type,
            tag_price: None,
            retail_price: None,
            cost_price: None,
            purchase_price: None,
            season_code: None,
            season_name: None,
            brand_code: None,
            brand_name: None,
            is_sn_mgmt: None,
            product_date: None,
            expire_date: None,
            is_shelf_life_mgmt: None,
            shelf_life: None,
            reject_lifecycle: None,
            lockup_lifecycle: None,
            advent_lifecycle: None,
            is_batch_mgmt: None,
            batch_code: None,
            batch_remark: None,
            pack_code: None,
            pcs: None,
            origin_address: None,
            approval_number: None,
            is_fragile: None,
            is_hazardous: None,
            remark: None,
            create_time: None,
            update_time: None,
            is_valid: None,
            is_sku: None,
            package_material: None,
            supplier_code: None,
            logistics_type: None,
            is_liquid: None,
        }
    }
}
