//! Douyin's order list, order detail and remarks.

use std::collections::HashMap;
use std::ops::RangeInclusive;

use serde_json::Value;

use super::decrypt::{ADDRESS, NAME, PHONE};
use super::lists::{self, Page};
use super::shipping::carrier_name;
use super::{after_sales, failed, invalid, seconds};
use crate::arguments::Arguments;
use crate::clock::DAY;
use crate::document::{Document, object};
use crate::gateway::{Call, Gateway};
use crate::refusal::{Outcome, Refusal, UNPUBLISHED};
use crate::shop::{BUYER, Book, By, Line, Order, OrderStatus, SELLER_ID};
use crate::world::World;

const LONGEST_REMARK: usize = 500;

/// The seller's remark on each order that has one.
#[derive(Default)]
struct Remarks(HashMap<u64, String>);

pub(super) fn get(call: &Call, world: &mut World) -> Outcome {
    let id = call.arguments().text("shop_order_id").required()?;
    let order = find(&world.shop(Gateway::Douyin).orders, id)?.clone();
    Ok(object! { "shop_order_detail": describe(&order, world.state()) })
}

pub(super) fn list(call: &Call, world: &mut World) -> Outcome {
    let arguments = call.arguments();
    let page = Page::read(arguments)?;
    let search = Search::read(arguments, world.clock.now())?;
    let (total, orders) = search.run(&world.shop(Gateway::Douyin).orders, &page);
    let remarks: &Remarks = world.state();
    Ok(object! {
        "page": page.number,
        "size": page.size,
        "total": lists::total(total),
        "shop_order_list": Document::list(orders.iter().map(|order| describe(order, remarks))),
    })
}

pub(super) fn remark(call: &Call, world: &mut World) -> Outcome {
    let (arguments, now) = (call.arguments(), world.clock.now());
    let id = arguments.text("order_id").required()?;
    let remark = arguments.text("remark").required()?;
    if remark.chars().count() > LONGEST_REMARK {
        return Err(Refusal::invalid("remark", "at most 500 characters"));
    }
    // Both are text, though they look like a boolean and a number.
    arguments.text("is_add_star").optional()?;
    arguments.text("star").optional()?;
    arguments.flag("is_add_star").optional()?;
    arguments.within("star", 0..=5).optional()?;

    let book = &mut world.shop(Gateway::Douyin).orders;
    let id = find(book, id)?.id;
    book.change(id, now, |_, _| ());
    world.state::<Remarks>().0.insert(id, remark.into());
    Ok(object! {})
}

pub(super) fn find<'a>(book: &'a Book, id: &str) -> Result<&'a Order, Refusal> {
    let order = id.parse().ok().and_then(|id| book.get(id));
    order.ok_or_else(|| failed(UNPUBLISHED, "订单不存在"))
}

/// The filters and the sorting of one call of the list.
struct Search {
    created: RangeInclusive<i64>,
    changed: RangeInclusive<i64>,
    statuses: Option<Vec<i32>>,
    sorted_by: By,
    oldest_first: bool,
}

impl Search {
    fn read(arguments: Arguments<'_>, now: i64) -> Result<Self, Refusal> {
        let window = |names| lists::window(arguments, names);
        let unbounded = i64::MIN..=i64::MAX;
        let created = window(["create_time_start", "create_time_end"])?;
        let changed = window(["update_time_start", "update_time_end"])?;
        let (created, changed) = (
            created.unwrap_or(unbounded.clone()),
            changed.unwrap_or(unbounded),
        );
        // However lately it changed, no order that is older than this is listed.
        let oldest = now - 90 * DAY;
        let created = match (*created.start(), *changed.start()) {
            (i64::MIN, i64::MIN) => return Err(invalid("20011", "缺少开始时间")),
            (i64::MIN, _) => oldest..=*created.end(),
            (start, _) if start < oldest => return Err(invalid("20022", "最多查询近90天")),
            _ => created,
        };
        let statuses = match arguments.array("combine_status").optional()? {
            None => None,
            Some([only]) => Some(statuses(only)?),
            Some(_) => return Err(Refusal::invalid("combine_status", "a list of one")),
        };
        Ok(Self {
            created,
            changed,
            statuses,
            sorted_by: match arguments.text("order_by").or("create_time")? {
                "create_time" => By::Created,
                "update_time" => By::Modified,
                _ => return Err(Refusal::invalid("order_by", "create_time or update_time")),
            },
            oldest_first: arguments.flag("order_asc").or(false)?,
        })
    }

