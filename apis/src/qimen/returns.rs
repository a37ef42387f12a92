//! Goods that a buyer sends back (退货入库单).

use std::collections::BTreeMap;

use kaifang::{Masked, open_api};
use serde::{Deserialize, Serialize};

use crate::qimen::list;
use crate::qimen::{InventoryType, OrderType, Party};

/// Tells a warehouse of goods that are coming back.
///
/// What a second order with the same code does is up to the warehouse, so this is never sent
/// twice. After a lost answer, ask [`OrderprocessQuery`](crate::qimen::order::OrderprocessQuery).
#[open_api(
    platform = "qimen",
    method = "taobao.qimen.returnorder.create",
    response = ReturnCreated,
    ignore_serde
)]
#[derive(Debug, Clone, PartialEq, Deserialize)]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct ReturnorderCreate {
    /// The order.
    pub return_order: ReturnOrder,
    /// The lines.
    #[open_api(serialize_with = list::order_line::serialize)]
    #[serde(deserialize_with = "list::order_line::deserialize")]
    pub order_lines: Vec<ReturnLine>,
    /// Whatever else the two firms have agreed on, an element for each key.
    pub extend_props: Option<BTreeMap<String, String>>,
}

/// A return order that the warehouse has taken.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, rename_all = "camelCase")]
#[non_exhaustive]
pub struct ReturnCreated {
    /// The warehouse's id for the order.
    pub return_order_id: Option<String>,
}

/// The head of a return order.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct ReturnOrder {
    /// The ERP's code for the order.
    pub return_order_code: String,
    /// The warehouse's code, or `OTHER` to leave the choice to it.
    pub warehouse_code: String,
    /// The kind of order.
    pub order_type: Option<OrderType>,
    /// Marks such as `VISIT`, with `^` between.
    pub order_flag: Option<String>,
    /// The ERP's code for the original delivery.
    pub pre_delivery_order_code: String,
    /// The warehouse's id for the original delivery.
    pub pre_delivery_order_id: Option<String>,
    /// The carrier's code, such as `SF`, or `OTHER`.
    pub logistics_code: String,
    /// The carrier's name.
    pub logistics_name: Option<String>,
    /// The tracking number.
    pub express_code: Option<String>,
    /// Why the goods come back, perhaps in the buyer's own words.
    pub return_reason: Option<Masked>,
    /// The buyer's nickname.
    pub buyer_nick: Option<Masked>,
    /// Who sends the goods.
    pub sender_info: Option<Party>,
    /// A note.
    pub remark: Option<String>,
    /// Where the trade was placed, such as `TB` or `TM`.
    pub source_platform_code: Option<String>,
    /// That platform's name.
    pub source_platform_name: Option<String>,
    /// The shop's name.
    pub shop_nick: Option<String>,
    /// The seller's name.
    pub seller_nick: Option<String>,
}

impl ReturnOrder {
    /// One with only what is required.
    pub fn new(
        return_order_code: impl Into<String>,
        warehouse_code: impl Into<String>,
        pre_delivery_order_code: impl Into<String>,
        logistics_code: impl Into<String>,
    ) -> Self {
        Self {
            return_order_code: return_order_code.into(),
            warehouse_code: warehouse_code.into(),
            order_type: None,
            order_flag: None,
            pre_delivery_order_code: pre_delivery_order_code.into(),
            pre_delivery_order_id: None,
            logistics_code: logistics_code.into(),
            logistics_name: None,
            express_code: None,
            return_reason: None,
            buyer_nick: None,
            sender_info: None,
            remark: None,
            source_platform_code: None,
            source_platform_name: None,
            shop_nick: None,
            seller_nick: None,
        }
    }
}

/// Some units of one item that are coming back.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct ReturnLine {
    /// The line's number in its order.
    pub order_line_no: Option<String>,
    /// The trade's id where it was placed.
    pub source_order_code: Option<String>,
    /// The id of the trade's line.
    pub sub_source_order_code: Option<String>,
    /// The code of the goods' owner (货主).
    pub owner_code: String,
    /// The ERP's code for the item.
    pub item_code: String,
    /// The warehouse's id for the item.
    pub item_id: Option<String>,
    /// The state of the goods.
    pub inventory_type: Option<InventoryType>,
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
    /// The serial numbers.
    #[serde(default, with = "list::sn")]
    pub sn_list: Vec<String>,
    /// Marks such as `VISIT`, with `^` between.
    pub order_flag: String,
    /// Why they come back, perhaps in the buyer's own words.
    pub return_reason: Masked,
}

impl ReturnLine {
    /// One with only what is required.
    pub fn new(
        owner_code: impl Into<String>,
        item_code: impl Into<String>,
        plan_qty: u32,
        order_flag: impl Into<String>,
        return_reason: impl Into<Masked>,
    ) -> Self {
        Self {
            order_line_no: None,
            source_order_code: None,
            sub_source_order_code: None,
            owner_code: owner_code.into(),
            item_code: item_code.into(),
            item_id: None,
            inventory_type: None,
            plan_qty,
            batch_code: None,
            product_date: None,
            expire_date: None,
            produce_code: None,
            sn_list: Vec::new(),
            order_flag: order_flag.into(),
            return_reason: return_reason.into(),
        }
    }
}
