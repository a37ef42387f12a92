//! Reports of what has happened to an order.

use std::collections::BTreeMap;

use kaifang::{Decimal, Masked, Timestamp, Value};
use serde::{Deserialize, Serialize};

use crate::qimen::{InventoryType, OrderType, Status};

/// One step of an order (订单流水).
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct ProgressReport {
    /// The order.
    pub order: ReportedOrder,
    /// The step.
    pub process: ReportedStep,
    /// Whatever else the two firms have agreed on, an element for each key.
    #[serde(default)]
    pub extend_props: BTreeMap<String, Value>,
    /// A note.
    pub remark: Option<String>,
}

/// The order that a report is about. Each kind of report fills in only some of it.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct ReportedOrder {
    /// The ERP's code for the order.
    pub order_code: String,
    /// The warehouse's id for the order.
    pub order_id: Option<String>,
    /// The kind of order.
    pub order_type: Option<OrderType>,
    /// The warehouse's code.
    pub warehouse_code: Option<String>,
    /// A note.
    pub remark: Option<String>,
    /// The code of the goods' owner (货主).
    pub owner_code: Option<String>,
    /// The message's id, which stays the same if it is sent again.
    pub out_biz_code: Option<String>,
}

/// What happened to the order.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct ReportedStep {
    /// How far the order has come.
    pub process_status: Status,
    /// The code of whoever handled it.
    pub operator_code: Option<String>,
    /// The name of whoever handled it.
    pub operator_name: Option<String>,
    /// When that was done.
    pub operate_time: Option<Timestamp>,
    /// What was done.
    pub operate_info: Option<String>,
    /// A note.
    pub remark: Option<String>,
    /// The tracking number.
    pub express_code: Option<String>,
}

/// A delivery order that cannot be filled (缺货).
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct Shortage {
    /// The warehouse's code.
    pub warehouse_code: Option<String>,
    /// The ERP's code for the order.
    pub delivery_order_code: String,
    /// The warehouse's id for the order.
    pub delivery_order_id: Option<String>,
    /// When it was created.
    pub create_time: Option<Timestamp>,
    /// The message's id, which stays the same if it is sent again.
    pub out_biz_code: Option<String>,
    /// The items.
    #[serde(default)]
    pub items: Vec<MissingItem>,
    /// Whatever else the two firms have agreed on, an element for each key.
    #[serde(default)]
    pub extend_props: BTreeMap<String, Value>,
    /// A note.
    pub remark: Option<String>,
}

/// An item of which there is too little.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct MissingItem {
    /// The ERP's code for the item.
    pub item_code: String,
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
    /// How many the order is for.
    pub plan_qty: Option<u32>,
    /// How many are missing.
    pub lack_qty: i64,
    /// How the shortage was found.
    pub reason: Option<String>,
    /// A note.
    pub remark: Option<String>,
}

/// Something that keeps an order from being shipped.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct Trouble {
    /// The message's id.
    pub message_id: Option<String>,
    /// The warehouse's code.
    pub warehouse_code: Option<String>,
    /// The ERP's code for the order.
    pub delivery_order_code: Option<String>,
    /// The warehouse's id for the order.
    pub delivery_order_id: Option<String>,
    /// The kind of order.
    pub order_type: Option<OrderType>,
    /// The carrier's code, such as `SF`, or `OTHER`.
    pub logistics_code: Option<String>,
    /// The tracking number.
    pub express_code: Option<String>,
    /// The kind of trouble.
    pub message_type: Option<String>,
    /// The trouble, in words.
    pub message_desc: Option<String>,
    /// When it was created.
    pub create_time: Option<Timestamp>,
    /// The lines.
    #[serde(default)]
    pub order_lines: Vec<TroubledLine>,
    /// A note.
    pub remark: Option<String>,
    /// Whatever else the two firms have agreed on, an element for each key.
    #[serde(default)]
    pub extend_props: BTreeMap<String, Value>,
}

/// A line that the trouble concerns. The description lists more fields, and explains none.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct TroubledLine {
    /// The line's number in its order.
    pub order_line_no: Option<String>,
    /// The trade's id where it was placed.
    pub order_source_code: Option<String>,
    /// The id of the trade's line.
    pub sub_source_code: Option<String>,
    /// The ERP's code for the item.
    pub item_code: Option<String>,
    /// The warehouse's id for the item.
    pub item_id: Option<String>,
    /// The item's name.
    pub item_name: Option<String>,
    /// How many the order is for.
    pub plan_qty: Option<u32>,
    /// The state of the goods.
    pub inventory_type: Option<InventoryType>,
    /// How many there were in fact.
    pub actual_qty: Option<i64>,
    /// The code of the goods' owner (货主).
    pub owner_code: Option<String>,
    /// How many the trouble concerns.
    pub exception_qty: Option<i64>,
}

