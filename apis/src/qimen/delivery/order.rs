//! What a delivery order holds.

use kaifang::{Decimal, Masked, Timestamp};
use serde::{Deserialize, Serialize};

use super::{Insurance, Invoice, Requirements};
use crate::qimen::list;
use crate::qimen::{InventoryType, OrderType, Party, YesNo};

/// The head of a delivery order. Set `receiver_info`: without it there is nobody to ship to.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct DeliveryOrder {
    /// The ERP's code for the order.
    pub delivery_order_code: String,
    /// The ERP's code for the original delivery.
    pub pre_delivery_order_code: Option<String>,
    /// The warehouse's id for the original delivery.
    pub pre_delivery_order_id: Option<String>,
    /// The kind of order.
    pub order_type: OrderType,
    /// The warehouse's code, or `OTHER` to leave the choice to it.
    pub warehouse_code: String,
    /// Marks such as `COD` or `PRESELL`.
    pub order_flag: Option<String>,
    /// Where the trade was placed, such as `TB` or `TM`.
    pub source_platform_code: Option<String>,
    /// That platform's name.
    pub source_platform_name: Option<String>,
    /// When it was created.
    pub create_time: Timestamp,
    /// When the buyer ordered.
    pub place_order_time: Timestamp,
    /// When the buyer paid.
    pub pay_time: Option<Timestamp>,
    /// The payment's id.
    pub pay_no: Option<String>,
    /// The code of whoever handled it.
    pub operator_code: Option<String>,
    /// The name of whoever handled it.
    pub operator_name: Option<String>,
    /// When the order was approved.
    pub operate_time: Timestamp,
    /// The shop's name.
    pub shop_nick: String,
    /// The seller's name.
    pub seller_nick: Option<String>,
    /// The buyer's nickname.
    pub buyer_nick: Option<Masked>,
    /// The goods less discounts plus freight, in yuan.
    pub total_amount: Option<Decimal>,
    /// What the goods come to, in yuan.
    pub item_amount: Option<Decimal>,
    /// The discount, in yuan.
    pub discount_amount: Option<Decimal>,
    /// The freight, in yuan.
    pub freight: Option<Decimal>,
    /// What the buyer has yet to pay, in yuan.
    pub ar_amount: Option<Decimal>,
    /// What the buyer has paid, in yuan.
    pub got_amount: Option<Decimal>,
    /// The fee for cash on delivery, in yuan.
    pub service_fee: Option<Decimal>,
    /// The carrier's code, such as `SF`, or `OTHER`.
    pub logistics_code: String,
    /// The carrier's name.
    pub logistics_name: Option<String>,
    /// The tracking number.
    pub express_code: Option<String>,
    /// The carrier's code for the area.
    pub logistics_area_code: Option<String>,
    /// When and how to deliver.
    pub delivery_requirements: Option<Requirements>,
    /// Who sends the goods.
    pub sender_info: Option<Party>,
    /// Who receives the goods.
    pub receiver_info: Option<Party>,
    /// Whether it is urgent.
    pub is_urgency: Option<YesNo>,
    /// Whether invoices go with it.
    pub invoice_flag: Option<YesNo>,
    /// The invoices.
    #[serde(default, with = "list::invoice")]
    pub invoices: Vec<Invoice>,
    /// Whether to insure it.
    pub insurance_flag: Option<YesNo>,
    /// The insurance.
    pub insurance: Option<Insurance>,
    /// The buyer's message.
    pub buyer_message: Option<Masked>,
    /// The seller's message.
    pub seller_message: Option<Masked>,
    /// A note.
    pub remark: Option<String>,
    /// The code of a service.
    pub service_code: Option<String>,
    /// The code of the goods' owner, for older warehouses. Each line has it too.
    pub owner_code: Option<String>,
    /// When the carrier must have collected it.
    pub latest_collection_time: Option<Timestamp>,
    /// When it must have been shipped.
    pub latest_delivery_time: Option<Timestamp>,
    /// The id of the trade that the receiver's `oaid` came from.
    pub oaid_order_source_code: Option<String>,
}

