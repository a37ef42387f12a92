// Written by `kaifang generate`, which keeps this file once it is edited: cf9280d5bf905db9

//! `taobao.traderates.get`

use kaifang::{Decimal, Masked, Timestamp, open_api};
use serde::{Deserialize, Serialize};

/// 查找评价
///
/// 列出店铺收到的评语。
#[open_api(
    platform = "top",
    method = "taobao.traderates.get",
    response = Reply,
    paged(
        rows = trade_rates, item = TradeRate,
        page = page_no, size = page_size, default_size = 40,
        total = total_results
    )
)]
#[derive(Debug, Clone)]
pub struct TraderatesGet {
    /// 第几页，默认为1
    pub page_no: Option<i64>,
    /// 一页几条，默认为40
    pub page_size: Option<i64>,
}

/// The reply to [`TraderatesGet`].
#[derive(Debug, Clone, Default, Serialize, Deserialize)]
pub struct Reply {
    /// 总共几条。太多时，请按时间拆分。
    pub total_results: Option<i64>,
    #[serde(default)]
    pub trade_rates: Vec<TradeRate>,
}

#[derive(Debug, Clone, Default, Serialize, Deserialize)]
pub struct TradeRate {
    pub oid: Option<u64>,
    /// 写评语的人
    pub nick: Option<Masked>,
    /// 售价，单位：元
    pub item_price: Option<Decimal>,
    pub created: Option<Timestamp>,
}
