//! TOP's trade lists, trade detail and shipping.

use std::ops::RangeInclusive;

use serde_json::Value;

use super::fields::Wanted;
use super::{receivers, rejected};
use crate::arguments::Arguments;
use crate::clock::{DAY, civil};
use crate::document::{Document, object};
use crate::gateway::Gateway;
use crate::refusal::{Outcome, Refusal};
use crate::seed;
use crate::shop::{BUYER, Book, By, Order, OrderStatus, Parcel, Row, SELLER_NICK, Shop};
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

pub(super) fn ship(arguments: Arguments<'_>, shop: &mut Shop, now: i64) -> Outcome {
    let packages = arguments.text("consign_pkgs").required()?;
    let packages: Vec<Value> = serde_json::from_str(packages)
        .map_err(|_| Refusal::invalid("consign_pkgs", "a JSON array"))?;
    let package = Arguments(packages.first().ok_or(Refusal::Missing("consign_pkgs"))?);
    let parcel = Parcel {
        carrier: package.text("company_code").required()?.into(),
        tracking_number: package.text("out_sid").required()?.into(),
    };
    let order = find(arguments, &shop.orders)?;
    if !order.awaits_shipping() {
        return Err(rejected(
            "isv.logistics-offline-service-error:B04",
            "订单状态不对",
        ));
    }
    shop.orders.ship(order.id, parcel, now);
    Ok(object! { "result": object! { "success": true } })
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
        OrderStatus::Shipped => "WAIT_BUYER_CONFIRM_GOODS",
        OrderStatus::Finished => "TRADE_FINISHED",
        OrderStatus::Closed => "TRADE_CLOSED",
    }
}

fn describe(order: &Order) -> Document {
    let price = Order::PRICE.to_string();
    let line = object! {
        "oid": order.id,
        "status": status(order.status),
        "refund_status": "NO_REFUND",
        "num_iid": seed::ITEM,
        "sku_id": seed::SKU.to_string(),
        "outer_sku_id": seed::OUTER_SKU,
        "title": Order::TITLE,
        "sku_properties_name": Order::SKU_NAME,
        "num": 1,
        "price": &price,
        "total_fee": &price,
        "payment": &price,
        "logistics_company": order.parcel.as_ref().map(|parcel| &parcel.carrier),
        "invoice_no": order.tracking_number(),
    };
    object! {
        "tid": order.id,
        "type": order.trade_type,
        "status": status(order.status),
        "seller_nick": SELLER_NICK,
        "buyer_nick": receivers::masked(BUYER.nick),
        "buyer_open_uid": BUYER.open_id,
        "total_fee": &price,
        "post_fee": "0.00",
        "discount_fee": "0.00",
        "payment": &price,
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
        "orders": Document::list([line]),
    }
}
