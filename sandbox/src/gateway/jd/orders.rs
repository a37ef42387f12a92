//! JD's order list, order detail, notes and shipping. Each says inside a success that it failed.

use std::collections::HashMap;

use super::{BUSINESS, only, vender_id, window};
use crate::arguments::Arguments;
use crate::clock::{DAY, civil};
use crate::document::{Document, object};
use crate::gateway::{Call, Gateway, json_params};
use crate::refusal::{Outcome, Refusal, UNPUBLISHED};
use crate::shop::{BUYER, By, Line, Order, OrderStatus, Parcel, Unshippable};
use crate::world::World;

const STATES: [&str; 8] = [
    "WAIT_SELLER_STOCK_OUT",
    "WAIT_GOODS_RECEIVE_CONFIRM",
    "WAIT_SELLER_DELIVERY",
    "FINISHED_L",
    "TRADE_CANCELED",
    "LOCKED",
    "PAUSE",
    "POP_ORDER_PAUSE",
];

/// Only the first two ids are JD's own.
const CARRIERS: [(u64, &str); 5] = [
    (465, "邮政EMS"),
    (467, "顺丰快递"),
    (9_001, "中通快递"),
    (9_002, "圆通快递"),
    (9_003, "京东快递"),
];

const NO_SUCH_ORDER: &str = "订单不存在";

/// The seller's note on each order that has one.
#[derive(Default)]
struct Notes(HashMap<u64, String>);

pub(super) fn list(call: &Call, world: &mut World) -> Outcome {
    // A scripted fault may have put numbers in their place, so the request itself is checked.
    let sent = json_params(call.wire.field(BUSINESS));
    for name in ["page", "page_size"] {
        Arguments(&sent).text(name).required()?;
    }
    let arguments = call.arguments();
    let size = arguments.within("page_size", 1..=100).required()?;
    let offset = arguments.offset("page", size)?;
    let fields = arguments.joined("optional_fields", 100).required()?;
    let states: Vec<String> = arguments.joined("order_state", 20).required()?;
    if !states.iter().all(|state| STATES.contains(&&**state)) {
        return Err(Refusal::invalid("order_state", "states that JD has"));
    }
    let is_newest_first = arguments.integer("sortType").or(0)? == 1;
    let (by, kept_days) = match arguments.integer("dateType").or(0)? {
        1 => (By::Created, 731),
        _ => (By::Modified, 92),
    };
    let result = match window(arguments, ["start_date", "end_date"], 31) {
        Err(Refusal::Invalid(..)) => failure("查询时间范围不能超过一个月"),
        Err(refusal) => return Err(refusal),
        Ok(window) => {
            let oldest = world.clock.now() - kept_days * DAY;
            let book = &world.shop(Gateway::Jd).orders;
            let is_asked = |state| states.iter().any(|asked| asked == state);
            let rows = book.window(by, window).iter();
            let rows =
                rows.filter(|row| row.at >= oldest && state(row.status).is_some_and(is_asked));
            let total = rows.clone().count();
            let orders = book.page(rows, is_newest_first, offset, size);
            let orders: Vec<Order> = orders.into_iter().cloned().collect();
            let orders = orders.iter().map(|it| only(describe(it, world), &fields));
            (success().with("orderTotal", total)).with("orderInfoList", Document::list(orders))
        }
    };
    Ok(object! { "searchorderinfo_result": result.with("orderTotal", 0) })
}

pub(super) fn get(call: &Call, world: &mut World) -> Outcome {
    let id = call.arguments().integer("order_id").required()?;
    let fields = call.arguments().joined("optional_fields", 100).required()?;
    let result = match world.shop(Gateway::Jd).orders.get(id).cloned() {
        Some(order) => success().with("orderInfo", only(describe(&order, world), &fields)),
        None => failure(NO_SUCH_ORDER),
    };
    Ok(object! { "orderDetailInfo": result })
}

pub(super) fn note(call: &Call, world: &mut World) -> Outcome {
    let (arguments, now) = (call.arguments(), world.clock.now());
    let id = arguments.integer("order_id").required()?;
    let note = arguments.text("remark").required()?;
    let result = if note.chars().count() > 500 {
        Err("备注过长")
    } else if world.shop(Gateway::Jd).orders.change(id, now, |_, _| ()) {
        world.state::<Notes>().0.insert(id, note.into());
        Ok(())
    } else {
        Err(NO_SUCH_ORDER)
    };
    Ok(object! { "modifyvenderremark_result": written(result) })
}

