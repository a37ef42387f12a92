//! Ymatou's order list, order detail, accepting and shipping.

use super::{money, row};
use crate::arguments::{Arguments, scalar};
use crate::clock::civil;
use crate::document::{Document, object};
use crate::refusal::{Outcome, Refusal, UNPUBLISHED};
use crate::shop::{
    BUYER, Book, By, Line, Order, OrderStatus, Parcel, RefundStatus, Row, SELLER_ID,
};

const CARRIERS: [(&str, &str, &str); 3] = [
    ("Y125", "顺丰", "顺丰速运"),
    ("Y073", "EMS", "中国邮政EMS"),
    ("Y013", "贝海", "贝海国际速递"),
];
const NO_SUCH_ORDER: &str = "订单不存在";
const WRONG_STATUS: &str = "订单状态不正确";

pub(super) fn list(arguments: Arguments<'_>, book: &Book) -> Outcome {
    let date_type = arguments.within("date_type", 1..=4).required()?;
    let newest_first = arguments.within("sort_type", 0..=1).required()? == 0;
    let window = arguments.civil_time("start_date").required()?
        ..=arguments.civil_time("end_date").required()?;
    arguments.integer::<usize>("page_no").required()?;
    let size = arguments.within("page_rows", 1..=100).required()?;
    let offset = arguments.offset("page_no", size)?;
    let statuses: Option<Vec<i32>> = arguments.joined("order_status", 10).optional()?;
    let with_delivery = arguments.flag("needs_delivery_info").or(false)?;

    // The book has no index for the later steps of an order, so one is made for the call.
    let mut by_step = Vec::new();
    let rows = if date_type == 1 {
        book.window(By::Created, window)
    } else {
        by_step.extend(book.all().filter_map(|order| {
            let at = [order.paid, order.shipped, order.accepted][date_type - 2]?;
            window.contains(&at).then(|| Row::new(order, at))
        }));
        by_step.sort_by_key(|row| row.at);
        &by_step
    };
    let listed = |row: &&Row| {
        statuses
            .as_ref()
            .is_none_or(|asked| asked.contains(&status(row.status)))
    };
    let page = book.page(rows.iter().filter(listed), newest_first, offset, size);
    let orders = page.iter().map(|order| describe(order, with_delivery));
    Ok(object! { "orders_info": (!page.is_empty()).then(|| Document::list(orders)) })
}

pub(super) fn get(arguments: Arguments<'_>, book: &Book) -> Outcome {
    let with_delivery = arguments.flag("needs_delivery_info").or(false)?;
    let order = book.get(arguments.integer("order_id").required()?);
    let order = order.ok_or_else(|| Refusal::worded(UNPUBLISHED, NO_SUCH_ORDER))?;
    Ok(object! { "order_info": describe(order, with_delivery) })
}

pub(super) fn accept(arguments: Arguments<'_>, book: &mut Book, now: i64) -> Outcome {
    let ids: Option<Vec<u64>> = arguments
        .array("order_ids")
        .required()?
        .iter()
        .map(scalar)
        .collect();
    let ids = ids.ok_or_else(|| Refusal::invalid("order_ids", "whole numbers"))?;
    let results = ids.into_iter().map(|id| {
        let outcome = check(book, id, |order| order.status == OrderStatus::Paid).map(|()| {
            book.change(id, now, |order, at| order.enter(OrderStatus::Accepted, at));
        });
        row(object! { "order_id": id }, "exec_success", outcome)
    });
    Ok(object! { "results": Document::list(results) })
}

