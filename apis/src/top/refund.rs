//! Refunds, returns and exchanges (退款).

use kaifang::{Decimal, Masked, Timestamp, open_api, open_enum};
use serde::{Deserialize, Serialize};

use super::fields;
use super::trade::{TradeStatus, TradeType};

/// Lists the refunds that buyers have asked of the shop.
///
/// [`Refunds`](crate::orders::Refunds) reads any range, and can be resumed.
#[open_api(
    platform = "top",
    method = "taobao.refunds.receive.get",
    response = RefundPage,
    marks = ["total_results", "has_next", "refunds"],
    auth = "required",
    idempotent,
    paged(
        rows = refunds, item = Refund, id = refund_id,
        page = page_no, size = page_size, default_size = 40, total = total_results,
        has_next = has_next, has_next_if = use_has_next, begin = Self::begin_reading
    )
)]
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct RefundsReceiveGet {
    /// The fields to fill in, such as [`Refund::fields`].
    #[open_api(max_items = 100)]
    pub fields: Vec<String>,
    /// Only refunds in this state.
    pub status: Option<RefundStatus>,
    /// The kinds of trade. Left out, one call lists only two kinds, and
    /// [`items`](kaifang::Client::items) asks for [`TradeType::all`].
    pub r#type: Option<Vec<TradeType>>,
    /// The earliest time of the last change.
    pub start_modified: Option<Timestamp>,
    /// The latest time of the last change.
    pub end_modified: Option<Timestamp>,
    /// The page, from 1.
    #[open_api(min = 1)]
    pub page_no: Option<u32>,
    /// Refunds on a page; 40 if left out.
    #[open_api(min = 1, max = 100)]
    pub page_size: Option<u32>,
    /// Asks for `has_next` in place of `total_results`, which is faster.
    pub use_has_next: Option<bool>,
    /// Only this buyer's refunds, by the id that the shop sees.
    pub ouid: Option<String>,
    /// Only this buyer's refunds, by the id that the app sees.
    pub buyer_open_uid: Option<String>,
    /// Only this buyer's refunds, by nickname.
    pub buyer_nick: Option<String>,
}

impl RefundsReceiveGet {
    fn begin_reading(&mut self) {
        self.r#type
            .get_or_insert_with(|| TradeType::all().collect());
    }
}

/// One page of refunds.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct RefundPage {
    /// The refunds.
    pub refunds: Vec<Refund>,
    /// How many refunds match, unless `use_has_next` was set.
    pub total_results: Option<u64>,
    /// Whether another page follows, if `use_has_next` was set.
    pub has_next: Option<bool>,
}

/// Reads one refund.
#[open_api(
    platform = "top",
    method = "taobao.refund.get",
    response = RefundReply,
    marks = ["refund!"],
    auth = "required",
    idempotent
)]
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct RefundGet {
    /// The fields to fill in, such as [`Refund::fields`].
    #[open_api(max_items = 100)]
    pub fields: Vec<String>,
    /// The refund's id.
    pub refund_id: u64,
}

/// A reply that holds one refund.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct RefundReply {
    /// The refund.
    pub refund: Refund,
}

