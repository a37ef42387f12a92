//! Orders: their ids, each one's details, its receiver and its note.

mod model;

use kaifang::{Masked, Timestamp, open_api};
use serde::{Deserialize, Serialize};

pub use self::model::*;

/// Lists the ids of orders, in no stated order. It needs one of the two ranges, of at most 7 days.
///
/// A range with too many orders is refused with the code 31042. [`Orders`](crate::orders::Orders)
/// halves it then, and reads each order's details.
#[open_api(
    platform = "wechat",
    method = "/channels/ec/order/list/get",
    response = OrderIdPage,
    marks = ["has_more", "order_id_list!"],
    idempotent,
    paged(
        rows = order_id_list, item = String, id = self,
        cursor = next_key, next = next_key, has_next = has_more, size = page_size
    )
)]
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct OrderListGet {
    /// Ids on a page.
    #[open_api(min = 1, max = 100)]
    pub page_size: u32,
    /// A range of times of the last change.
    pub update_time_range: Option<TimeRange>,
    /// A range of times of creation.
    pub create_time_range: Option<TimeRange>,
    /// The key that the page before gave. Every other parameter must be as it was then.
    pub next_key: Option<String>,
    /// Only orders in this status.
    pub status: Option<OrderStatus>,
    /// Only this buyer's orders.
    pub openid: Option<String>,
}

/// A range of times.
#[derive(Debug, Clone, Serialize)]
#[non_exhaustive]
pub struct TimeRange {
    /// Its start.
    pub start_time: Timestamp,
    /// Its end.
    pub end_time: Timestamp,
}

impl TimeRange {
    /// The range between these times.
    pub fn new(start_time: Timestamp, end_time: Timestamp) -> Self {
        Self {
            start_time,
            end_time,
        }
    }
}

/// One page of orders' ids.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct OrderIdPage {
    /// The ids.
    pub order_id_list: Vec<String>,
    /// The key of the next page. A last page can have one too.
    pub next_key: Option<String>,
    /// Whether another page follows.
    pub has_more: Option<bool>,
}

/// Reads one order.
#[open_api(
    platform = "wechat",
    method = "/channels/ec/order/get",
    response = Order,
    payload = "order",
    marks = ["order"],
    idempotent
)]
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct OrderGet {
    /// The order's id.
    pub order_id: String,
}

/// Reads a paid order's receiver in the clear.
///
/// **A shop may decode about 30 orders a day**, unless it asks for more, so never call this for
/// each order of a sync. One order counts once.
#[open_api(
    platform = "wechat",
    method = "/channels/ec/order/sensitiveinfo/decode",
    response = SensitiveInfo,
    marks = ["address_info", "virtual_number_info"],
    idempotent
)]
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct OrderSensitiveInfoDecode {
    /// The order's id.
    pub order_id: String,
}

/// An order's receiver, in the clear.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct SensitiveInfo {
    /// The name, phone and address.
    pub address_info: Address,
    /// The relay number, if the buyer hides the real one.
    pub virtual_number_info: VirtualNumber,
}

/// A relay number (虚拟号).
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct VirtualNumber {
    /// The number to dial.
    pub virtual_number: Option<Masked>,
    /// The extension to dial after it.
    pub extension: Option<Masked>,
    /// When it stops working.
    pub expiration: Option<Timestamp>,
}

/// Replaces the seller's note on an order (商家备注).
#[open_api(
    platform = "wechat",
    method = "/channels/ec/order/merchantnotes/update",
    response = (),
    idempotent
)]
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct OrderMerchantNotesUpdate {
    /// The order's id.
    pub order_id: String,
    /// The new note.
    pub merchant_notes: String,
}
