//! Reports of stock that has changed.

use std::collections::BTreeMap;

use kaifang::{Timestamp, Value};
use serde::{Deserialize, Serialize};

use super::Batch;
use crate::qimen::{InventoryType, OrderType};

/// The differences that a count of stock found (库存盘点).
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct StockCount {
    /// How many calls the report is spread over.
    pub total_page: Option<u32>,
    /// Which of them this is, from 1.
    pub current_page: Option<u32>,
    /// How many items each holds.
    pub page_size: Option<u32>,
    /// The warehouse's code.
    pub warehouse_code: Option<String>,
    /// The count's code.
    pub check_order_code: String,
    /// The warehouse's id for the count.
    pub check_order_id: Option<String>,
    /// The code of the goods' owner (货主).
    pub owner_code: Option<String>,
    /// When stock was counted.
    pub check_time: Option<Timestamp>,
    /// The message's id, which stays the same if it is sent again.
    pub out_biz_code: Option<String>,
    /// A note.
    pub remark: Option<String>,
    /// The items.
    #[serde(default)]
    pub items: Vec<CountedItem>,
    /// Whatever else the two firms have agreed on, an element for each key.
    #[serde(default)]
    pub extend_props: BTreeMap<String, Value>,
    /// `CHECK` for a count, `ADJUST` for a correction.
    pub adjust_type: Option<String>,
}

/// What a count found of one item.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct CountedItem {
    /// The ERP's code for the item.
    pub item_code: String,
    /// The warehouse's id for the item.
    pub item_id: Option<String>,
    /// The state of the goods.
    pub inventory_type: Option<InventoryType>,
    /// The difference: above 0 for a surplus, below for a loss. It is not the stock.
    pub quantity: i64,
    /// The batch's code.
    pub batch_code: Option<String>,
    /// The day of manufacture, as `2026-12-23`.
    pub product_date: Option<String>,
    /// The day of expiry, as `2026-12-23`.
    pub expire_date: Option<String>,
    /// The maker's lot number.
    pub produce_code: Option<String>,
    /// The serial number.
    pub sn_code: Option<String>,
    /// A note.
    pub remark: Option<String>,
    /// How many there are in all.
    pub total_qty: Option<i64>,
}

/// An adjustment to the state of some stock.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct StockAdjustment {
    /// The code of the goods' owner (货主).
    pub owner_code: Option<String>,
    /// The warehouse's code.
    pub warehouse_code: Option<String>,
    /// The adjustment's code.
    pub adjust_order_code: Option<String>,
    /// When it was created.
    pub adjust_time: Option<Timestamp>,
    /// The kind of adjustment.
    pub adjust_type: Option<String>,
    /// The message's id, which stays the same if it is sent again.
    pub out_biz_code: Option<String>,
    /// A note.
    pub remark: Option<String>,
    /// The items.
    pub items: Vec<AdjustedItem>,
}

/// What was adjusted of one item.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct AdjustedItem {
    /// The ERP's code for the item.
    pub item_code: Option<String>,
    /// The warehouse's id for the item.
    pub item_id: Option<String>,
    /// The state of the goods.
    pub inventory_type: Option<InventoryType>,
    /// The batch's code.
    pub batch_code: Option<String>,
    /// The day of manufacture, as `2026-12-23`.
    pub product_date: Option<String>,
    /// The day of expiry, as `2026-12-23`.
    pub expire_date: Option<String>,
    /// The maker's lot number.
    pub produce_code: Option<String>,
    /// The serial number.
    pub sn_code: Option<String>,
    /// A note.
    pub remark: Option<String>,
    /// By how many.
    pub actual_qty: Option<i64>,
}

/// Changes of stock (库存异动), each with its cause.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct StockChanges {
    /// The changes.
    pub items: Vec<StockChange>,
    /// The serial numbers, as they came: the description leaves their shape in doubt.
    pub sn_list: Option<Value>,
    /// Whatever else the two firms have agreed on, an element for each key.
    #[serde(default)]
    pub extend_props: BTreeMap<String, Value>,
}

