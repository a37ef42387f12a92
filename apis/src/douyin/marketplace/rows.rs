//! Douyin's orders and after-sales cases in the common model.

use kaifang::{Douyin, Fen};

use crate::douyin::after_sale::{AfterSaleStatus, AfterSaleType, ListedAfterSale};
use crate::douyin::order::{self, LineAfterSale, OrderLine, OrderStatus};
use crate::shop::marketplace::text;
use crate::shop::{
    Carrier, Line, Marketplace, Order, Parcel, Refund, RefundKind, RefundState, RefundStatus,
    Status, Units,
};

/// The `refund_status` of money that has been paid back.
const PAID_BACK: i64 = 3;

pub(super) fn order(row: &order::Order) -> Order {
    let status = match (row.order_status.as_ref().map(status), row.main_status) {
        (Some(Status::OnHold | Status::ToShip), Some(103)) => Status::Unpaid,
        (status, _) => status.unwrap_or_default(),
    };
    let mut order = Order::new(
        Douyin::NAME,
        row.order_id.clone().unwrap_or_default(),
        status,
    );
    order.platform_status = text(row.order_status.as_ref());
    if matches!(row.main_status, Some(21 | 22 | 39)) {
        order.refund = RefundState::Refunded;
    }
    (order.paid, order.postage) = (
        row.pay_amount.map(Fen::to_yuan),
        row.post_amount.map(Fen::to_yuan),
    );
    (order.created_at, order.changed_at) = (row.create_time, row.update_time);
    (order.paid_at, order.ship_by, order.shipped_at) =
        (row.pay_time, row.exp_ship_time, row.ship_time);
    order.parcels = row.logistics_info.iter().map(parcel).collect();
    order.lines = row
        .sku_order_list
        .iter()
        .map(|row| line(row, &order.parcels))
        .collect();
    order.buyer_note.clone_from(&row.buyer_words);
    order.seller_note.clone_from(&row.seller_words);

    let (to, address) = (&mut order.receiver, &row.post_addr);
    to.province.clone_from(&address.province.name);
    to.city.clone_from(&address.city.name);
    to.district.clone_from(&address.town.name);
    to.name.clone_from(&row.mask_post_receiver);
    to.phone.clone_from(&row.mask_post_tel);
    to.address = row.mask_post_addr.as_ref().and_then(|address| {
        // It comes as text, or as the JSON of its parts.
        match serde_json::from_str::<serde_json::Value>(address.expose()) {
            Ok(parts) if parts.is_object() => parts["detail"].as_str().map(Into::into),
            _ => Some(address.clone()),
        }
    });
    order
}

fn line(row: &OrderLine, parcels: &[Parcel]) -> Line {
    let mut line = Line::new(row.order_id.clone().unwrap_or_default(), row.item_num);
    line.sku_code.clone_from(&row.code);
    line.title.clone_from(&row.product_name);
    let values: Vec<_> = row
        .spec
        .iter()
        .filter_map(|spec| spec.value.as_deref())
        .collect();
    line.variant = Some(values.join(","));
    (line.price, line.paid) = (
        row.origin_amount.map(Fen::to_yuan),
        row.pay_amount.map(Fen::to_yuan),
    );
    line.status = row.order_status.as_ref().map(status);
    line.refund = refund_state(&row.after_sale_info);
    line.gift = row.given_product_type.as_deref() == Some("FREE");
    if !parcels.is_empty() && parcels.iter().all(|parcel| !parcel.lines.is_empty()) {
        let its = parcels
            .iter()
            .flat_map(|parcel| &parcel.lines)
            .filter(|units| units.line == line.id);
        line.shipped = its
            .map(|units| units.quantity)
            .try_fold(0_u32, |sum, units| sum.checked_add(units?));
    }
    line
}

fn parcel(row: &order::Shipment) -> Parcel {
    let carrier = row
        .company
        .as_deref()
        .and_then(|code| Carrier::read(code, Douyin::CARRIERS));
    let lines = row.product_info.iter();
    let lines =
        lines.filter_map(|line| Some(Units::new(line.sku_order_id.as_ref()?, line.product_count)));
    Parcel::new(carrier, row.tracking_no.as_deref()).holding(lines)
}

