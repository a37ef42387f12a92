//! The methods that an ERP calls on the warehouse.

use super::warehouse::{Kind, Line, Order, State, Warehouse, unknown_order};
use super::xml::items;
use crate::arguments::Arguments;
use crate::clock;
use crate::document::{Document, object};
use crate::gateway::Call;
use crate::refusal::{Outcome, Refusal};
use crate::world::World;

pub(super) fn run(call: &Call, world: &mut World) -> Outcome {
    let (request, now) = (call.arguments(), world.clock.now());
    let warehouse = world.state::<Warehouse>();
    match call
        .method
        .strip_prefix("taobao.qimen.")
        .unwrap_or(&call.method)
    {
        "singleitem.synchronize" => {
            require(request, &["actionType", "warehouseCode", "ownerCode"])?;
            let code = item_code(request.object("item").required()?)?;
            Ok(object! { "itemId": &warehouse.register(code).id })
        }
        "items.synchronize" => synchronize(request, warehouse),
        "entryorder.create" => create(Kind::Entry, request, warehouse, now),
        "returnorder.create" => create(Kind::Return, request, warehouse, now),
        "deliveryorder.create" => create(Kind::Delivery, request, warehouse, now),
        "stockout.create" => create(Kind::Stockout, request, warehouse, now),
        "order.cancel" => {
            require(request, &["warehouseCode"])?;
            warehouse.advance(text(request, "orderCode")?, State::Cancelled, now)?;
            Ok(object! {})
        }
        "inventory.query" => inventory(request, warehouse),
        "orderprocess.query" => history(text(request, "orderCode")?, warehouse),
        _ => Err(Refusal::UnknownMethod),
    }
}

/// An empty element counts as none.
fn text<'a>(parent: Arguments<'a>, name: &'static str) -> Result<&'a str, Refusal> {
    let text = parent.text(name).optional()?;
    text.filter(|text| !text.is_empty())
        .ok_or(Refusal::Missing(name))
}

fn optional(parent: Arguments<'_>, name: &'static str) -> Option<String> {
    text(parent, name).ok().map(Into::into)
}

fn require(parent: Arguments<'_>, names: &[&'static str]) -> Result<(), Refusal> {
    names
        .iter()
        .try_for_each(|name| text(parent, name).map(drop))
}

fn item_code(item: Arguments<'_>) -> Result<&str, Refusal> {
    require(item, &["itemName", "barCode", "itemType"])?;
    text(item, "itemCode")
}

/// Takes the sound items, and names the others in a success.
fn synchronize(request: Arguments<'_>, warehouse: &mut Warehouse) -> Outcome {
    require(request, &["actionType", "warehouseCode", "ownerCode"])?;
    let mut failed = Vec::new();
    for item in items(request, "items", "item")? {
        match item_code(item) {
            Ok(code) => _ = warehouse.register(code),
            Err(_) => failed.push(object! {
                "itemCode": optional(item, "itemCode"),
                "message": "itemCode, itemName, barCode and itemType are required",
            }),
        }
    }
    Ok(object! { "items": (!failed.is_empty()).then_some(Document::List(failed)) })
}

fn create(kind: Kind, request: Arguments<'_>, warehouse: &mut Warehouse, now: i64) -> Outcome {
    let (head, code, id, required): (_, _, _, &[_]) = match kind {
        Kind::Entry => (
            "entryOrder",
            "entryOrderCode",
            "entryOrderId",
            &["ownerCode"],
        ),
        Kind::Return => (
            "returnOrder",
            "returnOrderCode",
            "returnOrderId",
            &["preDeliveryOrderCode"],
        ),
        Kind::Delivery | Kind::Stockout => (
            "deliveryOrder",
            "deliveryOrderCode",
            "deliveryOrderId",
            &["orderType", "createTime"],
        ),
    };
    let head = request.object(head).required()?;
    require(head, required)?;
    if kind == Kind::Delivery {
        check_receiver(head.object("receiverInfo").required()?)?;
    }
    let lines = items(request, "orderLines", "orderLine")?
        .into_iter()
        .map(|line| {
            require(line, &["ownerCode"])?;
            Ok(Line {
                number: optional(line, "orderLineNo"),
                item_code: text(line, "itemCode")?.into(),
                quantity: line.within("planQty", 1..=1_000_000).required()?,
            })
        });
    let order = Order {
        kind,
        id: format!("WO{}", warehouse.orders.len() + 1),
        type_code: optional(head, "orderType"),
        warehouse_code: text(head, "warehouseCode")?.into(),
        logistics_code: optional(head, "logisticsCode"),
        express_code: optional(head, "expressCode"),
        lines: lines.collect::<Result<_, Refusal>>()?,
        history: Vec::new(),
    };
    let code = text(head, code)?;
    warehouse.accept(code, order)?;
    let order = warehouse.advance(code, State::Accepted, now)?;
    let created = kind.is_outbound().then(|| clock::civil(now));
    Ok(object! {}.with(id, &order.id).with("createTime", created))
}

/// A masked receiver is of no use to a warehouse without the OAID.
fn check_receiver(receiver: Arguments<'_>) -> Result<(), Refusal> {
    require(receiver, &["province", "city"])?;
    for name in ["name", "mobile", "detailAddress"] {
        if text(receiver, name)?.contains('*') {
            require(receiver, &["oaid"])?;
        }
    }
    Ok(())
}

fn inventory(request: Arguments<'_>, warehouse: &Warehouse) -> Outcome {
    let mut rows = Vec::new();
    for criteria in items(request, "criteriaList", "criteria")? {
        let code = text(criteria, "itemCode")?;
        let is_sound = optional(criteria, "inventoryType").is_none_or(|kind| kind == "ZP");
        rows.extend(warehouse.items.get(code).filter(|_| is_sound).map(|item| {
            object! {
                "warehouseCode": text(criteria, "warehouseCode").unwrap_or("OTHER"),
                "itemCode": code,
                "itemId": &item.id,
                "inventoryType": "ZP",
                "quantity": item.free,
                "lockQuantity": item.locked,
            }
        }));
    }
    Ok(object! { "items": Document::List(rows) })
}

fn history(code: &str, warehouse: &Warehouse) -> Outcome {
    let order = warehouse
        .orders
        .get(code)
        .ok_or_else(|| unknown_order(code))?;
    let steps = order.history.iter().map(|&(state, at)| {
        object! { "processStatus": order.status(state), "operateTime": clock::civil(at) }
    });
    let process = object! {
        "orderCode": code,
        "orderId": &order.id,
        "orderType": order.type_code.as_ref(),
        "warehouseCode": &order.warehouse_code,
        "processes": Document::list(steps),
    };
    Ok(object! { "orderProcess": process })
}
