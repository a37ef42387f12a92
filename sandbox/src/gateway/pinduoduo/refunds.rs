//! Pinduoduo's refund list and refund detail, which differ in their units and their numbering.

use super::failed;
use super::lists::{self, HALF_AN_HOUR, Page};
use crate::clock::civil;
use crate::document::{Document, object};
use crate::gateway::{Call, Gateway};
use crate::refusal::Outcome;
use crate::shop::{By, Refund, RefundStatus};
use crate::world::World;

const ANY: i32 = 1;
const RETURN_IN_LIST: i32 = 3;
const RETURN_IN_DETAIL: i32 = 2;
const REASON: &str = "不想要了";

/// No order is stated for this list, so it comes by id, which is not that of the times.
pub(super) fn list(call: &Call, world: &mut World) -> Outcome {
    let arguments = call.arguments();
    let page = Page::read(arguments)?;
    let book = &world.shop(Gateway::Pinduoduo).refunds;
    let mut refunds: Vec<&Refund> = if let Some(order) = arguments.text("order_sn").optional()? {
        let is_its = |refund: &&Refund| order.parse() == Ok(refund.order);
        book.all().filter(is_its).collect()
    } else {
        let names = ["start_updated_at", "end_updated_at"];
        let window = lists::window(arguments, names, HALF_AN_HOUR)?;
        let asked_status = arguments.integer("after_sales_status").required()?;
        let asked_type = arguments.within("after_sales_type", 1..=6).required()?;
        (book.window(By::Modified, window).iter())
            .filter(|row| [ANY, status(row.status)].contains(&asked_status))
            .filter(|_| [ANY, RETURN_IN_LIST].contains(&asked_type))
            .filter_map(|row| book.get(row.id))
            .collect()
    };
    refunds.sort_by_key(|refund| refund.id);
    let rows = refunds.iter().skip(page.offset).take(page.size);
    Ok(object! {
        "total_count": refunds.len(),
        "refund_list": Document::list(rows.copied().map(listed)),
    })
}

/// Here money is yuan in text.
fn listed(refund: &Refund) -> Document {
    object! {
        "id": refund.id,
        "order_sn": refund.order.to_string(),
        "after_sales_status": status(refund.status),
        "after_sales_type": RETURN_IN_LIST,
        "after_sale_reason": REASON,
        "refund_amount": refund.amount.to_string(),
        "order_amount": refund.amount.to_string(),
        "goods_id": refund.line.item,
        "sku_id": refund.line.sku.to_string(),
        "outer_id": &*refund.line.code,
        "goods_number": refund.line.quantity.to_string(),
        "created_time": civil(refund.created.unix_millis()),
        "updated_time": civil(refund.modified.unix_millis()),
    }
}

/// Here money is fen, and times are milliseconds. Without an id, it gives the order's latest case.
pub(super) fn get(call: &Call, world: &mut World) -> Outcome {
    let order = call.arguments().text("order_sn").required()?.parse().ok();
    let id = call.arguments().integer("after_sales_id").optional()?;
    let refund = (world.shop(Gateway::Pinduoduo).refunds.all())
        .filter(|refund| Some(refund.order) == order && id.is_none_or(|id: u64| id == refund.id))
        .last()
        .ok_or_else(|| failed("售后单不存在"))?;
    Ok(object! {
        "id": refund.id,
        "order_sn": refund.order.to_string(),
        "after_sales_status": status(refund.status),
        "after_sales_type": RETURN_IN_DETAIL,
        "after_sales_reason": REASON,
        "refund_amount": refund.amount.0,
        "order_amount": refund.amount.0,
        "goods_number": refund.line.quantity,
        "sku_id": refund.line.sku.to_string(),
        "images": Document::List(Vec::new()),
        "recreated_at": refund.created.unix_millis(),
        "expire_time": Document::Null,
        "updated_time": civil(refund.modified.unix_millis()),
    })
}

fn status(status: RefundStatus) -> i32 {
    match status {
        RefundStatus::Requested => 3,
        RefundStatus::Agreed => 4,
        RefundStatus::Refused => 6,
        RefundStatus::Refunded => 10,
        RefundStatus::Closed => 11,
    }
}
