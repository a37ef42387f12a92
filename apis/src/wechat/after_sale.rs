//! After-sales cases (售后单): refunds, returns and exchanges.

use kaifang::{Fen, Timestamp, open_api, open_enum};
use serde::{Deserialize, Serialize};

/// Lists the ids of cases, in no stated order. It needs one pair of times, at most 24 hours apart.
#[open_api(
    platform = "wechat",
    method = "/channels/ec/aftersale/getaftersalelist",
    response = AfterSaleIdPage,
    marks = ["has_more", "after_sale_order_id_list!"],
    idempotent,
    paged(
        rows = after_sale_order_id_list, item = String, id = self,
        cursor = next_key, next = next_key, has_next = has_more
    )
)]
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct GetAfterSaleList {
    /// The start of a window on the time of the last change.
    pub begin_update_time: Option<Timestamp>,
    /// The end of that window.
    pub end_update_time: Option<Timestamp>,
    /// The start of a window on the time of applying.
    pub begin_create_time: Option<Timestamp>,
    /// The end of that window.
    pub end_create_time: Option<Timestamp>,
    /// The key that the page before gave. Every other parameter must be as it was then.
    pub next_key: Option<String>,
}

/// One page of cases' ids.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct AfterSaleIdPage {
    /// The ids.
    pub after_sale_order_id_list: Vec<String>,
    /// The key of the next page. A last page can have one too.
    pub next_key: Option<String>,
    /// Whether another page follows.
    pub has_more: Option<bool>,
}

/// Reads one case.
#[open_api(
    platform = "wechat",
    method = "/channels/ec/aftersale/getaftersaleorder",
    response = AfterSale,
    payload = "after_sale_order",
    marks = ["after_sale_order"],
    idempotent
)]
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct GetAfterSaleOrder {
    /// The case's id.
    pub after_sale_order_id: String,
}

/// An after-sales case. It is about one SKU.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct AfterSale {
    /// Its id.
    pub after_sale_order_id: Option<String>,
    /// Its order's id.
    pub order_id: Option<String>,
    /// How far it has come.
    pub status: Option<AfterSaleStatus>,
    /// What the buyer asks for.
    pub r#type: Option<AfterSaleType>,
    /// The reason that the buyer picked, such as `NO_LONGER_WANT`.
    pub reason: Option<String>,
    /// When the buyer applied.
    pub create_time: Option<Timestamp>,
    /// When it last changed.
    pub update_time: Option<Timestamp>,
    /// The goods that it is about.
    pub product_info: ProductInfo,
    /// The money that is to go back.
    pub refund_info: RefundInfo,
    /// The parcel that comes back.
    pub return_info: ReturnInfo,
}

/// What a buyer asks for.
#[open_enum]
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub enum AfterSaleType {
    /// A refund alone.
    #[open_enum(value = "REFUND")]
    Refund,
    /// To return the goods for a refund.
    #[open_enum(value = "RETURN")]
    Return,
}

/// How far a case has come. WeChat has about twenty statuses, and the rarer ones are `Unknown`.
#[open_enum]
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub enum AfterSaleStatus {
    /// Waiting for the seller's answer.
    #[open_enum(value = "MERCHANT_PROCESSING")]
    Requested,
    /// Waiting for the buyer to send the goods back.
    #[open_enum(value = "USER_WAIT_RETURN")]
    AwaitingReturn,
    /// Waiting for the seller to receive them.
    #[open_enum(value = "MERCHANT_WAIT_RECEIPT")]
    AwaitingReceipt,
    /// The money is on its way back.
    #[open_enum(value = "PLATFORM_REFUNDING")]
    Refunding,
    /// Paid back.
    #[open_enum(value = "MERCHANT_REFUND_SUCCESS")]
    Refunded,
    /// Returned, and paid back.
    #[open_enum(value = "MERCHANT_RETURN_SUCCESS")]
    Returned,
    /// Exchanged. No money moved.
    #[open_enum(value = "MERCHANT_EXCHANGE_SUCCESS")]
    Exchanged,
    /// The seller refused the refund.
    #[open_enum(value = "MERCHANT_REJECT_REFUND")]
    RefundRefused,
    /// The seller refused the return.
    #[open_enum(value = "MERCHANT_REJECT_RETURN")]
    ReturnRefused,
    /// The buyer withdrew it.
    #[open_enum(value = "USER_CANCELD")]
    Withdrawn,
    /// The return was closed.
    #[open_enum(value = "RETURN_CLOSED")]
    ReturnClosed,
    /// It was closed as failed.
    #[open_enum(value = "MERCHANT_FAIL")]
    Failed,
}

/// The goods that a case is about.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct ProductInfo {
    /// The product's id.
    pub product_id: Option<String>,
    /// The SKU's id.
    pub sku_id: Option<String>,
    /// How many units.
    pub count: Option<u32>,
}

/// The money of a case.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct RefundInfo {
    /// The amount to pay back.
    pub amount: Option<Fen>,
}

/// The parcel that a buyer sends back.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct ReturnInfo {
    /// Its tracking number.
    pub waybill_id: Option<String>,
    /// The carrier's code.
    pub delivery_id: Option<String>,
    /// The carrier's name.
    pub delivery_name: Option<String>,
}
