//! Goods that come into a warehouse (入库单).

use std::collections::BTreeMap;

use kaifang::{Decimal, Timestamp, open_api};
use serde::{Deserialize, Serialize};

use crate::qimen::list;
use crate::qimen::{InventoryType, OrderType, Party, RelatedOrder};

/// Tells a warehouse of goods that are to arrive.
///
/// What a second order with the same code does is up to the warehouse, so this is never sent
/// twice. After a lost answer, ask [`OrderprocessQuery`](crate::qimen::order::OrderprocessQuery).
#[open_api(
    platform = "qimen",
    method = "taobao.qimen.entryorder.create",
    response = EntryCreated,
    ignore_serde
)]
#[derive(Debug, Clone, PartialEq, Deserialize)]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct EntryorderCreate {
    /// The order.
    pub entry_order: EntryOrder,
    /// The lines.
    #[open_api(serialize_with = list::order_line::serialize)]
    #[serde(deserialize_with = "list::order_line::deserialize")]
    pub order_lines: Vec<EntryLine>,
    /// Whatever else the two firms have agreed on, an element for each key.
    pub extend_props: Option<BTreeMap<String, String>>,
}

/// An entry order that the warehouse has taken.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, rename_all = "camelCase")]
#[non_exhaustive]
pub struct EntryCreated {
    /// The warehouse's id for the order.
    pub entry_order_id: Option<String>,
}

/// The head of an entry order.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct EntryOrder {
    /// The ERP's code for the order.
    pub entry_order_code: String,
    /// The code of the goods' owner (货主).
    pub owner_code: String,
    /// The purchase order, if the goods were bought.
    pub purchase_order_code: Option<String>,
    /// The warehouse's code, or `OTHER` to leave the choice to it.
    pub warehouse_code: String,
    /// When the order was created.
    pub order_create_time: Option<Timestamp>,
    /// The kind of order.
    pub order_type: Option<OrderType>,
    /// Other orders that it belongs with.
    #[serde(default, with = "list::related_order")]
    pub related_orders: Vec<RelatedOrder>,
    /// When the goods are expected.
    pub expect_start_time: Option<Timestamp>,
    /// When they are expected at the latest.
    pub expect_end_time: Option<Timestamp>,
    /// The carrier's code, such as `SF`, or `OTHER`.
    pub logistics_code: Option<String>,
    /// The carrier's name.
    pub logistics_name: Option<String>,
    /// The tracking number.
    pub express_code: Option<String>,
    /// The supplier's code.
    pub supplier_code: Option<String>,
    /// The supplier's name.
    pub supplier_name: Option<String>,
    /// The code of whoever handled it.
    pub operator_code: Option<String>,
    /// The name of whoever handled it.
    pub operator_name: Option<String>,
    /// When that was done.
    pub operate_time: Option<Timestamp>,
    /// Who sends the goods.
    pub sender_info: Option<Party>,
    /// Who receives the goods.
    pub receiver_info: Option<Party>,
    /// A note.
    pub remark: Option<String>,
    /// How many lines the order has in all, where they are spread over several calls.
    pub total_order_lines: Option<u32>,
    /// The warehouse's name.
    pub warehouse_name: Option<String>,
    /// The code of the warehouse that the goods come from.
    pub source_warehouse_code: Option<String>,
    /// The name of that warehouse.
    pub source_warehouse_name: Option<String>,
}

impl EntryOrder {
    /// One with only what is required.
    pub fn new(
        entry_order_code: impl Into<String>,
        owner_code: impl Into<String>,
        warehouse_code: impl Into<String>,
    ) -> Self {
        Self {
            entry_order_code: entry_order_code.into(),
            owner_code: owner_code.into(),
            purchase_order_code: None,
            warehouse_code: warehouse_code.into(),
            order_create_time: None,
            order_type: None,
            related_orders: Vec::new(),
            expect_start_time: None,
            expect_end_time: None,
            logistics_code: None,
            logistics_name: None,
            express_code: None,
            supplier_code: None,
            supplier_name: None,
            operator_code: None,
            operator_name: None,
            operate_time: None,
            sender_info: None,
            receiver_info: None,
            remark: None,
            total_order_lines: None,
            warehouse_name: None,
            source_warehouse_code: None,
            source_warehouse_name: None,
        }
    }
}

/// Some units of one item that are to arrive.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct EntryLine {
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
    /// The item's name.
    pub item_name: Option<String>,
    /// How many the order is for.
    pub plan_qty: u32,
    /// What sets the SKU apart, such as `红色;XXL`.
    pub sku_property: Option<String>,
    /// The purchase price of one, in yuan.
    pub purchase_price: Option<Decimal>,
    /// The retail price of one, in yuan.
    pub retail_price: Option<Decimal>,
    /// The state of the goods.
    pub inventory_type: Option<InventoryType>,
    /// The day of manufacture, as `2026-12-23`.
    pub product_date: Option<String>,
    /// The day of expiry, as `2026-12-23`.
    pub expire_date: Option<String>,
    /// The maker's lot number.
    pub produce_code: Option<String>,
    /// The batch's code.
    pub batch_code: Option<String>,
    /// The unit in which it is counted.
    pub unit: Option<String>,
    /// The serial numbers.
    #[serde(default, with = "list::sn")]
    pub sn_list: Vec<String>,
}

impl EntryLine {
    /// One with only what is required.
    pub fn new(owner_code: impl Into<String>, item_code: impl Into<String>, plan_qty: u32) -> Self {
        Self {
            out_biz_code: None,
            order_line_no: None,
            owner_code: owner_code.into(),
            item_code: item_code.into(),
            item_id: None,
            item_name: None,
            plan_qty,
            sku_property: None,
            purchase_price: None,
            retail_price: None,
            inventory_type: None,
            product_date: None,
            expire_date: None,
            produce_code: None,
            batch_code: None,
            unit: None,
            sn_list: Vec::new(),
        }
    }
}
