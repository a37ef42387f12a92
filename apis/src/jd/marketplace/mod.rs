//! JD, as one of the platforms of [`Shop`](crate::shop::Shop).

mod rows;

use futures_util::TryStreamExt;
use futures_util::future::try_join;
use kaifang::{Client, Endpoint, Error, Jd, Request};

use super::logistics::{FceAlphaGetVenderCarrier, PopOrderShipment};
use super::order::{self, PopOrderGet, PopOrderSearch};
use super::refund::{AscSyncList, RefundApplyQueryPageList};
use super::sku::{self, SkuReadSearchSkuList, SkuStatus, StockChange, WareStockSkuSet};
use super::vender::VenderShopQuery;
use crate::shop::marketplace::{Packed, RefundList, number, text};
use crate::shop::{Ability, Carrier, Marketplace, Order, Sku};

impl Marketplace for Jd {
    const NAME: &'static str = "jd";

    /// No other id is confirmed, so the rest are found by name among the seller's own carriers.
    const CARRIERS: &'static [(Carrier, &'static str)] =
        &[(Carrier::Sf, "467"), (Carrier::Ems, "465")];

    fn endpoints(ability: Ability) -> Vec<Endpoint> {
        let (read, cancellations) = (PopOrderGet::ENDPOINT, RefundApplyQueryPageList::ENDPOINT);
        match ability {
            Ability::Orders => vec![PopOrderSearch::ENDPOINT, read, cancellations],
            Ability::Refunds => vec![
                cancellations,
                AscSyncList::ENDPOINT,
                VenderShopQuery::ENDPOINT,
            ],
            Ability::Ship => vec![
                PopOrderShipment::ENDPOINT,
                FceAlphaGetVenderCarrier::ENDPOINT,
                read,
                cancellations,
            ],
            Ability::Stock => vec![WareStockSkuSet::ENDPOINT, SkuReadSearchSkuList::ENDPOINT],
            Ability::Waybill => Vec::new(),
        }
    }

    async fn name_of(client: &Client<Self>) -> Result<Option<String>, Error> {
        Ok(VenderShopQuery.call(client).await?.shop_name)
    }

    async fn probe(client: &Client<Self>, ability: Ability) -> Result<(), Error> {
        match ability {
            Ability::Stock => SkuReadSearchSkuList::new()
                .page_size(1)
                .call(client)
                .await
                .map(drop),
            _ => FceAlphaGetVenderCarrier.call(client).await.map(drop),
        }
    }

    fn convert(row: &order::Order) -> Order {
        rows::order(row)
    }

    /// An order does not show that its buyer has cancelled it, so that list is read beside it.
    async fn order(client: &Client<Self>, id: &str) -> Result<order::Order, Error> {
        let id: u64 = number("an order's id", id)?;
        let order = PopOrderGet::new(id, order::Order::FIELDS);
        // This list takes the id as text, so it must be spelt as JD spells it.
        let cancellations = RefundApplyQueryPageList::new(1, 50).order_id(id.to_string());
        let cancellations = client.items(cancellations);
        let (mut order, cancellations) =
            try_join(order.call(client), cancellations.try_collect()).await?;
        order.cancellations = cancellations;
        Ok(order)
    }

    fn refunds(client: &Client<Self>) -> Option<RefundList> {
        Some(RefundList::of(client, rows::refund))
    }

    async fn carriers(client: &Client<Self>) -> Result<Vec<(String, String)>, Error> {
        let carriers = FceAlphaGetVenderCarrier.call(client).await?.carrier_list;
        let named = carriers
            .into_iter()
            .filter_map(|it| it.name.zip(text(it.id)));
        Ok(named.collect())
    }

    async fn ship(
        client: &Client<Self>,
        _: &order::Order,
        packed: &Packed<'_>,
        carrier: &str,
        tracking_number: &str,
    ) -> Result<(), Error> {
        let id = number("an order's id", &packed.order.id)?;
        PopOrderShipment::new(id, carrier, tracking_number)
            .call(client)
            .await
    }

    async fn skus_with_code(client: &Client<Self>, code: &str) -> Result<Vec<Sku>, Error> {
        let request = SkuReadSearchSkuList::new()
            .out_id([code])
            .field(sku::Sku::FIELDS);
        let mut found: Vec<sku::Sku> = client.items(request).try_collect().await?;
        found.retain(|sku| sku.status != Some(SkuStatus::Deleted));
        let skus = found.iter().map(|sku| {
            Sku::new(
                sku.outer_id.as_deref(),
                text(sku.ware_id),
                text(sku.sku_id),
                sku.stock_num,
            )
        });
        Ok(skus.collect())
    }

    async fn set_stock(client: &Client<Self>, sku: &Sku, quantity: u32) -> Result<(), Error> {
        // If JD drops a change whose id it has seen, then only a true repeat may have the same one.
        let id = sku.number()?;
        let change_id = format!("{id}-{quantity}-{}", client.now().unix_millis());
        WareStockSkuSet::new(StockChange::set(change_id, [(id, quantity)]))
            .call(client)
            .await
    }
}
