//! Orders (订单): listing them, reading the receiver's details, and remarks.

mod decrypt;
mod model;

use kaifang::{Timestamp, open_api, open_enum};
use serde::{Deserialize, Serialize, Serializer, ser};

pub use self::decrypt::{Cipher, Decrypted, OrderBatchDecrypt, OrderBatchSensitive};
pub use self::model::{
    Address, LineAfterSale, Order, OrderLine, OrderStatus, Region, Shipment, ShippedLine, Spec,
};

/// Lists orders, by the time of their creation or of their last change. One of the two starts is required.
///
/// It reaches only orders created in the last 90 days, and only the first 50,000 rows.
/// [`Orders`](crate::orders::Orders) reads any range, and can be resumed.
#[open_api(
    platform = "douyin",
    method = "order.searchList",
    response = OrderPage,
    marks = ["total", "shop_order_list"],
    idempotent,
    paged(
        rows = shop_order_list, item = Order, id = order_id,
        page = page, first_page = 0, size = size, total = total, depth = 50000
    )
)]
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct OrderSearchList {
    /// The page, counted from 0.
    pub page: u32,
    /// Orders on a page.
    #[open_api(min = 1, max = 100)]
    pub size: u32,
    /// The start of a window on the time of creation, at most 90 days ago.
    pub create_time_start: Option<Timestamp>,
    /// The end of that window.
    pub create_time_end: Option<Timestamp>,
    /// The start of a window on the time of the last change.
    pub update_time_start: Option<Timestamp>,
    /// The end of that window.
    pub update_time_end: Option<Timestamp>,
    /// Which time to sort by. If left out it is that of creation, whichever the window is on.
    pub order_by: Option<OrderBy>,
    /// Whether the oldest come first. If left out, the newest do.
    pub order_asc: Option<bool>,
    /// Only orders in one of these states.
    pub combine_status: Option<AnyStatus>,
    /// Only orders for this product.
    pub product: Option<String>,
    /// Only the order with this tracking number.
    pub tracking_no: Option<String>,
}

/// The time by which orders are sorted.
#[open_enum(rename_all = "snake_case")]
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub enum OrderBy {
    /// That of their creation.
    CreateTime,
    /// That of their last change.
    UpdateTime,
}

/// A filter that passes orders in any of several states.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct AnyStatus(Vec<OrderStatus>);

impl AnyStatus {
    /// A filter for these states. With none, the request is refused before it is sent.
    pub fn new(statuses: impl IntoIterator<Item = OrderStatus>) -> Self {
        Self::from_iter(statuses)
    }
}

impl FromIterator<OrderStatus> for AnyStatus {
    fn from_iter<I: IntoIterator<Item = OrderStatus>>(statuses: I) -> Self {
        Self(statuses.into_iter().collect())
    }
}

/// Douyin takes a list of exactly one object, whose codes are joined by commas.
impl Serialize for AnyStatus {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        #[derive(Serialize)]
        struct Combined {
            order_status: String,
        }

        if self.0.is_empty() {
            return Err(ser::Error::custom("it names no status"));
        }
        let codes: Vec<String> = self.0.iter().map(ToString::to_string).collect();
        serializer.collect_seq([Combined {
            order_status: codes.join(","),
        }])
    }
}

/// One page of orders.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct OrderPage {
    /// The orders.
    pub shop_order_list: Vec<Order>,
    /// How many orders the whole list holds.
    pub total: Option<u64>,
    /// The page, counted from 0.
    pub page: Option<u32>,
    /// The size of a page.
    pub size: Option<u32>,
}

/// Reads one order.
#[open_api(
    platform = "douyin",
    method = "order.orderDetail",
    payload = "shop_order_detail",
    response = Order,
    marks = ["order_id"],
    idempotent
)]
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct OrderOrderDetail {
    /// The order's id.
    pub shop_order_id: String,
}

/// Replaces the seller's remark (备注) on an order, and perhaps its flag (旗标).
#[open_api(
    platform = "douyin",
    method = "order.addOrderRemark",
    response = (),
    idempotent
)]
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct OrderAddOrderRemark {
    /// The order's id.
    pub order_id: String,
    /// The remark.
    #[open_api(max_len = 500)]
    pub remark: String,
    /// Whether the order is flagged. Douyin takes this and `star` as text.
    #[open_api(json)]
    pub is_add_star: Option<bool>,
    /// Which flag, from 0 to 5.
    #[open_api(json, max = 5)]
    pub star: Option<u8>,
}
