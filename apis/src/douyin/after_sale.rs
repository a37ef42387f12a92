//! After-sales cases (售后): refunds, returns and exchanges.

use kaifang::{Fen, Timestamp, open_api, open_enum};
use serde::{Deserialize, Serialize};

/// Lists after-sales cases: those of the last 6 months unless times are given, and at most 50,000.
#[open_api(
    platform = "douyin",
    method = "afterSale.List",
    response = AfterSalePage,
    marks = ["total", "items"],
    idempotent,
    paged(
        rows = items, item = ListedAfterSale, id = aftersale_info.aftersale_id,
        page = page, first_page = 0, size = size, total = total, has_next = has_more,
        depth = 50000, begin = Self::begin_reading
    )
)]
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct AfterSaleList {
    /// The page, counted from 0.
    pub page: u32,
    /// Cases on a page.
    #[open_api(min = 1, max = 100)]
    pub size: u32,
    /// The start of a window on the time of the last change. Sort by that time too, or Douyin
    /// misses rows; [`Client::items`](kaifang::Client::items) does so unless told otherwise.
    pub update_start_time: Option<Timestamp>,
    /// The end of that window.
    pub update_end_time: Option<Timestamp>,
    /// The start of a window on the time of applying.
    pub start_time: Option<Timestamp>,
    /// The end of that window, which is not part of it.
    pub end_time: Option<Timestamp>,
    /// How to sort.
    pub order_by: Option<Vec<Sort>>,
    /// Only the cases of this order.
    pub order_id: Option<String>,
    /// Only cases in one of these states.
    pub standard_aftersale_status: Option<Vec<AfterSaleStatus>>,
    /// Whether to list special cases (特殊售后) too. We assume that they are hidden without it, so
    /// [`Client::items`](kaifang::Client::items) asks for them unless told otherwise.
    pub need_special_type: Option<bool>,
}

impl AfterSaleList {
    fn begin_reading(&mut self) {
        self.need_special_type.get_or_insert(true);
        if self.update_start_time.or(self.update_end_time).is_some() {
            self.order_by.get_or_insert(vec![Sort::UpdateTimeAsc]);
        }
    }
}

/// How cases are sorted. For any other field, convert from text: `"apply_time desc".into()`.
#[open_enum]
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub enum Sort {
    /// By the time of the last change, oldest first.
    #[open_enum(value = "update_time asc")]
    UpdateTimeAsc,
    /// By the time of the last change, newest first.
    #[open_enum(value = "update_time desc")]
    UpdateTimeDesc,
}

/// One page of cases.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct AfterSalePage {
    /// The cases.
    pub items: Vec<ListedAfterSale>,
    /// How many cases the whole list holds.
    pub total: Option<u64>,
    /// Whether another page follows.
    pub has_more: Option<bool>,
}

/// A case, as the list gives it.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct ListedAfterSale {
    /// Its id, state, amount and times.
    pub aftersale_info: Summary,
    /// The order that it is about.
    pub order_info: OrderInfo,
    /// The case in words.
    pub text_part: Texts,
}

/// A listed case in words.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Texts {
    /// The reason that the buyer picked.
    pub reason_text: Option<String>,
}

/// A listed case's id, state, amount and times.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Summary {
    /// The case's id.
    pub aftersale_id: Option<String>,
    /// What the buyer asks for.
    pub aftersale_type: Option<AfterSaleType>,
    /// How far it has come.
    pub aftersale_status: Option<AfterSaleStatus>,
    /// Douyin's number for the state of the payment back.
    pub refund_status: Option<i64>,
    /// The amount to pay back.
    pub refund_amount: Option<Fen>,
    /// The line that it is about, or the order if it is about all of that.
    pub related_id: Option<String>,
    /// How many units it is about.
    pub aftersale_num: Option<u32>,
    /// The tracking number of the goods that come back.
    pub return_logistics_code: Option<String>,
    /// The carrier that brings them back.
    pub return_logistics_company_name: Option<String>,
    /// When the time for its next step runs out.
    pub status_deadline: Option<Timestamp>,
    /// When the buyer applied.
    pub apply_time: Option<Timestamp>,
    /// When it last changed.
    pub update_time: Option<Timestamp>,
}