    /// How many orders pass, and those of one page.
    fn run(&self, book: &Book, page: &Page) -> (usize, Vec<Order>) {
        let (created, changed) = (
            book.window(By::Created, self.created.clone()),
            book.window(By::Modified, self.changed.clone()),
        );
        let (rows, others) = match self.sorted_by {
            By::Created => (created, changed),
            By::Modified => (changed, created),
        };
        let (newest_first, offset) = (!self.oldest_first, page.rows().start);
        // A sale has too many orders to look at each for every page, and usually none need be.
        let everything = book.window(By::Created, i64::MIN..=i64::MAX).len();
        let (total, orders) = if self.statuses.is_none() && others.len() == everything {
            (
                rows.len(),
                book.page(rows.iter(), newest_first, offset, page.size),
            )
        } else {
            let passes = |id| book.get(id).is_some_and(|order| self.passes(order));
            let rows: Vec<_> = rows.iter().filter(|row| passes(row.id)).collect();
            (
                rows.len(),
                book.page(rows.into_iter(), newest_first, offset, page.size),
            )
        };
        (total, orders.into_iter().cloned().collect())
    }

    fn passes(&self, order: &Order) -> bool {
        self.created.contains(&order.created.unix_millis())
            && self.changed.contains(&order.modified.unix_millis())
            && (self.statuses.as_ref()).is_none_or(|codes| codes.contains(&code(order.status)))
    }
}

fn statuses(combined: &Value) -> Result<Vec<i32>, Refusal> {
    Arguments(combined).joined("order_status", 10).required()
}

fn code(status: OrderStatus) -> i32 {
    match status {
        OrderStatus::Unpaid => 1,
        OrderStatus::Paid | OrderStatus::Accepted => 2,
        OrderStatus::OnHold => 105,
        OrderStatus::PartlyShipped => 101,
        OrderStatus::Shipped => 3,
        OrderStatus::Closed => 4,
        OrderStatus::Finished => 5,
    }
}

fn describe_line(order: &Order, line: &Line) -> Document {
    object! {
        "order_id": line.id.to_string(),
        "parent_order_id": order.id.to_string(),
        "order_status": code(order.status_of(line)),
        "product_id": line.item,
        "product_name": &*line.title,
        "sku_id": line.sku,
        "code": &*line.code,
        "item_num": line.quantity,
        "origin_amount": line.price.0,
        "pay_amount": line.paid.0,
        "spec": Document::list([object! { "name": "规格", "value": line.variant }]),
        "after_sale_info": after_sales::of_line(line),
    }
    .with("given_product_type", line.gift.then_some("FREE"))
}

fn describe(order: &Order, remarks: &Remarks) -> Document {
    let id = order.id.to_string();
    let region = |id: &str, name: &str| object! { "id": id, "name": name };
    let shipments = order.parcels.iter().map(|parcel| {
        let lines = parcel.lines.iter().map(
            |(line, units)| object! { "sku_order_id": line.to_string(), "product_count": *units },
        );
        object! {
            "company": &parcel.carrier,
            "company_name": carrier_name(&parcel.carrier),
            "tracking_no": &parcel.tracking_number,
            "ship_time": seconds(order.shipped),
            "product_info": Document::list(lines),
        }
    });
    let finished = (order.closed).filter(|_| order.status == OrderStatus::Finished);
    object! {
        "order_id": id,
        "shop_id": SELLER_ID,
        "order_status": code(order.status),
        "create_time": seconds(order.created.unix_millis()),
        "update_time": seconds(order.modified.unix_millis()),
        "pay_time": seconds(order.paid),
        "ship_time": seconds(order.shipped),
        "finish_time": seconds(finished),
        "exp_ship_time": seconds(order.paid.map(|at| at + 2 * DAY)),
        "order_amount": order.goods().0 + order.postage.0,
        "pay_amount": order.total().0,
        "post_amount": order.postage.0,
        "promotion_amount": order.discounts().0,
        "buyer_words": BUYER.remark,
        "seller_words": remarks.0.get(&order.id).map_or("", String::as_str),
        "encrypt_post_receiver": NAME.cipher,
        "encrypt_post_tel": PHONE.cipher,
        "mask_post_receiver": NAME.masked,
        "mask_post_tel": PHONE.masked,
        "post_addr": object! {
            "province": region("33", BUYER.province),
            "city": region("330100", BUYER.city),
            "town": region("330106", BUYER.district),
            "encrypt_detail": ADDRESS.cipher,
        },
        "logistics_info": Document::list(shipments),
        "sku_order_list": Document::list(order.lines.iter().map(|line| describe_line(order, line))),
    }
}
