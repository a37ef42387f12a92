//! Confirmations that goods have left.

use std::collections::BTreeMap;

use kaifang::{Decimal, Masked, Timestamp, Value};
use serde::{Deserialize, Serialize};

use crate::qimen::{InventoryType, OrderType, Status};

/// An order whose goods have left, wholly or in part.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct Confirmation {
    /// The order.
    pub delivery_order: ConfirmedOrder,
    /// The parcels.
    #[serde(default)]
    pub packages: Vec<Package>,
    /// The lines.
    #[serde(default)]
    pub order_lines: Vec<ConfirmedLine>,
    /// Whatever else the two firms have agreed on, an element for each key.
    #[serde(default)]
    pub extend_props: BTreeMap<String, Value>,
}

/// Several delivery orders whose goods have left.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct BatchConfirmation {
    /// The orders.
    pub orders: Vec<Confirmation>,
    /// Whatever else the two firms have agreed on, an element for each key.
    #[serde(default)]
    pub extend_props: BTreeMap<String, Value>,
}

/// The head of a confirmation. Read `status`: it can also tell of a refusal or a cancellation.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct ConfirmedOrder {
    /// How many lines the order has in all, where they are spread over several calls.
    pub total_order_lines: Option<u32>,
    /// The ERP's code for the order.
    pub delivery_order_code: String,
    /// The warehouse's id for the order.
    pub delivery_order_id: Option<String>,
    /// The warehouse's code.
    pub warehouse_code: Option<String>,
    /// The kind of order.
    pub order_type: Option<OrderType>,
    /// How far it has come.
    pub status: Option<Status>,
    /// The message's id, which stays the same if it is sent again.
    pub out_biz_code: Option<String>,
    /// 0 if this is the order's last confirmation, 1 if more are to come.
    pub confirm_type: Option<u32>,
    /// The carrier's code, such as `SF`, or `OTHER`.
    pub logistics_code: Option<String>,
    /// The carrier's name.
    pub logistics_name: Option<String>,
    /// The tracking number.
    pub express_code: Option<String>,
    /// When the order was done.
    pub order_confirm_time: Option<Timestamp>,
    /// The department that bears the cost.
    pub responsible_department: Option<String>,
    /// The finer kind of an order whose kind is "other".
    pub sub_order_type: Option<String>,
    /// The code of whoever handled it.
    pub operator_code: Option<String>,
    /// The name of whoever handled it.
    pub operator_name: Option<String>,
    /// When that was done.
    pub operate_time: Option<Timestamp>,
    /// The warehouse's fee.
    pub storage_fee: Option<Decimal>,
    /// The invoices.
    #[serde(default)]
    pub invoices: Vec<IssuedInvoice>,
}

/// What left, or arrived, of one line.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct ConfirmedLine {
    /// The message's id, which stays the same if it is sent again.
    pub out_biz_code: Option<String>,
    /// The line's number in its order.
    pub order_line_no: Option<String>,
    /// The ERP's code for the item.
    pub item_code: Option<String>,
    /// The warehouse's id for the item.
    pub item_id: Option<String>,
    /// The item's name.
    pub item_name: Option<String>,
    /// The state of the goods.
    pub inventory_type: Option<InventoryType>,
    /// How many left or arrived.
    pub actual_qty: Option<i64>,
    /// The batch's code.
    pub batch_code: Option<String>,
    /// The day of manufacture, as `2026-12-23`.
    pub product_date: Option<String>,
    /// The day of expiry, as `2026-12-23`.
    pub expire_date: Option<String>,
    /// The maker's lot number.
    pub produce_code: Option<String>,
    /// The quantity, batch by batch.
    #[serde(default)]
    pub batchs: Vec<Batch>,
    /// The unit in which it is counted.
    pub unit: Option<String>,
    /// The serial numbers.
    #[serde(default)]
    pub sn_list: Vec<String>,
    /// The trade's id where it was placed.
    pub order_source_code: Option<String>,
    /// The id of the trade's line.
    pub sub_source_code: Option<String>,
    /// For a return, the trade's id where it was placed.
    pub source_order_code: Option<String>,
    /// For a return, the id of the trade's line.
    pub sub_source_order_code: Option<String>,
    /// The code of the goods' owner (货主).
    pub owner_code: Option<String>,
    /// The item's code where it was sold.
    pub ext_code: Option<String>,
    /// How many the order is for.
    pub plan_qty: Option<u32>,
    /// The QR codes by which the goods are traced.
    pub qr_code: Option<String>,
    /// The warehouse's id for this part, if it split the order.
    pub sub_delivery_order_id: Option<String>,
    /// The supplier's code.
    pub supplier_code: Option<String>,
    /// The supplier's name.
    pub supplier_name: Option<String>,
}

