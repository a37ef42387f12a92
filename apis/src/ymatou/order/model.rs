//! An order and its lines, as Ymatou reports them.

use kaifang::{Decimal, Masked, Timestamp, open_enum};
use serde::{Deserialize, Serialize};

/// An order. Money is in yuan.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Order {
    /// The order's id.
    pub order_id: Option<u64>,
    /// The checkout that it was part of.
    pub trade_id: Option<String>,
    /// The seller's id.
    pub seller_id: Option<String>,
    /// The buyer's id.
    pub buyer_id: Option<String>,
    /// How far it has come.
    pub order_status: Option<OrderStatus>,
    /// The order's amount.
    pub amount: Option<Decimal>,
    /// What the buyer pays.
    pub payment: Option<Decimal>,
    /// Postage.
    pub shipping_fee: Option<Decimal>,
    /// What Ymatou's coupons took off.
    pub p_coupon_discount: Option<Decimal>,
    /// What the seller's coupons took off.
    pub m_coupon_discount: Option<Decimal>,
    /// What the seller's promotions took off.
    pub m_promotion_discount: Option<Decimal>,
    /// The seller's manual change to the price, which may be negative.
    pub m_adjust_discount: Option<Decimal>,
    /// When it was placed.
    pub order_time: Option<Timestamp>,
    /// When it was paid.
    pub paid_time: Option<Timestamp>,
    /// When the seller accepted it.
    pub accept_time: Option<Timestamp>,
    /// When it was shipped.
    pub shipping_time: Option<Timestamp>,
    /// When it was cancelled.
    pub cancel_time: Option<Timestamp>,
    /// The seller's own note, which often holds a changed address.
    pub seller_memo: Option<Masked>,
    /// The buyer's message, which often holds a phone number or an address.
    pub buyer_remark: Option<Masked>,
    /// The payment's number.
    pub payment_order_no: Option<String>,
    /// How it was paid.
    pub pay_type: Option<String>,
    /// The receiver's name.
    pub receiver_name: Option<Masked>,
    /// The receiver's province or country.
    pub receiver_state: Option<String>,
    /// The receiver's address.
    pub receiver_address: Option<Masked>,
    /// The receiver's postcode.
    pub receiver_zip: Option<Masked>,
    /// The receiver's mobile number.
    pub receiver_mobile: Option<Masked>,
    /// The receiver's landline.
    pub receiver_phone: Option<Masked>,
    /// The receiver's email address.
    pub receiver_email: Option<Masked>,
    /// Whether the leg inside China has been shipped.
    pub domestic_delivered: Option<bool>,
    /// The receiver's identity papers, for customs.
    pub id_cards: Vec<IdCard>,
    /// The lines.
    pub order_items_info: Vec<OrderLine>,
    /// The waybills, if the request asked for them.
    pub delivery_info: Vec<Shipment>,
}

/// How far an order has come. Ymatou also sends 100 and 101, with no published meaning, which read
/// as `Unknown`.
#[open_enum]
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub enum OrderStatus {
    /// Waiting for the buyer to pay.
    Unpaid = 1,
    /// Paid, and waiting for the seller to accept it.
    Paid = 2,
    /// Accepted, and waiting to be shipped.
    Accepted = 17,
    /// Shipped.
    Shipped = 3,
    /// Received by the buyer.
    Received = 4,
    /// Cancelled by the buyer.
    CancelledByBuyer = 12,
    /// Cancelled by the seller.
    CancelledBySeller = 13,
    /// Cancelled by Ymatou, whose handbook gives both 14 and 18 for it.
    #[open_enum(alias = 18)]
    CancelledBySystem = 14,
}

/// One of a receiver's identity papers.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct IdCard {
    /// The kind of paper.
    pub receiver_id_type: Option<IdType>,
    /// Its number.
    pub receiver_id_no: Option<Masked>,
}

/// A kind of identity paper.
#[open_enum]
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub enum IdType {
    /// An identity card (身份证).
    IdentityCard = 1,
    /// A passport.
    Passport = 2,
}

/// One line of an order: some units of one SKU. Money is in yuan.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct OrderLine {
    /// The order's id.
    pub order_id: Option<u64>,
    /// The line's id.
    pub order_item_id: Option<String>,
    /// The product's id.
    pub product_id: Option<String>,
    /// The product's name.
    pub product_title: Option<String>,
    /// The SKU's id.
    pub sku_id: Option<String>,
    /// The seller's own code for the SKU.
    pub outer_sku_id: Option<String>,
    /// The SKU in words.
    pub sku_properties_name: Option<String>,
    /// How many units.
    pub num: Option<u32>,
    /// The price of a unit.
    pub price: Option<Decimal>,
    /// What the buyer pays for the line.
    pub payment: Option<Decimal>,
    /// Its share of the postage.
    pub shipping_fee: Option<Decimal>,
    /// Its share of Ymatou's coupons.
    pub p_coupon_discount: Option<Decimal>,
    /// Its share of the seller's coupons.
    pub m_coupon_discount: Option<Decimal>,
    /// Its share of the seller's promotions.
    pub m_promotion_discount: Option<Decimal>,
    /// Its share of the seller's manual change, which may be negative.
    pub m_adjust_discount: Option<Decimal>,
    /// The refund on the line, if any.
    pub refund_id: Option<String>,
    /// How many units that refund covers.
    pub refund_num: Option<u32>,
    /// The state of that refund.
    pub refund_status: Option<RefundStatus>,
    /// How the goods reach the buyer.
    pub delivery_type: Option<DeliveryType>,
}

/// How far a refund has come.
#[open_enum]
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub enum RefundStatus {
    /// Refused.
    Refused = -1,
    /// Waiting for an answer.
    Pending = 0,
    /// Approved.
    Approved = 1,
}

/// How goods reach the buyer.
#[open_enum]
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub enum DeliveryType {
    /// Mailed from abroad by the seller (直邮).
    DirectMail = 2,
    /// Mailed from abroad through Ymatou.
    OfficialDirectMail = 3,
    /// From a third party's bonded warehouse (保税).
    ThirdPartyBonded = 4,
    /// From Ymatou's bonded warehouse.
    OfficialBonded = 5,
    /// Brought in with other parcels, then sent on (拼邮).
    Consolidated = 7,
}

/// A waybill of an order.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Shipment {
    /// The carrier's code.
    pub logistics_company_code: Option<String>,
    /// The tracking number.
    pub tracking_number: Option<String>,
    /// When it was shipped.
    pub delivery_time: Option<Timestamp>,
    /// Which leg of the journey it covers.
    pub logistics_type: Option<Leg>,
}

/// A leg of a parcel's journey.
#[open_enum]
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub enum Leg {
    /// Across the border.
    International = 1,
    /// Inside China.
    Domestic = 2,
}
