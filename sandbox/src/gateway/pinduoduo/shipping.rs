//! Pinduoduo's shipping, and its carriers.

use super::failed;
use super::orders::find;
use crate::document::{Document, object};
use crate::gateway::{Call, Gateway};
use crate::refusal::{Outcome, Refusal};
use crate::shop::{OrderStatus, Parcel};
use crate::world::World;

const CARRIERS: [(u64, &str, &str); 3] = [
    (44, "SF", "顺丰快递"),
    (85, "YTO", "圆通快递"),
    (115, "ZTO", "中通快递"),
];

pub(super) fn carriers() -> Document {
    let carriers = CARRIERS.map(|(id, code, name)| {
        object! { "id": id, "logistics_company": name, "code": code, "available": 1 }
    });
    object! { "logistics_companies": Document::list(carriers) }
}

pub(super) fn carrier_id(code: &str) -> u64 {
    let carrier = CARRIERS.into_iter().find(|carrier| carrier.1 == code);
    carrier.map_or(0, |(id, ..)| id)
}

pub(super) fn ship(call: &Call, world: &mut World) -> Outcome {
    let (arguments, now) = (call.arguments(), world.clock.now());
    let carrier_id: u64 = arguments.integer("logistics_id").required()?;
    let (_, code, _) = (CARRIERS.into_iter().find(|carrier| carrier.0 == carrier_id))
        .ok_or_else(|| Refusal::invalid("logistics_id", "the id of a listed carrier"))?;
    let parcel = Parcel {
        carrier: code.into(),
        tracking_number: arguments.text("tracking_number").required()?.into(),
    };
    let is_correction = arguments.within("redelivery_type", 1..=2).or(1)? == 2;

    let book = &mut world.shop(Gateway::Pinduoduo).orders;
    let order = find(arguments, book)?;
    match (is_correction, order.status) {
        (true, OrderStatus::Shipped) => {
            book.change(order.id, now, |order, _| order.parcel = Some(parcel.into()));
        }
        (false, _) if order.awaits_shipping() => book.ship(order.id, parcel, now),
        (false, OrderStatus::Shipped) => return Err(failed("订单已发货")),
        _ => return Err(failed("订单状态不允许发货")),
    }
    Ok(object! { "is_success": true })
}
