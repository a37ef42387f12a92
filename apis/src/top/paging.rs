//! How each of TOP's lists is paged.

use std::hash::Hash;

use kaifang::paging::{Page, Paged};

use super::item::{Item, ItemPage, ItemsInventoryGet, ItemsOnsaleGet};
use super::refund::{Refund, RefundPage, RefundsReceiveGet};
use super::trade::{Trade, TradePage, TradesSoldGet, TradesSoldIncrementGet};

const DEFAULT_PAGE_SIZE: u32 = 40;

/// The page that a request asked for, leaving its `page_no` at the next.
///
/// A reply may carry a meaningless total beside the `has_next` that was asked for, and the reverse.
fn forward<T>(
    rows: Vec<T>,
    (page_no, page_size): (&mut Option<u32>, Option<u32>),
    total: Option<u64>,
    has_next: Option<bool>,
) -> Page<T> {
    let number = page_no.unwrap_or(1);
    *page_no = Some(number.saturating_add(1));
    match has_next {
        Some(has_next) => Page::flagged(rows, has_next),
        None => {
            Page::numbered(rows, number, page_size.unwrap_or(DEFAULT_PAGE_SIZE)).with_total(total)
        }
    }
}

impl Paged for ItemsOnsaleGet {
    type Item = Item;

    fn turn(&mut self, reply: ItemPage) -> Page<Item> {
        let place = (&mut self.page_no, self.page_size);
        forward(reply.items, place, reply.total_results, None)
    }

    fn id(item: &Item) -> Option<impl Hash> {
        item.num_iid
    }
}

impl Paged for ItemsInventoryGet {
    type Item = Item;

    fn turn(&mut self, reply: ItemPage) -> Page<Item> {
        let place = (&mut self.page_no, self.page_size);
        forward(reply.items, place, reply.total_results, None)
    }

    fn id(item: &Item) -> Option<impl Hash> {
        item.num_iid
    }
}

impl Paged for RefundsReceiveGet {
    type Item = Refund;

    fn turn(&mut self, reply: RefundPage) -> Page<Refund> {
        let has_next = reply.has_next.filter(|_| self.use_has_next == Some(true));
        let place = (&mut self.page_no, self.page_size);
        forward(reply.refunds, place, reply.total_results, has_next)
    }

    fn id(refund: &Refund) -> Option<impl Hash> {
        refund.refund_id
    }
}

impl Paged for TradesSoldGet {
    type Item = Trade;

    fn turn(&mut self, reply: TradePage) -> Page<Trade> {
        let has_next = reply.has_next.filter(|_| self.use_has_next == Some(true));
        let place = (&mut self.page_no, self.page_size);
        forward(reply.trades, place, reply.total_results, has_next)
    }

    fn id(trade: &Trade) -> Option<impl Hash> {
        trade.tid
    }
}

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
