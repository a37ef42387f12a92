//! An order, as Kuaishou reports it.

use kaifang::{Fen, Masked, Timestamp, open_enum};
use serde::{Deserialize, Serialize};

use crate::kuaishou::refund::RefundStatus;

/// An order: some units of one SKU, and any gifts that go with them.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, rename_all = "camelCase")]
#[non_exhaustive]
pub struct Order {
    /// Its id, state, amounts and times.
    pub order_base_info: OrderBase,
    /// What was bought.
    pub order_item_info: OrderItem,
    /// Where it goes.
    pub order_address: Address,
    /// Its refunds, newest first.
    pub order_refund_list: Vec<OrderRefund>,
    /// Its waybills. One can be listed before the order is shipped.
    pub order_logistics_info: Vec<Shipment>,
    /// How much of it has been shipped.
    pub order_delivery_info: DeliveryInfo,
    /// The seller's notes.
    pub order_note: Notes,
    /// The gifts that go with it.
    pub sub_order_info: Vec<SubOrder>,
}

/// An order's id, state, amounts and times.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, rename_all = "camelCase")]
#[non_exhaustive]
pub struct OrderBase {
    /// The order's id.
    pub oid: Option<u64>,
    /// How far it has come.
    pub status: Option<OrderStatus>,
    /// The buyer's id, as this developer sees it.
    pub buyer_open_id: Option<String>,
    /// The buyer's nickname, which can be a real name or a phone number.
    pub buyer_nick: Option<Masked>,
    /// The seller's id, as this developer sees it.
    pub seller_open_id: Option<String>,
    /// The seller's nickname.
    pub seller_nick: Option<String>,
    /// The buyer's message, which often holds a phone number or an address.
    pub remark: Option<Masked>,
    /// The total for the goods, without postage. What the buyer paid is in
    /// [`Fees::buyer_pay`](super::Fees::buyer_pay).
    pub total_fee: Option<Fen>,
    /// Postage.
    pub express_fee: Option<Fen>,
    /// What promotions took off.
    pub discount_fee: Option<Fen>,
    /// How it was paid.
    pub pay_channel: Option<String>,
    /// Whether it came through a distributor.
    pub cps_type: Option<CpsType>,
    /// When it was placed.
    pub create_time: Option<Timestamp>,
    /// When it last changed.
    pub update_time: Option<Timestamp>,
    /// When it was paid.
    pub pay_time: Option<Timestamp>,
    /// When it was shipped.
    pub send_time: Option<Timestamp>,
    /// When it was received.
    pub recv_time: Option<Timestamp>,
    /// When a refund was asked for.
    pub refund_time: Option<Timestamp>,
    /// When it has to be shipped by.
    pub valid_promise_shipment_time_stamp: Option<Timestamp>,
    /// Whether it should be shipped ahead of others.
    pub priority_delivery: Option<bool>,
    /// Why it must not be shipped yet: 1 while a group purchase fills, 2 during a risk review. Ship
    /// only when this is empty.
    pub disable_delivery_reason_code: Vec<i64>,
    /// 10001 if Kuaishou suspects fraud and advises against shipping.
    pub risk_code: Option<i64>,
}

/// How far an order has come.
#[open_enum]
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub enum OrderStatus {
    /// Waiting for the buyer to pay.
    Unpaid = 10,
    /// Paid, and waiting to be shipped.
    Paid = 30,
    /// Shipped.
    Shipped = 40,
    /// Signed for.
    Received = 50,
    /// Completed.
    Completed = 70,
    /// Cancelled, or otherwise failed.
    Closed = 80,
}

/// Whether an order came through a distributor (分销).
#[open_enum]
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub enum CpsType {
    /// In a request, either.
    All = 0,
    /// It did not.
    Direct = 1,
    /// It did.
    Distributed = 2,
}

