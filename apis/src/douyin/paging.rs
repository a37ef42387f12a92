//! How each of Douyin's lists is paged.

use std::hash::Hash;

use kaifang::paging::{Page, Paged};

use super::after_sale::{AfterSaleList, AfterSalePage, ListedAfterSale, Sort};
use super::order::{Order, OrderPage, OrderSearchList};
use super::product::{Product, ProductListV2, ProductPage};

/// How many rows of orders or after-sales cases paging can reach.
pub(super) const DEPTH: u32 = 50_000;

/// The same for products.
const PRODUCT_DEPTH: u32 = 10_000;

/// Page `number`, counted from 1, of a list whose paging reaches `depth` rows.
///
/// A total may stop counting at that depth too, so a list that fills it is not known to have ended.
fn within<T>(depth: u32, rows: Vec<T>, number: u32, size: u32, total: Option<u64>) -> Page<T> {
    let is_at_the_bottom = number.saturating_mul(size) >= depth && rows.len() >= size as usize;
    let page = if is_at_the_bottom && total.is_none_or(|total| total >= depth.into()) {
        Page::dead_end(rows)
    } else {
        Page::numbered(rows, number, size)
    };
    page.with_total(total)
}

impl Paged for OrderSearchList {
    type Item = Order;

    fn turn(&mut self, reply: OrderPage) -> Page<Order> {
        self.page = self.page.saturating_add(1);
        within(
            DEPTH,
            reply.shop_order_list,
            self.page,
            self.size,
            reply.total,
        )
    }

    fn id(order: &Order) -> Option<impl Hash> {
        order.order_id.as_deref()
    }
}

impl Paged for AfterSaleList {
    type Item = ListedAfterSale;

    /// Douyin misses rows if it filters by the time of the last change and sorts by another.
    fn begin(&mut self) {
        if self.update_start_time.or(self.update_end_time).is_some() {
            self.order_by.get_or_insert(vec![Sort::UpdateTimeAsc]);
        }
    }

    fn turn(&mut self, reply: AfterSalePage) -> Page<ListedAfterSale> {
        self.page = self.page.saturating_add(1);
        // When the flag and the total disagree, the list has not ended.
        if reply.has_more == Some(true) {
            return Page::flagged(reply.items, true).with_total(reply.total);
        }
        within(DEPTH, reply.items, self.page, self.size, reply.total)
    }

    fn id(case: &ListedAfterSale) -> Option<impl Hash> {
        case.aftersale_info.aftersale_id.as_deref()
    }
}

impl Paged for ProductListV2 {
    type Item = Product;

    fn turn(&mut self, reply: ProductPage) -> Page<Product> {
        let number = self.page;
        self.page = number.saturating_add(1);
        within(PRODUCT_DEPTH, reply.data, number, self.size, reply.total)
    }

    fn id(product: &Product) -> Option<impl Hash> {
        product.product_id
    }
}
