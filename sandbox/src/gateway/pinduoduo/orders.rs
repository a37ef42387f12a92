//! Pinduoduo's two order lists, order detail and notes. An `order_sn` here is the order's id.

use std::collections::HashMap;
use std::ops::RangeInclusive;

use super::decrypt::{ADDRESS, Detail, NAME, PHONE};
use super::failed;
use super::lists::{self, HALF_AN_HOUR, Page};
use crate::arguments::Arguments;
use crate::clock::{DAY, civil};
use crate::document::{Document, object};
use crate::gateway::{Call, Gateway};
use crate::refusal::{Outcome, Refusal};
use crate::shop::{BUYER, Book, By, Line, Order, OrderStatus, Price, RefundStatus};
use crate::world::World;

const ANY: i32 = 5;
const KEPT: i64 = 90 * DAY;
/// The real limit is not published.
const LONGEST_NOTE: usize = 300;

/// The seller's note and tag on each order that has one.
#[derive(Default)]
struct Notes(HashMap<u64, (String, Option<i32>)>);

pub(super) fn get(call: &Call, world: &mut World) -> Outcome {
    let order = find(call.arguments(), &world.shop(Gateway::Pinduoduo).orders)?.clone();
    Ok(object! { "order_info": describe(&order, world.state()) })
}

pub(super) fn list_changed(call: &Call, world: &mut World) -> Outcome {
    let arguments = call.arguments();
    arguments.within("is_lucky_flag", 0..=2).required()?;
    let window = lists::window(
        arguments,
        ["start_updated_at", "end_updated_at"],
        HALF_AN_HOUR,
    )?;
    list(arguments, "order_sn_list", By::Modified, window, world)
}

pub(super) fn list_confirmed(call: &Call, world: &mut World) -> Outcome {
    let arguments = call.arguments();
    arguments.integer::<u64>("page_size").required()?;
    let window = lists::window(arguments, ["start_confirm_at", "end_confirm_at"], DAY)?;
    list(arguments, "order_list", By::Created, window, world)
}

fn list(
    arguments: Arguments<'_>,
    name: &'static str,
    by: By,
    window: RangeInclusive<i64>,
    world: &mut World,
) -> Outcome {
    arguments.integer::<u64>("page").required()?;
    let page = Page::read(arguments)?;
    let filter = |name| arguments.within(name, 1..=ANY).required();
    let asked = [filter("order_status")?, filter("refund_status")?];
    // However lately it changed, no order that is older than this is listed.
    let oldest = world.clock.now() - KEPT;
    let passes = |order: &Order| {
        let [shipping, refund, _] = statuses(order);
        let mut pairs = asked.into_iter().zip([shipping, refund]);
        order.created.unix_millis() >= oldest
            && pairs.all(|(asked, has)| [ANY, has].contains(&asked))
    };

    let book = &world.shop(Gateway::Pinduoduo).orders;
    let mut rows: Vec<_> = book.window(by, window).iter().collect();
    rows.retain(|row| book.get(row.id).is_some_and(passes));
    // No order is stated for the list by confirmation, so it comes by id.
    if matches!(by, By::Created) {
        rows.sort_by_key(|row| row.id);
    }
    let total = rows.len();
    let orders = book.page(rows.into_iter(), true, page.offset, page.size);
    let orders: Vec<Order> = orders.into_iter().cloned().collect();

    let notes: &Notes = world.state();
    let orders = Document::list(orders.iter().map(|order| describe(order, notes)));
    let reply = object! {}.with(name, orders);
    Ok(if arguments.flag("use_has_next").or(false)? {
        reply.with("has_next", page.offset + page.size < total)
    } else {
        reply.with("total_count", total)
    })
}

pub(super) fn note(call: &Call, world: &mut World) -> Outcome {
    let (arguments, now) = (call.arguments(), world.clock.now());
    // An empty one, which clears the note, counts if it was sent and signed.
    let note = call
        .wire
        .fields
        .get("note")
        .ok_or(Refusal::Missing("note"))?;
    let tag = arguments.within("tag", 1..=5).optional()?;
    if tag.is_some() != arguments.text("tag_name").optional()?.is_some() {
        return Err(Refusal::invalid("tag", "given together with tag_name"));
    }
    let book = &mut world.shop(Gateway::Pinduoduo).orders;
    let id = find(arguments, book)?.id;
    if note.chars().count() > LONGEST_NOTE {
        return Ok(object! { "success": false, "error_code": 1, "error_msg": "备注过长" });
    }
    book.change(id, now, |_, _| ());
    world.state::<Notes>().0.insert(id, (note.clone(), tag));
    Ok(object! { "success": true, "error_code": 0, "error_msg": "" })
}

