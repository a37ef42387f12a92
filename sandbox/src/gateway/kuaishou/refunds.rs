//! Kuaishou's refund list and refund detail.

use super::cursor::{Asked, Limits};
use super::rejected;
use crate::document::{Document, object};
use crate::gateway::{Call, Gateway};
use crate::refusal::Outcome;
use crate::shop::{BUYER, Refund, RefundStatus, Row, SELLER_ID};
use crate::world::World;

const LIMITS: Limits = Limits {
    cursor: "pcursor",
    page_size: 100,
    days: 1,
};

pub(super) fn list(call: &Call, _shop: &str, world: &mut World) -> Outcome {
    let arguments = call.arguments();
    let waiting_only = arguments.within("type", 8..=9).required()? == 8;
    let status = arguments.integer::<i32>("status").optional()?;
    let number = arguments.within("currentPage", 1..=usize::MAX).required()?;
    let asked = Asked::read(arguments, &LIMITS, world.clock.now())?;

    let listed = |row: &Row<Refund>| {
        (!waiting_only || row.status == RefundStatus::Requested)
            && status.is_none_or(|status| status == codes(row.status).0)
    };
    let book = &world.shop(Gateway::Kuaishou).refunds;
    let window = book.window(asked.by, asked.begin..=asked.end);
    let total = window.iter().filter(|row| listed(row)).count();
    let (page, cursor) = asked.page(book, listed);
    Ok(object! {
        "pcursor": cursor,
        "currentPage": number,
        "pageSize": asked.size,
        "totalSize": total,
        "totalPage": total.div_ceil(asked.size),
        "refundOrderInfoList": Document::list(page.into_iter().map(describe)),
    })
}

pub(super) fn get(call: &Call, _shop: &str, world: &mut World) -> Outcome {
    let id = call.arguments().integer("refundId").required()?;
    let refund = world.shop(Gateway::Kuaishou).refunds.get(id);
    let refund = refund.ok_or_else(|| rejected("售后单不存在"))?;
    Ok(describe(refund).with("buyerOpenId", BUYER.open_id))
}

/// A refund's `status` and `negotiateStatus`.
pub(super) fn codes(status: RefundStatus) -> (i32, i32) {
    match status {
        RefundStatus::Requested => (11, 1),
        RefundStatus::Agreed => (30, 2),
        RefundStatus::Refused => (12, 3),
        RefundStatus::Refunded => (60, 2),
        RefundStatus::Closed => (70, 3),
    }
}

fn describe(refund: &Refund) -> Document {
    let (status, negotiation) = codes(refund.status);
    object! {
        "refundId": refund.id,
        "oid": refund.order,
        "status": status,
        "negotiateStatus": negotiation,
        "handlingWay": 1,
        "refundType": 1,
        "refundFee": refund.amount.0,
        "refundReasonDesc": "不想要了",
        "refundDesc": BUYER.remark,
        "itemId": refund.line.item,
        "skuId": refund.line.sku,
        "skuNick": &*refund.line.code,
        "sellerId": SELLER_ID,
        "createTime": refund.created.unix_millis(),
        "submitTime": refund.created.unix_millis(),
        "updateTime": refund.modified.unix_millis(),
    }
}
