//! TOP's trades and refunds in the common model.

use kaifang::Top;

use crate::shop::marketplace::text;
use crate::shop::{
    Carrier, Line, Marketplace, Order, Parcel, Refund, RefundKind, RefundState, RefundStatus,
    Status, Units,
};
use crate::top::refund::{self, DisputeType};
use crate::top::trade::{self, Trade, TradeStatus};

pub(super) fn order(trade: &Trade) -> Order {
    let status = trade.status.as_ref().map_or(Status::Unknown, status);
    let mut order = Order::new(Top::NAME, text(trade.tid).unwrap_or_default(), status);
    order.platform_status = text(trade.status.as_ref());
    (order.paid, order.postage) = (trade.payment, trade.post_fee);
    (order.created_at, order.changed_at) = (trade.created, trade.modified);
    (order.paid_at, order.shipped_at) = (trade.pay_time, trade.consign_time);
    let promises = trade
        .orders
        .iter()
        .map(|line| &line.estimate_con_time)
        .chain([&trade.est_con_time]);
    order.ship_by = promises
        .flatten()
        .filter_map(|time| time.parse().ok())
        .min();
    order.lines = trade.orders.iter().map(line).collect();
    order.parcels = trade.orders.iter().map(parcel).collect();
    order.buyer_note.clone_from(&trade.buyer_message);
    order.seller_note.clone_from(&trade.seller_memo);

    let to = &mut order.receiver;
    to.province.clone_from(&trade.receiver_state);
    to.city.clone_from(&trade.receiver_city);
    to.district.clone_from(&trade.receiver_district);
    to.name.clone_from(&trade.receiver_name);
    to.phone.clone_from(&trade.receiver_mobile);
    to.address.clone_from(&trade.receiver_address);
    order
}

fn line(row: &trade::Order) -> Line {
    let mut line = Line::new(text(row.oid).unwrap_or_default(), row.num);
    let has_skus = row.sku_id.is_some_and(|id| id != 0);
    let items_code = row.outer_iid.clone().filter(|_| !has_skus);
    line.sku_code = row
        .outer_sku_id
        .clone()
        .filter(|code| !code.is_empty())
        .or(items_code);
    line.title.clone_from(&row.title);
    line.variant.clone_from(&row.sku_properties_name);
    (line.price, line.paid) = (row.price, row.divide_order_fee);
    line.status = row.status.as_ref().map(status);
    line.refund = row
        .refund_status
        .as_ref()
        .map_or(RefundState::None, |status| refund_status(status).into());
    line.gift = row.is_free_gift == Some(true);
    line
}

fn parcel(line: &trade::Order) -> Parcel {
    let carrier = line.logistics_company.as_deref();
    let carrier = carrier.and_then(|name| Carrier::read(name, Top::WAYBILL_CARRIERS));
    let is_partial = line.status == Some(TradeStatus::SellerConsignedPart);
    let units = text(line.oid).map(|id| Units::new(id, line.num.filter(|_| !is_partial)));
    Parcel::new(carrier, line.invoice_no.as_deref()).holding(units)
}

fn status(status: &TradeStatus) -> Status {
    use TradeStatus as Top;
    match status {
        Top::TradeNoCreatePay | Top::WaitBuyerPay | Top::PayPending | Top::WaitPreAuthConfirm => {
            Status::Unpaid
        }
        Top::PaidForbidConsign => Status::OnHold,
        Top::WaitSellerSendGoods => Status::ToShip,
        Top::SellerConsignedPart => Status::PartlyShipped,
        Top::WaitBuyerConfirmGoods => Status::Shipped,
        Top::TradeBuyerSigned | Top::TradeFinished => Status::Finished,
        Top::TradeClosed | Top::TradeClosedByTaobao => Status::Closed,
        Top::Unknown(_) => Status::Unknown,
    }
}

pub(super) fn refund(row: &refund::Refund) -> Refund {
    let status = row
        .status
        .as_ref()
        .map_or(RefundStatus::Unknown, refund_status);
    let mut refund = Refund::new(Top::NAME, text(row.refund_id).unwrap_or_default(), status);
    refund.platform_status = text(row.status.as_ref());
    (refund.order_id, refund.line_id) = (text(row.tid), text(row.oid));
    refund.kind = match (&row.dispute_type, row.has_good_return) {
        (Some(DisputeType::Refund), _) | (None, Some(false)) => RefundKind::Refund,
        (Some(DisputeType::RefundAndReturn), _) | (None, Some(true)) => RefundKind::Return,
        (Some(DisputeType::TmallExchange | DisputeType::TaobaoExchange), _) => RefundKind::Exchange,
        (Some(DisputeType::Reshipping), _) => RefundKind::Resend,
        (Some(DisputeType::Repair), _) => RefundKind::Repair,
        _ => RefundKind::Unknown,
    };
    refund.amount = row.refund_fee;
    refund.sku_code.clone_from(&row.outer_id);
    refund.reason.clone_from(&row.reason);
    refund.return_tracking_number.clone_from(&row.sid);
    (refund.created_at, refund.changed_at) = (row.created, row.modified);
    refund
}

fn refund_status(status: &refund::RefundStatus) -> RefundStatus {
    use refund::RefundStatus as Top;
    match status {
        Top::WaitSellerAgree
        | Top::WaitBuyerReturnGoods
        | Top::WaitSellerConfirmGoods
        | Top::WaitSellerConsignGoods
        | Top::WaitBuyerConfirmExchangeSellerSendGoods
        | Top::ExchangeTransformToRefund => RefundStatus::Open,
        Top::SellerRefuseBuyer => RefundStatus::Refused,
        Top::Success => RefundStatus::Refunded,
        Top::NoRefund | Top::Closed => RefundStatus::Closed,
        Top::Unknown(_) => RefundStatus::Unknown,
    }
}