pub(super) fn find<'a>(arguments: Arguments<'_>, book: &'a Book) -> Result<&'a Order, Refusal> {
    let id = arguments.text("order_sn").required()?.parse().ok();
    (id.and_then(|id| book.get(id))).ok_or_else(|| failed("订单不存在"))
}

/// `order_status`, `refund_status` and `confirm_status`. An order that was refunded before it was
/// shipped still says that it is to be shipped.
fn statuses(order: &Order) -> [i32; 3] {
    let refund = match order.lines.iter().find_map(Line::refund_status) {
        None | Some(RefundStatus::Closed) => 1,
        Some(RefundStatus::Requested | RefundStatus::Refused) => 2,
        Some(RefundStatus::Agreed) => 3,
        Some(RefundStatus::Refunded) => 4,
    };
    match order.status {
        OrderStatus::Unpaid => [0, refund, 0],
        OrderStatus::Paid | OrderStatus::Accepted | OrderStatus::OnHold => [1, refund, 1],
        OrderStatus::Shipped | OrderStatus::PartlyShipped => [2, refund, 1],
        OrderStatus::Finished => [3, refund, 1],
        OrderStatus::Closed if order.shipped.is_some() => [2, refund, 1],
        OrderStatus::Closed => [1, refund, 2],
    }
}

fn yuan(price: Price) -> Document {
    Document::Literal(price.to_string())
}

fn describe_line(line: &Line) -> Document {
    object! {
        "goods_id": line.item.to_string(),
        "sku_id": line.sku.to_string(),
        "goods_name": &*line.title,
        "goods_spec": line.variant,
        "goods_count": line.quantity,
        "goods_price": yuan(line.price),
        "outer_id": &*line.code,
    }
}

fn describe(order: &Order, notes: &Notes) -> Document {
    let [order_status, refund_status, confirm_status] = statuses(order);
    let created = order.created.unix_millis();
    let time = |at: Option<i64>| at.map(civil).unwrap_or_default();
    let shown = |text| if order.awaits_shipping() { text } else { "" };
    let (cipher, masked) = (|of: Detail| shown(of.cipher), |of: Detail| shown(of.masked));
    let (note, parcel) = (notes.0.get(&order.id), order.parcels.first());
    let lines = |gift| {
        Document::list(
            order
                .lines
                .iter()
                .filter(|line| line.gift == gift)
                .map(describe_line),
        )
    };
    object! {
        "order_sn": order.id.to_string(),
        "order_status": order_status,
        "refund_status": refund_status,
        "confirm_status": confirm_status,
        "group_status": confirm_status.min(1),
        "risk_control_status": i32::from(order.status == OrderStatus::OnHold),
        "pay_amount": yuan(order.total()),
        "goods_amount": yuan(order.goods()),
        "discount_amount": yuan(order.discounts()),
        "seller_discount": yuan(order.discount),
        "platform_discount": yuan(order.subsidy),
        "postage": yuan(order.postage),
        "created_time": civil(created),
        "pay_time": time(order.paid),
        "confirm_time": civil(created),
        "updated_at": civil(order.modified.unix_millis()),
        "last_ship_time": civil(created + 2 * DAY),
        "shipping_time": time(order.shipped),
        "receive_time": time(order.closed.filter(|_| order.status == OrderStatus::Finished)),
        "logistics_id": Document::Literal(parcel.map_or("0", |parcel| &parcel.carrier).into()),
        "tracking_number": order.tracking_number().unwrap_or_default(),
        "buyer_memo": BUYER.remark,
        "remark": note.map_or("", |(note, _)| note),
        "remark_tag": note.and_then(|(_, tag)| *tag),
        "province": BUYER.province,
        "city": BUYER.city,
        "town": BUYER.district,
        "receiver_name": cipher(NAME),
        "receiver_phone": cipher(PHONE),
        "receiver_address": cipher(ADDRESS),
        "receiver_name_mask": masked(NAME),
        "receiver_phone_mask": masked(PHONE),
        "receiver_address_mask": masked(ADDRESS),
        "item_list": lines(false),
        "gift_list": lines(true),
    }
}
