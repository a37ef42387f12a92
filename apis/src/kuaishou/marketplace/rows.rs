//! Kuaishou's orders and refunds in the common model.

use kaifang::{Fen, Kuaishou};

use crate::kuaishou::order::{self, DeliveryInfo, OrderBase, OrderItem, OrderStatus};
use crate::kuaishou::refund::{self, HandlingWay};
use crate::shop::marketplace::text;
use crate::shop::{
    Carrier, Line, Marketplace, Order, Parcel, Refund, RefundKind, RefundState, RefundStatus,
    Status, Units,
};

/// The `risk_code` with which Kuaishou advises against shipping.
const SUSPECTED_FRAUD: i64 = 10001;

/// An order is one line with the order's own id, and a further line for each gift.
pub(super) fn order(row: &order::Order) -> Order {
    let base = &row.order_base_info;
    let mut order = Order::new(
        Kuaishou::NAME,
        text(base.oid).unwrap_or_default(),
        status(base),
    );
    order.platform_status = text(base.status.as_ref());
    order.paid = paid(base, &row.order_item_info).map(Fen::to_yuan);
    order.postage = base.express_fee.map(Fen::to_yuan);
    (order.created_at, order.changed_at) = (base.create_time, base.update_time);
    (order.paid_at, order.shipped_at) = (base.pay_time, base.send_time);
    order.ship_by = base.valid_promise_shipment_time_stamp;

    let main = (
        base,
        &row.order_item_info,
        &row.order_delivery_info,
        &row.order_logistics_info,
    );
    let gifts = row.sub_order_info.iter().map(|gift| {
        (
            &gift.sub_order_base_info,
            &gift.sub_order_item_info,
            &gift.sub_order_delivery_info,
            &gift.sub_order_logistics_info,
        )
    });
    for (place, (base, item, delivery, waybills)) in [main].into_iter().chain(gifts).enumerate() {
        let mut line = line(base, item, delivery);
        (line.gift, line.refund) = (place > 0, refund_state(row));
        order.parcels.extend(parcels(&line, delivery, waybills));
        order.lines.push(line);
    }
    let any = |statuses: &[Status]| {
        order
            .lines
            .iter()
            .filter_map(|line| line.status)
            .any(|status| statuses.contains(&status))
    };
    let is_split =
        any(&[Status::PartlyShipped]) || (any(&[Status::ToShip]) && any(&[Status::Shipped]));
    if is_split && matches!(order.status, Status::ToShip | Status::Shipped) {
        order.status = Status::PartlyShipped;
    } else if order.status == Status::ToShip && any(&[Status::Shipped]) {
        order.status = Status::Shipped;
    }

    order.buyer_note.clone_from(&base.remark);
    order.seller_note = row
        .order_note
        .order_note_info
        .iter()
        .find_map(|note| note.note.clone());
    let (to, address) = (&mut order.receiver, &row.order_address);
    to.province.clone_from(&address.province);
    to.city.clone_from(&address.city);
    to.district.clone_from(&address.district);
    to.name.clone_from(&address.desensitise_consignee);
    to.phone.clone_from(&address.desensitise_mobile);
    to.address.clone_from(&address.desensitise_address);
    order
}

/// The buyer pays `total_fee` and postage, less the discounts that Kuaishou bears. An order shows
/// that those are none only if it has no discount, or if all of it is already off `total_fee`.
fn paid(base: &OrderBase, item: &OrderItem) -> Option<Fen> {
    let (total, discount) = (base.total_fee?, base.discount_fee?);
    let listed = item
        .price
        .zip(item.num)
        .and_then(|(price, units)| price.checked_mul(units.into()));
    let is_all_off = listed.and_then(|listed| listed.checked_sub(discount)) == Some(total);
    (discount == Fen::default() || is_all_off)
        .then_some(total)?
        .checked_add(base.express_fee?)
}

