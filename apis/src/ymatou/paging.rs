//! How each of Ymatou's lists is paged.

use std::hash::Hash;

use kaifang::paging::{Page, Paged};

use super::order::{Order, OrderListGet, OrderPage};
use super::product::{Product, ProductPage, ProductsListGet};

impl Paged for OrderListGet {
    type Item = Order;

    fn turn(&mut self, reply: OrderPage) -> Page<Order> {
        let page = Page::numbered(reply.orders_info, self.page_no, self.page_rows);
        self.page_no = self.page_no.saturating_add(1);
        page
    }

    fn id(order: &Order) -> Option<impl Hash> {
        order.order_id
    }
}

impl Paged for ProductsListGet {
    type Item = Product;

    fn turn(&mut self, reply: ProductPage) -> Page<Product> {
        let page = Page::numbered(reply.product_infos, self.page_no, self.page_rows);
        self.page_no = self.page_no.saturating_add(1);
        page.with_total(reply.total_count)
    }

    fn id(product: &Product) -> Option<impl Hash> {
        product.product_id.as_ref()
    }
}
