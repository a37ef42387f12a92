//! WeChat's after-sales cases.

use super::{id, lists, seconds};
use crate::arguments::Arguments;
use crate::document::object;
use crate::refusal::{Outcome, Refusal};
use crate::shop::{By, RefundStatus, Shop};

/// A request cannot choose it, and WeChat does not state it.
const PAGE_SIZE: usize = 50;

pub(super) fn list(arguments: Arguments<'_>, shop: &Shop) -> Outcome {
    let (by, names) = match arguments.0.get("begin_create_time") {
        Some(_) => (By::Created, ["begin_create_time", "end_create_time"]),
        None => (By::Modified, ["begin_update_time", "end_update_time"]),
    };
    let rows = shop.refunds.window(by, lists::window(arguments, names, 1)?);
    let ids = rows.iter().map(|row| row.id).collect();
    lists::page(arguments, "after_sale_order_id_list", ids, PAGE_SIZE).map(lists::flagged)
}

pub(super) fn get(arguments: Arguments<'_>, shop: &Shop) -> Outcome {
    let case = shop.refunds.get(id(arguments, "after_sale_order_id")?);
    let case = case.ok_or_else(|| Refusal::worded("10020000", "售后单不存在"))?;
    let (kind, status) = match case.status {
        RefundStatus::Requested => ("REFUND", "MERCHANT_PROCESSING"),
        RefundStatus::Agreed => ("RETURN", "USER_WAIT_RETURN"),
        RefundStatus::Refused => ("REFUND", "MERCHANT_REJECT_REFUND"),
        RefundStatus::Refunded => ("REFUND", "MERCHANT_REFUND_SUCCESS"),
        RefundStatus::Closed => ("REFUND", "USER_CANCELD"),
    };
    let described = object! {
        "after_sale_order_id": case.id.to_string(),
        "order_id": case.order.to_string(),
        "status": status,
        "type": kind,
        "reason": "NO_LONGER_WANT",
        "create_time": seconds(case.created.unix_millis()),
        "update_time": seconds(case.modified.unix_millis()),
        "product_info": object! {
            "product_id": case.line.item.to_string(),
            "sku_id": case.line.sku.to_string(),
            "count": case.line.quantity,
        },
        "refund_info": object! { "amount": case.amount.0 },
        "return_info": object! { "waybill_id": "", "delivery_id": "", "delivery_name": "" },
    };
    Ok(object! { "after_sale_order": described })
}
