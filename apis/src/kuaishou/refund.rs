//! Refunds, returns and exchanges (售后单).

use kaifang::{Fen, Masked, Timestamp, open_api, open_enum};
use serde::{Deserialize, Serialize};

use super::order::{Address, QueryType, Shipment, Sort};

/// Lists the refunds within a window of at most a day. During big sales Kuaishou may allow less.
///
/// [`Refunds`](crate::orders::Refunds) reads any range, and can be resumed.
#[open_api(
    platform = "kuaishou",
    method = "open.seller.order.refund.pcursor.list",
    response = RefundPage,
    marks = ["pcursor", "refundOrderInfoList"],
    scope = "merchant_refund",
    idempotent,
    paged(
        rows = refund_order_info_list, item = Refund, id = refund_id,
        cursor = pcursor, next = pcursor, end = "nomore",
        page = current_page, size = page_size, total = total_size
    )
)]
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct SellerOrderRefundPcursorList {
    /// The start of the window, at most 90 days ago.
    pub begin_time: Timestamp,
    /// The end of the window.
    pub end_time: Timestamp,
    /// Which refunds to list.
    pub r#type: RefundView,
    /// Refunds on a page.
    #[open_api(min = 1, max = 100)]
    pub page_size: u32,
    /// The page's number, from 1.
    #[open_api(min = 1)]
    pub current_page: u32,
    /// Empty for the first page, then the last page's [`pcursor`](RefundPage::pcursor).
    pub pcursor: String,
    /// Which refunds come first; the newest if left out.
    pub sort: Option<Sort>,
    /// Which of a refund's times the window is about; its creation if left out.
    pub query_type: Option<QueryType>,
    /// Only refunds that the seller has answered in this way.
    pub negotiate_status: Option<NegotiateStatus>,
    /// Only refunds in this state.
    pub status: Option<RefundStatus>,
    /// Whether to list exchanges too.
    pub option: Option<ListOption>,
}

/// Which refunds to list.
#[open_enum]
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub enum RefundView {
    /// Those still waiting.
    Waiting = 8,
    /// All of them.
    All = 9,
}

/// Further choices for a list of refunds.
#[derive(Debug, Clone, Serialize)]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct ListOption {
    /// Whether to list exchanges too.
    pub need_exchange: bool,
}

impl ListOption {
    /// Lists exchanges too, or does not.
    pub fn new(need_exchange: bool) -> Self {
        Self { need_exchange }
    }
}

/// One page of refunds.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, rename_all = "camelCase")]
#[non_exhaustive]
pub struct RefundPage {
    /// The refunds.
    pub refund_order_info_list: Vec<Refund>,
    /// Where the next page starts, or `nomore` after the last.
    pub pcursor: Option<String>,
    /// How many refunds match.
    pub total_size: Option<u64>,
    /// How many pages they fill. Only the first page has it right.
    pub total_page: Option<u32>,
}

/// Reads one refund.
#[open_api(
    platform = "kuaishou",
    method = "open.seller.order.refund.detail",
    response = Refund,
    marks = ["*"],
    scope = "merchant_refund",
    idempotent
)]
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct SellerOrderRefundDetail {
    /// The refund's id.
    pub refund_id: u64,
}

/// Agrees to a refund, which pays the buyer back.
#[open_api(
    platform = "kuaishou",
    method = "open.seller.order.refund.approve",
    response = (),
    scope = "merchant_refund"
)]
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct SellerOrderRefundApprove {
    /// The refund's id.
    pub refund_id: u64,
    /// What goes back to the buyer.
    #[open_api(min = 0)]
    pub refund_amount: Fen,
    /// The refund's present state.
    pub status: Option<RefundStatus>,
    /// The seller's answer so far.
    pub negotiate_status: Option<NegotiateStatus>,
    /// What the buyer wants. The spelling is Kuaishou's.
    pub refund_handing_way: Option<HandlingWay>,
    /// A comment. Kuaishou is retiring it.
    pub desc: Option<String>,
}

