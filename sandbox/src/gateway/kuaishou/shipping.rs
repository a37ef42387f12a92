//! Kuaishou's two ways to ship, and its carriers.

use super::orders::find;
use super::rejected;
use crate::arguments::Arguments;
use crate::document::Document;
use crate::gateway::{Call, Gateway};
use crate::refusal::{Outcome, Refusal};
use crate::shop::{Parcel, Shop, Unshippable};
use crate::world::World;

/// Each carrier's number for shipping, and its code for waybills.
const CARRIERS: [(u32, &str); 12] = [
    (2, "EMS"),
    (3, "STO"),
    (4, "SF"),
    (6, "YTO"),
    (7, ""),
    (8, "POSTB"),
    (9, "ZTO"),
    (11, "YUNDA"),
    (14, "JD"),
    (17, ""),
    (53, ""),
    (109, "JT"),
];

/// This leaves an order's gifts unshipped.
pub(super) fn ship(call: &Call, _shop: &str, world: &mut World) -> Outcome {
    let (now, shop) = (world.clock.now(), world.shop(Gateway::Kuaishou));
    let id = call.arguments().integer("orderId").required()?;
    let mut parcel = parcel(call.arguments(), shop)?;
    parcel.lines.push((id, None));
    send(id, vec![parcel], shop, now)
}

pub(super) fn ship_split(call: &Call, _shop: &str, world: &mut World) -> Outcome {
    let (now, shop) = (world.clock.now(), world.shop(Gateway::Kuaishou));
    let id = call.arguments().integer("mainOrderId").required()?;
    let mut parcels = Vec::new();
    for package in call.arguments().list("deliveryItemInfoList", 50)? {
        let mut parcel = parcel(package, shop)?;
        for goods in package.list("deliveryGoodsInfoList", 1_000)? {
            parcel.lines.push((
                goods.integer("oid").required()?,
                Some(goods.integer("deliveryNum").required()?),
            ));
        }
        parcels.push(parcel);
    }
    send(id, parcels, shop, now)
}

fn parcel(arguments: Arguments<'_>, shop: &Shop) -> Result<Parcel, Refusal> {
    let (carrier, number): (u32, _) = (
        arguments.integer("expressCode").required()?,
        arguments.filled("expressNo")?,
    );
    let listed = CARRIERS.into_iter().find(|listed| listed.0 == carrier);
    let (_, code) =
        listed.ok_or_else(|| Refusal::invalid("expressCode", "the number of a listed carrier"))?;
    if shop
        .waybills
        .get(number)
        .is_some_and(|waybill| waybill.carrier.code != code)
    {
        return Err(Refusal::worded("11", "快递公司与电子面单不一致"));
    }
    Ok(Parcel::new(&carrier.to_string(), number))
}

fn send(id: u64, parcels: Vec<Parcel>, shop: &mut Shop, now: i64) -> Outcome {
    find(&shop.orders, id)?;
    shop.orders
        .ship(id, parcels, now)
        .map_err(|fault| match fault {
            Unshippable::Shipped | Unshippable::NotReady => rejected("order operation reject"),
            Unshippable::NoSuchLine | Unshippable::Quantity => rejected(fault.reason()),
        })?;
    Ok(Document::Null)
}