/// The part of a quantity that is of one batch.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct Batch {
    /// The batch's code.
    pub batch_code: Option<String>,
    /// The day of manufacture, as `2026-12-23`.
    pub product_date: Option<String>,
    /// The day of expiry, as `2026-12-23`.
    pub expire_date: Option<String>,
    /// The maker's lot number.
    pub produce_code: Option<String>,
    /// The state of the goods.
    pub inventory_type: Option<InventoryType>,
    /// How many, in a confirmation.
    pub actual_qty: Option<i64>,
    /// How many, in a change of stock.
    pub quantity: Option<i64>,
}

/// A parcel that has left.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct Package {
    /// The carrier's name.
    pub logistics_name: Option<String>,
    /// The tracking number.
    pub express_code: Option<String>,
    /// The parcel's number.
    pub package_code: Option<String>,
    /// The length, in centimetres.
    pub length: Option<Decimal>,
    /// The width, in centimetres.
    pub width: Option<Decimal>,
    /// The height, in centimetres.
    pub height: Option<Decimal>,
    /// The weight, in kilograms.
    pub weight: Option<Decimal>,
    /// The volume, in litres.
    pub volume: Option<Decimal>,
    /// What it is packed in.
    #[serde(default)]
    pub package_material_list: Vec<Material>,
    /// The items.
    #[serde(default)]
    pub items: Vec<PackedItem>,
    /// The carrier's code, such as `SF`, or `OTHER`.
    pub logistics_code: Option<String>,
    /// What it should weigh, in kilograms.
    pub theoretical_weight: Option<Decimal>,
    /// The number of the invoice in it.
    pub invoice_no: Option<String>,
}

/// Packing that was used.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct Material {
    /// Its kind.
    #[serde(rename = "type")]
    pub kind: Option<String>,
    /// How many.
    pub quantity: Option<i64>,
}

/// What a parcel holds of one item.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct PackedItem {
    /// The ERP's code for the item.
    pub item_code: String,
    /// The warehouse's id for the item.
    pub item_id: Option<String>,
    /// How many.
    pub quantity: i64,
}

/// An invoice that the warehouse has made out.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct IssuedInvoice {
    /// Whom it is made out to (抬头).
    pub header: Option<Masked>,
    /// The sum, in yuan.
    pub amount: Option<Decimal>,
    /// What it is for, in words.
    pub content: Option<String>,
    /// What it is for, item by item.
    pub detail: Option<IssuedDetail>,
    /// The invoice's code (发票代码).
    pub code: Option<String>,
    /// The invoice's number.
    pub number: Option<String>,
}

/// What such an invoice is for.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct IssuedDetail {
    /// The items.
    #[serde(default)]
    pub items: Vec<IssuedItem>,
}

/// One line of such an invoice.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct IssuedItem {
    /// The item's name.
    pub item_name: Option<String>,
    /// The unit in which it is counted.
    pub unit: Option<String>,
    /// The price of one, in yuan.
    pub price: Option<Decimal>,
    /// How many.
    pub quantity: Option<i64>,
    /// The sum, in yuan.
    pub amount: Option<Decimal>,
    /// The ERP's code for the item.
    pub item_code: Option<String>,
    /// The warehouse's id for the item.
    pub item_id: Option<String>,
}
