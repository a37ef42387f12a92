//! Douyin's two ways to ship, and its carriers.

use std::collections::HashMap;

use super::orders::find;
use super::{failed, invalid};
use crate::arguments::Arguments;
use crate::document::{Document, object};
use crate::gateway::{Call, Gateway};
use crate::refusal::{Outcome, Refusal, UNPUBLISHED};
use crate::shop::{Parcel, RefundStatus, Unshippable};
use crate::world::World;

const CARRIERS: [(u64, &str, &str); 10] = [
    (7, "yuantong", "圆通快递"),
    (12, "shunfeng", "顺丰速运"),
    (15, "zhongtong", "中通快递"),
    (8, "shentong", "申通快递"),
    (9, "yunda", "韵达快递"),
    (1017, "jtexpress", "极兔速递"),
    (30, "jd", "京东物流"),
    (17, "ems", "EMS"),
    (19, "youzhengguonei", "邮政快递包裹"),
    (11, "debangwuliu", "德邦快递"),
];

/// What each `request_id` was first answered with.
#[derive(Default)]
struct Answered(HashMap<String, Document>);

pub(super) fn carriers() -> Document {
    Document::list(
        CARRIERS.map(|(id, code, name)| object! { "id": id, "name": name, "code": code }),
    )
}

pub(super) fn carrier_name(code: &str) -> Option<&'static str> {
    let carrier = CARRIERS.into_iter().find(|carrier| carrier.1 == code);
    carrier.map(|(_, _, name)| name)
}

pub(super) fn ship(call: &Call, world: &mut World) -> Outcome {
    let arguments = call.arguments();
    let id = arguments.text("order_id").required()?;
    if !find(&world.shop(Gateway::Douyin).orders, id)?
        .parcels
        .is_empty()
    {
        return Err(failed("60110", Unshippable::Shipped.reason()));
    }
    send(arguments, id, vec![parcel(arguments)?], world)?;
    Ok(object! {})
}

pub(super) fn ship_packs(call: &Call, world: &mut World) -> Outcome {
    let arguments = call.arguments();
    let id = arguments.text("order_id").required()?;
    let request_id = arguments.text("request_id").required()?;
    if let Some(first) = world.state::<Answered>().0.get(request_id) {
        return Ok(first.clone());
    }

    let (mut parcels, mut shipped) = (Vec::new(), Vec::new());
    for pack in arguments.list("pack_list", 50)? {
        let mut parcel = parcel(pack)?;
        for line in pack.list("shipped_order_info", 1_000)? {
            parcel.lines.push((
                line.integer("shipped_order_id").required()?,
                line.integer("shipped_num").optional()?,
            ));
        }
        shipped.push(object! { "pack_id": world.serial().to_string(), "logistics_code": &parcel.tracking_number });
        parcels.push(parcel);
    }
    send(arguments, id, parcels, world)?;
    let answer = object! { "pack_list": Document::List(shipped) };
    let answered = &mut world.state::<Answered>().0;
    answered.insert(request_id.into(), answer.clone());
    Ok(answer)
}

fn parcel(arguments: Arguments<'_>) -> Result<Parcel, Refusal> {
    let carrier = arguments.text("company_code").required()?;
    if carrier_name(carrier).is_none() {
        return Err(Refusal::invalid(
            "company_code",
            "the code of a listed carrier",
        ));
    }
    Ok(Parcel::new(carrier, arguments.filled("logistics_code")?))
}

/// A refund that is open stops a shipment, unless the seller rejects it with the same call.
fn send(
    arguments: Arguments<'_>,
    id: &str,
    parcels: Vec<Parcel>,
    world: &mut World,
) -> Result<(), Refusal> {
    let (now, shop) = (world.clock.now(), world.shop(Gateway::Douyin));
    let order = find(&shop.orders, id)?;
    let is_packed = |line: u64| {
        let holds = |parcel: &Parcel| {
            parcel.lines.is_empty() || parcel.lines.iter().any(|(id, _)| *id == line)
        };
        parcels.iter().any(holds)
    };
    let refunds = order
        .lines
        .iter()
        .filter(|line| is_packed(line.id))
        .filter_map(|line| line.refund);
    let open: Vec<_> = refunds.filter(|(_, status)| status.is_open()).collect();
    if !open.is_empty() && !arguments.flag("is_reject_refund").or(false)? {
        return Err(failed(UNPUBLISHED, "订单有售后申请，请先处理"));
    }
    shop.orders
        .ship(order.id, parcels, now)
        .map_err(|fault| match fault {
            Unshippable::Shipped => failed("60110", fault.reason()),
            Unshippable::NotReady => failed(UNPUBLISHED, fault.reason()),
            Unshippable::NoSuchLine | Unshippable::Quantity => invalid(UNPUBLISHED, fault.reason()),
        })?;
    for (refund, _) in open {
        shop.move_refund(refund, RefundStatus::Refused, now);
    }
    Ok(())
}
