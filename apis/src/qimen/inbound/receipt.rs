//! Confirmations that goods have arrived.
//!
//! The catalogue lacks both methods. These have the fields that the official Java SDK explains.

use std::collections::BTreeMap;

use kaifang::{Masked, Timestamp, Value};
use serde::{Deserialize, Serialize};

use super::ConfirmedLine;
use crate::qimen::{OrderType, Status};

/// An entry order whose goods have arrived, wholly or in part.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct EntryConfirmation {
    /// The order.
    pub entry_order: ConfirmedEntry,
    /// What arrived this time. Add it to what earlier confirmations of the order gave.
    #[serde(default)]
    pub order_lines: Vec<ConfirmedLine>,
    /// Whatever else the two firms have agreed on, an element for each key.
    #[serde(default)]
    pub extend_props: BTreeMap<String, Value>,
}

/// The head of an entry's confirmation. Read `status`: it can also tell of a refusal or a cancellation.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct ConfirmedEntry {
    /// The ERP's code for the order.
    pub entry_order_code: String,
    /// The warehouse's id for the order.
    pub entry_order_id: Option<String>,
    /// The kind of order.
    pub entry_order_type: Option<OrderType>,
    /// The code of the purchase that it is for.
    pub purchase_order_code: Option<String>,
    /// The code of the goods' owner (货主).
    pub owner_code: Option<String>,
    /// The warehouse's code.
    pub warehouse_code: Option<String>,
    /// How far it has come.
    pub status: Option<Status>,
    /// The message's id, which stays the same if it is sent again.
    pub out_biz_code: Option<String>,
    /// 0 if this is the order's last confirmation, 1 if more are to come.
    pub confirm_type: Option<u32>,
    /// How many lines the order has in all, where they are spread over several calls.
    pub total_order_lines: Option<u32>,
    /// When it reached that status.
    pub operate_time: Option<Timestamp>,
    /// A note.
    pub remark: Option<String>,
}

/// A return order whose goods have come back.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct ReturnConfirmation {
    /// The order.
    pub return_order: ConfirmedReturn,
    /// What came back. Each line's `inventory_type` says whether it can be sold again.
    #[serde(default)]
    pub order_lines: Vec<ConfirmedLine>,
    /// Whatever else the two firms have agreed on, an element for each key.
    #[serde(default)]
    pub extend_props: BTreeMap<String, Value>,
}

/// The head of a return's confirmation.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct ConfirmedReturn {
    /// The ERP's code for the order.
    pub return_order_code: String,
    /// The warehouse's id for the order.
    pub return_order_id: Option<String>,
    /// A return or an exchange.
    pub order_type: Option<OrderType>,
    /// The warehouse's code.
    pub warehouse_code: Option<String>,
    /// The message's id, which stays the same if it is sent again.
    pub out_biz_code: Option<String>,
    /// When the goods were taken in.
    pub order_confirm_time: Option<Timestamp>,
    /// Why they came back.
    pub return_reason: Option<String>,
    /// The carrier's code, such as `SF`, or `OTHER`.
    pub logistics_code: Option<String>,
    /// The carrier's name.
    pub logistics_name: Option<String>,
    /// The tracking number.
    pub express_code: Option<String>,
    /// Who sent them.
    pub sender_info: Option<ReturnSender>,
    /// A note.
    pub remark: Option<String>,
}

/// As much of a return's sender as the warehouse could tell.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct ReturnSender {
    /// The firm.
    pub company: Option<String>,
    /// The name.
    pub name: Option<Masked>,
    /// The postcode.
    pub zip_code: Option<Masked>,
    /// The landline.
    pub tel: Option<Masked>,
    /// The mobile number.
    pub mobile: Option<Masked>,
    /// The email address.
    pub email: Option<Masked>,
    /// The country, in two letters.
    pub country_code: Option<String>,
    /// The province.
    pub province: Option<String>,
    /// The city.
    pub city: Option<String>,
    /// The district.
    pub area: Option<String>,
    /// The town or street.
    pub town: Option<Masked>,
    /// The rest of the address.
    pub detail_address: Option<Masked>,
}
