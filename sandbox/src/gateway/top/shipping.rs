//! TOP's shipping: whole trades, whole lines, or the units that each package lists.

use super::{carriers, rejected, trades};
use crate::arguments::Arguments;
use crate::document::object;
use crate::refusal::{Outcome, Refusal};
use crate::shop::{Parcel, Shop, Unshippable};

const PLAIN: u8 = 0;

pub(super) fn ship(arguments: Arguments<'_>, shop: &mut Shop, now: i64) -> Outcome {
    let packages = arguments.json("consign_pkgs").required()?;
    let kind = arguments.within("consign_type", PLAIN..=1).or(PLAIN)?;
    let named: Vec<u64> = arguments.joined("sub_tid", 100).or(Vec::new())?;
    let mut parcels = Vec::new();
    for package in Arguments(&packages).rows("consign_pkgs", 999)? {
        let mut parcel = Parcel::new(package.filled("company_code")?, package.filled("out_sid")?);
        if carriers::name(&parcel.carrier).is_none() {
            return Err(refused("B08", "物流公司不存在"));
        }
        if kind != PLAIN {
            for goods in package.list("goods", 999)? {
                parcel.lines.push((
                    goods.integer("sub_tid").required()?,
                    goods.integer("num").optional()?,
                ));
            }
        } else if package.array("goods").optional()?.is_some() {
            return Err(Refusal::invalid(
                "consign_type",
                "1 where a package lists its goods",
            ));
        } else {
            parcel.lines = named.iter().map(|line| (*line, None)).collect();
        }
        parcels.push(parcel);
    }
    // The packages of a plain shipment hold its lines together, and a line shows one number.
    parcels.truncate(if kind == PLAIN { 1 } else { parcels.len() });

    let id = trades::by_id(&shop.orders, arguments.integer("tid").required()?)?.id;
    shop.orders
        .ship(id, parcels, now)
        .map_err(|fault| match fault {
            Unshippable::Shipped | Unshippable::NotReady => refused("B04", "订单状态不对"),
            Unshippable::NoSuchLine | Unshippable::Quantity => refused("P38", fault.reason()),
        })?;
    Ok(object! { "result": object! { "success": true } })
}

fn refused(code: &str, reason: &str) -> Refusal {
    rejected(
        &format!("isv.logistics-offline-service-error:{code}"),
        reason,
    )
}