pub(super) fn ship(call: &Call, world: &mut World) -> Outcome {
    let (arguments, now) = (call.arguments(), world.clock.now());
    let id = arguments.integer("orderId").required()?;
    let carrier = arguments.filled("logiCoprId")?;
    let parcel = Parcel::new(carrier, arguments.filled("logiNo")?);
    let book = &mut world.shop(Gateway::Jd).orders;
    let result = if book.get(id).is_none() {
        Err(NO_SUCH_ORDER)
    } else if CARRIERS.iter().all(|(id, _)| id.to_string() != carrier) {
        Err("物流公司不存在")
    } else {
        book.ship(id, [parcel], now).map_err(Unshippable::reason)
    };
    Ok(object! { "sopjosshipment_result": written(result) })
}

#[expect(clippy::unnecessary_wraps, reason = "every method has this signature")]
pub(super) fn carriers(_: &Call, _: &mut World) -> Outcome {
    let carriers = CARRIERS.map(|(id, name)| object! { "id": id, "name": name });
    let result = object! { "carrierList": Document::list(carriers) };
    Ok(object! { "StandardGenericResponse": object! { "result": result } })
}

fn success() -> Document {
    object! { "apiResult": object! { "success": true } }
}

fn failure(reason: &str) -> Document {
    let code = Document::Literal(UNPUBLISHED.into());
    object! { "apiResult": object! { "success": false, "numberCode": code, "chineseErrCode": reason } }
}

fn written(result: Result<(), &str>) -> Document {
    match result {
        Ok(()) => object! { "success": true },
        Err(why) => object! { "success": false, "errorCode": UNPUBLISHED, "chineseErrCode": why },
    }
}

/// An unpaid order has none of the states that are listed.
fn state(status: OrderStatus) -> Option<&'static str> {
    Some(match status {
        OrderStatus::Unpaid => return None,
        OrderStatus::Paid | OrderStatus::Accepted => "WAIT_SELLER_STOCK_OUT",
        OrderStatus::OnHold => "PAUSE",
        OrderStatus::Shipped | OrderStatus::PartlyShipped => "WAIT_GOODS_RECEIVE_CONFIRM",
        OrderStatus::Finished => "FINISHED_L",
        OrderStatus::Closed => "TRADE_CANCELED",
    })
}

fn describe_line(line: &Line) -> Document {
    object! {
        "skuId": line.sku.to_string(),
        "wareId": line.item.to_string(),
        "outerSkuId": &*line.code,
        "skuName": &*line.title,
        "itemTotal": line.quantity.to_string(),
        "jdPrice": line.price.to_string(),
    }
}

fn describe(order: &Order, world: &mut World) -> Document {
    let time = |at: Option<i64>| at.map_or("0001-01-01 00:00:00".into(), civil);
    let (total, parcel) = (order.total().to_string(), order.parcels.first());
    let receiver = object! {
        "fullname": "c2FuZGJveC1uYW1l",
        "mobile": "c2FuZGJveC1waG9uZQ==",
        "desen_mobile": "138****8000",
        "fullAddress": "c2FuZGJveC1hZGRyZXNz",
        "province": BUYER.province,
        "city": BUYER.city,
        "county": BUYER.district,
        "oaid": "sandbox-oaid",
    };
    object! {
        "orderId": order.id.to_string(),
        "venderId": vender_id(world),
        "parentOrderId": "0",
        "orderState": state(order.status),
        "orderType": "22",
        "payType": "4",
        "orderStartTime": civil(order.created.unix_millis()),
        "modified": civil(order.modified.unix_millis()),
        "paymentConfirmTime": time(order.paid),
        "orderEndTime": time(order.closed),
        "actualPay": &total,
        "shouldPay": total,
        // JD no longer keeps this up.
        "orderPayment": "0.00",
        "totalOriginalPrice": order.goods().to_string(),
        "totalSellerDiscount": order.discount.to_string(),
        "freightPrice": order.postage.to_string(),
        "orderRemark": BUYER.remark,
        "venderRemark": world.state::<Notes>().0.get(&order.id).map_or("", String::as_str),
        "logisticsId": parcel.map_or("", Parcel::carrier),
        "waybill": parcel.map_or("", Parcel::tracking_number),
        "consigneeInfo": receiver,
        "itemInfoList": Document::list(order.lines.iter().map(describe_line)),
    }
}
