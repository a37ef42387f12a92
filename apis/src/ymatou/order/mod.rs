//! Orders (订单): listing, accepting and delivering them.

mod model;

use kaifang::{Timestamp, open_api, open_enum};
use serde::{Deserialize, Serialize, Serializer};

pub use self::model::{
    DeliveryType, IdCard, IdType, Leg, Order, OrderLine, OrderStatus, RefundStatus, Shipment,
};

/// Lists the orders within a window. There is no total: a short page is the last.
#[open_api(
    platform = "ymatou",
    method = "ymatou.order.list.get",
    response = OrderPage,
    marks = ["orders_info?", "total"],
    idempotent,
    paged(rows = orders_info, item = Order, id = order_id, page = page_no, size = page_rows)
)]
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct OrderListGet {
    /// Which of an order's times the window is about.
    pub date_type: DateType,
    /// Which orders come first.
    pub sort_type: SortType,
    /// The start of the window.
    pub start_date: Timestamp,
    /// The end of the window.
    pub end_date: Timestamp,
    /// The page, from 1.
    #[open_api(min = 1)]
    pub page_no: u32,
    /// Orders on a page.
    #[open_api(min = 1, max = 100)]
    pub page_rows: u32,
    /// Only orders in these states.
    pub order_status: Option<OrderStatuses>,
    /// Asks for each order's [`delivery_info`](Order::delivery_info).
    pub needs_delivery_info: Option<bool>,
}

/// One of an order's times.
#[open_enum]
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub enum DateType {
    /// When it was placed.
    Placed = 1,
    /// When it was paid.
    Paid = 2,
    /// When it was shipped.
    Shipped = 3,
    /// When the seller accepted it.
    Accepted = 4,
}

/// Which orders come first.
#[open_enum]
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub enum SortType {
    /// The newest.
    Descending = 0,
    /// The oldest.
    Ascending = 1,
}

/// Several states, which Ymatou takes as one text with commas and not as a JSON list.
///
/// ```
/// use kaifang_apis::ymatou::order::{OrderStatus, OrderStatuses};
///
/// let to_ship = OrderStatuses::from_iter([OrderStatus::Paid, OrderStatus::Accepted]);
/// assert_eq!(serde_json::to_string(&to_ship).unwrap(), r#""2,17""#);
/// ```
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct OrderStatuses(Vec<OrderStatus>);

impl FromIterator<OrderStatus> for OrderStatuses {
    fn from_iter<I: IntoIterator<Item = OrderStatus>>(statuses: I) -> Self {
        Self(statuses.into_iter().collect())
    }
}

impl Serialize for OrderStatuses {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let codes: Vec<String> = self.0.iter().map(ToString::to_string).collect();
        serializer.serialize_str(&codes.join(","))
    }
}

/// One page of orders.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct OrderPage {
    /// The orders.
    pub orders_info: Vec<Order>,
}

/// Reads one order.
#[open_api(
    platform = "ymatou",
    method = "ymatou.order.detail.get",
    response = OrderReply,
    marks = ["order_info"],
    idempotent
)]
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct OrderDetailGet {
    /// The order's id.
    pub order_id: u64,
    /// Asks for its [`delivery_info`](Order::delivery_info).
    pub needs_delivery_info: Option<bool>,
}

/// A reply that holds one order.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct OrderReply {
    /// The order.
    pub order_info: Order,
}

/// Accepts paid orders (接单).
#[open_api(
    platform = "ymatou",
    method = "ymatou.order.accept",
    payload = "results",
    response = Vec<OrderResult>,
    batch(sent = "order_ids", id = "order_id", flag = "exec_success")
)]
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct OrderAccept {
    /// The orders' ids.
    pub order_ids: Vec<u64>,
}

/// Marks orders as shipped (发货).
#[open_api(
    platform = "ymatou",
    method = "ymatou.order.deliver",
    payload = "results",
    response = Vec<OrderResult>,
    batch(sent = "deliver_orders", id = "order_id", flag = "exec_success")
)]
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct OrderDeliver {
    /// The orders and their waybills.
    pub deliver_orders: Vec<Delivery>,
}

/// The waybill of one order.
#[derive(Debug, Clone, Serialize)]
#[non_exhaustive]
pub struct Delivery {
    /// The order's id.
    pub order_id: u64,
    /// The carrier's [`company_code`](super::logistics::Company::company_code).
    pub logistics_company_id: String,
    /// The tracking number.
    pub tracking_number: String,
    /// Whether this is the leg inside China.
    pub is_domestic_delivery: Option<bool>,
}

impl Delivery {
    /// Ships this order with a carrier's code and its tracking number.
    pub fn new(
        order_id: u64,
        logistics_company_id: impl Into<String>,
        tracking_number: impl Into<String>,
    ) -> Self {
        Self {
            order_id,
            logistics_company_id: logistics_company_id.into(),
            tracking_number: tracking_number.into(),
            is_domestic_delivery: None,
        }
    }
}

/// What became of one order.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct OrderResult {
    /// The order's id.
    pub order_id: Option<u64>,
    /// Whether it was accepted or shipped.
    pub exec_success: Option<bool>,
    /// Ymatou's own words.
    pub msg: Option<String>,
}
