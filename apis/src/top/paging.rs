//! The one list of TOP's that is read backward.

use std::hash::Hash;

use kaifang::paging::{Page, Paged};

use super::trade::{Trade, TradePage, TradesSoldIncrementGet};
use crate::backward;

const DEFAULT_PAGE_SIZE: u32 = 40;

/// Reads the whole window from its last page to its first, as TOP requires, so the oldest change
/// comes first. The request's `page_no` and `use_has_next` are ignored.
///
/// The window must have ended some minutes ago, since trades that join it push others onto pages
/// already read. [`Orders`](crate::orders::Orders) sees to that.
impl Paged for TradesSoldIncrementGet {
    type Item = Trade;

    fn begin(&mut self) {
        (self.page_no, self.use_has_next) = (None, None);
    }

    fn turn(&mut self, reply: TradePage) -> Page<Trade> {
        let size = self.page_size.unwrap_or(DEFAULT_PAGE_SIZE);
        let (page, next) = backward::step(reply.trades, self.page_no, size, reply.total_results);
        self.page_no = Some(next);
        page
    }

    fn id(trade: &Trade) -> Option<impl Hash> {
        trade.tid
    }
}