/// The order that a case is about.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct OrderInfo {
    /// The order's id.
    pub shop_order_id: Option<String>,
    /// The lines that the case is about. Only in lists.
    pub related_order_info: Vec<RelatedLine>,
}

/// A line that a case is about.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct RelatedLine {
    /// The line's [own id](super::order::OrderLine::order_id).
    pub sku_order_id: Option<String>,
    /// The seller's own code for the SKU (商家编码).
    pub shop_sku_code: Option<String>,
    /// How many units were bought.
    pub item_num: Option<u32>,
    /// How many of them the case is about.
    pub aftersale_item_num: Option<u32>,
}

/// What a buyer asks for.
#[open_enum]
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub enum AfterSaleType {
    /// To return the goods for a refund.
    Return = 0,
    /// A refund alone, after shipping.
    RefundAfterShipping = 1,
    /// A refund before shipping.
    RefundBeforeShipping = 2,
    /// An exchange.
    Exchange = 3,
    /// The order was cancelled by Douyin.
    CancelledBySystem = 4,
    /// The order was cancelled by the buyer.
    CancelledByBuyer = 5,
    /// The difference after a drop in price (价保).
    PriceProtection = 6,
    /// To have goods sent again (补寄).
    Resend = 7,
    /// A repair.
    Repair = 8,
}

/// How far a case has come.
#[open_enum]
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub enum AfterSaleStatus {
    /// On a line of an order: there is no case.
    NoCase = 0,
    /// Waiting for the buyer to receive the goods of an exchange.
    AwaitingReplacement = 3,
    /// Waiting for the seller's answer.
    AwaitingSeller = 6,
    /// Waiting for the buyer to send the goods back.
    AwaitingReturn = 7,
    /// Waiting for the seller to send a parcel.
    AwaitingSellersParcel = 8,
    /// Waiting for the seller's second answer.
    AwaitingSellerAgain = 11,
    /// Succeeded.
    Succeeded = 12,
    /// Waiting for the buyer to receive the seller's parcel.
    AwaitingReceipt = 13,
    /// Succeeded, with the seller's parcel received.
    SucceededOnReceipt = 14,
    /// Refused by the seller.
    Refused = 27,
    /// Failed.
    Failed = 28,
    /// Refused at the seller's second answer.
    RefusedAgain = 29,
    /// On a line of an order: the order was cancelled.
    OrderCancelled = 51,
    /// On a line of an order: the sale was reversed (逆向交易已完成).
    Reversed = 53,
}

/// Reads one case.
#[open_api(
    platform = "douyin",
    method = "afterSale.Detail",
    response = AfterSale,
    marks = ["process_info"],
    idempotent
)]
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct AfterSaleDetail {
    /// The case's id, which the list spells `aftersale_id`.
    pub after_sale_id: String,
}

/// A case in full.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct AfterSale {
    /// Where it stands.
    pub process_info: Process,
    /// The order that it is about.
    pub order_info: OrderInfo,
}

/// Where a case stands.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Process {
    /// Its id, state, amount and times.
    pub after_sale_info: AfterSaleInfo,
}

/// A case's id, state, amount and times.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct AfterSaleInfo {
    /// The case's id.
    pub after_sale_id: Option<String>,
    /// What the buyer asks for.
    pub after_sale_type: Option<AfterSaleType>,
    /// How far it has come.
    pub after_sale_status: Option<AfterSaleStatus>,
    /// Douyin's number for the state of the payment back.
    pub refund_status: Option<i64>,
    /// The whole amount to pay back.
    pub refund_total_amount: Option<Fen>,
    /// The buyer's reason.
    pub reason: Option<String>,
    /// When the buyer applied.
    pub apply_time: Option<Timestamp>,
    /// When it last changed.
    pub update_time: Option<Timestamp>,
}
