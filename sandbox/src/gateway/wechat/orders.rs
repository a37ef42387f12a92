//! WeChat's orders.

use std::collections::{HashMap, HashSet};

use super::{id, lists, number, seconds};
use crate::arguments::Arguments;
use crate::clock::{DAY, HOUR, MINUTE};
use crate::document::{Document, object};
use crate::gateway::Gateway;
use crate::refusal::{Outcome, Refusal, UNPUBLISHED};
use crate::shop::{BUYER, By, Line, Order, OrderStatus, Parcel, RefundStatus, Shop};
use crate::world::World;

/// WeChat does not say how many orders are too many. A window of a minute may hold any number.
const FULLEST_WINDOW: usize = 800;
const DECODES_A_DAY: usize = 30;

/// The orders that each shop has decoded on each day.
#[derive(Default)]
struct Decoded(HashMap<(Option<String>, i64), HashSet<u64>>);

pub(super) fn list(arguments: Arguments<'_>, shop: &Shop) -> Outcome {
    let (by, range) = match arguments.object("create_time_range").optional()? {
        Some(range) => (By::Created, range),
        None => (
            By::Modified,
            arguments.object("update_time_range").required()?,
        ),
    };
    let window = lists::window(range, ["start_time", "end_time"], 7)?;
    let rows = shop.orders.window(by, window.clone());
    if rows.len() > FULLEST_WINDOW && window.end() - window.start() > MINUTE {
        return Err(Refusal::worded("31042", "订单过多，请缩短时间范围"));
    }
    let wanted = number(arguments, "status").optional()?;
    let orders = rows.iter().filter_map(|row| shop.orders.get(row.id));
    let orders = orders.filter(|order| wanted.is_none_or(|wanted: i64| status(order) == wanted));
    let (ids, size) = (
        orders.map(Order::id).collect(),
        lists::page_size(arguments, 100)?,
    );
    lists::page(arguments, "order_id_list", ids, size).map(lists::flagged)
}

pub(super) fn find<'a>(arguments: Arguments<'_>, shop: &'a Shop) -> Result<&'a Order, Refusal> {
    let order = shop.orders.get(id(arguments, "order_id")?);
    order.ok_or_else(|| Refusal::worded("100002", "订单不存在"))
}

pub(super) fn get(arguments: Arguments<'_>, shop: &Shop) -> Outcome {
    Ok(object! { "order": describe(find(arguments, shop)?) })
}

pub(super) fn note(arguments: Arguments<'_>, shop: &mut Shop, now: i64) -> Outcome {
    arguments.text("merchant_notes").required()?;
    shop.orders
        .change(find(arguments, shop)?.id, now, |_, _| ());
    Ok(Document::Null)
}

pub(super) fn decode(arguments: Arguments<'_>, world: &mut World) -> Outcome {
    let order = find(arguments, world.shop(Gateway::Wechat))?.clone();
    if order.paid.is_none() {
        return Err(Refusal::worded(UNPUBLISHED, "订单未支付"));
    }
    let today = (
        world.caller.clone(),
        (world.clock.now() + 8 * HOUR).div_euclid(DAY),
    );
    let decoded = world.state::<Decoded>().0.entry(today).or_default();
    if decoded.len() >= DECODES_A_DAY && !decoded.contains(&order.id) {
        return Err(Refusal::worded(UNPUBLISHED, "今日解密额度已用完"));
    }
    decoded.insert(order.id);
    Ok(object! { "address_info": address([BUYER.name, BUYER.mobile, order.address()]) })
}

fn status(order: &Order) -> i64 {
    match order.status {
        OrderStatus::Unpaid => 10,
        OrderStatus::OnHold => 13,
        OrderStatus::Paid | OrderStatus::Accepted => 20,
        OrderStatus::PartlyShipped => 21,
        OrderStatus::Shipped => 30,
        OrderStatus::Finished => 100,
        OrderStatus::Closed if order.lines.iter().any(|line| line.closed) => 200,
        OrderStatus::Closed => 250,
    }
}

pub(super) fn has_open_case(line: &Line) -> bool {
    (line.refund_status()).is_some_and(|status| status.is_open() || status == RefundStatus::Refused)
}

fn describe(order: &Order) -> Document {
    let cases = |lines: &mut dyn Iterator<Item = &Line>| {
        let mut ids: Vec<_> = lines.filter_map(|line| Some(line.refund?.0)).collect();
        ids.dedup();
        ids
    };
    let open = cases(&mut order.lines.iter().filter(|line| has_open_case(line))).len();
    let all = cases(&mut order.lines.iter()).into_iter();
    let all = all.map(|id| object! { "aftersale_order_id": id.to_string() });
    let is_all_shipped = order.status != OrderStatus::PartlyShipped;
    object! {
        "order_id": order.id.to_string(),
        "status": status(order),
        "create_time": seconds(order.created.unix_millis()),
        "update_time": seconds(order.modified.unix_millis()),
        "openid": BUYER.open_id,
        "order_detail": object! {
            "product_infos": Document::list(order.lines.iter().map(line)),
            "price_info": object! {
                "product_price": order.goods().0,
                "order_price": order.total().0,
                "freight": order.postage.0,
                "discounted_price": order.discounts().0,
            },
            "pay_info": object! { "pay_time": seconds(order.paid), "payment_method": 1 },
            "delivery_info": object! {
                "address_info": address(["张*", "138****8000", "****"]),
                "deliver_method": 0,
                "ship_done_time": seconds(order.shipped.filter(|_| is_all_shipped)),
                "delivery_product_info": Document::list(order.parcels.iter().map(|it| parcel(order, it))),
            },
            "ext_info": object! { "customer_notes": BUYER.remark, "merchant_notes": "" },
        },
        "aftersale_detail": object! { "on_aftersale_order_cnt": open, "aftersale_order_list": Document::list(all) },
    }
}

fn line(line: &Line) -> Document {
    let all_if = |holds: bool| if holds { line.quantity } else { 0 };
    let described = object! {
        "product_id": line.item.to_string(),
        "sku_id": line.sku.to_string(),
        "sku_code": &*line.code,
        "title": &*line.title,
        "sku_cnt": line.quantity,
        "sale_price": line.price.0,
        "real_price": line.paid.0,
        "on_aftersale_sku_cnt": all_if(has_open_case(line)),
        "finish_aftersale_sku_cnt": all_if(line.refund_status() == Some(RefundStatus::Refunded)),
        "sku_attrs": Document::list([object! { "attr_key": "规格", "attr_value": line.variant }]),
    };
    described.with("is_free_gift", line.gift.then_some(1))
}

fn parcel(order: &Order, parcel: &Parcel) -> Document {
    let held = order
        .lines
        .iter()
        .filter(|line| parcel.units_of(line.id) > 0);
    let goods = held.map(|line| {
        object! {
            "product_id": line.item.to_string(),
            "sku_id": line.sku.to_string(),
            "product_cnt": parcel.units_of(line.id),
        }
    });
    object! {
        "delivery_id": &parcel.carrier,
        "waybill_id": &parcel.tracking_number,
        "delivery_time": seconds(order.shipped),
        "product_infos": Document::list(goods),
    }
}

fn address([name, phone, street]: [&str; 3]) -> Document {
    object! {
        "user_name": name,
        "tel_number": phone,
        "province_name": BUYER.province,
        "city_name": BUYER.city,
        "county_name": BUYER.district,
        "detail_info": street,
    }
}