/// What an order is for, as it stood at checkout.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, rename_all = "camelCase")]
#[non_exhaustive]
pub struct OrderItem {
    /// The item's id.
    pub item_id: Option<u64>,
    /// The SKU's id.
    pub sku_id: Option<u64>,
    /// The app's own id for the item.
    pub rel_item_id: Option<u64>,
    /// The app's own id for the SKU.
    pub rel_sku_id: Option<u64>,
    /// The seller's own code for the SKU.
    pub sku_nick: Option<String>,
    /// The item's title.
    pub item_title: Option<String>,
    /// The SKU in words.
    pub sku_desc: Option<String>,
    /// The URL of the item's picture.
    pub item_pic_url: Option<String>,
    /// How many units.
    pub num: Option<u32>,
    /// The price of a unit.
    pub price: Option<Fen>,
    /// That price before promotions.
    pub original_price: Option<Fen>,
    /// What promotions took off.
    pub discount_fee: Option<Fen>,
    /// The code of the goods in the seller's warehouse.
    pub goods_code: Option<String>,
    /// Kuaishou's code for the warehouse.
    pub warehouse_code: Option<String>,
}

/// Where a parcel goes. [`OrderDecryptBatch`](super::OrderDecryptBatch) opens the encrypted parts;
/// do not ship while they are empty.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, rename_all = "camelCase")]
#[non_exhaustive]
pub struct Address {
    /// The receiver's name, encrypted.
    pub encrypted_consignee: Option<Masked>,
    /// That name partly starred out, for display.
    pub desensitise_consignee: Option<Masked>,
    /// The receiver's mobile number, encrypted.
    pub encrypted_mobile: Option<Masked>,
    /// That number partly starred out, for display.
    pub desensitise_mobile: Option<Masked>,
    /// The province.
    pub province: Option<String>,
    /// Its code.
    pub province_code: Option<u64>,
    /// The city.
    pub city: Option<String>,
    /// Its code.
    pub city_code: Option<u64>,
    /// The district.
    pub district: Option<String>,
    /// Its code.
    pub district_code: Option<u64>,
    /// The town or street.
    pub town: Option<Masked>,
    /// The rest of the address, encrypted.
    pub encrypted_address: Option<Masked>,
    /// That part partly starred out, for display.
    pub desensitise_address: Option<Masked>,
}

/// A refund on an order.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, rename_all = "camelCase")]
#[non_exhaustive]
pub struct OrderRefund {
    /// The refund's id.
    pub refund_id: Option<u64>,
    /// How far it has come.
    pub refund_status: Option<RefundStatus>,
}

/// A waybill.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, rename_all = "camelCase")]
#[non_exhaustive]
pub struct Shipment {
    /// Kuaishou's number for the carrier.
    pub express_code: Option<u32>,
    /// The tracking number.
    pub express_no: Option<String>,
    /// The package's id, for correcting the waybill.
    pub logistics_id: Option<u64>,
}

/// How much of an order has been shipped.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, rename_all = "camelCase")]
#[non_exhaustive]
pub struct DeliveryInfo {
    /// The units shipped. The order is fully shipped when this reaches [`OrderItem::num`].
    pub delivery_num: Option<u32>,
    /// The packages that they went in.
    pub package_num: Option<u32>,
    /// Whether another package can be added.
    pub enable_append_package: Option<bool>,
}

/// The seller's notes on an order.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, rename_all = "camelCase")]
#[non_exhaustive]
pub struct Notes {
    /// The latest 30, newest first.
    pub order_note_info: Vec<Note>,
}

/// One of the seller's notes.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, rename_all = "camelCase")]
#[non_exhaustive]
pub struct Note {
    /// The text, which often holds a changed address.
    pub note: Option<Masked>,
    /// The flag, such as `red_flag_tag_order`.
    pub flag_tag_code: Option<String>,
    /// Who wrote it.
    pub operator_name: Option<String>,
    /// When.
    pub create_time: Option<Timestamp>,
}

/// A gift that goes with an order (附属单), and has to be shipped as a split of it.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, rename_all = "camelCase")]
#[non_exhaustive]
pub struct SubOrder {
    /// Its own id, state and times.
    pub sub_order_base_info: OrderBase,
    /// What it is.
    pub sub_order_item_info: OrderItem,
    /// Its waybills.
    pub sub_order_logistics_info: Vec<Shipment>,
    /// How much of it has been shipped.
    pub sub_order_delivery_info: DeliveryInfo,
}
