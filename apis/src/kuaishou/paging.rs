//! How each of Kuaishou's lists is paged.

use std::hash::Hash;

use kaifang::paging::{Page, Paged};

use super::comment::{Comment, CommentListGet, CommentPage};
use super::item::{ItemListGet, ItemPage, ListedItem};
use super::logistics::{LogisticsExpressTemplateList, Template, TemplatePage};
use super::order::{Order, OrderCursorList, OrderPage};
use super::refund::{Refund, RefundPage, SellerOrderRefundPcursorList};
use super::service_market::{ServiceMarketOrderList, ServiceOrder, ServiceOrderPage};

const DEFAULT_ITEM_PAGE_SIZE: u32 = 100;

/// The cursor of the next page, unless the list has ended.
pub(super) fn live_cursor(cursor: Option<String>) -> Option<String> {
    cursor.filter(|cursor| !["", "nomore"].contains(&cursor.as_str()))
}

/// Whether a reply leaves open that more follows: it has no cursor, or a full page and an empty one.
pub(super) fn lacks_cursor<T>(rows: &[T], size: u32, cursor: Option<&str>) -> bool {
    cursor.is_none_or(|cursor| cursor.is_empty() && rows.len() >= size as usize)
}

fn by_cursor<T>(rows: Vec<T>, size: u32, cursor: &mut String, next: Option<String>) -> Page<T> {
    if lacks_cursor(&rows, size, next.as_deref()) {
        return Page::dead_end(rows);
    }
    let next = live_cursor(next);
    let page = Page::with_cursor(rows, next.as_deref());
    *cursor = next.unwrap_or_default();
    page
}

fn by_offset<T>(rows: Vec<T>, offset: &mut u32, limit: u32) -> Page<T> {
    let start = *offset;
    *offset = start.saturating_add(rows.len().try_into().unwrap_or(u32::MAX));
    Page::at_offset(rows, start.into(), limit)
}

impl Paged for OrderCursorList {
    type Item = Order;

    fn turn(&mut self, reply: OrderPage) -> Page<Order> {
        by_cursor(
            reply.order_list,
            self.page_size,
            &mut self.cursor,
            reply.cursor,
        )
    }

    fn id(order: &Order) -> Option<impl Hash> {
        order.order_base_info.oid
    }
}

impl Paged for SellerOrderRefundPcursorList {
    type Item = Refund;

    fn turn(&mut self, reply: RefundPage) -> Page<Refund> {
        self.current_page = self.current_page.saturating_add(1);
        by_cursor(
            reply.refund_order_info_list,
            self.page_size,
            &mut self.pcursor,
            reply.pcursor,
        )
        .with_total(reply.total_size)
    }

    fn id(refund: &Refund) -> Option<impl Hash> {
        refund.refund_id
    }
}

impl Paged for ItemListGet {
    type Item = ListedItem;

    fn turn(&mut self, reply: ItemPage) -> Page<ListedItem> {
        let number = self.page_number.unwrap_or(1);
        self.page_number = Some(number.saturating_add(1));
        Page::numbered(
            reply.items,
            number,
            self.page_size.unwrap_or(DEFAULT_ITEM_PAGE_SIZE),
        )
        .with_total(reply.total_item_count)
    }

    fn id(item: &ListedItem) -> Option<impl Hash> {
        item.kwai_item_id
    }
}

impl Paged for ServiceMarketOrderList {
    type Item = ServiceOrder;

    fn turn(&mut self, reply: ServiceOrderPage) -> Page<ServiceOrder> {
        let page = Page::numbered(reply.order_list, self.page_num, self.page_size);
        self.page_num = self.page_num.saturating_add(1);
        page.with_total(reply.total_count)
    }

    fn id(order: &ServiceOrder) -> Option<impl Hash> {
        order.oid
    }
}

impl Paged for CommentListGet {
    type Item = Comment;

    fn turn(&mut self, reply: CommentPage) -> Page<Comment> {
        by_offset(reply.root_comment, &mut self.offset, self.limit).with_total(reply.total)
    }

    fn id(comment: &Comment) -> Option<impl Hash> {
        comment.comment_id
    }
}

impl Paged for LogisticsExpressTemplateList {
    type Item = Template;

    fn turn(&mut self, reply: TemplatePage) -> Page<Template> {
        by_offset(reply.templates, &mut self.offset, self.limit).with_total(reply.total)
    }

    fn id(template: &Template) -> Option<impl Hash> {
        template.id
    }
}
