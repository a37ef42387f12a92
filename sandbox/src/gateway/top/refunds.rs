//! TOP's refund list and refund detail.

use super::fields::Wanted;
use super::{rejected, trades};
use crate::arguments::Arguments;
use crate::clock::civil;
use crate::document::{Document, object};
use crate::refusal::Outcome;
use crate::shop::{BUYER, By, Refund, RefundStatus, Row, SELLER_NICK, Shop};

const DEFAULT_TYPES: &str = "guarantee_trade,auto_delivery";

/// TOP states no order for this list, so it comes by id, which is not that of the times.
pub(super) fn list(arguments: Arguments<'_>, shop: &mut Shop, now: i64) -> Outcome {
    let wanted = Wanted::read(arguments)?;
    let start = arguments
        .civil_time("start_modified")
        .or(now - trades::KEPT)?;
    let end = arguments.civil_time("end_modified").or(i64::MAX)?;
    trades::check_age("start_modified", start, now)?;
    let size = arguments.within("page_size", 1..=100).or(40)?;
    let offset = arguments.offset("page_no", size)?;
    let asked_status = arguments.text("status").optional()?;
    let types = trades::types(arguments, DEFAULT_TYPES)?;

    let listed = |row: &&Row<Refund>| {
        types.contains(&row.trade_type)
            && asked_status.is_none_or(|asked| asked == status(row.status))
    };
    let window = shop.refunds.window(By::Modified, start..=end);
    let mut rows: Vec<_> = window.iter().filter(listed).collect();
    rows.sort_by_key(|row| row.id);
    let total = rows.len();
    let page = shop.refunds.page(rows.into_iter(), true, offset, size);
    let reply = object! { "refunds": wanted.select(page.into_iter().map(describe).collect()) };
    Ok(if arguments.flag("use_has_next").or(false)? {
        reply.with("has_next", offset + size < total)
    } else {
        reply.with("total_results", total)
    })
}

pub(super) fn get(arguments: Arguments<'_>, shop: &mut Shop, _now: i64) -> Outcome {
    let wanted = Wanted::read(arguments)?;
    let refund = shop.refunds.get(arguments.integer("refund_id").required()?);
    let refund = refund.ok_or_else(|| rejected("isv.refund-not-exist", "退款不存在"))?;
    Ok(object! { "refund": wanted.select(describe(refund).with("num_iid", refund.line.item)) })
}

pub(super) fn status(status: RefundStatus) -> &'static str {
    match status {
        RefundStatus::Requested => "WAIT_SELLER_AGREE",
        RefundStatus::Agreed => "WAIT_BUYER_RETURN_GOODS",
        RefundStatus::Refused => "SELLER_REFUSE_BUYER",
        RefundStatus::Refunded => "SUCCESS",
        RefundStatus::Closed => "CLOSED",
    }
}

fn describe(refund: &Refund) -> Document {
    let price = refund.amount.to_string();
    object! {
        "refund_id": refund.id.to_string(),
        "tid": refund.order,
        "oid": refund.line.id,
        "status": status(refund.status),
        "dispute_type": "REFUND_AND_RETURN",
        "refund_phase": "onsale",
        "created": civil(refund.created.unix_millis()),
        "modified": civil(refund.modified.unix_millis()),
        "total_fee": &price,
        "refund_fee": &price,
        "payment": "0.00",
        "reason": "不想要了",
        "desc": BUYER.remark,
        "buyer_open_uid": BUYER.open_id,
        "seller_nick": SELLER_NICK,
        "outer_id": &*refund.line.code,
        "title": &*refund.line.title,
        "num": refund.line.quantity,
        "has_good_return": true,
    }
}
