//! WeChat's orders and after-sales cases in the common model.

use kaifang::{Fen, Wechat};

use crate::shop::marketplace::text;
use crate::shop::{
    Carrier, Line, Marketplace, Order, Parcel, Refund, RefundKind, RefundState, RefundStatus,
    Status, Units,
};
use crate::wechat::after_sale::{AfterSale, AfterSaleStatus, AfterSaleType};
use crate::wechat::order::{self, OrderLine, OrderStatus, PaymentMethod, ShippedParcel};

pub(super) fn order(row: &order::Order) -> Order {
    let (detail, id) = (&row.order_detail, row.order_id.clone().unwrap_or_default());
    let mut order = Order::new(Wechat::NAME, id, status(row.status.as_ref()));
    order.platform_status = text(row.status.as_ref());
    order.paid = detail.price_info.order_price.map(Fen::to_yuan);
    order.postage = detail.price_info.freight.map(Fen::to_yuan);
    (order.created_at, order.changed_at) = (row.create_time, row.update_time);
    let is_paid_at_once = matches!(
        detail.pay_info.payment_method,
        None | Some(PaymentMethod::WechatPay)
    );
    order.paid_at = detail.pay_info.pay_time.filter(|_| is_paid_at_once);
    order.shipped_at = detail.delivery_info.ship_done_time;
    order.ship_by = detail
        .product_infos
        .iter()
        .filter_map(|line| line.delivery_deadline)
        .min();
    if row.aftersale_detail.on_aftersale_order_cnt > Some(0) {
        order.refund = RefundState::Open;
    } else if row.status == Some(OrderStatus::Refunded) {
        order.refund = RefundState::Refunded;
    }

    let parcels = &detail.delivery_info.delivery_product_info;
    order.parcels = parcels.iter().map(parcel).collect();
    // Shipping knows goods only by their SKU, so the lines of one SKU are one line.
    for (place, first) in detail.product_infos.iter().enumerate() {
        let is_same = |other: &&OrderLine| other.sku_id == first.sku_id;
        if !detail.product_infos[..place]
            .iter()
            .any(|other| is_same(&other))
        {
            let same: Vec<_> = detail.product_infos.iter().filter(is_same).collect();
            order.lines.push(line(&same, parcels));
        }
    }

    order.buyer_note.clone_from(&detail.ext_info.customer_notes);
    order
        .seller_note
        .clone_from(&detail.ext_info.merchant_notes);
    let (to, address) = (&mut order.receiver, &detail.delivery_info.address_info);
    to.province.clone_from(&address.province_name);
    to.city.clone_from(&address.city_name);
    to.district.clone_from(&address.county_name);
    to.name.clone_from(&address.user_name);
    to.phone.clone_from(&address.tel_number);
    to.address.clone_from(&address.detail_info);
    order
}

fn status(status: Option<&OrderStatus>) -> Status {
    match status {
        Some(OrderStatus::Unpaid) => Status::Unpaid,
        Some(OrderStatus::GiftPending | OrderStatus::GroupPending) => Status::OnHold,
        Some(OrderStatus::ToShip) => Status::ToShip,
        Some(OrderStatus::PartlyShipped) => Status::PartlyShipped,
        Some(OrderStatus::Shipped) => Status::Shipped,
        Some(OrderStatus::Finished) => Status::Finished,
        Some(OrderStatus::Refunded | OrderStatus::Cancelled) => Status::Closed,
        Some(OrderStatus::Unknown(_)) | None => Status::Unknown,
    }
}

