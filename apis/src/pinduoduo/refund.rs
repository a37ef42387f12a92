//! After-sales cases (售后): refunds, returns and exchanges.
//!
//! The list and the details differ in their unit of money and in how they number a case's type, so
//! each has types of its own.

use kaifang::{Decimal, Fen, Timestamp, open_api, open_enum};
use serde::{Deserialize, Serialize};

/// Lists the cases that last changed within at most 30 minutes, in no stated order.
///
/// [`Refunds`](crate::orders::Refunds) reads any range, and can be resumed.
#[open_api(
    platform = "pinduoduo",
    method = "pdd.refund.list.increment.get",
    response = RefundPage,
    marks = ["total_count", "refund_list"],
    auth = "required",
    idempotent,
    paged(
        rows = refund_list, item = ListedRefund, id = id,
        page = page, size = page_size, default_size = 100, total = total_count
    )
)]
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct RefundListIncrementGet {
    /// The start of the window.
    pub start_updated_at: Timestamp,
    /// Its end.
    pub end_updated_at: Timestamp,
    /// Only cases in this state.
    pub after_sales_status: AfterSalesStatus,
    /// Only cases of this type.
    pub after_sales_type: ListedType,
    /// The cases of this order, whatever the other four say.
    pub order_sn: Option<String>,
    /// The page, counted from 1.
    #[open_api(min = 1)]
    pub page: Option<u32>,
    /// Cases on a page: 100 if left out.
    #[open_api(min = 1, max = 100)]
    pub page_size: Option<u32>,
}

impl RefundListIncrementGet {
    /// The first page of a window, with cases of every type and state.
    pub fn all(start: Timestamp, end: Timestamp) -> Self {
        Self::new(start, end, AfterSalesStatus::Any, ListedType::Any)
    }
}

/// One page of cases.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct RefundPage {
    /// The cases.
    pub refund_list: Vec<ListedRefund>,
    /// How many the window holds.
    pub total_count: Option<u64>,
}

/// A case, as the list gives it. Its money is in **yuan**.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct ListedRefund {
    /// The case's id.
    pub id: Option<u64>,
    /// The order's number.
    pub order_sn: Option<String>,
    /// How far it has come.
    pub after_sales_status: Option<AfterSalesStatus>,
    /// What the buyer asks for.
    pub after_sales_type: Option<ListedType>,
    /// The buyer's reason.
    pub after_sale_reason: Option<String>,
    /// The amount to pay back.
    pub refund_amount: Option<Decimal>,
    /// The order's total.
    pub order_amount: Option<Decimal>,
    /// The goods' id.
    pub goods_id: Option<u64>,
    /// The SKU's id.
    pub sku_id: Option<u64>,
    /// The seller's own code for the SKU (商家编码).
    pub outer_id: Option<String>,
    /// How many units.
    pub goods_number: Option<u32>,
    /// The tracking number.
    pub tracking_number: Option<String>,
    /// When it was opened.
    pub created_time: Option<Timestamp>,
    /// When it last changed.
    pub updated_time: Option<Timestamp>,
}

/// What a buyer asks for, as the list numbers it.
#[open_enum]
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub enum ListedType {
    /// In a request: any of them.
    Any = 1,
    /// A refund alone (仅退款).
    RefundOnly = 2,
    /// To return the goods for a refund.
    Return = 3,
    /// An exchange.
    Exchange = 4,
    /// To have goods sent again (补寄).
    Resend = 5,
    /// A repair.
    Repair = 6,
}

/// What a buyer asks for, as a case's details number it.
#[open_enum]
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub enum RefundType {
    /// A refund alone (仅退款).
    RefundOnly = 1,
    /// To return the goods for a refund.
    Return = 2,
    /// An exchange.
    Exchange = 3,
    /// To have goods sent again (补寄).
    Resend = 4,
    /// A repair.
    Repair = 5,
}

/// How far a case has come.
#[open_enum]
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub enum AfterSalesStatus {
    /// On an order: there is no case.
    NoCase = 0,
    /// In a request: any of them.
    Any = 1,
    /// A refund awaits the seller's answer.
    AwaitingSeller = 2,
    /// A return awaits the seller's answer.
    ReturnAwaitingSeller = 3,
    /// The seller has agreed, and it is being paid back.
    Refunding = 4,
    /// Pinduoduo has agreed, and it is being paid back.
    RefundingByPlatform = 5,
    /// The seller has refused, and the buyer is to answer.
    RefusedBySeller = 6,
    /// A return is agreed, and the buyer is to send the goods.
    AwaitingReturn = 7,
    /// Pinduoduo is ruling on it.
    InDispute = 8,
    /// Closed: refused by Pinduoduo.
    Refused = 9,
    /// Paid back.
    Refunded = 10,
    /// Closed: withdrawn by the buyer.
    Withdrawn = 11,
    /// Closed: the buyer did not act in time.
    Lapsed = 12,
    /// Closed: the time for it ran out.
    Expired = 13,
    /// An exchange or resending awaits the seller.
    ExchangeAwaitingSeller = 14,
    /// An exchange or resending awaits the buyer.
    ExchangeAwaitingBuyer = 15,
    /// An exchange or resending succeeded.
    Exchanged = 16,
    /// An exchange or resending failed.
    ExchangeFailed = 17,
    /// The buyer is to confirm that an exchange or resending is complete.
    ExchangeAwaitingConfirmation = 18,
    /// A repair awaits the seller's answer.
    RepairAwaitingSeller = 21,
    /// The buyer is to confirm sending the goods.
    AwaitingBuyersParcel = 22,
    /// A repair was closed.
    RepairClosed = 24,
    /// A repair succeeded.
    Repaired = 25,
    /// The buyer is to confirm receiving the goods.
    AwaitingReceipt = 27,
    /// A refund is agreed, once the buyer refuses the parcel.
    AwaitingRejection = 31,
    /// The seller is to send the goods again.
    AwaitingResending = 32,
    /// A refund is agreed, once the seller recalls the parcel.
    AwaitingRecall = 33,
}

/// Reads a case of an order.
#[open_api(
    platform = "pinduoduo",
    method = "pdd.refund.information.get",
    response = Refund,
    marks = ["id"],
    auth = "required",
    whole_reply,
    idempotent
)]
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct RefundInformationGet {
    /// The order's number.
    pub order_sn: String,
    /// The case's id.
    pub after_sales_id: Option<u64>,
}

/// A case in full. Its money is in **fen**.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Refund {
    /// The case's id.
    pub id: Option<u64>,
    /// The order's number.
    pub order_sn: Option<String>,
    /// How far it has come.
    pub after_sales_status: Option<AfterSalesStatus>,
    /// What the buyer asks for.
    pub after_sales_type: Option<RefundType>,
    /// The buyer's reason.
    pub after_sales_reason: Option<String>,
    /// The amount to pay back.
    pub refund_amount: Option<Fen>,
    /// The order's total.
    pub order_amount: Option<Fen>,
    /// How many units.
    pub goods_number: Option<u32>,
    /// The SKU's id.
    pub sku_id: Option<u64>,
    /// The tracking number of the goods that come back.
    pub express_no: Option<String>,
    /// The addresses of the buyer's pictures.
    pub images: Vec<String>,
    /// When it was last opened.
    pub recreated_at: Option<Timestamp>,
    /// When the time for its next step runs out.
    pub expire_time: Option<Timestamp>,
    /// When it last changed. It is kept as text, since its form is not published.
    pub updated_time: Option<String>,
}