fn line(base: &OrderBase, item: &OrderItem, delivery: &DeliveryInfo) -> Line {
    let mut line = Line::new(text(base.oid).unwrap_or_default(), item.num);
    line.sku_code.clone_from(&item.sku_nick);
    line.title.clone_from(&item.item_title);
    line.variant.clone_from(&item.sku_desc);
    line.price = item.price.map(Fen::to_yuan);
    line.shipped = delivery.delivery_num.filter(|units| *units > 0);
    line.status = Some(match (status(base), line.shipped.zip(item.num)) {
        (Status::ToShip | Status::Shipped, Some((shipped, bought))) if shipped < bought => {
            Status::PartlyShipped
        }
        (Status::ToShip, Some(_)) => Status::Shipped,
        (status, _) => status,
    });
    line
}

/// Kuaishou lists a waybill as soon as its carrier scans it, which can be before it is shipped.
fn parcels<'a>(
    line: &'a Line,
    delivery: &DeliveryInfo,
    waybills: &'a [order::Shipment],
) -> impl Iterator<Item = Parcel> + use<'a> {
    let shipped = match (line.status, line.shipped) {
        (Some(Status::Shipped | Status::Finished), _) => usize::MAX,
        (_, Some(_)) => delivery
            .package_num
            .filter(|count| *count > 0)
            .map_or(usize::MAX, |count| count as usize),
        (_, None) => 0,
    };
    let waybills = &waybills[..shipped.min(waybills.len())];
    let units = line
        .shipped
        .or(line.quantity)
        .filter(|_| waybills.len() == 1);
    waybills.iter().map(move |waybill| {
        let carrier =
            text(waybill.express_code).and_then(|code| Carrier::read(&code, Kuaishou::CARRIERS));
        Parcel::new(carrier, waybill.express_no.as_deref()).holding([Units::new(&line.id, units)])
    })
}

fn status(base: &OrderBase) -> Status {
    let is_held =
        !base.disable_delivery_reason_code.is_empty() || base.risk_code == Some(SUSPECTED_FRAUD);
    match base.status {
        Some(OrderStatus::Unpaid) => Status::Unpaid,
        Some(OrderStatus::Paid) if is_held => Status::OnHold,
        Some(OrderStatus::Paid) => Status::ToShip,
        Some(OrderStatus::Shipped) => Status::Shipped,
        Some(OrderStatus::Received | OrderStatus::Completed) => Status::Finished,
        Some(OrderStatus::Closed) => Status::Closed,
        Some(OrderStatus::Unknown(_)) | None => Status::Unknown,
    }
}

fn refund_state(row: &order::Order) -> RefundState {
    let states = row
        .order_refund_list
        .iter()
        .map(|refund| refund_status(refund.refund_status.as_ref()).into());
    let first = |wanted| states.clone().find(|state: &RefundState| *state == wanted);
    first(RefundState::Open)
        .or_else(|| first(RefundState::Refunded))
        .unwrap_or_default()
}

pub(super) fn refund(row: &refund::Refund) -> Refund {
    let id = text(row.refund_id).unwrap_or_default();
    let mut refund = Refund::new(Kuaishou::NAME, id, refund_status(row.status.as_ref()));
    refund.platform_status = text(row.status.as_ref());
    (refund.order_id, refund.line_id) = (text(row.oid), text(row.oid));
    refund.kind = match row.handling_way {
        Some(HandlingWay::RefundOnly) => RefundKind::Refund,
        Some(HandlingWay::Return) => RefundKind::Return,
        Some(HandlingWay::Exchange) => RefundKind::Exchange,
        Some(HandlingWay::Reship) => RefundKind::Resend,
        Some(HandlingWay::Repair) => RefundKind::Repair,
        Some(HandlingWay::Unknown(_)) | None => RefundKind::Unknown,
    };
    refund.amount = row.refund_fee.map(Fen::to_yuan);
    refund.sku_code.clone_from(&row.sku_nick);
    refund.reason.clone_from(&row.refund_reason_desc);
    refund
        .return_tracking_number
        .clone_from(&row.logistics_info.express_no);
    (refund.created_at, refund.changed_at) = (row.create_time, row.update_time);
    refund
}

fn refund_status(status: Option<&refund::RefundStatus>) -> RefundStatus {
    use refund::RefundStatus as Case;
    match status {
        Some(Case::Refused) => RefundStatus::Refused,
        Some(Case::Refunded) => RefundStatus::Refunded,
        Some(Case::Failed) => RefundStatus::Closed,
        Some(Case::Unknown(_)) | None => RefundStatus::Unknown,
        Some(_) => RefundStatus::Open,
    }
}
