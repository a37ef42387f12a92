//! Goods that go to a buyer (发货单).

mod extras;
mod order;

use std::collections::BTreeMap;

use kaifang::{Timestamp, open_api};
use serde::{Deserialize, Serialize};

pub use self::extras::{Insurance, Invoice, InvoiceDetail, InvoiceItem, Requirements};
pub use self::order::{DeliveryLine, DeliveryOrder};
use crate::qimen::list;

/// Tells a warehouse to ship a buyer's order.
///
/// What a second order with the same code does is up to the warehouse, so this is never sent
/// twice. After a lost answer, ask [`OrderprocessQuery`](crate::qimen::order::OrderprocessQuery).
#[open_api(
    platform = "qimen",
    method = "taobao.qimen.deliveryorder.create",
    response = DeliveryCreated,
    ignore_serde
)]
#[derive(Debug, Clone, PartialEq, Deserialize)]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct DeliveryorderCreate {
    /// The order.
    pub delivery_order: DeliveryOrder,
    /// The lines.
    #[open_api(serialize_with = list::order_line::serialize)]
    #[serde(deserialize_with = "list::order_line::deserialize")]
    pub order_lines: Vec<DeliveryLine>,
    /// Whatever else the two firms have agreed on, an element for each key.
    pub extend_props: Option<BTreeMap<String, String>>,
}

/// A delivery order that the warehouse has taken.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, rename_all = "camelCase")]
#[non_exhaustive]
pub struct DeliveryCreated {
    /// When it was created.
    pub create_time: Option<Timestamp>,
    /// The warehouse's id for the order.
    pub delivery_order_id: Option<String>,
    /// The warehouse's code.
    pub warehouse_code: Option<String>,
    /// The carrier's code, such as `SF`, or `OTHER`.
    pub logistics_code: Option<String>,
    /// Its parts, if the warehouse has split it.
    pub delivery_orders: Vec<Split>,
}

/// One part of an order that the warehouse has split.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, rename_all = "camelCase")]
#[non_exhaustive]
pub struct Split {
    /// The warehouse's id for this part.
    pub delivery_order_id: Option<String>,
    /// The warehouse's code.
    pub warehouse_code: Option<String>,
    /// The carrier's code, such as `SF`, or `OTHER`.
    pub logistics_code: Option<String>,
    /// The lines.
    pub order_lines: Vec<SplitLine>,
    /// When it was created.
    pub create_time: Option<Timestamp>,
}

/// What one part holds of a line.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, rename_all = "camelCase")]
#[non_exhaustive]
pub struct SplitLine {
    /// The line's number in its order.
    pub order_line_no: Option<String>,
    /// The ERP's code for the item.
    pub item_code: Option<String>,
    /// The warehouse's id for the item.
    pub item_id: Option<String>,
    /// How many.
    pub quantity: Option<i64>,
}
