//! Pinduoduo's orders and after-sales cases in the common model.

use kaifang::Pinduoduo;

use crate::pinduoduo::order::{self, ConfirmStatus, GroupStatus, OrderLine, OrderStatus};
use crate::pinduoduo::refund::{AfterSalesStatus, ListedRefund, ListedType};
use crate::shop::marketplace::text;
use crate::shop::{
    Carrier, Line, Marketplace, Order, Parcel, Refund, RefundKind, RefundState, RefundStatus,
    Status,
};

pub(super) fn order(row: &order::Order) -> Order {
    let mut order = Order::new(
        Pinduoduo::NAME,
        row.order_sn.clone().unwrap_or_default(),
        status(row),
    );
    order.platform_status = own_status(row);
    order.refund = match row.refund_status {
        None | Some(order::RefundStatus::NoRefund) => RefundState::None,
        Some(order::RefundStatus::Refunded) => RefundState::Refunded,
        Some(_) => RefundState::Open,
    };
    (order.paid, order.postage) = (row.pay_amount, row.postage);
    (order.created_at, order.changed_at) = (row.created_time, row.updated_at);
    (order.paid_at, order.ship_by, order.shipped_at) =
        (row.pay_time, row.last_ship_time, row.shipping_time);
    let bought = row
        .item_list
        .iter()
        .map(|row| line(row, false, order.refund));
    order.lines = bought
        .chain(
            row.gift_list
                .iter()
                .map(|row| line(row, true, order.refund)),
        )
        .collect();

    let extra = row
        .extra_delivery_list
        .iter()
        .chain(&row.gift_delivery_list);
    let extra = extra.map(|parcel| (parcel.logistics_id, &parcel.tracking_number));
    let parcels = [(row.logistics_id, &row.tracking_number)]
        .into_iter()
        .chain(extra);
    let carrier = |id| Carrier::read(&text(id)?, Pinduoduo::CARRIERS);
    order.parcels = parcels
        .map(|(id, number)| Parcel::new(carrier(id), number.as_deref()))
        .collect();
    order.buyer_note.clone_from(&row.buyer_memo);
    order.seller_note.clone_from(&row.remark);

    let to = &mut order.receiver;
    to.province.clone_from(&row.province);
    to.city.clone_from(&row.city);
    to.district.clone_from(&row.town);
    to.name.clone_from(&row.receiver_name_mask);
    to.phone.clone_from(&row.receiver_phone_mask);
    to.address.clone_from(&row.receiver_address_mask);
    order
}

/// A line has no id of its own, so it goes by its SKU's. A refund is always of the whole order.
fn line(row: &OrderLine, gift: bool, refund: RefundState) -> Line {
    let id = text(row.sku_id).unwrap_or_default();
    let mut line = Line::new(
        if gift { format!("gift-{id}") } else { id },
        row.goods_count,
    );
    line.sku_code.clone_from(&row.outer_id);
    line.title.clone_from(&row.goods_name);
    line.variant.clone_from(&row.goods_spec);
    (line.price, line.gift, line.refund) = (row.goods_price, gift, refund);
    line
}

/// `order_status` alone says "to ship" of orders that are cancelled, refunded or not yet confirmed.
fn status(row: &order::Order) -> Status {
    let (confirmed, group) = (row.confirm_status.as_ref(), row.group_status.as_ref());
    let is_unconfirmed = confirmed == Some(&ConfirmStatus::Pending);
    let is_paused = row
        .order_tag_list
        .iter()
        .any(|tag| tag.name.as_deref() == Some("ship_hold") && tag.value == Some(1));
    let is_odd = matches!(confirmed, Some(ConfirmStatus::Unknown(_)))
        || matches!(group, Some(GroupStatus::Unknown(_)))
        || matches!(
            row.refund_status,
            Some(order::RefundStatus::Any | order::RefundStatus::Unknown(_))
        )
        || !matches!(row.risk_control_status, None | Some(0 | 1));
    let owes_the_rest = row.step_order_info.step_trade_status == Some(1);

    match row.order_status {
        _ if confirmed == Some(&ConfirmStatus::Cancelled)
            || group == Some(&GroupStatus::Failed) =>
        {
            Status::Closed
        }
        Some(OrderStatus::Shipped) => Status::Shipped,
        Some(OrderStatus::Received) => Status::Finished,
        _ if is_odd => Status::Unknown,
        _ if owes_the_rest
            || (is_unconfirmed
                && row.pay_time.is_none()
                && group != Some(&GroupStatus::Formed)) =>
        {
            Status::Unpaid
        }
        _ if is_unconfirmed || group == Some(&GroupStatus::Forming) => Status::OnHold,
        Some(OrderStatus::ToShip) if row.risk_control_status == Some(1) || is_paused => {
            Status::OnHold
        }
        Some(OrderStatus::ToShip) => Status::ToShip,
        _ => Status::Unknown,
    }
}

fn own_status(row: &order::Order) -> Option<String> {
    let parts = [
        ("order", text(row.order_status.as_ref())),
        ("refund", text(row.refund_status.as_ref())),
        ("confirm", text(row.confirm_status.as_ref())),
        ("group", text(row.group_status.as_ref())),
        ("risk", text(row.risk_control_status)),
    ];
    let parts: Vec<_> = parts
        .into_iter()
        .filter_map(|(name, code)| Some(format!("{name}={}", code?)))
        .collect();
    (!parts.is_empty()).then(|| parts.join(" "))
}

pub(super) fn refund(row: &ListedRefund) -> Refund {
    let status = row
        .after_sales_status
        .as_ref()
        .map_or(RefundStatus::Unknown, refund_status);
    let mut refund = Refund::new(Pinduoduo::NAME, text(row.id).unwrap_or_default(), status);
    refund.platform_status = text(row.after_sales_status.as_ref());
    (refund.order_id, refund.line_id) = (row.order_sn.clone(), text(row.sku_id));
    refund.kind = match row.after_sales_type {
        Some(ListedType::RefundOnly) => RefundKind::Refund,
        Some(ListedType::Return) => RefundKind::Return,
        Some(ListedType::Exchange) => RefundKind::Exchange,
        Some(ListedType::Resend) => RefundKind::Resend,
        Some(ListedType::Repair) => RefundKind::Repair,
        _ => RefundKind::Unknown,
    };
    (refund.amount, refund.quantity) = (row.refund_amount, row.goods_number);
    refund.sku_code.clone_from(&row.outer_id);
    refund.reason.clone_from(&row.after_sale_reason);
    (refund.created_at, refund.changed_at) = (row.created_time, row.updated_time);
    refund
}

fn refund_status(status: &AfterSalesStatus) -> RefundStatus {
    use AfterSalesStatus as Case;
    match status {
        Case::RefusedBySeller => RefundStatus::Refused,
        Case::Refunded => RefundStatus::Refunded,
        Case::Exchanged | Case::Repaired => RefundStatus::Finished,
        Case::Refused
        | Case::Withdrawn
        | Case::Lapsed
        | Case::Expired
        | Case::ExchangeFailed
        | Case::RepairClosed => RefundStatus::Closed,
        Case::NoCase | Case::Any | Case::Unknown(_) => RefundStatus::Unknown,
        _ => RefundStatus::Open,
    }
}
