//! An order, as WeChat gives it.

use kaifang::{Fen, Masked, Timestamp, open_enum};
use serde::{Deserialize, Serialize};

/// An order.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Order {
    /// Its id.
    pub order_id: Option<String>,
    /// How far it has come.
    pub status: Option<OrderStatus>,
    /// When it was placed.
    pub create_time: Option<Timestamp>,
    /// When it last changed.
    pub update_time: Option<Timestamp>,
    /// The buyer's id within the shop.
    pub openid: Option<Masked>,
    /// Its lines, amounts, payment, delivery and notes.
    pub order_detail: OrderDetail,
    /// Its after-sales cases.
    pub aftersale_detail: AfterSaleDetail,
}

/// How far an order has come.
#[open_enum]
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub enum OrderStatus {
    /// Waiting for payment.
    Unpaid = 10,
    /// A present that its receiver has not accepted yet.
    GiftPending = 12,
    /// Paid, in a group that has not formed yet.
    GroupPending = 13,
    /// Waiting to be shipped.
    ToShip = 20,
    /// Some of it has been shipped.
    PartlyShipped = 21,
    /// On its way.
    Shipped = 30,
    /// Received.
    Finished = 100,
    /// Cancelled, as all of it was refunded.
    Refunded = 200,
    /// Cancelled.
    Cancelled = 250,
}

/// The body of an order.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct OrderDetail {
    /// Its lines.
    pub product_infos: Vec<OrderLine>,
    /// Its amounts.
    pub price_info: PriceInfo,
    /// Its payment.
    pub pay_info: PayInfo,
    /// Its receiver and parcels.
    pub delivery_info: DeliveryInfo,
    /// Its notes.
    pub ext_info: ExtInfo,
}

/// Some units of one SKU in an order. It has no id of its own.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct OrderLine {
    /// The product's id.
    pub product_id: Option<String>,
    /// The SKU's id.
    pub sku_id: Option<String>,
    /// The seller's own code for the SKU (商品编码).
    pub sku_code: Option<String>,
    /// The SKU's id in the seller's own system.
    pub out_sku_id: Option<String>,
    /// The product's title.
    pub title: Option<String>,
    /// How many units were bought.
    pub sku_cnt: Option<u32>,
    /// The price of one unit.
    pub sale_price: Option<Fen>,
    /// What the buyer paid for the line.
    pub real_price: Option<Fen>,
    /// How many units are in an open after-sales case.
    pub on_aftersale_sku_cnt: Option<u32>,
    /// How many units are in a completed one.
    pub finish_aftersale_sku_cnt: Option<u32>,
    /// What sets the SKU apart, such as its size.
    pub sku_attrs: Vec<SkuAttr>,
    /// Whether it is a gift (赠品).
    pub is_free_gift: Option<bool>,
    /// The deadline for shipping it.
    pub delivery_deadline: Option<Timestamp>,
}

/// One property of a SKU.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct SkuAttr {
    /// Its name, such as 颜色.
    pub attr_key: Option<String>,
    /// Its value.
    pub attr_value: Option<String>,
}

/// An order's amounts.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct PriceInfo {
    /// What the buyer pays, with postage.
    pub order_price: Option<Fen>,
    /// The goods at their prices.
    pub product_price: Option<Fen>,
    /// The postage.
    pub freight: Option<Fen>,
    /// The discount.
    pub discounted_price: Option<Fen>,
}

/// An order's payment.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct PayInfo {
    /// When the buyer confirmed it. Money was paid then only with [`PaymentMethod::WechatPay`].
    pub pay_time: Option<Timestamp>,
    /// Its id in WeChat Pay.
    pub transaction_id: Option<String>,
    /// How the order is paid for.
    pub payment_method: Option<PaymentMethod>,
}

/// How an order is paid for.
#[open_enum]
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub enum PaymentMethod {
    /// At once, through WeChat Pay.
    WechatPay = 1,
    /// Later (先用后付).
    PayLater = 2,
    /// It is a prize.
    Prize = 3,
    /// With points.
    Points = 4,
}

/// Where an order goes, and what has left.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct DeliveryInfo {
    /// The receiver, with the name, phone and street starred out.
    pub address_info: Address,
    /// 0 if it goes by a carrier.
    pub deliver_method: Option<i64>,
    /// When the last of it was shipped.
    pub ship_done_time: Option<Timestamp>,
    /// The parcels that have been shipped.
    pub delivery_product_info: Vec<ShippedParcel>,
}

/// A receiver.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Address {
    /// The name.
    pub user_name: Option<Masked>,
    /// The phone number, which can be a relay number.
    pub tel_number: Option<Masked>,
    /// The province.
    pub province_name: Option<String>,
    /// The city.
    pub city_name: Option<String>,
    /// The district or county.
    pub county_name: Option<String>,
    /// The rest of the address.
    pub detail_info: Option<Masked>,
    /// The postal code.
    pub postal_code: Option<String>,
}

/// A parcel that has been shipped.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct ShippedParcel {
    /// The carrier's code.
    pub delivery_id: Option<String>,
    /// The tracking number.
    pub waybill_id: Option<String>,
    /// When it was shipped.
    pub delivery_time: Option<Timestamp>,
    /// What it holds.
    pub product_infos: Vec<ShippedUnits>,
}

/// The units of one SKU in a shipped parcel.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct ShippedUnits {
    /// The product's id.
    pub product_id: Option<String>,
    /// The SKU's id.
    pub sku_id: Option<String>,
    /// How many.
    pub product_cnt: Option<u32>,
}

/// The notes on an order.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct ExtInfo {
    /// The buyer's message (买家留言).
    pub customer_notes: Option<Masked>,
    /// The seller's own note (商家备注).
    pub merchant_notes: Option<Masked>,
}

/// An order's after-sales cases.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct AfterSaleDetail {
    /// How many are open.
    pub on_aftersale_order_cnt: Option<u32>,
    /// All of them.
    pub aftersale_order_list: Vec<AfterSaleId>,
}

/// Names an after-sales case.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct AfterSaleId {
    /// The case's id.
    pub aftersale_order_id: Option<String>,
}
