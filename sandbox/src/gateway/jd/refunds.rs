//! JD's two lists of refunds. One that is asked for after its order was finished is a service
//! (服务单), and any other is a cancellation. Neither list states its order, so both go by id.

use std::ops::RangeInclusive;

use super::{vender_id, window};
use crate::clock::civil;
use crate::document::{Document, object};
use crate::gateway::{Call, Gateway};
use crate::refusal::{Outcome, Refusal, UNPUBLISHED};
use crate::shop::{By, OrderStatus, Refund, RefundStatus, Shop};
use crate::world::World;

const ALWAYS: RangeInclusive<i64> = i64::MIN..=i64::MAX;

pub(super) fn cancellations(call: &Call, world: &mut World) -> Outcome {
    let arguments = call.arguments();
    let size = arguments.within("pageSize", 1..=50).required()?;
    let offset = (arguments.within("pageIndex", 1..=100_usize).required()? - 1) * size;
    let range = |start, end| {
        let start = arguments.civil_time(start).or(*ALWAYS.start())?;
        Ok::<_, Refusal>(start..=arguments.civil_time(end).or(*ALWAYS.end())?)
    };
    let changed = range("modifiedStart", "modifiedEnd")?;
    let asked = range("applyTimeStart", "applyTimeEnd")?;
    let order = arguments.integer("orderId").optional()?;
    let status = arguments.integer("status").optional()?;
    let ids: Option<Vec<u64>> = arguments.joined("ids", 50).optional()?;

    let mut rows = listed(world.shop(Gateway::Jd), changed, false);
    rows.retain(|refund| {
        asked.contains(&refund.created.unix_millis())
            && order.is_none_or(|id: u64| id == refund.order)
            && status.is_none_or(|status: i32| status == statuses(refund).0)
            && ids.as_ref().is_none_or(|ids| ids.contains(&refund.id))
    });
    let page = rows.iter().skip(offset).take(size).map(|refund| {
        describe_cancellation(refund).with("modified", civil(refund.modified.unix_millis()))
    });
    let result =
        object! { "success": true, "totalCount": rows.len(), "result": Document::list(page) };
    Ok(object! { "queryResult": result })
}

pub(super) fn cancellation(call: &Call, world: &mut World) -> Outcome {
    let (id, shop) = (
        call.arguments().integer("id").required()?,
        &*world.shop(Gateway::Jd),
    );
    let found = shop.refunds.get(id).filter(|it| !is_service(shop, it));
    let found = found.map(|refund| object! { "refundApplyVo": describe_cancellation(refund) });
    Ok(object! { "queryResult": object! { "success": true, "result": Document::list(found) } })
}

pub(super) fn services(call: &Call, world: &mut World) -> Outcome {
    let arguments = call.arguments();
    if arguments.filled("buId")? != vender_id(world) {
        return Err(Refusal::worded("71", "当前的ID不属于此商家"));
    }
    arguments.filled("operatePin")?;
    arguments.filled("operateNick")?;
    let size = arguments.within("pageSize", 1..=50).required()?;
    let offset = arguments.offset("pageNumber", size)?;
    let changed = window(arguments, ["updateTimeBegin", "updateTimeEnd"], 1)?;
    let id = arguments.integer("serviceId").optional()?;
    let order = arguments.integer("orderId").optional()?;

    let mut rows = listed(world.shop(Gateway::Jd), changed, true);
    rows.retain(|refund| {
        id.is_none_or(|id: u64| id == refund.id) && order.is_none_or(|id: u64| id == refund.order)
    });
    let page = rows
        .iter()
        .skip(offset)
        .take(size)
        .map(|it| describe_service(it));
    let result =
        object! { "success": true, "totalCount": rows.len(), "data": Document::list(page) };
    Ok(object! { "pageResult": result })
}

pub(super) fn money_of_service(call: &Call, world: &mut World) -> Outcome {
    let id = call.arguments().integer("afsServiceId").required()?;
    let shop = &*world.shop(Gateway::Jd);
    let Some(refund) = shop.refunds.get(id).filter(|it| is_service(shop, it)) else {
        let failure =
            object! { "success": false, "errorCode": UNPUBLISHED, "errorMsg": "服务单不存在" };
        return Ok(object! { "result": failure });
    };
    let paid = object! { "actualRefundAmount": Document::Literal(refund.amount.to_string()) };
    let paid = (refund.status == RefundStatus::Refunded).then_some(paid);
    let data = object! { "orderId": refund.order }.with("afsActualRefundDetail", paid);
    Ok(object! { "result": object! { "success": true, "errorCode": 200, "data": data } })
}

fn is_service(shop: &Shop, refund: &Refund) -> bool {
    shop.orders.get(refund.order).is_some_and(|order| {
        order.status == OrderStatus::Finished && order.closed <= Some(refund.created.unix_millis())
    })
}

fn listed(shop: &Shop, changed: RangeInclusive<i64>, services: bool) -> Vec<&Refund> {
    let rows = shop.refunds.window(By::Modified, changed).iter();
    let mut rows: Vec<_> = rows.filter_map(|row| shop.refunds.get(row.id)).collect();
    rows.retain(|refund| is_service(shop, refund) == services);
    rows.sort_by_key(|refund| refund.id);
    rows
}

/// Its status as a cancellation, and as a service.
fn statuses(refund: &Refund) -> (i32, i32) {
    match refund.status {
        RefundStatus::Requested => (0, 10_001),
        RefundStatus::Agreed => (1, 10_005),
        RefundStatus::Refused => (2, 10_004),
        RefundStatus::Refunded => (3, 10_010),
        RefundStatus::Closed => (11, 10_011),
    }
}

fn describe_cancellation(refund: &Refund) -> Document {
    object! {
        "id": refund.id,
        "orderId": refund.order.to_string(),
        "status": statuses(refund).0,
        // Fen, held in a double.
        "applyRefundSum": Document::Literal(format!("{}.0", refund.amount.0)),
        "reason": "不想要了",
        "applyTime": civil(refund.created.unix_millis()),
    }
}

fn describe_service(refund: &Refund) -> Document {
    object! {
        "serviceId": refund.id,
        "orderId": refund.order,
        "skuId": refund.line.sku,
        "wareName": &*refund.line.title,
        "serviceCount": refund.line.quantity,
        "serviceStatus": statuses(refund).1,
        "customerExpect": 10,
        "applyTime": refund.created.unix_millis(),
        "updateTime": refund.modified.unix_millis(),
    }
}
