//! TOP's trade lists, trade detail and shipping.

use std::ops::RangeInclusive;

use super::fields::Wanted;
use super::{carriers, receivers, refunds, rejected};
use crate::arguments::Arguments;
use crate::clock::{DAY, civil};
use crate::document::{Document, object};
use crate::gateway::Gateway;
use crate::refusal::{Outcome, Refusal};
use crate::shop::{BUYER, Book, By, Line, Order, OrderStatus, Row, SELLER_NICK};
use crate::world::World;

/// "Three months", at their longest.
pub(super) const KEPT: i64 = 92 * DAY;
const DEFAULT_TYPES: &str = "guarantee_trade,auto_delivery,ec,cod,step";

pub(super) fn sold(arguments: Arguments<'_>, seller: &str, world: &mut World) -> Outcome {
    let (now, shop) = (world.clock.now(), world.shop(Gateway::Top));
    let start = arguments.civil_time("start_created").or(now - KEPT)?;
    let end = arguments.civil_time("end_created").or(i64::MAX)?;
    check_age("start_created", start, now)?;
    if end < start {
        return Err(Refusal::invalid(
            "end_created",
            "no earlier than start_created",
        ));
    }
    list(arguments, seller, &shop.orders, By::Created, start..=end)
}

pub(super) fn changed(arguments: Arguments<'_>, seller: &str, world: &mut World) -> Outcome {
    let (now, shop) = (world.clock.now(), world.shop(Gateway::Top));
    let start = arguments.civil_time("start_modified").required()?;
    let end = arguments.civil_time("end_modified").required()?;
    check_age("start_modified", start, now)?;
    if !(1..=DAY).contains(&(end - start)) {
        return Err(Refusal::invalid(
            "end_modified",
            "after start_modified, by one day at most",
        ));
    }
    list(arguments, seller, &shop.orders, By::Modified, start..=end)
}

pub(super) fn get(arguments: Arguments<'_>, seller: &str, world: &mut World) -> Outcome {
    let wanted = Wanted::read(arguments)?;
    let order = find(arguments, &world.shop(Gateway::Top).orders)?;
    let oaid = receivers::oaid_if_due(&wanted, order, seller);
    if arguments.flag("include_oaid").or(false)? && oaid.is_none() {
        return Err(rejected("isv.oaid-field-miss", "缺少生成OAID所需的字段"));
    }
    let trade = describe(order).with("buyer_message", BUYER.remark);
    Ok(object! { "trade": wanted.select(trade).with("oaid", oaid) })
}

/// The types of trade that a list is asked for.
pub(super) fn types<'a>(
    arguments: Arguments<'a>,
    default: &'a str,
) -> Result<Vec<&'a str>, Refusal> {
    let mut types: Vec<_> = arguments.text("type").or(default)?.split(',').collect();
    // No trade has this type: it stands for two that do.
    if types.contains(&"guarantee_trade") {
        types.splice(..0, ["fixed", "auction"]);
    }
    Ok(types)
}

pub(super) fn check_age(name: &'static str, start: i64, now: i64) -> Result<(), Refusal> {
    if start < now - KEPT {
        return Err(Refusal::invalid(name, "within the last three months"));
    }
    Ok(())
}

fn find<'a>(arguments: Arguments<'_>, book: &'a Book) -> Result<&'a Order, Refusal> {
    by_id(book, arguments.integer("tid").required()?)
}

pub(super) fn by_id(book: &Book, tid: u64) -> Result<&Order, Refusal> {
    book.get(tid)
        .ok_or_else(|| rejected("isv.trade-not-exist", "交易不存在"))
}

