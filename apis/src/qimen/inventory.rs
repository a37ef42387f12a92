//! A warehouse's stock.

use std::collections::BTreeMap;

use kaifang::open_api;
use serde::{Deserialize, Serialize};

use crate::qimen::InventoryType;
use crate::qimen::list;

/// Asks for the stock of some items (库存查询).
#[open_api(
    platform = "qimen",
    method = "taobao.qimen.inventory.query",
    response = Inventory,
    idempotent,
    ignore_serde
)]
#[derive(Debug, Clone, PartialEq, Deserialize)]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct InventoryQuery {
    /// The items.
    #[open_api(serialize_with = list::criteria::serialize)]
    #[serde(deserialize_with = "list::criteria::deserialize")]
    pub criteria_list: Vec<Criteria>,
    /// Whatever else the two firms have agreed on, an element for each key.
    pub extend_props: Option<BTreeMap<String, String>>,
    /// A note.
    pub remark: Option<String>,
}

/// One item whose stock is wanted.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct Criteria {
    /// Only in this warehouse.
    pub warehouse_code: Option<String>,
    /// The code of the goods' owner (货主).
    pub owner_code: Option<String>,
    /// The ERP's code for the item.
    pub item_code: String,
    /// The warehouse's id for the item.
    pub item_id: Option<String>,
    /// Only goods in this state.
    pub inventory_type: Option<InventoryType>,
    /// A note.
    pub remark: Option<String>,
}

impl Criteria {
    /// One with only what is required.
    pub fn new(item_code: impl Into<String>) -> Self {
        Self {
            warehouse_code: None,
            owner_code: None,
            item_code: item_code.into(),
            item_id: None,
            inventory_type: None,
            remark: None,
        }
    }
}

/// The stock that was found.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, rename_all = "camelCase")]
#[non_exhaustive]
pub struct Inventory {
    /// A row for each item, state and batch. An item with no row may be unknown, and not sold out.
    pub items: Vec<Stock>,
}

/// The stock of one item.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, rename_all = "camelCase")]
#[non_exhaustive]
pub struct Stock {
    /// The warehouse's code.
    pub warehouse_code: Option<String>,
    /// The ERP's code for the item.
    pub item_code: Option<String>,
    /// The warehouse's id for the item.
    pub item_id: Option<String>,
    /// The state of the goods.
    pub inventory_type: Option<InventoryType>,
    /// How many are free.
    pub quantity: Option<i64>,
    /// How many are frozen.
    pub lock_quantity: Option<i64>,
    /// The batch's code.
    pub batch_code: Option<String>,
    /// The day of manufacture, as `2026-12-23`.
    pub product_date: Option<String>,
    /// The day of expiry, as `2026-12-23`.
    pub expire_date: Option<String>,
    /// The maker's lot number.
    pub produce_code: Option<String>,
}
