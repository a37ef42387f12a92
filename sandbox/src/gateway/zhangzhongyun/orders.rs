//! Zhangzhongyun's order list.

use std::ops::RangeInclusive;

use super::{OPENED, page};
use crate::arguments::Arguments;
use crate::clock::iso;
use crate::document::{Document, object};
use crate::refusal::{Outcome, Refusal};
use crate::shop::{BUYER, Book, By, Order, OrderStatus, Row};

pub(super) fn list(arguments: Arguments<'_>, book: &Book) -> Outcome {
    let (offset, size) = page(arguments)?;
    let statuses: Option<Vec<i32>> = arguments.joined("status", 10).optional()?;
    let newest_first = match arguments.text("order_by").optional()? {
        None | Some("created_at desc") => true,
        Some("created_at asc") => false,
        Some(_) => {
            return Err(Refusal::invalid(
                "order_by",
                "created_at asc or created_at desc",
            ));
        }
    };
    let listed = |row: &&Row| {
        statuses
            .as_ref()
            .is_none_or(|asked| asked.contains(&status(row.status)))
    };
    let rows = book
        .window(By::Created, window(arguments)?)
        .iter()
        .filter(listed);
    let items = book
        .page(rows.clone(), newest_first, offset, size)
        .into_iter()
        .map(describe);
    Ok(object! { "count": rows.count(), "items": Document::list(items) })
}

/// The times that satisfy every `created_at[op]` filter.
fn window(arguments: Arguments<'_>) -> Result<RangeInclusive<i64>, Refusal> {
    let (mut start, mut end) = (i64::MIN, i64::MAX);
    for (name, from, to) in [
        ("created_at[gt]", Some(1), None),
        ("created_at[gte]", Some(0), None),
        ("created_at[eq]", Some(0), Some(0)),
        ("created_at[lte]", None, Some(0)),
        ("created_at[lt]", None, Some(-1)),
    ] {
        if let Some(at) = arguments.iso_time(name).optional()? {
            start = from.map_or(start, |step| start.max(at + step));
            end = to.map_or(end, |step| end.min(at + step));
        }
    }
    Ok(start..=end)
}

fn status(status: OrderStatus) -> i32 {
    match status {
        OrderStatus::Unpaid => 0,
        OrderStatus::Closed => 3,
        _ => 1,
    }
}

fn describe(order: &Order) -> Document {
    object! {
        "id": order.id,
        "border_id": format!("202{}", order.id),
        "member": object! {
            "id": 5001,
            "openid": BUYER.open_id,
            "created_at": OPENED,
            "subscribed_at": OPENED,
        },
        "price": order.total().0,
        "status": status(order.status),
        "created_at": iso(order.created.unix_millis()),
        "paid_at": order.paid.map(iso),
        "from_novel_id": 907,
        "referral_link_id": Document::Null,
    }
}