pub(super) fn ship(arguments: Arguments<'_>, book: &mut Book, now: i64) -> Outcome {
    let rows = arguments
        .array("deliver_orders")
        .required()?
        .iter()
        .map(Arguments);
    let parcels = rows.map(|row| {
        let parcel = Parcel::new(
            row.filled("logistics_company_id")?,
            row.filled("tracking_number")?,
        );
        Ok((row.integer("order_id").required()?, parcel))
    });
    let parcels: Vec<(u64, Parcel)> = parcels.collect::<Result<_, Refusal>>()?;
    let results = parcels.into_iter().map(|(id, parcel)| {
        let outcome = check(book, id, Order::awaits_shipping).and_then(|()| {
            if CARRIERS.iter().all(|carrier| carrier.0 != parcel.carrier) {
                return Err("物流公司不存在");
            }
            book.ship(id, [parcel], now).map_err(|_| WRONG_STATUS)
        });
        row(object! { "order_id": id }, "exec_success", outcome)
    });
    Ok(object! { "results": Document::list(results) })
}

pub(super) fn carriers() -> Document {
    let carriers = CARRIERS.map(|(code, short_name, name)| {
        object! { "company_code": code, "short_name": short_name, "company_name": name }
    });
    object! { "logistics_companies": Document::list(carriers) }
}

fn check(book: &Book, id: u64, ready: impl Fn(&Order) -> bool) -> Result<(), &'static str> {
    ready(book.get(id).ok_or(NO_SUCH_ORDER)?)
        .then_some(())
        .ok_or(WRONG_STATUS)
}

fn status(status: OrderStatus) -> i32 {
    match status {
        OrderStatus::Unpaid => 1,
        OrderStatus::Paid => 2,
        OrderStatus::Accepted => 17,
        // Ymatou has no known status for a hold, and sends this one with no published meaning.
        OrderStatus::OnHold => 100,
        OrderStatus::Shipped | OrderStatus::PartlyShipped => 3,
        OrderStatus::Finished => 4,
        OrderStatus::Closed => 12,
    }
}

fn describe_line(order: &Order, (place, line): (usize, &Line)) -> Document {
    let refund = line.refund_status().map(|status| match status {
        RefundStatus::Requested | RefundStatus::Agreed => 0,
        RefundStatus::Refunded => 1,
        RefundStatus::Refused | RefundStatus::Closed => -1,
    });
    object! {
        "order_id": order.id,
        "order_item_id": format!("{}-{}", order.id, place + 1),
        "product_id": line.item.to_string(),
        "product_title": &*line.title,
        "sku_id": line.sku.to_string(),
        "outer_sku_id": &*line.code,
        "sku_properties_name": line.variant,
        "num": line.quantity,
        "price": money(line.price),
        "payment": money(line.paid),
        "refund_status": refund,
        "delivery_type": 2,
    }
    .with("refund_num", refund.map(|_| line.quantity))
}

fn describe(order: &Order, with_delivery: bool) -> Document {
    let delivery = order
        .parcels
        .first()
        .filter(|_| with_delivery)
        .map(|parcel| {
            Document::list([object! {
                "logistics_company_code": &parcel.carrier,
                "tracking_number": &parcel.tracking_number,
                "delivery_time": order.shipped.map(civil),
                "logistics_type": 1,
            }])
        });
    object! {
        "order_id": order.id,
        "trade_id": order.id.to_string(),
        "seller_id": SELLER_ID.to_string(),
        "buyer_id": BUYER.nick,
        "order_status": status(order.status),
        "amount": money(order.goods()),
        "payment": money(order.total()),
        "shipping_fee": money(order.postage),
        "m_promotion_discount": money(order.discount),
        "p_coupon_discount": money(order.subsidy),
        "order_time": civil(order.created.unix_millis()),
        "paid_time": order.paid.map(civil),
        "accept_time": order.accepted.map(civil),
        "shipping_time": order.shipped.map(civil),
        "cancel_time": order.closed.filter(|_| order.status == OrderStatus::Closed).map(civil),
        "buyer_remark": BUYER.remark,
        "seller_memo": Document::Null,
        "receiver_name": BUYER.name,
        "receiver_state": BUYER.province,
        "receiver_address": order.address(),
        "receiver_mobile": BUYER.mobile,
        "domestic_delivered": false,
        "id_cards": Document::Null,
        "order_items_info": Document::list(order.lines.iter().enumerate().map(|line| describe_line(order, line))),
        "delivery_info": delivery,
    }
}
