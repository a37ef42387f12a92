//! Readers' top-up orders (订单).

use kaifang::{Fen, Timestamp, open_api, open_enum};
use serde::{Deserialize, Serialize};

/// Lists orders.
///
/// Pages shift as orders arrive, so ask for a window of at most a day that ended some minutes ago.
#[open_api(
    platform = "zhangzhongyun",
    method = "/partners/channel/orders/list",
    response = OrderPage,
    marks = ["count", "items!"],
    idempotent,
    paged(
        rows = items, item = Order, id = id,
        page = page, size = per_page, default_size = 100, total = count
    )
)]
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct OrdersList {
    /// The page, from 1.
    #[open_api(min = 1)]
    pub page: Option<u32>,
    /// Orders on a page; 100 if left out.
    #[open_api(min = 1)]
    pub per_page: Option<u32>,
    /// The channel. A VIP account's key needs it.
    pub channel_id: Option<u64>,
    /// Only orders in these states.
    pub status: Option<Vec<OrderStatus>>,
    /// Which orders come first.
    pub order_by: Option<OrderBy>,
    /// Only orders placed at or after this time.
    #[open_api(rename = "created_at[gte]")]
    pub created_at_gte: Option<Timestamp>,
    /// Only orders placed after this time.
    #[open_api(rename = "created_at[gt]")]
    pub created_at_gt: Option<Timestamp>,
    /// Only orders placed at or before this time.
    #[open_api(rename = "created_at[lte]")]
    pub created_at_lte: Option<Timestamp>,
    /// Only orders placed before this time.
    #[open_api(rename = "created_at[lt]")]
    pub created_at_lt: Option<Timestamp>,
    /// Only orders placed in this very second.
    #[open_api(rename = "created_at[eq]")]
    pub created_at_eq: Option<Timestamp>,
}

/// Which orders come first.
#[open_enum]
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub enum OrderBy {
    /// The oldest.
    #[open_enum(value = "created_at asc")]
    OldestFirst,
    /// The newest.
    #[open_enum(value = "created_at desc")]
    NewestFirst,
}

/// One page of orders.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct OrderPage {
    /// The orders.
    pub items: Vec<Order>,
    /// How many match, on all pages.
    pub count: Option<u64>,
}

/// An order.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Order {
    /// The order's id.
    pub id: Option<u64>,
    /// The number that people see (订单编号).
    pub border_id: Option<String>,
    /// The reader who placed it.
    pub member: Member,
    /// What the reader pays.
    pub price: Option<Fen>,
    /// How far it has come.
    pub status: Option<OrderStatus>,
    /// When it was placed.
    pub created_at: Option<Timestamp>,
    /// When the money arrived.
    pub paid_at: Option<Timestamp>,
    /// The novel that led to it, unless it was a direct top-up.
    pub from_novel_id: Option<u64>,
    /// The referral link that led to it, if any.
    pub referral_link_id: Option<u64>,
}

/// A reader.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Member {
    /// The reader's id.
    pub id: Option<u64>,
    /// The reader's open id on Weixin.
    pub openid: Option<String>,
    /// When the reader first came.
    pub created_at: Option<Timestamp>,
    /// When the reader last followed the official account.
    pub subscribed_at: Option<Timestamp>,
}

/// How far an order has come.
#[open_enum]
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub enum OrderStatus {
    /// Not paid.
    Unpaid = 0,
    /// Paid.
    Paid = 1,
    /// Closed.
    Closed = 3,
    /// Being refunded.
    Refunding = 4,
    /// Refunded.
    Refunded = 5,
}
