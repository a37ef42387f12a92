//! JD's orders and its two kinds of refund in the common model.

use std::collections::HashMap;

use kaifang::{Fen, Jd};

use crate::jd::order::{self, OrderLine, OrderState, PayType};
use crate::jd::refund::{
    self, Cancellation, CancellationStatus, CustomerExpect, Service, ServiceStatus,
};
use crate::orders::By;
use crate::orders::source::Record;
use crate::shop::marketplace::text;
use crate::shop::{
    Carrier, Line, Marketplace, Order, Parcel, Refund, RefundKind, RefundState, RefundStatus,
    Status,
};

pub(super) fn order(row: &order::Order) -> Order {
    let status = match row.order_state {
        Some(OrderState::WaitSellerStockOut | OrderState::WaitSellerDelivery) => Status::ToShip,
        Some(OrderState::Locked | OrderState::Pause | OrderState::PopOrderPause) => Status::OnHold,
        Some(OrderState::WaitGoodsReceiveConfirm) => Status::Shipped,
        Some(OrderState::Finished) => Status::Finished,
        Some(OrderState::TradeCanceled) => Status::Closed,
        _ => Status::Unknown,
    };
    let mut order = Order::new(Jd::NAME, row.id().unwrap_or_default(), status);
    order.platform_status = text(row.order_state.as_ref());
    let has = |state| {
        let mut all = row.cancellations.iter().map(cancellation_status);
        all.any(|status| RefundState::from(status) == state)
            .then_some(state)
    };
    order.refund = (has(RefundState::Refunded).or(has(RefundState::Open))).unwrap_or_default();

    // Cash on delivery is shipped before it is paid.
    if row.pay_type != Some(PayType::OnDelivery) || status == Status::Finished {
        (order.paid, order.postage) = (row.actual_pay, row.freight_price);
        order.paid_at = row.payment_confirm_time;
    }
    (order.created_at, order.changed_at) = (row.order_start_time, row.modified);
    order.lines = lines(&row.item_info_list, order.refund);
    let parcel = |(carrier, number): (Option<&str>, _)| {
        Parcel::new(
            carrier.and_then(|id| Carrier::read(id, Jd::CARRIERS)),
            Some(number),
        )
    };
    order.parcels = row.parcels().map(parcel).collect();
    order.buyer_note.clone_from(&row.order_remark);
    order.seller_note.clone_from(&row.vender_remark);

    if let Some(consignee) = &row.consignee_info {
        let to = &mut order.receiver;
        to.province.clone_from(&consignee.province);
        to.city.clone_from(&consignee.city);
        to.district.clone_from(&consignee.county);
        to.phone.clone_from(&consignee.desen_mobile);
    }
    order
}

/// A line has no id, so it goes by its SKU's. A second line of one SKU, such as a gift, adds `-2`.
fn lines(rows: &[OrderLine], refund: RefundState) -> Vec<Line> {
    let mut seen = HashMap::<_, u32>::new();
    let line = |row: &OrderLine| {
        let (sku, count) = (
            text(row.sku_id).unwrap_or_default(),
            seen.entry(row.sku_id).or_default(),
        );
        *count += 1;
        let id = if *count == 1 {
            sku
        } else {
            format!("{sku}-{count}")
        };
        let mut line = Line::new(id, row.item_total);
        line.sku_code.clone_from(&row.outer_sku_id);
        line.title.clone_from(&row.sku_name);
        (line.price, line.refund) = (row.jd_price, refund);
        line
    };
    rows.iter().map(line).collect()
}

pub(super) fn refund(row: &refund::Refund) -> Refund {
    let mut refund = Refund::new(
        Jd::NAME,
        row.id().unwrap_or_default(),
        RefundStatus::Unknown,
    );
    refund.changed_at = row.time(By::Changed);
    match row {
        refund::Refund::Cancellation(row) => {
            (refund.kind, refund.status) = (RefundKind::Refund, cancellation_status(row));
            refund.platform_status = text(row.status.as_ref());
            (refund.order_id, refund.created_at) = (text(row.order_id), row.apply_time);
            refund.amount = row.apply_refund_sum.map(Fen::to_yuan);
            refund.reason.clone_from(&row.reason);
        }
        refund::Refund::Service(row) => {
            (refund.kind, refund.status) = service_kind_and_status(row);
            refund.platform_status = text(row.service_status.as_ref());
            (refund.order_id, refund.created_at) = (text(row.order_id), row.apply_time);
            (refund.line_id, refund.quantity) = (text(row.sku_id), row.service_count);
        }
    }
    refund
}

fn cancellation_status(row: &Cancellation) -> RefundStatus {
    use CancellationStatus as Its;
    match row.status {
        Some(Its::AwaitsSeller | Its::Approved | Its::Intercepted | Its::InterceptionFailed) => {
            RefundStatus::Open
        }
        Some(Its::Refused | Its::FinanceRefused) => RefundStatus::Refused,
        Some(
            Its::FinanceApproved
            | Its::ManuallyApproved
            | Its::InterceptedAndRefunded
            | Its::ClosedAndRefunded,
        ) => RefundStatus::Refunded,
        Some(Its::Withdrawn) => RefundStatus::Closed,
        Some(Its::Unknown(_)) | None => RefundStatus::Unknown,
    }
}

fn service_kind_and_status(row: &Service) -> (RefundKind, RefundStatus) {
    use ServiceStatus as Its;
    let kind = match row.customer_expect {
        Some(CustomerExpect::Return) => RefundKind::Return,
        Some(CustomerExpect::RefundOnly) => RefundKind::Refund,
        Some(CustomerExpect::Exchange) => RefundKind::Exchange,
        Some(CustomerExpect::Repair) => RefundKind::Repair,
        Some(CustomerExpect::Resend) => RefundKind::Resend,
        Some(CustomerExpect::Unknown(_)) | None => RefundKind::Unknown,
    };
    let status = match row.service_status {
        Some(Its::AwaitsReview | Its::AwaitsBuyer | Its::AwaitsParcel | Its::AwaitsHandling) => {
            RefundStatus::Open
        }
        // Only its kind says whether money moved.
        Some(Its::Done) if kind != RefundKind::Unknown => RefundStatus::Refunded,
        Some(Its::ClosedAtReview | Its::Closed) => RefundStatus::Closed,
        Some(Its::Done | Its::Unknown(_)) | None => RefundStatus::Unknown,
    };
    (kind, status)
}
