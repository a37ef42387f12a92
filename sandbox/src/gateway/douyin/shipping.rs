//! Douyin's two ways to ship, and its carriers.

use std::collections::HashMap;

use super::failed;
use super::orders::find;
use crate::arguments::Arguments;
use crate::document::{Document, object};
use crate::gateway::{Call, Gateway};
use crate::refusal::{Outcome, Refusal, UNPUBLISHED};
use crate::shop::{OrderStatus, Parcel};
use crate::world::World;

const CARRIERS: [(u64, &str, &str); 3] = [
    (7, "yuantong", "圆通快递"),
    (12, "shunfeng", "顺丰速运"),
    (15, "zhongtong", "中通快递"),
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
    send(id, parcel(arguments)?, world)?;
    Ok(object! {})
}

pub(super) fn ship_packs(call: &Call, world: &mut World) -> Outcome {
    let arguments = call.arguments();
    let id = arguments.text("order_id").required()?;
    let request_id = arguments.text("request_id").required()?;
    if let Some(first) = world.state::<Answered>().0.get(request_id) {
        return Ok(first.clone());
    }

    // Every order here is one piece, on a line that has the order's own id.
    let [pack] = arguments.array("pack_list").required()? else {
        return Err(Refusal::invalid("pack_list", "one parcel, for one piece"));
    };
    let lines = Arguments(pack).array("shipped_order_info").required()?;
    if !matches!(lines, [line] if line["shipped_order_id"] == id) {
        return Err(Refusal::invalid(
            "shipped_order_info",
            "the order's one line",
        ));
    }
    Arguments(&lines[0])
        .within("shipped_num", 1..=1)
        .optional()?;

    let parcel = parcel(Arguments(pack))?;
    let shipped = object! {
        "pack_id": world.serial().to_string(),
        "logistics_code": &parcel.tracking_number,
    };
    send(id, parcel, world)?;
    let answer = object! { "pack_list": Document::list([shipped]) };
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
    Ok(Parcel {
        carrier: carrier.into(),
        tracking_number: arguments.text("logistics_code").required()?.into(),
    })
}

fn send(id: &str, parcel: Parcel, world: &mut World) -> Result<(), Refusal> {
    let now = world.clock.now();
    let book = &mut world.shop(Gateway::Douyin).orders;
    match find(book, id)? {
        order if order.awaits_shipping() => {
            book.ship(order.id, parcel, now);
            Ok(())
        }
        order if order.status == OrderStatus::Shipped => Err(failed("60110", "订单已发货")),
        _ => Err(failed(UNPUBLISHED, "订单状态不允许发货")),
    }
}