/// The serial numbers of what came or left under an order of any kind.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct OrderSerials {
    /// How many calls the report is spread over.
    pub total_page: Option<u32>,
    /// Which of them this is, from 1.
    pub current_page: Option<u32>,
    /// How many items each holds.
    pub page_size: Option<u32>,
    /// The order.
    pub order: ReportedOrder,
    /// The items.
    #[serde(default)]
    pub items: Vec<Serial>,
    /// Whatever else the two firms have agreed on, an element for each key.
    #[serde(default)]
    pub extend_props: BTreeMap<String, Value>,
}

/// The serial numbers of what left under a delivery order.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct DeliverySerials {
    /// How many calls the report is spread over.
    pub total_page: Option<u32>,
    /// Which of them this is, from 1.
    pub current_page: Option<u32>,
    /// How many items each holds.
    pub page_size: Option<u32>,
    /// The order.
    pub delivery_order: SerialsOrder,
    /// The items.
    #[serde(default)]
    pub items: Vec<Serial>,
    /// Whatever else the two firms have agreed on, an element for each key.
    #[serde(default)]
    pub extend_props: BTreeMap<String, Value>,
}

/// That delivery order.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct SerialsOrder {
    /// The ERP's code for the order.
    pub delivery_order_code: String,
    /// The warehouse's id for the order.
    pub delivery_order_id: Option<String>,
    /// The warehouse's code.
    pub warehouse_code: Option<String>,
    /// The code of the goods' owner (货主).
    pub owner_code: Option<String>,
    /// The kind of order.
    pub order_type: Option<OrderType>,
    /// The message's id, which stays the same if it is sent again.
    pub out_biz_code: Option<String>,
}

/// One unit, with its serial number.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct Serial {
    /// The ERP's code for the item.
    pub item_code: String,
    /// The warehouse's id for the item.
    pub item_id: Option<String>,
    /// The serial number.
    pub sn: String,
}

/// Parcels that have come back.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct ReturnedPackages {
    /// The handover that they came under.
    pub order: ReportedOrder,
    /// The parcels.
    #[serde(default)]
    pub packages: Vec<ReturnedPackage>,
}

/// One parcel that has come back.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct ReturnedPackage {
    /// The carrier's code, such as `SF`, or `OTHER`.
    pub logistics_code: Option<String>,
    /// The carrier's name.
    pub logistics_name: Option<String>,
    /// The tracking number.
    pub express_code: Option<String>,
    /// The weight, in kilograms.
    pub weight: Option<Decimal>,
    /// Who signed for it.
    pub sign_user_name: Option<Masked>,
    /// When that was.
    pub sign_time: Option<Timestamp>,
    /// `sign` once it is signed for.
    pub status: Option<String>,
    /// A note.
    pub remarks: Option<String>,
    /// The items.
    #[serde(default)]
    pub items: Vec<ReturnedItem>,
}

/// What such a parcel holds of one item.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct ReturnedItem {
    /// The ERP's code for the item.
    pub item_code: Option<String>,
    /// The item's name.
    pub item_name: Option<String>,
    /// The warehouse's id for the item.
    pub item_id: Option<String>,
    /// How many.
    pub quantity: Option<i64>,
    /// The unit in which it is counted.
    pub unit: Option<String>,
    /// The price of one, in yuan.
    pub price: Option<Decimal>,
    /// The sum, in yuan.
    pub amount: Option<Decimal>,
    /// Whether it was signed for.
    pub status: Option<String>,
}

/// Delivery orders that are picked together (波次).
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct Wave {
    /// The wave's number.
    pub wave_num: String,
    /// The orders.
    #[serde(default)]
    pub orders: Vec<WaveOrder>,
    /// Whatever else the two firms have agreed on, an element for each key.
    #[serde(default)]
    pub extend_props: BTreeMap<String, Value>,
}

/// One order of a wave.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct WaveOrder {
    /// The ERP's code for the order.
    pub delivery_order_code: String,
    /// The warehouse's id for the order.
    pub delivery_order_id: Option<String>,
    /// Its place in the wave.
    pub num: Option<String>,
}