/// A refund on one line of a trade. Only the fields that the request named are filled in. Money is
/// in yuan.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Refund {
    /// The refund's id.
    pub refund_id: Option<u64>,
    /// The trade's id.
    pub tid: Option<u64>,
    /// The line's id.
    pub oid: Option<u64>,
    /// How far the refund has come.
    pub status: Option<RefundStatus>,
    /// How far the line has come.
    pub order_status: Option<TradeStatus>,
    /// What the buyer wants.
    pub dispute_type: Option<DisputeType>,
    /// Whether it was asked for before or after the trade was completed.
    pub refund_phase: Option<RefundPhase>,
    /// The version to quote when agreeing to it or refusing it.
    pub refund_version: Option<u64>,
    /// When the buyer asked.
    pub created: Option<Timestamp>,
    /// When it last changed.
    pub modified: Option<Timestamp>,
    /// What the buyer paid.
    pub total_fee: Option<Decimal>,
    /// What goes back to the buyer.
    pub refund_fee: Option<Decimal>,
    /// What is left for the seller.
    pub payment: Option<Decimal>,
    /// The reason that the buyer picked.
    pub reason: Option<String>,
    /// The buyer's own words, which may hold a phone number or an address.
    pub desc: Option<Masked>,
    /// The buyer's nickname, which TOP blurs. Know a buyer by
    /// [`buyer_open_uid`](Self::buyer_open_uid).
    pub buyer_nick: Option<Masked>,
    /// The buyer's id, as this app sees it.
    pub buyer_open_uid: Option<String>,
    /// The seller's nickname.
    pub seller_nick: Option<String>,
    /// The item's id. Not in lists.
    pub num_iid: Option<u64>,
    /// The seller's own code for the item.
    pub outer_id: Option<String>,
    /// The item's title.
    pub title: Option<String>,
    /// The SKU's id and properties, as text.
    pub sku: Option<String>,
    /// How many units were bought.
    pub num: Option<u32>,
    /// The list price of a unit. Not in lists.
    pub price: Option<Decimal>,
    /// Whether the goods have to come back.
    pub has_good_return: Option<bool>,
    /// Where the goods are.
    pub good_status: Option<GoodStatus>,
    /// When the buyer sent them back. Not in lists.
    pub good_return_time: Option<Timestamp>,
    /// The carrier that brings them back.
    pub company_name: Option<String>,
    /// The tracking number of the return.
    pub sid: Option<String>,
    /// Where they are to be sent. Not in lists.
    pub address: Option<Masked>,
    /// When TOP will move it on by itself. Not in lists.
    pub refund_remind_timeout: RefundTimeout,
}

impl Refund {
    /// The name of every field of this type, for a request's `fields`.
    pub fn fields() -> impl Iterator<Item = &'static str> {
        fields::of::<Self>()
    }
}

/// The deadline for a refund's next step.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct RefundTimeout {
    /// Whether there is one.
    pub exist_timeout: Option<bool>,
    /// When it falls.
    pub timeout: Option<Timestamp>,
}

/// How far a refund has come.
#[open_enum(rename_all = "SCREAMING_SNAKE_CASE")]
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub enum RefundStatus {
    /// On a line of a trade: none has been asked for.
    NoRefund,
    /// Waiting for the seller's answer.
    WaitSellerAgree,
    /// Agreed, and waiting for the buyer to send the goods back.
    WaitBuyerReturnGoods,
    /// Sent back, and waiting for the seller to confirm.
    WaitSellerConfirmGoods,
    /// Received back, and waiting for the seller to ship a replacement.
    WaitSellerConsignGoods,
    /// Waiting for the buyer to confirm the replacement.
    WaitBuyerConfirmExchangeSellerSendGoods,
    /// An exchange that became a refund.
    ExchangeTransformToRefund,
    /// Refused by the seller.
    SellerRefuseBuyer,
    /// Closed with nothing paid back.
    Closed,
    /// Paid back.
    Success,
}

/// What the buyer wants.
#[open_enum(rename_all = "SCREAMING_SNAKE_CASE")]
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub enum DisputeType {
    /// Money back, keeping any goods.
    Refund,
    /// Money back for returned goods.
    RefundAndReturn,
    /// An exchange, on Tmall.
    TmallExchange,
    /// An exchange, on Taobao.
    TaobaoExchange,
    /// A repair.
    Repair,
    /// The goods sent again.
    Reshipping,
    /// Something else.
    Others,
}

/// When in a trade's life a refund was asked for.
#[open_enum]
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub enum RefundPhase {
    /// Before the trade was completed (售中).
    #[open_enum(value = "onsale")]
    OnSale,
    /// After it (售后).
    #[open_enum(value = "aftersale")]
    AfterSale,
}

/// Where the goods of a refund are.
#[open_enum(rename_all = "SCREAMING_SNAKE_CASE")]
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub enum GoodStatus {
    /// They have not reached the buyer.
    BuyerNotReceived,
    /// With the buyer.
    BuyerReceived,
    /// The buyer has sent them back.
    BuyerReturnedGoods,
}
