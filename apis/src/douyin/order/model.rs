//! An order, as Douyin reports it.

use kaifang::{Fen, Masked, Timestamp, open_enum};
use serde::{Deserialize, Serialize};

use crate::douyin::after_sale::{AfterSaleStatus, AfterSaleType};

/// An order (店铺订单): what one buyer bought from the shop at once.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Order {
    /// The order's id.
    pub order_id: Option<String>,
    /// The shop's id.
    pub shop_id: Option<u64>,
    /// How far it has come.
    pub order_status: Option<OrderStatus>,
    /// The same, with more values: 103 is partly paid, and 21, 22 and 39 are ended by a refund
    /// before shipping, after it and after receipt.
    pub main_status: Option<i64>,
    /// When it was placed.
    pub create_time: Option<Timestamp>,
    /// When it last changed.
    pub update_time: Option<Timestamp>,
    /// When it was paid.
    pub pay_time: Option<Timestamp>,
    /// The deadline for shipping it.
    pub exp_ship_time: Option<Timestamp>,
    /// The time for shipping that the buyer has booked.
    pub appointment_ship_time: Option<Timestamp>,
    /// When it was shipped.
    pub ship_time: Option<Timestamp>,
    /// When it was completed.
    pub finish_time: Option<Timestamp>,
    /// The order's total.
    pub order_amount: Option<Fen>,
    /// What the buyer pays.
    pub pay_amount: Option<Fen>,
    /// Postage.
    pub post_amount: Option<Fen>,
    /// What promotions took off.
    pub promotion_amount: Option<Fen>,
    /// The discount that the means of payment gave.
    pub promotion_pay_amount: Option<Fen>,
    /// The buyer's message, which often holds a phone number or an address.
    pub buyer_words: Option<Masked>,
    /// The seller's remark.
    pub seller_words: Option<Masked>,
    /// The receiver's name, for [`OrderBatchDecrypt`](super::OrderBatchDecrypt).
    pub encrypt_post_receiver: Option<Masked>,
    /// The receiver's phone number, for [`OrderBatchDecrypt`](super::OrderBatchDecrypt).
    pub encrypt_post_tel: Option<Masked>,
    /// Where it goes.
    pub post_addr: Address,
    /// The receiver's name, partly starred out for display.
    pub mask_post_receiver: Option<Masked>,
    /// The receiver's phone number, partly starred out for display.
    pub mask_post_tel: Option<Masked>,
    /// The address, partly starred out for display. If Douyin sends it in parts, this is their JSON.
    pub mask_post_addr: Option<Masked>,
    /// Its waybills.
    pub logistics_info: Vec<Shipment>,
    /// What was bought.
    pub sku_order_list: Vec<OrderLine>,
}

/// How far an order has come.
#[open_enum]
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub enum OrderStatus {
    /// Waiting for the buyer to pay.
    Unpaid = 1,
    /// Paid, but not yet to be shipped, as during a risk review.
    Paid = 105,
    /// Waiting to be shipped (备货中).
    ToShip = 2,
    /// Partly shipped.
    PartlyShipped = 101,
    /// Shipped.
    Shipped = 3,
    /// Cancelled.
    Cancelled = 4,
    /// Completed.
    Finished = 5,
}

/// Where an order goes.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Address {
    /// The province.
    pub province: Region,
    /// The city.
    pub city: Region,
    /// The district or county (区县).
    pub town: Region,
    /// The subdistrict (街道).
    pub street: Region,
    /// The rest of the address, for [`OrderBatchDecrypt`](super::OrderBatchDecrypt).
    pub encrypt_detail: Option<Masked>,
}

/// One level of an address.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Region {
    /// Douyin's code for it.
    pub id: Option<String>,
    /// Its name.
    pub name: Option<String>,
}

/// One waybill of an order.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Shipment {
    /// The carrier's code.
    pub company: Option<String>,
    /// The carrier's name.
    pub company_name: Option<String>,
    /// The tracking number.
    pub tracking_no: Option<String>,
    /// When it was shipped.
    pub ship_time: Option<Timestamp>,
    /// The parcel's id.
    pub delivery_id: Option<String>,
    /// What the parcel holds.
    pub product_info: Vec<ShippedLine>,
}

/// The units of one line that are in a parcel.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct ShippedLine {
    /// The line's [own id](OrderLine::order_id).
    pub sku_order_id: Option<String>,
    /// The SKU's id.
    pub sku_id: Option<u64>,
    /// How many units.
    pub product_count: Option<u32>,
}

/// One line of an order (商品订单): some units of one SKU.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct OrderLine {
    /// The line's own id.
    pub order_id: Option<String>,
    /// The order's id.
    pub parent_order_id: Option<String>,
    /// The product's id.
    pub product_id: Option<u64>,
    /// The product's name.
    pub product_name: Option<String>,
    /// The SKU's id.
    pub sku_id: Option<u64>,
    /// The seller's own code for the SKU (商家编码).
    pub code: Option<String>,
    /// The SKU's id in the seller's own system.
    pub out_sku_id: Option<String>,
    /// How many units.
    pub item_num: Option<u32>,
    /// The price of one unit.
    pub origin_amount: Option<Fen>,
    /// What the buyer pays for the line.
    pub pay_amount: Option<Fen>,
    /// What sets the SKU apart, such as its size.
    pub spec: Vec<Spec>,
    /// How far the line has come. One line can be cancelled while the others go on.
    pub order_status: Option<OrderStatus>,
    /// Its latest after-sales case.
    pub after_sale_info: LineAfterSale,
    /// The deadline for shipping it.
    pub exp_ship_time: Option<Timestamp>,
    /// `FREE` on a gift (赠品), and `MASTER` on a line that has gifts.
    pub given_product_type: Option<String>,
    /// On a gift, the line that it goes with.
    pub master_sku_order_id: Option<String>,
}

/// The latest after-sales case of a line.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct LineAfterSale {
    /// How far it has come.
    pub after_sale_status: Option<AfterSaleStatus>,
    /// What the buyer asks for.
    pub after_sale_type: Option<AfterSaleType>,
    /// The payment back: 1 is due, 3 succeeded and 4 failed. It stays 1 if the buyer withdraws.
    pub refund_status: Option<i64>,
}

/// One property of a SKU (规格).
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Spec {
    /// The property, such as `颜色`.
    pub name: Option<String>,
    /// Its value.
    pub value: Option<String>,
}
