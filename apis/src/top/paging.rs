//! The one list of TOP's that is read backward, which `paged(...)` cannot say.

use std::hash::Hash;

use kaifang::paging::{Page, Paged};

use super::trade::{Trade, TradePage, TradesSoldIncrementGet};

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

    fn turn(&mut self, mut reply: TradePage) -> Page<Trade> {
        let size = self.page_size.unwrap_or(DEFAULT_PAGE_SIZE).max(1);
        let (count, total) = (reply.trades.len() as u64, reply.total_results.unwrap_or(0));
        if self.page_no.is_none() && count >= size.into() && total < count {
            return Page::dead_end(reply.trades);
        }
        let pages = total.div_ceil(size.into());
        // The first call of several is not for its rows.
        let number = self.page_no.or((pages == 1).then_some(1));
        if count == 0 && number.is_some_and(|number| u64::from(number) <= pages) {
            return Page::dead_end(reply.trades);
        }
        let next = match self.page_no {
            Some(number) => number.saturating_sub(1),
            // The first call only serves to count the pages, unless there is just the one.
            None if pages > 1 => {
                reply.trades.clear();
                pages.try_into().unwrap_or(u32::MAX)
            }
            None => 0,
        };
        self.page_no = Some(next);
        reply.trades.reverse();
        Page::flagged(reply.trades, next > 0).with_total(reply.total_results)
    }

    fn id(trade: &Trade) -> Option<impl Hash> {
        trade.tid
    }
}
