//! Trades (交易): what a buyer checks out at once. Each line of a trade is an [`Order`].

mod model;
mod status;

use kaifang::{Timestamp, open_api};
use serde::{Deserialize, Serialize};

pub use self::model::{Order, Promotion, Trade};
pub use self::status::{Flag, RateStatus, TradeStatus, TradeType};

/// Lists the trades created in the last three months, newest first.
#[open_api(
    platform = "top",
    method = "taobao.trades.sold.get",
    response = TradePage,
    marks = ["total_results", "has_next", "trades"],
    auth = "required",
    idempotent,
    paged(
        rows = trades, item = Trade, id = tid,
        page = page_no, size = page_size, default_size = 40, total = total_results,
        has_next = has_next, has_next_if = use_has_next, begin = Self::begin_reading
    )
)]
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct TradesSoldGet {
    /// The fields to fill in, such as [`Trade::fields`].
    pub fields: Vec<String>,
    /// The earliest time of creation.
    pub start_created: Option<Timestamp>,
    /// The latest time of creation.
    pub end_created: Option<Timestamp>,
    /// Only trades in this state.
    pub status: Option<TradeStatus>,
    /// Only this buyer's trades, by nickname.
    pub buyer_nick: Option<String>,
    /// Only this buyer's trades, by open id.
    pub buyer_open_id: Option<String>,
    /// The kinds of trade. Left out, one call lists only five kinds, and
    /// [`items`](kaifang::Client::items) asks for [`TradeType::all`].
    pub r#type: Option<Vec<TradeType>>,
    /// One special group: `ershou` (second-hand), `service` or `mark` (flagged as abnormal).
    pub ext_type: Option<String>,
    /// Only trades that the two sides have or have not rated.
    pub rate_status: Option<RateStatus>,
    /// One top-up group: `time_card` or `fee_card`.
    pub tag: Option<String>,
    /// The page, from 1.
    #[open_api(min = 1)]
    pub page_no: Option<u32>,
    /// Trades on a page; 40 if left out.
    #[open_api(min = 1, max = 100)]
    pub page_size: Option<u32>,
    /// Asks for `has_next` in place of `total_results`, which is faster.
    pub use_has_next: Option<bool>,
}

/// Lists the trades changed within a window of at most a day, latest change first.
///
/// A trade that changes again leaves the window and pulls the later pages forward, so
/// [`items`](kaifang::Client::items) reads from the last page to the first, and gives the oldest
/// change first. It ignores `page_no` and `use_has_next`.
#[open_api(
    platform = "top",
    method = "taobao.trades.sold.increment.get",
    response = TradePage,
    marks = ["total_results", "has_next", "trades"],
    auth = "required",
    idempotent,
    paged(
        rows = trades, item = Trade, id = tid,
        page = page_no, size = page_size, default_size = 40, total = total_results,
        backward, begin = Self::begin_reading
    )
)]
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct TradesSoldIncrementGet {
    /// The fields to fill in, such as [`Trade::fields`].
    pub fields: Vec<String>,
    /// The start of the window, at most three months ago.
    pub start_modified: Timestamp,
    /// The end of the window. Half an hour after the start keeps the call quick.
    pub end_modified: Timestamp,
    /// Only trades in this state.
    pub status: Option<TradeStatus>,
    /// The kinds of trade. Left out, one call lists only five kinds, and
    /// [`items`](kaifang::Client::items) asks for [`TradeType::all`].
    pub r#type: Option<Vec<TradeType>>,
    /// Only this buyer's trades, by nickname.
    pub buyer_nick: Option<String>,
    /// Only this buyer's trades, by open id.
    pub buyer_open_uid: Option<String>,
    /// One special group: `ershou` (second-hand), `service` or `mark` (flagged as abnormal).
    pub ext_type: Option<String>,
    /// One top-up group: `time_card` or `fee_card`.
    pub tag: Option<String>,
    /// The page, from 1.
    #[open_api(min = 1)]
    pub page_no: Option<u32>,
    /// Trades on a page; 40 if left out.
    #[open_api(min = 1, max = 100)]
    pub page_size: Option<u32>,
    /// Asks for `has_next` in place of `total_results`, which is faster.
    pub use_has_next: Option<bool>,
}

impl TradesSoldGet {
    fn begin_reading(&mut self) {
        self.r#type
            .get_or_insert_with(|| TradeType::all().collect());
    }
}

impl TradesSoldIncrementGet {
    fn begin_reading(&mut self) {
        self.r#type
            .get_or_insert_with(|| TradeType::all().collect());
        self.use_has_next = None;
    }
}

/// One page of trades.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct TradePage {
    /// The trades.
    pub trades: Vec<Trade>,
    /// How many trades match, unless `use_has_next` was set.
    pub total_results: Option<u64>,
    /// Whether another page follows, if `use_has_next` was set.
    pub has_next: Option<bool>,
}

/// Reads one trade, with the notes and promotions that the lists leave out.
#[open_api(
    platform = "top",
    method = "taobao.trade.fullinfo.get",
    response = TradeReply,
    marks = ["trade!"],
    auth = "required",
    idempotent
)]
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct TradeFullinfoGet {
    /// The fields to fill in, such as [`Trade::fields`].
    pub fields: Vec<String>,
    /// The trade's id.
    pub tid: u64,
    /// Asks for the receiver's [`oaid`](Trade::oaid), and fails with `isv.oaid-field-miss` if
    /// `fields` lacks one that it is made from.
    pub include_oaid: Option<bool>,
}

/// Sets the seller's note and flag on a trade. The reply has `tid` and `modified`.
#[open_api(
    platform = "top",
    method = "taobao.trade.memo.update",
    response = TradeReply,
    marks = ["trade"],
    auth = "required",
    idempotent
)]
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct TradeMemoUpdate {
    /// The trade's id.
    pub tid: u64,
    /// The note, of at most 1,000 bytes, which replaces the old one.
    #[open_api(max_bytes = 1000)]
    pub memo: Option<String>,
    /// The flag's colour; grey if left out.
    pub flag: Option<Flag>,
    /// Erases the note, whatever `memo` holds.
    pub reset: Option<bool>,
}

/// A reply that holds one trade.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct TradeReply {
    /// The trade.
    pub trade: Trade,
}