/// One change of one item's stock.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct StockChange {
    /// The code of the goods' owner (货主).
    pub owner_code: Option<String>,
    /// The warehouse's code.
    pub warehouse_code: Option<String>,
    /// The order that caused it.
    pub order_code: String,
    /// The kind of order.
    pub order_type: Option<OrderType>,
    /// The message's id, which stays the same if it is sent again.
    pub out_biz_code: Option<String>,
    /// The ERP's code for the item.
    pub item_code: String,
    /// The warehouse's id for the item.
    pub item_id: Option<String>,
    /// The state of the goods.
    pub inventory_type: Option<InventoryType>,
    /// The change, which can be below 0.
    pub quantity: i64,
    /// The batch's code.
    pub batch_code: Option<String>,
    /// The day of manufacture, as `2026-12-23`.
    pub product_date: Option<String>,
    /// The day of expiry, as `2026-12-23`.
    pub expire_date: Option<String>,
    /// The maker's lot number.
    pub produce_code: Option<String>,
    /// When it changed.
    pub change_time: Option<Timestamp>,
    /// The quantity, batch by batch.
    #[serde(default)]
    pub batchs: Vec<Batch>,
    /// A note.
    pub remark: Option<String>,
    /// Whether the stock is frozen, in the warehouse's own words.
    pub is_locked: Option<String>,
}

/// Work in the warehouse (仓内加工) that has made some items from others.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct WorkDone {
    /// The code of the goods' owner (货主).
    pub owner_code: Option<String>,
    /// The ERP's code for the work order.
    pub process_order_code: String,
    /// The warehouse's id for it.
    pub process_order_id: Option<String>,
    /// The message's id, which stays the same if it is sent again.
    pub out_biz_code: Option<String>,
    /// The kind of order.
    pub order_type: Option<OrderType>,
    /// When the work was done.
    pub order_complete_time: Option<Timestamp>,
    /// How much work was done in all.
    pub actual_qty: Option<i64>,
    /// A note.
    pub remark: Option<String>,
    /// The items that were used up.
    #[serde(default)]
    pub materialitems: Vec<WorkItem>,
    /// The items that were made.
    #[serde(default)]
    pub productitems: Vec<WorkItem>,
    /// Whatever else the two firms have agreed on, an element for each key.
    #[serde(default)]
    pub extend_props: BTreeMap<String, Value>,
    /// The warehouse's code.
    pub warehouse_code: Option<String>,
}

/// An item that such work used up or made.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct WorkItem {
    /// The ERP's code for the item.
    pub item_code: String,
    /// The warehouse's id for the item.
    pub item_id: Option<String>,
    /// The state of the goods.
    pub inventory_type: Option<InventoryType>,
    /// How many.
    pub quantity: i64,
    /// The day of manufacture, as `2026-12-23`.
    pub product_date: Option<String>,
    /// The day of expiry, as `2026-12-23`.
    pub expire_date: Option<String>,
    /// The maker's lot number.
    pub produce_code: Option<String>,
    /// The batch's code.
    pub batch_code: Option<String>,
    /// A note.
    pub remark: Option<String>,
}

/// Goods that moved between two warehouses (调拨).
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct Transfer {
    /// The transfer's code.
    pub transfer_order_code: String,
    /// The order under which the goods left.
    pub transfer_out_order_code: Option<String>,
    /// The order under which they arrived.
    pub transfer_in_order_code: Option<String>,
    /// When they left.
    pub confirm_out_time: Option<Timestamp>,
    /// When they arrived.
    pub confirm_in_time: Option<Timestamp>,
    /// When it was created.
    pub create_time: Option<Timestamp>,
    /// The warehouse that they left.
    pub from_warehouse_code: Option<String>,
    /// The warehouse that they went to.
    pub to_warehouse_code: Option<String>,
    /// The code of the goods' owner (货主).
    pub owner_code: Option<String>,
    /// The ERP's code for the transfer.
    pub erp_order_code: Option<String>,
    /// How far it has come, in the warehouse's own words.
    pub order_status: Option<String>,
    /// The items.
    #[serde(default)]
    pub items: Vec<TransferredItem>,
}

/// What moved of one item.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct TransferredItem {
    /// The item's code.
    pub sc_item_code: Option<String>,
    /// `1` for goods fit to sell, `101` for damaged ones.
    pub inventory_type: Option<String>,
    /// How many left.
    pub out_count: Option<i64>,
    /// How many arrived.
    pub in_count: Option<i64>,
    /// How many were to move.
    pub plan_count: Option<i64>,
}
