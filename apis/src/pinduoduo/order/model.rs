//! An order, as Pinduoduo reports it.

use kaifang::{Decimal, Masked, Timestamp, open_enum};
use serde::{Deserialize, Serialize};

use crate::pinduoduo::refund::AfterSalesStatus;

/// An order. Its money is in yuan.
///
/// The receiver's details are encrypted, and are **blank unless the order awaits shipping** and is
/// not under review. So store them when you first see them.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Order {
    /// The order's number, such as `261120-000000000000001`.
    pub order_sn: Option<String>,
    /// How far its shipping has come.
    pub order_status: Option<OrderStatus>,
    /// How far a refund has come.
    pub refund_status: Option<RefundStatus>,
    /// Whether it is confirmed (成交).
    pub confirm_status: Option<ConfirmStatus>,
    /// Whether its group of buyers (拼团) has formed.
    pub group_status: Option<GroupStatus>,
    /// 1 while it is under a risk review.
    pub risk_control_status: Option<i64>,
    /// How far its latest after-sales case has come.
    pub after_sales_status: Option<AfterSalesStatus>,
    /// Its tags. `ship_hold` says that shipping is paused (暂停发货).
    pub order_tag_list: Vec<Tag>,
    /// Its deposit, if it is paid in two steps.
    pub step_order_info: Deposit,
    /// What the buyer pays.
    pub pay_amount: Option<Decimal>,
    /// The price of the goods.
    pub goods_amount: Option<Decimal>,
    /// All discounts together.
    pub discount_amount: Option<Decimal>,
    /// The discount that Pinduoduo bears.
    pub platform_discount: Option<Decimal>,
    /// The discount that the seller bears.
    pub seller_discount: Option<Decimal>,
    /// Postage.
    pub postage: Option<Decimal>,
    /// When it was placed.
    pub created_time: Option<Timestamp>,
    /// When it was paid.
    pub pay_time: Option<Timestamp>,
    /// When it was confirmed.
    pub confirm_time: Option<Timestamp>,
    /// When it last changed.
    pub updated_at: Option<Timestamp>,
    /// The deadline for shipping it.
    pub last_ship_time: Option<Timestamp>,
    /// When it was shipped.
    pub shipping_time: Option<Timestamp>,
    /// When the buyer received it.
    pub receive_time: Option<Timestamp>,
    /// The carrier's id, or 0 if it has none yet.
    pub logistics_id: Option<u64>,
    /// The tracking number.
    pub tracking_number: Option<String>,
    /// Its further parcels.
    pub extra_delivery_list: Vec<ExtraParcel>,
    /// The parcels that hold only its gifts.
    pub gift_delivery_list: Vec<ExtraParcel>,
    /// The parcels with goods that were sent again (补寄).
    pub resend_delivery_list: Vec<ExtraParcel>,
    /// The buyer's message, which often holds a phone number or an address.
    pub buyer_memo: Option<Masked>,
    /// The seller's note.
    pub remark: Option<Masked>,
    /// The colour of the seller's tag.
    pub remark_tag: Option<i64>,
    /// The receiver's province.
    pub province: Option<String>,
    /// The receiver's city.
    pub city: Option<String>,
    /// The receiver's district or county (区县).
    pub town: Option<String>,
    /// The receiver's name, for [`OpenDecryptBatch`](super::OpenDecryptBatch).
    pub receiver_name: Option<Masked>,
    /// The receiver's phone number, for [`OpenDecryptBatch`](super::OpenDecryptBatch).
    pub receiver_phone: Option<Masked>,
    /// The receiver's address, for [`OpenDecryptBatch`](super::OpenDecryptBatch).
    pub receiver_address: Option<Masked>,
    /// The address in its other form, for [`OpenDecryptBatch`](super::OpenDecryptBatch).
    pub address: Option<Masked>,
    /// A number at which to reach the buyer, for [`OpenDecryptBatch`](super::OpenDecryptBatch).
    pub contact_mobile: Option<Masked>,
    /// `receiver_name`, partly starred out for display.
    pub receiver_name_mask: Option<Masked>,
    /// `receiver_phone`, partly starred out for display.
    pub receiver_phone_mask: Option<Masked>,
    /// `receiver_address`, partly starred out for display.
    pub receiver_address_mask: Option<Masked>,
    /// `address`, partly starred out for display.
    pub address_mask: Option<Masked>,
    /// What was bought.
    pub item_list: Vec<OrderLine>,
    /// The gifts (赠品) that go with it.
    pub gift_list: Vec<OrderLine>,
}

/// A tag of an order.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Tag {
    /// Its name, such as `free_sf`.
    pub name: Option<String>,
    /// 1 if it applies.
    pub value: Option<i64>,
}

/// The deposit of an order (定金订单).
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Deposit {
    /// 0 if nothing is paid, 1 if the deposit is, and 2 if the rest is too.
    pub step_trade_status: Option<i64>,
}

/// A parcel beside the first.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct ExtraParcel {
    /// The carrier's id.
    pub logistics_id: Option<u64>,
    /// The tracking number.
    pub tracking_number: Option<String>,
}

/// One line of an order: some units of one SKU.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct OrderLine {
    /// The goods' id.
    pub goods_id: Option<u64>,
    /// The SKU's id.
    pub sku_id: Option<u64>,
    /// The goods' name.
    pub goods_name: Option<String>,
    /// What sets the SKU apart, such as its size.
    pub goods_spec: Option<String>,
    /// How many units.
    pub goods_count: Option<u32>,
    /// The price of one unit, in yuan.
    pub goods_price: Option<Decimal>,
    /// The seller's own code for the SKU (商家编码).
    pub outer_id: Option<String>,
    /// The seller's own code for the goods.
    pub outer_goods_id: Option<String>,
}

/// How far an order's shipping has come.
#[open_enum]
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub enum OrderStatus {
    /// Waiting to be shipped.
    ToShip = 1,
    /// Shipped.
    Shipped = 2,
    /// Received.
    Received = 3,
    /// In a request: any of them.
    Any = 5,
}

/// How far the refund of an order has come.
#[open_enum]
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub enum RefundStatus {
    /// None was asked for, or it was closed.
    NoRefund = 1,
    /// Being dealt with.
    InProgress = 2,
    /// Being paid back.
    Refunding = 3,
    /// Paid back.
    Refunded = 4,
    /// In a request: any of them.
    Any = 5,
}

/// Whether an order is confirmed (成交).
#[open_enum]
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub enum ConfirmStatus {
    /// Not yet.
    Pending = 0,
    /// Confirmed.
    Confirmed = 1,
    /// Cancelled.
    Cancelled = 2,
}

/// Whether an order's group of buyers (拼团) has formed.
#[open_enum]
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub enum GroupStatus {
    /// Still forming.
    Forming = 0,
    /// Formed.
    Formed = 1,
    /// Failed to form.
    Failed = 2,
}