fn status(status: &OrderStatus) -> Status {
    match status {
        OrderStatus::Unpaid => Status::Unpaid,
        OrderStatus::Paid => Status::OnHold,
        OrderStatus::ToShip => Status::ToShip,
        OrderStatus::PartlyShipped => Status::PartlyShipped,
        OrderStatus::Shipped => Status::Shipped,
        OrderStatus::Finished => Status::Finished,
        OrderStatus::Cancelled => Status::Closed,
        OrderStatus::Unknown(_) => Status::Unknown,
    }
}

fn refund_state(case: &LineAfterSale) -> RefundState {
    let status = case.after_sale_status.clone();
    match (
        refund_status(
            &status.unwrap_or(AfterSaleStatus::NoCase),
            case.refund_status,
        ),
        kind(case.after_sale_type.as_ref()),
    ) {
        (RefundStatus::Refunded, RefundKind::PriceProtection) => RefundState::PartlyRefunded,
        (
            RefundStatus::Refunded,
            RefundKind::Exchange | RefundKind::Resend | RefundKind::Repair,
        ) => RefundState::None,
        (status, _) => status.into(),
    }
}

pub(super) fn refund(row: &ListedAfterSale) -> Refund {
    let case = &row.aftersale_info;
    let status = case
        .aftersale_status
        .as_ref()
        .map(|status| refund_status(status, case.refund_status));
    let id = case.aftersale_id.clone().unwrap_or_default();
    let mut refund = Refund::new(Douyin::NAME, id, status.unwrap_or_default());
    refund.platform_status = text(case.aftersale_status.as_ref());
    refund.order_id.clone_from(&row.order_info.shop_order_id);
    if let [line] = &row.order_info.related_order_info[..] {
        refund.line_id.clone_from(&line.sku_order_id);
        refund.sku_code.clone_from(&line.shop_sku_code);
    }
    refund.kind = kind(case.aftersale_type.as_ref());
    (refund.amount, refund.quantity) = (case.refund_amount.map(Fen::to_yuan), case.aftersale_num);
    refund.reason.clone_from(&row.text_part.reason_text);
    refund
        .return_tracking_number
        .clone_from(&case.return_logistics_code);
    (refund.created_at, refund.changed_at) = (case.apply_time, case.update_time);
    refund
}

fn kind(kind: Option<&AfterSaleType>) -> RefundKind {
    use AfterSaleType as Type;
    match kind {
        Some(Type::Return) => RefundKind::Return,
        Some(
            Type::RefundAfterShipping
            | Type::RefundBeforeShipping
            | Type::CancelledBySystem
            | Type::CancelledByBuyer,
        ) => RefundKind::Refund,
        Some(Type::Exchange) => RefundKind::Exchange,
        Some(Type::PriceProtection) => RefundKind::PriceProtection,
        Some(Type::Resend) => RefundKind::Resend,
        Some(Type::Repair) => RefundKind::Repair,
        Some(Type::Unknown(_)) | None => RefundKind::Unknown,
    }
}

fn refund_status(status: &AfterSaleStatus, payment: Option<i64>) -> RefundStatus {
    use AfterSaleStatus as Case;
    match status {
        Case::AwaitingSeller
        | Case::AwaitingSellerAgain
        | Case::AwaitingReturn
        | Case::AwaitingSellersParcel
        | Case::AwaitingReceipt
        | Case::AwaitingReplacement => RefundStatus::Open,
        Case::Refused | Case::RefusedAgain => RefundStatus::Refused,
        Case::Succeeded => RefundStatus::Refunded,
        Case::SucceededOnReceipt
        | Case::NoCase
        | Case::Failed
        | Case::OrderCancelled
        | Case::Reversed
            if payment == Some(PAID_BACK) =>
        {
            RefundStatus::Refunded
        }
        Case::SucceededOnReceipt => RefundStatus::Finished,
        Case::NoCase | Case::Failed | Case::OrderCancelled | Case::Reversed => RefundStatus::Closed,
        Case::Unknown(_) => RefundStatus::Unknown,
    }
}
