//! The two lists of Pinduoduo's that are read backward.

use std::hash::Hash;

use kaifang::paging::{Page, Paged};

use super::order::{ChangedOrderPage, Order, OrderNumberListIncrementGet};
use super::refund::{ListedRefund, RefundListIncrementGet, RefundPage};
use crate::backward;

/// The gateway's default.
const PAGE_SIZE: u32 = 100;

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
        // Page 1 is asked for twice. `page_size`, which `begin` has unset, tells the calls apart.
        let asked = self.page_size.replace(PAGE_SIZE).map(|_| self.page);
        let (page, next) = backward::step(reply.order_sn_list, asked, PAGE_SIZE, reply.total_count);
        self.page = next;
        page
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
        let (page, next) =
            backward::step(reply.refund_list, self.page, PAGE_SIZE, reply.total_count);
        (self.page, self.page_size) = (Some(next), Some(PAGE_SIZE));
        page
    }

    fn id(refund: &ListedRefund) -> Option<impl Hash> {
        refund.id
    }
}
