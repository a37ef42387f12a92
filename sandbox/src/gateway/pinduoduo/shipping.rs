//! Pinduoduo's shipping, and its carriers.

use super::failed;
use super::orders::find;
use crate::document::{Document, object};
use crate::gateway::{Call, Gateway};
use crate::refusal::{Outcome, Refusal};
use crate::shop::{OrderStatus, Parcel};
use crate::world::World;

const CARRIERS: [(u64, &str, &str); 11] = [
    (44, "SF", "顺丰快递"),
    (85, "YTO", "圆通快递"),
    (115, "ZTO", "中通快递"),
    (1, "STO", "申通快递"),
    (121, "YUNDA", "韵达快递"),
    (384, "JTSD", "极兔速递"),
    (120, "JD", "京东配送"),
    (118, "EMS", "邮政EMS"),
    (132, "YZXB", "邮政快递包裹"),
    (131, "DB", "德邦快递"),
    (230, "DEBANGWULIU", "德邦物流"),
];

pub(super) fn carriers() -> Document {
    let carriers = CARRIERS.map(|(id, code, name)| {
        object! { "id": id, "logistics_company": name, "code": code, "available": 1 }
    });
    object! { "logistics_companies": Document::list(carriers) }
}

pub(super) fn ship(call: &Call, world: &mut World) -> Outcome {
    let (arguments, now) = (call.arguments(), world.clock.now());
    let carrier_id: u64 = arguments.integer("logistics_id").required()?;
    if CARRIERS.iter().all(|carrier| carrier.0 != carrier_id) {
        return Err(Refusal::invalid(
            "logistics_id",
            "the id of a listed carrier",
        ));
    }
    let parcel = Parcel::new(
        &carrier_id.to_string(),
        arguments.filled("tracking_number")?,
    );
    let is_correction = arguments.within("redelivery_type", 1..=2).or(1)? == 2;

    let book = &mut world.shop(Gateway::Pinduoduo).orders;
    let order = find(arguments, book)?;
    match (is_correction, order.status) {
        (true, OrderStatus::Shipped) => {
            book.change(order.id, now, |order, _| {
                let lines = order
                    .parcels
                    .pop()
                    .map(|wrong| wrong.lines)
                    .unwrap_or_default();
                order.parcels.push(Parcel { lines, ..parcel });
            });
        }
        (true, _) => return Err(failed("订单状态不允许发货")),
        (false, _) => book
            .ship(order.id, [parcel], now)
            .map_err(|fault| failed(fault.reason()))?,
    }
    Ok(object! { "is_success": true })
}
