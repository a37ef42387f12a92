//! The two lists of Pinduoduo's that are read backward, which `paged(...)` cannot say.

use std::hash::Hash;

use kaifang::paging::{Page, Paged};

use super::order::{ChangedOrderPage, Order, OrderNumberListIncrementGet};
use super::refund::{ListedRefund, RefundListIncrementGet, RefundPage};

const DEFAULT_PAGE_SIZE: u32 = 100;

/// One step from a window's last page to its first. `page` is left at the next to ask for.
///
/// The first call only counts the pages, unless there is just the one. Page 1 is asked for again at
/// the end, and `page_size`, which `begin` has unset, is what tells that call from the first.
fn backward<T>(
    mut rows: Vec<T>,
    (page, page_size): (&mut u32, &mut Option<u32>),
    total: Option<u64>,
) -> Page<T> {
    let is_first_call = page_size.replace(DEFAULT_PAGE_SIZE).is_none();
    let (count, size) = (rows.len() as u64, u64::from(DEFAULT_PAGE_SIZE));
    let counted = total.unwrap_or(0);
    if !is_first_call {
        *page = page.saturating_sub(1);
    } else if counted > count {
        rows.clear();
        *page = counted.div_ceil(size).try_into().unwrap_or(u32::MAX);
    } else if count >= size && counted < count {
        return Page::dead_end(rows);
    } else {
        *page = 0;
    }
    rows.reverse();
    Page::flagged(rows, *page > 0).with_total(total)
}

/// Reads the whole window from its last page to its first, as Pinduoduo requires, so the oldest
/// change comes first. The request's `page`, `page_size` and `use_has_next` are ignored.
///
/// The window must have ended some minutes ago, since orders that join it push others onto pages
/// already read. [`Orders`](crate::orders::Orders) sees to that.
impl Paged for OrderNumberListIncrementGet {
    type Item = Order;

    fn begin(&mut self) {
        (self.page, self.page_size, self.use_has_next) = (1, None, None);
    }

    fn turn(&mut self, reply: ChangedOrderPage) -> Page<Order> {
        let place = (&mut self.page, &mut self.page_size);
        backward(reply.order_sn_list, place, reply.total_count)
    }

    fn id(order: &Order) -> Option<impl Hash> {
        order.order_sn.as_deref()
    }
}

/// Reads the whole window from its last page to its first, like [`OrderNumberListIncrementGet`].
/// The request's `page` and `page_size` are ignored.
impl Paged for RefundListIncrementGet {
    type Item = ListedRefund;

    fn begin(&mut self) {
        (self.page, self.page_size) = (None, None);
    }

    fn turn(&mut self, reply: RefundPage) -> Page<ListedRefund> {
        let place = (self.page.get_or_insert(1), &mut self.page_size);
        backward(reply.refund_list, place, reply.total_count)
    }

    fn id(refund: &ListedRefund) -> Option<impl Hash> {
        refund.id
    }
}