impl DeliveryOrder {
    /// One with only what is required.
    #[expect(clippy::too_many_arguments, reason = "the description requires each")]
    pub fn new(
        delivery_order_code: impl Into<String>,
        order_type: OrderType,
        warehouse_code: impl Into<String>,
        create_time: Timestamp,
        place_order_time: Timestamp,
        operate_time: Timestamp,
        shop_nick: impl Into<String>,
        logistics_code: impl Into<String>,
    ) -> Self {
        Self {
            delivery_order_code: delivery_order_code.into(),
            pre_delivery_order_code: None,
            pre_delivery_order_id: None,
            order_type,
            warehouse_code: warehouse_code.into(),
            order_flag: None,
            source_platform_code: None,
            source_platform_name: None,
            create_time,
            place_order_time,
            pay_time: None,
            pay_no: None,
            operator_code: None,
            operator_name: None,
            operate_time,
            shop_nick: shop_nick.into(),
            seller_nick: None,
            buyer_nick: None,
            total_amount: None,
            item_amount: None,
            discount_amount: None,
            freight: None,
            ar_amount: None,
            got_amount: None,
            service_fee: None,
            logistics_code: logistics_code.into(),
            logistics_name: None,
            express_code: None,
            logistics_area_code: None,
            delivery_requirements: None,
            sender_info: None,
            receiver_info: None,
            is_urgency: None,
            invoice_flag: None,
            invoices: Vec::new(),
            insurance_flag: None,
            insurance: None,
            buyer_message: None,
            seller_message: None,
            remark: None,
            service_code: None,
            owner_code: None,
            latest_collection_time: None,
            latest_delivery_time: None,
            oaid_order_source_code: None,
        }
    }
}

/// Some units of one item that go to the buyer.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct DeliveryLine {
    /// The line's number in its order.
    pub order_line_no: Option<String>,
    /// The trade's id where it was placed.
    pub source_order_code: Option<String>,
    /// The id of the trade's line.
    pub sub_source_order_code: Option<String>,
    /// The payment's id.
    pub pay_no: Option<String>,
    /// The code of the goods' owner (货主).
    pub owner_code: String,
    /// The ERP's code for the item.
    pub item_code: String,
    /// The warehouse's id for the item.
    pub item_id: Option<String>,
    /// The state of the goods.
    pub inventory_type: Option<InventoryType>,
    /// The item's name.
    pub item_name: Option<String>,
    /// The item's code where it was sold.
    pub ext_code: Option<String>,
    /// How many the order is for.
    pub plan_qty: u32,
    /// The retail price of one, in yuan.
    pub retail_price: Option<Decimal>,
    /// What one was sold for, in yuan.
    pub actual_price: Decimal,
    /// The discount on one, in yuan.
    pub discount_amount: Option<Decimal>,
    /// The batch's code.
    pub batch_code: Option<String>,
    /// The day of manufacture, as `2026-12-23`.
    pub product_date: Option<String>,
    /// The day of expiry, as `2026-12-23`.
    pub expire_date: Option<String>,
    /// The maker's lot number.
    pub produce_code: Option<String>,
}

impl DeliveryLine {
    /// One with only what is required.
    pub fn new(
        owner_code: impl Into<String>,
        item_code: impl Into<String>,
        plan_qty: u32,
        actual_price: Decimal,
    ) -> Self {
        Self {
            order_line_no: None,
            source_order_code: None,
            sub_source_order_code: None,
            pay_no: None,
            owner_code: owner_code.into(),
            item_code: item_code.into(),
            item_id: None,
            inventory_type: None,
            item_name: None,
            ext_code: None,
            plan_qty,
            retail_price: None,
            actual_price,
            discount_amount: None,
            batch_code: None,
            product_date: None,
            expire_date: None,
            produce_code: None,
        }
    }
}
