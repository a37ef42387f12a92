//! Orders (订单): listing them, reading the receiver's details, shipping and notes.

mod decrypt;
mod fee;
mod model;
mod split;

use kaifang::{Timestamp, open_api, open_enum};
use serde::{Deserialize, Serialize};

pub use self::decrypt::{Decrypted, Encrypted, OrderDecryptBatch};
pub use self::fee::{Fees, SellerOrderFeeDetail};
pub use self::model::{
    Address, CpsType, DeliveryInfo, Note, Notes, Order, OrderBase, OrderItem, OrderRefund,
    OrderStatus, Shipment, SubOrder,
};
pub use self::split::{OrderGoodsSplitDeliver, Package, PackedUnits};

/// Lists the orders within a window of at most 7 days.
#[open_api(
    platform = "kuaishou",
    method = "open.order.cursor.list",
    response = OrderPage,
    marks = ["cursor", "orderList"],
    scope = "merchant_order",
    idempotent,
    paged(
        rows = order_list, item = Order, id = order_base_info.oid,
        cursor = cursor, next = cursor, end = "nomore", size = page_size
    )
)]
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct OrderCursorList {
    /// Which orders to list. If the call times out, ask for all of them.
    pub order_view_status: OrderViewStatus,
    /// Orders on a page.
    #[open_api(min = 1, max = 50)]
    pub page_size: u32,
    /// The start of the window, at most 90 days ago.
    pub begin_time: Timestamp,
    /// The end of the window.
    pub end_time: Timestamp,
    /// Empty for the first page, then the last page's [`cursor`](OrderPage::cursor).
    pub cursor: String,
    /// Which orders come first; the newest if left out.
    pub sort: Option<Sort>,
    /// Which of an order's times the window is about; its creation if left out.
    pub query_type: Option<QueryType>,
    /// Only orders that did, or did not, come through a distributor.
    pub cps_type: Option<CpsType>,
}

/// A tab of the seller's order list.
#[open_enum]
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub enum OrderViewStatus {
    /// Every order.
    All = 1,
    /// Waiting for the buyer to pay.
    Unpaid = 2,
    /// Waiting to be shipped.
    ToShip = 3,
    /// On their way.
    Shipped = 4,
    /// Received.
    Received = 5,
    /// Completed.
    Completed = 6,
    /// Closed.
    Closed = 7,
}

/// Which rows of a list come first.
#[open_enum]
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub enum Sort {
    /// The newest.
    Descending = 1,
    /// The oldest.
    Ascending = 2,
}

/// Which time a list's window is about.
#[open_enum]
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub enum QueryType {
    /// The time of creation.
    Created = 1,
    /// The time of the last change.
    Updated = 2,
}

/// One page of orders.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, rename_all = "camelCase")]
#[non_exhaustive]
pub struct OrderPage {
    /// The orders.
    pub order_list: Vec<Order>,
    /// Where the next page starts, or `nomore` after the last.
    pub cursor: Option<String>,
}

/// Reads one order.
#[open_api(
    platform = "kuaishou",
    method = "open.order.detail",
    response = Order,
    marks = ["*"],
    scope = "merchant_order",
    idempotent
)]
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct OrderDetail {
    /// The order's id.
    pub oid: u64,
}

/// Marks an order as shipped (发货).
#[open_api(
    platform = "kuaishou",
    method = "open.seller.order.goods.deliver",
    response = (),
    scope = "merchant_order"
)]
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct SellerOrderGoodsDeliver {
    /// The order's id.
    pub order_id: u64,
    /// Kuaishou's number for the carrier.
    pub express_code: u32,
    /// The tracking number.
    pub express_no: String,
    /// Where returns go, from [`AddressSellerList`](super::logistics::AddressSellerList).
    pub return_address_id: Option<u64>,
    /// Inspection details, for goods that Kuaishou inspects.
    pub quality_param: Option<String>,
}

/// Adds a seller's note or flag to an order. Each call adds another.
#[open_api(
    platform = "kuaishou",
    method = "open.seller.order.note.add",
    response = (),
    scope = "merchant_order"
)]
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct SellerOrderNoteAdd {
    /// The order's id.
    pub order_id: u64,
    /// The note.
    #[open_api(max_len = 200)]
    pub note: Option<String>,
    /// The flag's colour.
    pub flag: Option<Flag>,
    /// The member of staff who wrote it.
    pub staff_id: Option<u64>,
}

/// The colour of the seller's flag on an order (插旗).
#[open_enum]
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub enum Flag {
    /// No flag.
    NoFlag = 0,
    /// Red.
    Red = 1,
    /// Yellow.
    Yellow = 2,
    /// Green.
    Green = 3,
    /// Blue.
    Blue = 4,
    /// Purple.
    Purple = 5,
    /// Grey.
    Grey = 6,
}
