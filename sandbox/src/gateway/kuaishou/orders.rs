//! Kuaishou's order list, order detail and fees.

use super::cursor::{Asked, Limits};
use super::{refunds, rejected};
use crate::clock::DAY;
use crate::document::{Document, object};
use crate::gateway::{Call, Gateway};
use crate::refusal::{Outcome, Refusal};
use crate::shop::{BUYER, Book, Line, Order, OrderStatus, SELLER_NICK};
use crate::world::World;

pub(super) const NAME: &str = "~c2FuZGJveC1uYW1l~1~";
pub(super) const MOBILE: &str = "$c2FuZGJveC1tb2JpbGU=$1$";
pub(super) const ADDRESS: &str = "~c2FuZGJveC1hZGRyZXNz~1~";

const LIMITS: Limits = Limits {
    cursor: "cursor",
    page_size: 50,
    days: 7,
};

pub(super) fn get(call: &Call, shop: &str, world: &mut World) -> Outcome {
    let id = call.arguments().integer("oid").required()?;
    Ok(describe(
        find(&world.shop(Gateway::Kuaishou).orders, id)?,
        shop,
    ))
}

pub(super) fn list(call: &Call, shop: &str, world: &mut World) -> Outcome {
    let arguments = call.arguments();
    let view = arguments.within("orderViewStatus", 1..=7).required()?;
    let asked = Asked::read(arguments, &LIMITS, world.clock.now())?;
    let book = &world.shop(Gateway::Kuaishou).orders;
    let (page, cursor) = asked.page(book, |row| view == 1 || view == codes(row.status).1);
    Ok(object! {
        "cursor": cursor,
        "pageSize": asked.size,
        "beginTime": asked.begin,
        "endTime": asked.end,
        "orderList": Document::list(page.into_iter().map(|order| describe(order, shop))),
    })
}

pub(super) fn fees(call: &Call, _shop: &str, world: &mut World) -> Outcome {
    let id = call.arguments().integer("orderId").required()?;
    let order = find(&world.shop(Gateway::Kuaishou).orders, id)?;
    Ok(object! {
        "oid": order.id,
        "totalFee": total_fee(order),
        "expressFee": order.postage.0,
        "discountFee": order.discounts().0,
        "platformBearAmount": order.subsidy.0,
        "merchantBearAmount": order.discount.0,
        "sellerRecv": total_fee(order) + order.postage.0,
        "buyerPay": order.total().0,
    })
}

/// The goods, less only what the seller takes off.
fn total_fee(order: &Order) -> u64 {
    order.goods().0 - order.discount.0
}

pub(super) fn find(book: &Book, id: u64) -> Result<&Order, Refusal> {
    book.get(id).ok_or_else(|| rejected("订单不存在"))
}

/// An order's `status`, and the `orderViewStatus` that selects it.
fn codes(status: OrderStatus) -> (i32, i32) {
    match status {
        OrderStatus::Unpaid => (10, 2),
        OrderStatus::Paid | OrderStatus::Accepted | OrderStatus::OnHold => (30, 3),
        OrderStatus::Shipped | OrderStatus::PartlyShipped => (40, 4),
        OrderStatus::Finished => (70, 6),
        OrderStatus::Closed => (80, 7),
    }
}

/// What an order and a gift both have: the goods, their waybills, and how much has been shipped.
fn describe_line(order: &Order, line: &Line) -> [Document; 3] {
    let item = object! {
        "itemId": line.item,
        "itemTitle": &*line.title,
        "skuId": line.sku,
        "skuNick": &*line.code,
        "skuDesc": line.variant,
        "num": line.quantity,
        "price": line.price.0,
        "originalPrice": line.price.0,
    };
    let parcels = order
        .parcels
        .iter()
        .filter(|parcel| parcel.units_of(line.id) > 0);
    let delivery = object! { "deliveryNum": line.shipped, "packageNum": parcels.clone().count() };
    let waybills = parcels.map(|parcel| {
        object! { "expressNo": &parcel.tracking_number, "expressCode": Document::Literal(parcel.carrier.clone()) }
    });
    [item, Document::list(waybills), delivery]
}

fn describe_gift(order: &Order, line: &Line) -> Document {
    let [item, waybills, delivery] = describe_line(order, line);
    object! {
        "subOrderBaseInfo": object! { "oid": line.id, "status": codes(order.status_of(line)).0 },
        "subOrderItemInfo": item,
        "subOrderLogisticsInfo": waybills,
        "subOrderDeliveryInfo": delivery,
        "subOrderType": 2,
    }
}

fn describe(order: &Order, shop: &str) -> Document {
    let [item, waybills, delivery] = describe_line(order, &order.lines[0]);
    let refund = order.lines.iter().find_map(|line| line.refund);
    let refund = refund
        .map(|(id, status)| object! { "refundId": id, "refundStatus": refunds::codes(status).0 });
    // While an order must not be shipped, it has no deadline and its receiver is withheld.
    let is_held = order.status == OrderStatus::OnHold;
    let shown = |text| if is_held { "" } else { text };
    let received = order
        .closed
        .filter(|_| order.status == OrderStatus::Finished);
    object! {
        "orderBaseInfo": object! {
            "oid": order.id,
            "status": codes(order.status_of(&order.lines[0])).0,
            "disableDeliveryReasonCode": Document::list(is_held.then_some(2)),
            "validPromiseShipmentTimeStamp": order.paid.filter(|_| !is_held).map_or(0, |at| at + 2 * DAY),
            "buyerNick": BUYER.nick,
            "buyerOpenId": BUYER.open_id,
            "sellerNick": SELLER_NICK,
            "sellerOpenId": shop,
            "totalFee": total_fee(order),
            "expressFee": order.postage.0,
            "discountFee": order.discounts().0,
            "remark": BUYER.remark,
            "createTime": order.created.unix_millis(),
            "updateTime": order.modified.unix_millis(),
            // Kuaishou writes 0 for a time that is not set.
            "payTime": order.paid.unwrap_or(0),
            "sendTime": order.shipped.unwrap_or(0),
            "recvTime": received.unwrap_or(0),
            "refundTime": 0,
        },
        "orderItemInfo": item,
        "orderAddress": object! {
            "province": BUYER.province,
            "city": BUYER.city,
            "district": BUYER.district,
            "encryptedConsignee": shown(NAME),
            "desensitiseConsignee": "张*",
            "encryptedMobile": shown(MOBILE),
            "desensitiseMobile": "138****8000",
            "encryptedAddress": shown(ADDRESS),
            "desensitiseAddress": "示例路*号",
        },
        "orderLogisticsInfo": waybills,
        "orderDeliveryInfo": delivery,
        "orderRefundList": Document::list(refund),
        "subOrderInfo": Document::list(order.lines[1..].iter().map(|line| describe_gift(order, line))),
    }
}
