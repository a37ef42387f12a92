//! How each of Zhangzhongyun's lists is paged. Their counts spare the call for an empty page.

use std::hash::Hash;

use kaifang::paging::{Page, Paged};

use super::channel::{Channel, ChannelPage, ChannelsList};
use super::order::{Order, OrderPage, OrdersList};

const DEFAULT_PAGE_SIZE: u32 = 100;

/// The page that a request asked for, leaving its `page` at the next.
fn forward<T>(rows: Vec<T>, page: &mut Option<u32>, per_page: Option<u32>) -> Page<T> {
    let number = page.unwrap_or(1);
    *page = Some(number.saturating_add(1));
    Page::numbered(rows, number, per_page.unwrap_or(DEFAULT_PAGE_SIZE))
}

impl Paged for ChannelsList {
    type Item = Channel;

    fn turn(&mut self, reply: ChannelPage) -> Page<Channel> {
        forward(reply.items, &mut self.page, self.per_page).with_total(reply.count)
    }

    fn id(channel: &Channel) -> Option<impl Hash> {
        channel.id
    }
}

impl Paged for OrdersList {
    type Item = Order;

    fn turn(&mut self, reply: OrderPage) -> Page<Order> {
        forward(reply.items, &mut self.page, self.per_page).with_total(reply.count)
    }

    fn id(order: &Order) -> Option<impl Hash> {
        order.id
    }
}
