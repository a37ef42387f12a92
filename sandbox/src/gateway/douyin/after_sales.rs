//! Douyin's list of after-sales cases, and a case's details.

use super::lists::{self, Page};
use super::{failed, seconds};
use crate::arguments::{Arguments, scalar};
use crate::clock::{DAY, SECOND};
use crate::document::{Document, object};
use crate::gateway::{Call, Gateway};
use crate::refusal::{Outcome, Refusal, UNPUBLISHED};
use crate::shop::{By, Line, Refund, RefundStatus};
use crate::world::World;

const RETURN: i32 = 0;

pub(super) fn list(call: &Call, world: &mut World) -> Outcome {
    let (arguments, now) = (call.arguments(), world.clock.now());
    let page = Page::read(arguments)?;
    let changed = lists::window(arguments, ["update_start_time", "update_end_time"])?;
    // This one leaves out its end.
    let applied = lists::window(arguments, ["start_time", "end_time"])?
        .map(|window| *window.start()..=window.end().saturating_sub(SECOND));
    let applied = applied.unwrap_or_else(|| match changed {
        None => now - 183 * DAY..=i64::MAX,
        Some(_) => i64::MIN..=i64::MAX,
    });
    let changed = changed.unwrap_or(i64::MIN..=i64::MAX);
    let (sorted_by, newest_first) = sorting(arguments)?;
    let order = arguments.text("order_id").optional()?;
    let statuses = arguments.array("standard_aftersale_status").optional()?;

    let passes = |refund: &Refund| {
        let has_status = |code| scalar(code) == Some(status(refund.status));
        applied.contains(&refund.created.unix_millis())
            && changed.contains(&refund.modified.unix_millis())
            && order.is_none_or(|id| id.parse() == Ok(refund.order))
            && statuses.is_none_or(|codes| codes.iter().any(has_status))
    };
    let book = &world.shop(Gateway::Douyin).refunds;
    let rows = match sorted_by {
        By::Created => book.window(By::Created, applied.clone()),
        By::Modified => book.window(By::Modified, changed.clone()),
    };
    let rows: Vec<_> = (rows.iter())
        .filter(|row| book.get(row.id).is_some_and(passes))
        .collect();
    let total = lists::total(rows.len());
    let cases = book.page(rows.into_iter(), newest_first, page.rows().start, page.size);
    Ok(object! {
        "total": total,
        "has_more": page.rows().end < total,
        "items": Document::list(cases.into_iter().map(summary)),
    })
}

/// Whatever the filter, the default is by the time of applying.
fn sorting(arguments: Arguments<'_>) -> Result<(By, bool), Refusal> {
    let first = arguments.array("order_by").or(&[])?.first();
    match first.map_or(Some("apply_time desc"), |first| first.as_str()) {
        Some("apply_time asc") => Ok((By::Created, false)),
        Some("apply_time desc") => Ok((By::Created, true)),
        Some("update_time asc") => Ok((By::Modified, false)),
        Some("update_time desc") => Ok((By::Modified, true)),
        _ => Err(Refusal::invalid(
            "order_by",
            "apply_time or update_time, then asc or desc",
        )),
    }
}

/// Here the ids are bare numbers, and the names are spelled otherwise than in the list.
pub(super) fn get(call: &Call, world: &mut World) -> Outcome {
    let id = call.arguments().text("after_sale_id").required()?;
    let book = &world.shop(Gateway::Douyin).refunds;
    let refund = id.parse().ok().and_then(|id| book.get(id));
    let refund = refund.ok_or_else(|| failed(UNPUBLISHED, "售后单不存在"))?;
    let info = object! {
        "after_sale_id": refund.id,
        "after_sale_type": RETURN,
        "after_sale_status": status(refund.status),
        "refund_total_amount": refund.amount.0,
        "reason": "不想要了",
        "apply_time": seconds(refund.created.unix_millis()),
        "update_time": seconds(refund.modified.unix_millis()),
    };
    Ok(object! {
        "process_info": object! { "after_sale_info": info },
        "order_info": object! { "shop_order_id": refund.order },
    })
}

fn summary(refund: &Refund) -> Document {
    object! {
        "aftersale_info": object! {
            "aftersale_id": refund.id.to_string(),
            "aftersale_type": RETURN,
            "aftersale_status": status(refund.status),
            "refund_amount": refund.amount.0,
            "related_id": refund.line.id.to_string(),
            "aftersale_num": refund.line.quantity,
            "apply_time": seconds(refund.created.unix_millis()),
            "update_time": seconds(refund.modified.unix_millis()),
        },
        "order_info": object! {
            "shop_order_id": refund.order.to_string(),
            "related_order_info": Document::list([object! {
                "sku_order_id": refund.line.id.to_string(),
                "shop_sku_code": &*refund.line.code,
                "aftersale_item_num": refund.line.quantity,
            }]),
        },
        "text_part": object! { "reason_text": "不想要了" },
    }
}

/// A line without a case has zeros.
pub(super) fn of_line(line: &Line) -> Document {
    let case = line.refund_status();
    object! {
        "after_sale_status": case.map_or(0, status),
        "after_sale_type": RETURN,
        "refund_status": case.map_or(0, |case| if case == RefundStatus::Refunded { 3 } else { 1 }),
    }
}

fn status(status: RefundStatus) -> i32 {
    match status {
        RefundStatus::Requested => 6,
        RefundStatus::Agreed => 7,
        RefundStatus::Refunded => 12,
        RefundStatus::Refused => 27,
        RefundStatus::Closed => 28,
    }
}
