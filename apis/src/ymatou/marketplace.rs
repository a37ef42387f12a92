//! Ymatou, as one of the platforms of [`Shop`](crate::shop::Shop). It lists no refunds, and gives no waybills.

use kaifang::{Client, Endpoint, Error, Masked, Request, Ymatou};

use super::logistics::LogisticsCompaniesGet;
use super::order::{
    self, Delivery, OrderAccept, OrderDeliver, OrderDetailGet, OrderLine, OrderListGet,
    OrderStatus, RefundStatus,
};
use super::product::ProductsListGet;
use super::sku::{SkuStock, SkuStockUpdate};
use crate::shop::marketplace::{Packed, needed, number, text};
use crate::shop::{Ability, Carrier, Line, Marketplace, Order, Parcel, RefundState, Sku, Status};

impl Marketplace for Ymatou {
    const NAME: &'static str = "ymatou";

    fn endpoints(ability: Ability) -> Vec<Endpoint> {
        let read = OrderDetailGet::ENDPOINT;
        match ability {
            Ability::Orders => vec![OrderListGet::ENDPOINT, read],
            Ability::Ship => vec![
                OrderDeliver::ENDPOINT,
                OrderAccept::ENDPOINT,
                LogisticsCompaniesGet::ENDPOINT,
                read,
            ],
            Ability::Stock => vec![SkuStockUpdate::ENDPOINT],
            _ => Vec::new(),
        }
    }

    async fn probe(client: &Client<Self>, ability: Ability) -> Result<(), Error> {
        match ability {
            Ability::Stock => ProductsListGet::new(1, 1).call(client).await.map(drop),
            _ => Self::carriers(client).await.map(drop),
        }
    }

    fn convert(row: &order::Order) -> Order {
        let status = row.order_status.as_ref().map_or(Status::Unknown, status);
        let mut order = Order::new(Self::NAME, text(row.order_id).unwrap_or_default(), status);
        order.platform_status = text(row.order_status.as_ref());
        (order.paid, order.postage) = (row.payment, row.shipping_fee);
        (order.created_at, order.paid_at, order.shipped_at) =
            (row.order_time, row.paid_time, row.shipping_time);
        order.lines = row.order_items_info.iter().map(line).collect();
        let parcels = row.delivery_info.iter().map(|parcel| {
            let carrier = parcel
                .logistics_company_code
                .as_deref()
                .and_then(|code| Carrier::read(code, &[]));
            Parcel::new(carrier, parcel.tracking_number.as_deref())
        });
        order.parcels = parcels.collect();
        order.buyer_note.clone_from(&row.buyer_remark);
        order.seller_note.clone_from(&row.seller_memo);

        // Ymatou sends the receiver in the clear, which stays in its own row.
        order.receiver.province.clone_from(&row.receiver_state);
        order.receiver.name = starred(row.receiver_name.as_ref(), 1);
        order.receiver.phone = starred(row.receiver_mobile.as_ref(), 3);
        order
    }

    async fn order(client: &Client<Self>, id: &str) -> Result<order::Order, Error> {
        let read = OrderDetailGet::new(number("an order's id", id)?).needs_delivery_info(true);
        Ok(read.call(client).await?.order_info)
    }

    async fn carriers(client: &Client<Self>) -> Result<Vec<(String, String)>, Error> {
        let all = LogisticsCompaniesGet
            .call(client)
            .await?
            .logistics_companies
            .into_iter();
        let names = all.flat_map(|company| {
            [company.short_name, company.company_name]
                .map(|name| name.zip(company.company_code.clone()))
        });
        Ok(names.flatten().collect())
    }

    async fn ship(
        client: &Client<Self>,
        row: &order::Order,
        _: &Packed<'_>,
        carrier: &str,
        tracking_number: &str,
    ) -> Result<(), Error> {
        let id = needed("the order's id", row.order_id)?;
        if row.order_status == Some(OrderStatus::Paid) {
            match OrderAccept::new([id]).call(client).await {
                // If it was not accepted after all, the delivery says so.
                Err(error) if !error.outcome_unknown() => return Err(error),
                _ => {}
            }
        }
        let deliver = OrderDeliver::new([Delivery::new(id, carrier, tracking_number)]);
        deliver.call(client).await.map(drop)
    }

    /// Ymatou's own update goes by the code, and reports on the code as a whole.
    async fn skus_with_code(_: &Client<Self>, code: &str) -> Result<Vec<Sku>, Error> {
        Ok(vec![Sku::new(Some(code), None, None, None)])
    }

    async fn set_stock(client: &Client<Self>, sku: &Sku, quantity: u32) -> Result<(), Error> {
        let update = SkuStockUpdate::new([SkuStock::new(&sku.code, quantity)]);
        update.call(client).await.map(drop)
    }
}

fn line(row: &OrderLine) -> Line {
    let mut line = Line::new(row.order_item_id.clone().unwrap_or_default(), row.num);
    line.sku_code.clone_from(&row.outer_sku_id);
    line.title.clone_from(&row.product_title);
    line.variant.clone_from(&row.sku_properties_name);
    (line.price, line.paid) = (row.price, row.payment);
    let keeps_some = row
        .refund_num
        .zip(row.num)
        .is_some_and(|(refunded, bought)| refunded < bought);
    line.refund = match row.refund_status {
        None | Some(RefundStatus::Refused) => RefundState::None,
        Some(RefundStatus::Approved) if keeps_some => RefundState::PartlyRefunded,
        Some(RefundStatus::Approved) => RefundState::Refunded,
        Some(RefundStatus::Pending | RefundStatus::Unknown(_)) => RefundState::Open,
    };
    line
}

fn status(status: &OrderStatus) -> Status {
    match status {
        OrderStatus::Unpaid => Status::Unpaid,
        OrderStatus::Paid | OrderStatus::Accepted => Status::ToShip,
        OrderStatus::Shipped => Status::Shipped,
        OrderStatus::Received => Status::Finished,
        OrderStatus::CancelledByBuyer
        | OrderStatus::CancelledBySeller
        | OrderStatus::CancelledBySystem => Status::Closed,
        OrderStatus::Unknown(_) => Status::Unknown,
    }
}

/// The text with a star for each character after the first few.
fn starred(text: Option<&Masked>, shown: usize) -> Option<Masked> {
    let characters = text?.expose().chars().enumerate();
    Some(
        characters
            .map(|(place, own)| if place < shown { own } else { '*' })
            .collect::<String>()
            .into(),
    )
}
