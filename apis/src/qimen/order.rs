//! Cancelling an order of any kind, and asking how far it has come.

use std::collections::BTreeMap;

use kaifang::{Timestamp, open_api};
use serde::{Deserialize, Serialize};

use crate::qimen::list;
use crate::qimen::{OrderType, Status};

/// Cancels an order (单据取消). It fails if the warehouse has gone too far with it.
#[open_api(
    platform = "qimen",
    method = "taobao.qimen.order.cancel",
    response = (),
    ignore_serde
)]
#[derive(Debug, Clone, PartialEq, Deserialize)]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct OrderCancel {
    /// The warehouse's code, or `OTHER` to leave the choice to it.
    pub warehouse_code: String,
    /// The code of the goods' owner (货主).
    pub owner_code: Option<String>,
    /// The ERP's code for the order.
    pub order_code: String,
    /// The warehouse's id for the order.
    pub order_id: Option<String>,
    /// The kind of order.
    pub order_type: Option<OrderType>,
    /// Why it is cancelled.
    pub cancel_reason: Option<String>,
    /// Whatever else the two firms have agreed on, an element for each key.
    pub extend_props: Option<BTreeMap<String, String>>,
    /// The trade's lines that it concerns.
    #[open_api(serialize_with = list::sub_source_order::serialize)]
    #[serde(default, deserialize_with = "list::sub_source_order::deserialize")]
    pub sub_source_orders: Option<Vec<SourceLine>>,
}

/// A line of the trade that an order came from.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct SourceLine {
    /// The id of the trade's line.
    pub sub_source_order_code: String,
}

impl SourceLine {
    /// One with only what is required.
    pub fn new(sub_source_order_code: impl Into<String>) -> Self {
        Self {
            sub_source_order_code: sub_source_order_code.into(),
        }
    }
}

/// Lists the steps that an order has been through (订单流水), and so tells whether the warehouse has
/// it.
#[open_api(
    platform = "qimen",
    method = "taobao.qimen.orderprocess.query",
    response = ProgressReply,
    marks = ["orderProcess"],
    idempotent,
    ignore_serde
)]
#[derive(Debug, Clone, PartialEq, Deserialize)]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct OrderprocessQuery {
    /// The kind of order.
    pub order_type: Option<OrderType>,
    /// The ERP's code for the order.
    pub order_code: String,
    /// The warehouse's id for the order.
    pub order_id: Option<String>,
    /// The warehouse's code, or `OTHER` to leave the choice to it.
    pub warehouse_code: Option<String>,
    /// Whatever else the two firms have agreed on, an element for each key.
    pub extend_props: Option<BTreeMap<String, String>>,
    /// A note.
    pub remark: Option<String>,
    /// The trade's id where it was placed.
    pub order_source_code: Option<String>,
    /// The code of the goods' owner (货主).
    pub owner_code: Option<String>,
}

/// A reply that holds an order's steps.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, rename_all = "camelCase")]
#[non_exhaustive]
pub struct ProgressReply {
    /// The order and its steps.
    pub order_process: Option<Progress>,
}

/// An order and its steps.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, rename_all = "camelCase")]
#[non_exhaustive]
pub struct Progress {
    /// The ERP's code for the order.
    pub order_code: Option<String>,
    /// The warehouse's id for the order.
    pub order_id: Option<String>,
    /// The kind of order.
    pub order_type: Option<OrderType>,
    /// The warehouse's code.
    pub warehouse_code: Option<String>,
    /// The steps.
    pub processes: Vec<Step>,
}

/// One thing that happened to an order.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, rename_all = "camelCase")]
#[non_exhaustive]
pub struct Step {
    /// How far the order has come.
    pub process_status: Option<Status>,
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
}
