//! An order, as JD reports it.

use kaifang::{Decimal, Masked, Timestamp, open_enum};
use serde::{Deserialize, Serialize};

use crate::jd::refund::Cancellation;

/// An order. Its money is in yuan, and can lag the order by a minute.
///
/// JD's `orderPayment` is left out, as it has not been kept up since October 2024.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, rename_all = "camelCase")]
#[non_exhaustive]
pub struct Order {
    /// The order's id.
    pub order_id: Option<u64>,
    /// The seller's id.
    pub vender_id: Option<String>,
    /// The order that this one was split from, or 0.
    pub parent_order_id: Option<u64>,
    /// How far it has come.
    pub order_state: Option<OrderState>,
    /// JD's number for the kind of order: 22 is SOP.
    pub order_type: Option<i64>,
    /// How it is paid.
    pub pay_type: Option<PayType>,
    /// When it was placed.
    pub order_start_time: Option<Timestamp>,
    /// When it last changed.
    pub modified: Option<Timestamp>,
    /// When it was paid.
    pub payment_confirm_time: Option<Timestamp>,
    /// When it was finished.
    pub order_end_time: Option<Timestamp>,
    /// What the buyer paid. It is not valid for an order from Jingxi (京喜).
    pub actual_pay: Option<Decimal>,
    /// What the buyer owes.
    pub should_pay: Option<Decimal>,
    /// The price of the goods before discounts.
    pub total_original_price: Option<Decimal>,
    /// The discounts that the seller bears.
    pub total_seller_discount: Option<Decimal>,
    /// What the seller is due.
    pub total_seller_receivable: Option<Decimal>,
    /// Postage.
    pub freight_price: Option<Decimal>,
    /// The buyer's message, which often holds a phone number or an address.
    pub order_remark: Option<Masked>,
    /// The seller's note.
    pub vender_remark: Option<Masked>,
    /// The carriers' ids, with `|` between them. See [`parcels`](Self::parcels).
    pub logistics_id: Option<String>,
    /// The tracking numbers, with `|` between carriers and commas within one.
    pub waybill: Option<String>,
    /// The receiver.
    pub consignee_info: Option<Consignee>,
    /// What was bought.
    pub item_info_list: Vec<OrderLine>,
    /// They are another method's, and are read only for one order of a [`Shop`](crate::shop::Shop).
    #[serde(skip)]
    pub(in crate::jd) cancellations: Vec<Cancellation>,
}

impl Order {
    /// JD's names for all of these fields, for a request's `optional_fields`.
    pub const FIELDS: [&str; 22] = [
        "orderId",
        "venderId",
        "parentOrderId",
        "orderState",
        "orderType",
        "payType",
        "orderStartTime",
        "modified",
        "paymentConfirmTime",
        "orderEndTime",
        "actualPay",
        "shouldPay",
        "totalOriginalPrice",
        "totalSellerDiscount",
        "totalSellerReceivable",
        "freightPrice",
        "orderRemark",
        "venderRemark",
        "logisticsId",
        "waybill",
        "consigneeInfo",
        "itemInfoList",
    ];

    /// Each parcel's carrier, by its id, and its tracking number.
    pub fn parcels(&self) -> impl Iterator<Item = (Option<&str>, &str)> {
        let mut carriers = self.logistics_id.as_deref().unwrap_or_default().split('|');
        let numbers = self.waybill.as_deref().unwrap_or_default().split('|');
        numbers.flat_map(move |numbers| {
            let carrier = carriers.next().map(str::trim).filter(|id| !id.is_empty());
            let numbers = numbers.split(',').map(str::trim);
            (numbers.filter(|number| !number.is_empty())).map(move |number| (carrier, number))
        })
    }
}

/// The receiver (收货人). The name, the phones and the address may be encrypted.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Consignee {
    /// The name.
    pub fullname: Option<Masked>,
    /// The mobile number.
    pub mobile: Option<Masked>,
    /// `mobile`, partly starred out for display.
    pub desen_mobile: Option<Masked>,
    /// The landline number.
    pub telephone: Option<Masked>,
    /// The whole address.
    #[serde(rename = "fullAddress")]
    pub full_address: Option<Masked>,
    /// The province.
    pub province: Option<String>,
    /// The city.
    pub city: Option<String>,
    /// The district or county (区县).
    pub county: Option<String>,
    /// The town or street.
    pub town: Option<String>,
    /// JD's handle for these details.
    pub oaid: Option<Masked>,
}

/// One line of an order: some units of one SKU.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, rename_all = "camelCase")]
#[non_exhaustive]
pub struct OrderLine {
    /// The SKU's id.
    pub sku_id: Option<u64>,
    /// The goods' id.
    pub ware_id: Option<u64>,
    /// The seller's own code for the SKU (商家编码).
    pub outer_sku_id: Option<String>,
    /// The SKU's name.
    pub sku_name: Option<String>,
    /// How many units.
    pub item_total: Option<u32>,
    /// The price of one unit, in yuan.
    pub jd_price: Option<Decimal>,
}

/// How far an order has come.
#[open_enum(rename_all = "SCREAMING_SNAKE_CASE")]
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub enum OrderState {
    /// Waiting to be shipped (等待出库). It is not yet paid if it is cash on delivery.
    WaitSellerStockOut,
    /// Shipped (等待确认收货).
    WaitGoodsReceiveConfirm,
    /// A cross-border order that waits to be shipped within China (等待发货).
    WaitSellerDelivery,
    /// Finished (完成).
    #[open_enum(value = "FINISHED_L")]
    Finished,
    /// Cancelled (取消).
    TradeCanceled,
    /// Locked (锁定).
    Locked,
    /// Paused (暂停).
    Pause,
    /// Paused, in JD's other word for it.
    PopOrderPause,
    /// Waiting for a voucher's code to be sent. Rows have it, but no list is known to take it.
    WaitSendCode,
}

impl OrderState {
    /// Every state that a list can be asked for. A list hides a change to a state that is left out.
    pub const LISTED: [Self; 8] = [
        Self::WaitSellerStockOut,
        Self::WaitGoodsReceiveConfirm,
        Self::WaitSellerDelivery,
        Self::Finished,
        Self::TradeCanceled,
        Self::Locked,
        Self::Pause,
        Self::PopOrderPause,
    ];
}

/// How an order is paid.
#[open_enum]
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub enum PayType {
    /// Cash on delivery (货到付款).
    OnDelivery = 1,
    /// Online (在线支付).
    Online = 4,
}
