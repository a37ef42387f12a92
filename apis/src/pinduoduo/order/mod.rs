//! Orders (订单): listing them, reading the receiver's details, and notes.

mod decrypt;
mod model;

use kaifang::{Timestamp, open_api};
use serde::{Deserialize, Serialize};

pub use self::decrypt::{Cipher, DataType, Decrypted, OpenDecryptBatch};
pub use self::model::{
    ConfirmStatus, Deposit, ExtraParcel, GroupStatus, Order, OrderLine, OrderStatus, RefundStatus,
    Tag,
};

/// Lists the orders that were confirmed (成交) within at most 24 hours, in no stated order.
#[open_api(
    platform = "pinduoduo",
    method = "pdd.order.list.get",
    response = OrderPage,
    marks = ["total_count", "has_next", "order_list"],
    auth = "required",
    idempotent,
    paged(
        rows = order_list, item = Order, id = order_sn,
        page = page, size = page_size, total = total_count,
        has_next = has_next, has_next_if = use_has_next
    )
)]
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct OrderListGet {
    /// The start of the window, at most 90 days ago.
    pub start_confirm_at: Timestamp,
    /// Its end.
    pub end_confirm_at: Timestamp,
    /// Only orders in this state.
    pub order_status: OrderStatus,
    /// Only orders whose refund is in this state.
    pub refund_status: RefundStatus,
    /// The page, counted from 1.
    #[open_api(min = 1)]
    pub page: u32,
    /// Orders on a page.
    #[open_api(min = 1, max = 100)]
    pub page_size: u32,
    /// Only orders of this type, by Pinduoduo's number for it.
    pub trade_type: Option<i64>,
    /// Whether to get `has_next` in place of `total_count`, which is faster.
    pub use_has_next: Option<bool>,
}

impl OrderListGet {
    /// The first 100 orders of a window, in any state.
    pub fn all(start: Timestamp, end: Timestamp) -> Self {
        Self::new(start, end, OrderStatus::Any, RefundStatus::Any, 1, 100)
    }
}

/// One page of the orders that were confirmed in a window.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct OrderPage {
    /// The orders.
    pub order_list: Vec<Order>,
    /// How many the window holds, unless `use_has_next` was set.
    pub total_count: Option<u64>,
    /// Whether another page follows, if `use_has_next` was set.
    pub has_next: Option<bool>,
}

/// Lists the orders that last changed within at most 30 minutes, newest first. Despite its name,
/// it gives whole orders.
///
/// It reaches only orders confirmed in the last 90 days. An order that changes leaves its window,
/// so [`items`](kaifang::Client::items) reads from the last page to the first, and gives the oldest
/// change first. It ignores `page` and `use_has_next`.
#[open_api(
    platform = "pinduoduo",
    method = "pdd.order.number.list.increment.get",
    response = ChangedOrderPage,
    marks = ["total_count", "has_next", "order_sn_list"],
    auth = "required",
    idempotent,
    paged(
        rows = order_sn_list, item = Order, id = order_sn,
        page = page, size = page_size, default_size = 100, total = total_count,
        backward, begin = Self::begin_reading
    )
)]
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct OrderNumberListIncrementGet {
    /// The start of the window.
    pub start_updated_at: Timestamp,
    /// Its end.
    pub end_updated_at: Timestamp,
    /// Pinduoduo's filter on orders from a lucky draw (抽奖); 0 passes all.
    pub is_lucky_flag: u8,
    /// Only orders in this state.
    pub order_status: OrderStatus,
    /// Only orders whose refund is in this state.
    pub refund_status: RefundStatus,
    /// The page, counted from 1.
    #[open_api(min = 1)]
    pub page: u32,
    /// Orders on a page: 100 if left out.
    #[open_api(min = 1, max = 100)]
    pub page_size: Option<u32>,
    /// Only orders of this type, by Pinduoduo's number for it.
    pub trade_type: Option<i64>,
    /// Whether to get `has_next` in place of `total_count`, which is faster.
    pub use_has_next: Option<bool>,
}

impl OrderNumberListIncrementGet {
    /// The first page of a window, with orders of every kind and state.
    pub fn all(start: Timestamp, end: Timestamp) -> Self {
        Self::new(start, end, 0, OrderStatus::Any, RefundStatus::Any, 1)
    }

    fn begin_reading(&mut self) {
        self.use_has_next = None;
    }
}

/// One page of the orders that changed in a window.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct ChangedOrderPage {
    /// The orders.
    pub order_sn_list: Vec<Order>,
    /// How many the window holds, unless `use_has_next` was set.
    pub total_count: Option<u64>,
    /// Whether another page follows, if `use_has_next` was set.
    pub has_next: Option<bool>,
}

/// Reads one order.
#[open_api(
    platform = "pinduoduo",
    method = "pdd.order.information.get",
    payload = "order_info",
    response = Order,
    marks = ["order_sn"],
    auth = "required",
    idempotent
)]
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct OrderInformationGet {
    /// The order's number.
    pub order_sn: String,
}

/// Replaces the seller's note (备注) on an order, and perhaps its tag.
#[open_api(
    platform = "pinduoduo",
    method = "pdd.order.note.update",
    response = (),
    flag = "success",
    auth = "required",
    idempotent
)]
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct OrderNoteUpdate {
    /// The order's number.
    pub order_sn: String,
    /// The note. An empty text is sent as it is, to clear the note.
    #[open_api(empty = "send")]
    pub note: String,
    /// The tag's colour, from 1 to 5. Give it together with `tag_name`.
    #[open_api(min = 1, max = 5)]
    pub tag: Option<u8>,
    /// The tag's name.
    #[open_api(max_len = 3)]
    pub tag_name: Option<String>,
}
