//! Kuaishou's order list, order detail and shipping.

use super::cursor::{Asked, Limits};
use super::rejected;
use crate::document::{Document, object};
use crate::gateway::{Call, Gateway};
use crate::refusal::{Outcome, Refusal};
use crate::seed;
use crate::shop::{BUYER, Book, Order, OrderStatus, Parcel, SELLER_NICK};
use crate::world::World;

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

pub(super) fn ship(call: &Call, _shop: &str, world: &mut World) -> Outcome {
    let (arguments, now) = (call.arguments(), world.clock.now());
    let id = arguments.integer("orderId").required()?;
    let parcel = Parcel {
        carrier: arguments
            .integer::<u32>("expressCode")
            .required()?
            .to_string(),
        tracking_number: arguments.text("expressNo").required()?.into(),
    };
    let book = &mut world.shop(Gateway::Kuaishou).orders;
    if !find(book, id)?.awaits_shipping() {
        return Err(rejected("order operation reject"));
    }
    book.ship(id, parcel, now);
    Ok(Document::Null)
}

fn find(book: &Book, id: u64) -> Result<&Order, Refusal> {
    book.get(id).ok_or_else(|| rejected("订单不存在"))
}

/// An order's `status`, and the `orderViewStatus` that selects it.
fn codes(status: OrderStatus) -> (i32, i32) {
    match status {
        OrderStatus::Unpaid => (10, 2),
        OrderStatus::Paid | OrderStatus::Accepted => (30, 3),
        OrderStatus::Shipped => (40, 4),
        OrderStatus::Finished => (70, 6),
        OrderStatus::Closed => (80, 7),
    }
}

fn describe(order: &Order, shop: &str) -> Document {
    let logistics = order.parcel.iter().map(|parcel| {
        object! {
            "expressNo": &parcel.tracking_number,
            "expressCode": Document::Literal(parcel.carrier.clone()),
        }
    });
    let received = order
        .closed
        .filter(|_| order.status == OrderStatus::Finished);
    object! {
        "orderBaseInfo": object! {
            "oid": order.id,
            "status": codes(order.status).0,
            "buyerNick": BUYER.nick,
            "buyerOpenId": BUYER.open_id,
            "sellerNick": SELLER_NICK,
            "sellerOpenId": shop,
            "totalFee": Order::PRICE.0,
            "expressFee": 0,
            "discountFee": 0,
            "remark": BUYER.remark,
            "createTime": order.created.unix_millis(),
            "updateTime": order.modified.unix_millis(),
            // Kuaishou writes 0 for a time that is not set.
            "payTime": order.paid.unwrap_or(0),
            "sendTime": order.shipped.unwrap_or(0),
            "recvTime": received.unwrap_or(0),
            "refundTime": 0,
        },
        "orderItemInfo": object! {
            "itemId": seed::ITEM,
            "itemTitle": Order::TITLE,
            "skuId": seed::SKU,
            "skuNick": seed::OUTER_SKU,
            "skuDesc": Order::SKU_NAME,
            "num": 1,
            "price": Order::PRICE.0,
            "originalPrice": Order::PRICE.0,
        },
        "orderAddress": object! {
            "province": BUYER.province,
            "city": BUYER.city,
            "district": BUYER.district,
            "encryptedConsignee": "~c2FuZGJveC1uYW1l~1~",
            "desensitiseConsignee": "张*",
            "encryptedMobile": "$c2FuZGJveC1tb2JpbGU=$1$",
            "desensitiseMobile": "138****8000",
            "encryptedAddress": "~c2FuZGJveC1hZGRyZXNz~1~",
            "desensitiseAddress": "示例路*号",
        },
        "orderLogisticsInfo": Document::list(logistics),
        "orderRefundList": Document::List(Vec::new()),
    }
}
