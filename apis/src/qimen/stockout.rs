//! Goods that leave a warehouse other than for a buyer (出库单), as for a transfer or a trade customer.

use std::collections::BTreeMap;

use kaifang::{Masked, Timestamp, open_api};
use serde::{Deserialize, Serialize};

use crate::qimen::list;
use crate::qimen::{InventoryType, OrderType, Party, RelatedOrder};

/// Tells a warehouse to send goods out.
///
/// What a second order with the same code does is up to the warehouse, so this is never sent
/// twice. After a lost answer, ask [`OrderprocessQuery`](crate::qimen::order::OrderprocessQuery).
#[open_api(
    platform = "qimen",
    method = "taobao.qimen.stockout.create",
    response = StockoutCreated,
    ignore_serde
)]
#[derive(Debug, Clone, PartialEq, Deserialize)]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct StockoutCreate {
    /// The order.
    pub delivery_order: StockoutOrder,
    /// The lines.
    #[open_api(serialize_with = list::order_line::serialize)]
    #[serde(deserialize_with = "list::order_line::deserialize")]
    pub order_lines: Vec<StockoutLine>,
    /// Whatever else the two firms have agreed on, an element for each key.
    pub extend_props: Option<BTreeMap<String, String>>,
}

/// A stock-out order that the warehouse has taken.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, rename_all = "camelCase")]
#[non_exhaustive]
pub struct StockoutCreated {
    /// When it was created.
    pub create_time: Option<Timestamp>,
    /// The warehouse's id for the order.
    pub delivery_order_id: Option<String>,
}

/// The head of a stock-out order.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct StockoutOrder {
    /// How many lines the order has in all, where they are spread over several calls.
    pub total_order_lines: Option<u32>,
    /// The ERP's code for the order.
    pub delivery_order_code: String,
    /// The kind of order.
    pub order_type: OrderType,
    /// Other orders that it belongs with.
    #[serde(default, with = "list::related_order")]
    pub related_orders: Vec<RelatedOrder>,
    /// The warehouse's code, or `OTHER` to leave the choice to it.
    pub warehouse_code: String,
    /// When it was created.
    pub create_time: Timestamp,
    /// The day to leave, as `2026-12-23`.
    pub schedule_date: Option<String>,
    /// The carrier's code, such as `SF`, or `OTHER`.
    pub logistics_code: Option<String>,
    /// The carrier's name.
    pub logistics_name: Option<String>,
    /// The supplier's code.
    pub supplier_code: Option<String>,
    /// The supplier's name.
    pub supplier_name: Option<String>,
    /// How the goods travel, in words.
    pub transport_mode: Option<String>,
    /// Who collects the goods.
    pub picker_info: Option<Picker>,
    /// Who sends the goods.
    pub sender_info: Option<Party>,
    /// Who receives the goods.
    pub receiver_info: Option<Party>,
    /// A note.
    pub remark: Option<String>,
    /// The channel, such as `VIP`, `FX` or `SHOP`.
    pub order_source_type: Option<String>,
    /// When the goods are to arrive.
    pub receiving_time: Option<Timestamp>,
    /// When they are to be sent.
    pub shipping_time: Option<Timestamp>,
    /// The name of the warehouse that they go to.
    pub target_warehouse_name: Option<String>,
    /// The code of that warehouse.
    pub target_warehouse_code: Option<String>,
    /// The ERP's code for the entry order there.
    pub target_entry_order_code: Option<String>,
    /// The warehouse's name.
    pub warehouse_name: Option<String>,
}

impl StockoutOrder {
    /// One with only what is required.
    pub fn new(
        delivery_order_code: impl Into<String>,
        order_type: OrderType,
        warehouse_code: impl Into<String>,
        create_time: Timestamp,
    ) -> Self {
        Self {
            total_order_lines: None,
            delivery_order_code: delivery_order_code.into(),
            order_type,
            related_orders: Vec::new(),
            warehouse_code: warehouse_code.into(),
            create_time,
            schedule_date: None,
            logistics_code: None,
            logistics_name: None,
            supplier_code: None,
            supplier_name: None,
            transport_mode: None,
            picker_info: None,
            sender_info: None,
            receiver_info: None,
            remark: None,
            order_source_type: None,
            receiving_time: None,
            shipping_time: None,
            target_warehouse_name: None,
            target_warehouse_code: None,
            target_entry_order_code: None,
            warehouse_name: None,
        }
    }
}

/// Who collects goods from the warehouse.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct Picker {
    /// The firm.
    pub company: Option<String>,
    /// The name.
    pub name: Option<Masked>,
    /// The landline.
    pub tel: Option<Masked>,
    /// The mobile number.
    pub mobile: Option<Masked>,
    /// The number of an identity paper.
    pub id: Option<Masked>,
    /// The vehicle's number plate.
    pub car_no: Option<Masked>,
}

/// Some units of one item that are to leave.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct StockoutLine {
    /// The message's id, which stays the same if it is sent again.
    pub out_biz_code: Option<String>,
    /// The line's number in its order.
    pub order_line_no: Option<String>,
    /// The code of the goods' owner (货主).
    pub owner_code: String,
    /// The ERP's code for the item.
    pub item_code: String,
    /// The warehouse's id for the item.
    pub item_id: Option<String>,
    /// The state of the goods.
    pub inventory_type: Option<InventoryType>,
    /// The item's name.
    pub item_name: Option<String>,
    /// How many the order is for.
    pub plan_qty: u32,
    /// The batch's code.
    pub batch_code: Option<String>,
    /// The day of manufacture, as `2026-12-23`.
    pub product_date: Option<String>,
    /// The day of expiry, as `2026-12-23`.
    pub expire_date: Option<String>,
    /// The maker's lot number.
    pub produce_code: Option<String>,
    /// The item's code where it was sold.
    pub platform_code: Option<String>,
    /// The unit in which it is counted.
    pub unit: Option<String>,
    /// Whatever else the two firms have agreed on, an element for each key.
    pub extend_props: Option<BTreeMap<String, String>>,
}

impl StockoutLine {
    /// One with only what is required.
    pub fn new(owner_code: impl Into<String>, item_code: impl Into<String>, plan_qty: u32) -> Self {
        Self {
            out_biz_code: None,
            order_line_no: None,
            owner_code: owner_code.into(),
            item_code: item_code.into(),
            item_id: None,
            inventory_type: None,
            item_name: None,
            plan_qty,
            batch_code: None,
            product_date: None,
            expire_date: None,
            produce_code: None,
            platform_code: None,
            unit: None,
            extend_props: None,
        }
    }
}
