//! Douyin, as one of the platforms of [`Shop`](crate::shop::Shop).

mod label;
mod rows;

use futures_util::{StreamExt, TryStreamExt, stream};
use kaifang::{Client, Douyin, Endpoint, Error, ErrorKind, Request};

use super::after_sale::AfterSaleList;
use super::logistics::{
    OrderLogisticsAdd, OrderLogisticsAddMultiPack, OrderLogisticsCompanyList, Pack, PackedLine,
};
use super::order::{self, OrderOrderDetail, OrderSearchList};
use super::product::{Product, ProductListV2, ProductStatus};
use super::shop::ShopReputation;
use super::sku::{SkuList, SkuSyncStock};
use super::waybill::{
    LogisticsListShopNetsite, LogisticsNewCreateOrder, LogisticsTemplateList, LogisticsWaybillApply,
};
use crate::shop::marketplace::{Account, Label, Packed, RefundList, Split, number, text};
use crate::shop::{Ability, Carrier, Marketplace, Order, Sku, Waybill};

/// How many products' SKUs are read side by side in a scan of the shop.
const READS_AT_ONCE: usize = 8;

impl Marketplace for Douyin {
    const NAME: &'static str = "douyin";

    const CARRIERS: &'static [(Carrier, &'static str)] = &[
        (Carrier::Sf, "shunfeng"),
        (Carrier::Zto, "zhongtong"),
        (Carrier::Yto, "yuantong"),
        (Carrier::Sto, "shentong"),
        (Carrier::Yunda, "yunda"),
        (Carrier::Jt, "jtexpress"),
        (Carrier::Jd, "jd"),
        (Carrier::Ems, "ems"),
        (Carrier::ChinaPost, "youzhengguonei"),
        (Carrier::Deppon, "debangwuliu"),
    ];

    const SPLIT: Split = Split::ByUnit;

    // Douyin can go by a code, but then reaches only one of the SKUs that have it.
    const LOOKS_UP_CODES: bool = false;

    fn endpoints(ability: Ability) -> Vec<Endpoint> {
        let read = OrderOrderDetail::ENDPOINT;
        match ability {
            Ability::Orders => vec![OrderSearchList::ENDPOINT, read],
            Ability::Refunds => vec![AfterSaleList::ENDPOINT],
            Ability::Ship => vec![
                OrderLogisticsAdd::ENDPOINT,
                OrderLogisticsAddMultiPack::ENDPOINT,
                read,
            ],
            Ability::Stock => vec![
                SkuSyncStock::ENDPOINT,
                ProductListV2::ENDPOINT,
                SkuList::ENDPOINT,
            ],
            Ability::Waybill => vec![
                LogisticsNewCreateOrder::ENDPOINT,
                LogisticsWaybillApply::ENDPOINT,
                LogisticsListShopNetsite::ENDPOINT,
                LogisticsTemplateList::ENDPOINT,
                read,
            ],
        }
    }

    async fn name_of(client: &Client<Self>) -> Result<Option<String>, Error> {
        Ok(ShopReputation::new().call(client).await?.shop_name)
    }

    async fn probe(client: &Client<Self>, ability: Ability) -> Result<(), Error> {
        match ability {
            Ability::Stock => ProductListV2::new(1, 1).call(client).await.map(drop),
            Ability::Waybill => LogisticsListShopNetsite::new("")
                .call(client)
                .await
                .map(drop),
            _ => OrderLogisticsCompanyList.call(client).await.map(drop),
        }
    }

    fn convert(row: &order::Order) -> Order {
        rows::order(row)
    }

    async fn order(client: &Client<Self>, id: &str) -> Result<order::Order, Error> {
        OrderOrderDetail::new(id).call(client).await
    }

    fn refunds(client: &Client<Self>) -> Option<RefundList> {
        Some(RefundList::of(client, rows::refund))
    }

    async fn ship(
        client: &Client<Self>,
        _: &order::Order,
        packed: &Packed<'_>,
        carrier: &str,
        tracking_number: &str,
    ) -> Result<(), Error> {
        let (id, reject_refund) = (&packed.order.id, packed.despite_refund.then_some(true));
        if packed.is_whole {
            let mut add = OrderLogisticsAdd::new(id, carrier, tracking_number);
            add.is_reject_refund = reject_refund;
            return add.call(client).await;
        }
        let lines = packed
            .lines
            .iter()
            .map(|&(line, units)| PackedLine::new(&line.id, units));
        let pack = Pack::new(carrier, tracking_number, lines);
        // With this id, no other process can ship the same parcel again either.
        let request_id = format!("{id}-{}", tracking_number.to_ascii_uppercase());
        let mut add = OrderLogisticsAddMultiPack::new(id, request_id, [pack]);
        add.is_reject_refund = reject_refund;
        add.call(client).await.map(drop)
    }

    async fn all_skus(client: &Client<Self>) -> Result<Vec<Sku>, Error> {
        let products: Vec<Product> = client
            .items(ProductListV2::new(1, 100))
            .try_collect()
            .await?;
        let kept = products
            .into_iter()
            .filter(|product| product.status != Some(ProductStatus::Deleted));
        let ids: Vec<u64> = kept.filter_map(|product| product.product_id).collect();
        let reads = stream::iter(ids).map(|id| skus(client, id));
        reads.buffer_unordered(READS_AT_ONCE).try_concat().await
    }

    async fn skus_of_product(client: &Client<Self>, id: &str) -> Result<Vec<Sku>, Error> {
        skus(client, number("a product's id", id)?).await
    }

    async fn set_stock(client: &Client<Self>, sku: &Sku, quantity: u32) -> Result<(), Error> {
        if let [_, _, ..] = sku.warehouses[..] {
            let message = format!(
                "the SKU's stock is kept in several warehouses ({}); set each with `SkuSyncStock`",
                sku.warehouses.join(", ")
            );
            return Err(Error::new(ErrorKind::Unsupported, message));
        }
        let mut set = SkuSyncStock::new(quantity.into())
            .product_id(sku.product_number()?)
            .sku_id(sku.number()?);
        set.out_warehouse_id = sku.warehouses.first().cloned();
        set.call(client).await
    }

    async fn waybill_account(client: &Client<Self>, carrier: &str) -> Result<Account, Error> {
        label::account(client, carrier).await
    }

    async fn waybill(
        client: &Client<Self>,
        row: &order::Order,
        packed: &Packed<'_>,
        label: &Label<'_>,
    ) -> Result<Waybill, Error> {
        label::take(client, row, packed, label).await
    }
}

async fn skus(client: &Client<Douyin>, product_id: u64) -> Result<Vec<Sku>, Error> {
    let skus = SkuList::new(product_id).call(client).await?.into_iter();
    let skus = skus.map(|row| {
        let in_warehouses = row.stock_map.values().copied().reduce(i64::saturating_add);
        let stock = in_warehouses.or(row.stock_num);
        let mut sku = Sku::new(
            row.code.as_deref(),
            Some(product_id.to_string()),
            text(row.id),
            stock,
        );
        sku.warehouses = row.stock_map.into_keys().collect();
        sku
    });
    Ok(skus.collect())
}