/// `rows` are an order's lines of one SKU, of which there is at least one.
fn line(rows: &[&OrderLine], parcels: &[ShippedParcel]) -> Line {
    let first = rows[0];
    let quantity = total(rows.iter().map(|row| row.sku_cnt));
    let mut line = Line::new(first.sku_id.clone().unwrap_or_default(), quantity);
    line.sku_code = text(code([&first.sku_code, &first.out_sku_id]));
    line.title.clone_from(&first.title);
    let values = first
        .sku_attrs
        .iter()
        .filter_map(|attr| attr.attr_value.as_deref());
    line.variant = Some(values.collect::<Vec<_>>().join(","));
    line.price = first.sale_price.map(Fen::to_yuan);
    let paid = rows
        .iter()
        .try_fold(Fen(0), |sum, row| sum.checked_add(row.real_price?));
    line.paid = paid.map(Fen::to_yuan);
    line.gift = rows.iter().all(|row| row.is_free_gift == Some(true));

    if !parcels.is_empty()
        && parcels
            .iter()
            .all(|parcel| !parcel.product_infos.is_empty())
    {
        let shipped = parcels.iter().flat_map(|parcel| &parcel.product_infos);
        let its = shipped.filter(|units| units.sku_id == first.sku_id);
        line.shipped = total(its.map(|units| units.product_cnt));
    }
    let finished = total(
        rows.iter()
            .map(|row| row.finish_aftersale_sku_cnt.or(Some(0))),
    );
    line.refund = match finished {
        _ if rows.iter().any(|row| row.on_aftersale_sku_cnt > Some(0)) => RefundState::Open,
        Some(0) => RefundState::None,
        _ if quantity.is_some() && finished >= quantity => RefundState::Refunded,
        _ => RefundState::PartlyRefunded,
    };
    line
}

fn total(mut counts: impl Iterator<Item = Option<u32>>) -> Option<u32> {
    counts.try_fold(0_u32, |sum, count| sum.checked_add(count?))
}

/// A SKU has two codes of the seller's. The first that is set counts.
pub(super) fn code(codes: [&Option<String>; 2]) -> Option<&str> {
    codes
        .into_iter()
        .flatten()
        .map(|code| code.trim())
        .find(|code| !code.is_empty())
}

fn parcel(row: &ShippedParcel) -> Parcel {
    let carrier = row
        .delivery_id
        .as_deref()
        .and_then(|code| Carrier::read(code, Wechat::CARRIERS));
    let goods = row.product_infos.iter();
    let units =
        goods.filter_map(|units| Some(Units::new(units.sku_id.as_ref()?, units.product_cnt)));
    Parcel::new(carrier, row.waybill_id.as_deref()).holding(units)
}

pub(super) fn refund(row: &AfterSale) -> Refund {
    let id = row.after_sale_order_id.clone().unwrap_or_default();
    let mut refund = Refund::new(Wechat::NAME, id, refund_status(row.status.as_ref()));
    refund.platform_status = text(row.status.as_ref());
    refund.order_id.clone_from(&row.order_id);
    refund.line_id.clone_from(&row.product_info.sku_id);
    refund.kind = match row.r#type {
        Some(AfterSaleType::Refund) => RefundKind::Refund,
        Some(AfterSaleType::Return) => RefundKind::Return,
        _ if row.status == Some(AfterSaleStatus::Exchanged) => RefundKind::Exchange,
        Some(AfterSaleType::Unknown(_)) | None => RefundKind::Unknown,
    };
    refund.amount = row.refund_info.amount.map(Fen::to_yuan);
    refund.quantity = row.product_info.count;
    refund.reason.clone_from(&row.reason);
    refund
        .return_tracking_number
        .clone_from(&row.return_info.waybill_id);
    (refund.created_at, refund.changed_at) = (row.create_time, row.update_time);
    refund
}

fn refund_status(status: Option<&AfterSaleStatus>) -> RefundStatus {
    use AfterSaleStatus as Case;
    match status {
        Some(Case::Requested | Case::AwaitingReturn | Case::AwaitingReceipt | Case::Refunding) => {
            RefundStatus::Open
        }
        Some(Case::RefundRefused | Case::ReturnRefused) => RefundStatus::Refused,
        Some(Case::Refunded | Case::Returned) => RefundStatus::Refunded,
        Some(Case::Exchanged) => RefundStatus::Finished,
        Some(Case::Withdrawn | Case::ReturnClosed | Case::Failed) => RefundStatus::Closed,
        Some(Case::Unknown(_)) | None => RefundStatus::Unknown,
    }
}