/// Pages are cut afresh for each call, newest first, so rows shift when a trade leaves the window.
fn list(
    arguments: Arguments<'_>,
    seller: &str,
    book: &Book,
    by: By,
    window: RangeInclusive<i64>,
) -> Outcome {
    let wanted = Wanted::read(arguments)?;
    let size = arguments.within("page_size", 1..=100).or(40)?;
    let offset = arguments.offset("page_no", size)?;
    let asked_status = arguments.text("status").optional()?;
    let types = types(arguments, DEFAULT_TYPES)?;

    let listed = |row: &&Row| {
        types.contains(&row.trade_type)
            && asked_status.is_none_or(|asked| asked == status(row.status))
    };
    let rows: Vec<_> = book.window(by, window).iter().filter(listed).collect();
    let total = rows.len();
    let page = book
        .page(rows.into_iter(), true, offset, size)
        .into_iter()
        .map(|order| {
            let oaid = receivers::oaid_if_due(&wanted, order, seller);
            wanted.select(describe(order)).with("oaid", oaid)
        });
    let reply = object! { "trades": Document::list(page) };
    Ok(if arguments.flag("use_has_next").or(false)? {
        reply.with("has_next", offset + size < total)
    } else {
        reply.with("total_results", total)
    })
}

fn status(status: OrderStatus) -> &'static str {
    match status {
        OrderStatus::Unpaid => "WAIT_BUYER_PAY",
        OrderStatus::Paid | OrderStatus::Accepted => "WAIT_SELLER_SEND_GOODS",
        OrderStatus::OnHold => "PAID_FORBID_CONSIGN",
        OrderStatus::PartlyShipped => "SELLER_CONSIGNED_PART",
        OrderStatus::Shipped => "WAIT_BUYER_CONFIRM_GOODS",
        OrderStatus::Finished => "TRADE_FINISHED",
        OrderStatus::Closed => "TRADE_CLOSED",
    }
}

fn describe_line(order: &Order, line: &Line) -> Document {
    let parcel = order
        .parcels
        .iter()
        .rfind(|parcel| parcel.units_of(line.id) > 0);
    // Only a trade of one line has its postage in the line's payment.
    let payment = if order.lines.len() == 1 {
        order.total()
    } else {
        line.value()
    };
    object! {
        "oid": line.id,
        "status": status(order.status_of(line)),
        "refund_status": line.refund_status().map_or("NO_REFUND", refunds::status),
        "num_iid": line.item,
        "sku_id": line.sku.to_string(),
        "outer_sku_id": &*line.code,
        "title": &*line.title,
        "sku_properties_name": line.variant,
        "num": line.quantity,
        "price": line.price.to_string(),
        "total_fee": line.value().to_string(),
        "payment": payment.to_string(),
        "divide_order_fee": line.paid.to_string(),
        "logistics_company": parcel.and_then(|parcel| carriers::name(&parcel.carrier)),
        "invoice_no": parcel.map(|parcel| &parcel.tracking_number),
    }
    .with("refund_id", line.refund.map(|(id, _)| id.to_string()))
    .with("is_free_gift", line.gift.then_some(true))
}

fn describe(order: &Order) -> Document {
    object! {
        "tid": order.id,
        "type": order.trade_type,
        "status": status(order.status),
        "seller_nick": SELLER_NICK,
        "buyer_nick": receivers::masked(BUYER.nick),
        "buyer_open_uid": BUYER.open_id,
        "total_fee": order.goods().to_string(),
        "post_fee": order.postage.to_string(),
        "discount_fee": order.discounts().to_string(),
        "payment": order.total().to_string(),
        "created": civil(order.created.unix_millis()),
        "modified": civil(order.modified.unix_millis()),
        "pay_time": order.paid.map(civil),
        "consign_time": order.shipped.map(civil),
        "end_time": order.closed.map(civil),
        "receiver_name": receivers::masked(BUYER.name),
        "receiver_mobile": receivers::masked_mobile(),
        "receiver_state": BUYER.province,
        "receiver_city": BUYER.city,
        "receiver_district": BUYER.district,
        "receiver_address": receivers::masked(order.address()),
        "orders": Document::list(order.lines.iter().map(|line| describe_line(order, line))),
    }
}