/// A refund on an order.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, rename_all = "camelCase")]
#[non_exhaustive]
pub struct Refund {
    /// The refund's id.
    pub refund_id: Option<u64>,
    /// The order's id.
    pub oid: Option<u64>,
    /// How far it has come.
    pub status: Option<RefundStatus>,
    /// The seller's answer so far.
    pub negotiate_status: Option<NegotiateStatus>,
    /// What the buyer wants.
    pub handling_way: Option<HandlingWay>,
    /// Which side started it.
    pub refund_type: Option<RefundType>,
    /// Whether the goods reached the buyer.
    pub receipt_status: Option<ReceiptStatus>,
    /// What the seller pays back, subsidies included.
    pub refund_fee: Option<Fen>,
    /// The code of the reason that the buyer picked.
    pub refund_reason: Option<i64>,
    /// That reason in words.
    pub refund_reason_desc: Option<String>,
    /// The buyer's own words, which may hold a phone number or an address.
    pub refund_desc: Option<Masked>,
    /// The item's id.
    pub item_id: Option<u64>,
    /// The SKU's id.
    pub sku_id: Option<u64>,
    /// The app's own id for the item.
    pub rel_item_id: Option<u64>,
    /// The app's own id for the SKU.
    pub rel_sku_id: Option<u64>,
    /// The seller's own code for the SKU. Only in lists.
    pub sku_nick: Option<String>,
    /// The seller's id.
    pub seller_id: Option<u64>,
    /// The buyer's id, as this developer sees it. Not in lists.
    pub buyer_open_id: Option<String>,
    /// When it was created.
    pub create_time: Option<Timestamp>,
    /// When the buyer asked.
    pub submit_time: Option<Timestamp>,
    /// When it last changed.
    pub update_time: Option<Timestamp>,
    /// When the seller's time to answer runs out.
    pub expire_time: Option<Timestamp>,
    /// When it succeeded or failed.
    pub end_time: Option<Timestamp>,
    /// Why the seller refused. Not in lists.
    pub seller_disagree_desc: Option<String>,
    /// The waybill of the returned goods. Not in lists.
    pub logistics_info: Shipment,
    /// Where they are to be sent. Not in lists.
    pub address: Option<Masked>,
    /// What the buyer wants in exchange. Not in lists.
    pub exchange_info: Exchange,
    /// Where that goes. Not in lists.
    pub buyer_exchange_address: Address,
}

/// What a buyer wants in exchange.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, rename_all = "camelCase")]
#[non_exhaustive]
pub struct Exchange {
    /// The SKU's id.
    pub sku_id: Option<u64>,
    /// The SKU in words.
    pub sku_desc: Option<String>,
    /// How many units.
    pub quantity: Option<u32>,
}

/// How far a refund has come.
#[open_enum]
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub enum RefundStatus {
    /// The buyer has asked for money back.
    RefundRequested = 10,
    /// The buyer has asked to return the goods.
    ReturnRequested = 11,
    /// The seller has refused, and the buyer is to answer.
    Refused = 12,
    /// Kuaishou is ruling on a request for money back.
    RefundInDispute = 20,
    /// Kuaishou is ruling on a request to return the goods.
    ReturnInDispute = 21,
    /// Kuaishou has ruled for a return.
    ReturnUpheld = 22,
    /// Waiting for the buyer's waybill.
    AwaitingReturn = 30,
    /// Waiting for the seller to confirm the return.
    AwaitingSellerReceipt = 40,
    /// Waiting for the buyer to confirm the replacement.
    AwaitingBuyerReceipt = 45,
    /// The money is on its way.
    Refunding = 50,
    /// Paid back.
    Refunded = 60,
    /// Closed with nothing paid back.
    Failed = 70,
}

/// The seller's answer to a refund.
#[open_enum]
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub enum NegotiateStatus {
    /// None yet.
    Pending = 1,
    /// Agreed.
    Agreed = 2,
    /// Refused; the buyer may amend the request.
    Refused = 3,
}

/// What the buyer wants.
#[open_enum]
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub enum HandlingWay {
    /// Money back for returned goods.
    Return = 1,
    /// An exchange.
    Exchange = 3,
    /// The goods sent again (补寄).
    Reship = 4,
    /// A repair (维修).
    Repair = 5,
    /// Money back, keeping any goods.
    RefundOnly = 10,
}

/// Which side started a refund.
#[open_enum]
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub enum RefundType {
    /// The buyer.
    ByBuyer = 1,
    /// The seller.
    BySeller = 2,
}

/// Whether the goods reached the buyer.
#[open_enum]
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub enum ReceiptStatus {
    /// They did not.
    NotReceived = 1,
    /// They did.
    Received = 2,
}
