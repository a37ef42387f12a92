//! WeChat Shop, as one of the platforms of [`Shop`](crate::shop::Shop).

mod rows;

use futures_util::TryStreamExt;
use kaifang::{Client, Endpoint, Error, ErrorKind, Request, Wechat};

use super::after_sale::{GetAfterSaleList, GetAfterSaleOrder};
use super::delivery::{Delivery, Goods, OrderDeliveryCompanyListGet, OrderDeliverySend};
use super::order::{self, OrderGet, OrderListGet};
use super::product::{ProductGet, ProductListGet, ProductStockUpdate, StockChange, Version};
use super::shop::BasicsInfoGet;
use crate::shop::marketplace::{Packed, RefundList, Split, needed};
use crate::shop::{Ability, Carrier, Line, Marketplace, Order, Sku};

/// How many products a scan of the shop reads at once.
const PRODUCTS_AT_ONCE: usize = 8;

impl Marketplace for Wechat {
    const NAME: &'static str = "wechat";

    /// The others' codes come from WeChat's own list.
    const CARRIERS: &'static [(Carrier, &'static str)] =
        &[(Carrier::Sf, "SF"), (Carrier::Jt, "JTSD")];

    const SPLIT: Split = Split::ByUnit;

    const LOOKS_UP_CODES: bool = false;

    fn endpoints(ability: Ability) -> Vec<Endpoint> {
        let read = OrderGet::ENDPOINT;
        match ability {
            Ability::Orders => vec![OrderListGet::ENDPOINT, read],
            Ability::Refunds => vec![GetAfterSaleList::ENDPOINT, GetAfterSaleOrder::ENDPOINT],
            Ability::Ship => vec![
                OrderDeliverySend::ENDPOINT,
                OrderDeliveryCompanyListGet::ENDPOINT,
                read,
            ],
            Ability::Stock => vec![
                ProductStockUpdate::ENDPOINT,
                ProductListGet::ENDPOINT,
                ProductGet::ENDPOINT,
            ],
            Ability::Waybill => Vec::new(),
        }
    }

    async fn name_of(client: &Client<Self>) -> Result<Option<String>, Error> {
        Ok(BasicsInfoGet::new().call(client).await?.nickname)
    }

    async fn probe(client: &Client<Self>, ability: Ability) -> Result<(), Error> {
        match ability {
            Ability::Stock => ProductListGet::new(1).call(client).await.map(drop),
            _ => Self::carriers(client).await.map(drop),
        }
    }

    fn convert(row: &order::Order) -> Order {
        rows::order(row)
    }

    async fn order(client: &Client<Self>, id: &str) -> Result<order::Order, Error> {
        OrderGet::new(id).call(client).await
    }

    fn refunds(client: &Client<Self>) -> Option<RefundList> {
        Some(RefundList::of(client, rows::refund))
    }

    async fn carriers(client: &Client<Self>) -> Result<Vec<(String, String)>, Error> {
        let listed = OrderDeliveryCompanyListGet::new(false).call(client).await?;
        Ok(listed
            .into_iter()
            .filter_map(|it| it.delivery_name.zip(it.delivery_id))
            .collect())
    }

    async fn ship(
        client: &Client<Self>,
        row: &order::Order,
        packed: &Packed<'_>,
        carrier: &str,
        tracking_number: &str,
    ) -> Result<(), Error> {
        let goods =
            |&(line, units): &(&Line, u32)| Ok(Goods::new(product_of(row, line)?, &line.id, units));
        let goods: Vec<_> = packed
            .lines
            .iter()
            .map(goods)
            .collect::<Result<_, Error>>()?;
        let parcel = Delivery::new(carrier, tracking_number, goods);
        OrderDeliverySend::new(&packed.order.id, [parcel])
            .call(client)
            .await
    }

    async fn all_skus(client: &Client<Self>) -> Result<Vec<Sku>, Error> {
        let read = |id: String| async move {
            match Self::skus_of_product(client, &id).await {
                // It has been deleted since it was listed. An unknown code may hide one that is on sale.
                Err(error) if error.kind() == ErrorKind::Rejected && !error.outcome_unknown() => {
                    Ok(Vec::new())
                }
                skus => skus,
            }
        };
        let reads = client.items(ProductListGet::new(30)).map_ok(read);
        reads
            .try_buffer_unordered(PRODUCTS_AT_ONCE)
            .try_concat()
            .await
    }

    /// A product that has never been on sale has only a draft, and no stock to set.
    async fn skus_of_product(client: &Client<Self>, id: &str) -> Result<Vec<Sku>, Error> {
        let versions = ProductGet::new(id)
            .data_type(Version::Both)
            .call(client)
            .await?;
        let skus = versions
            .product
            .into_iter()
            .flat_map(|product| product.skus);
        Ok(skus
            .map(|sku| {
                let code = rows::code([&sku.sku_code, &sku.out_sku_id]);
                Sku::new(code, Some(id.to_owned()), sku.sku_id.clone(), sku.stock_num)
            })
            .collect())
    }

    async fn set_stock(client: &Client<Self>, sku: &Sku, quantity: u32) -> Result<(), Error> {
        let product = needed("a product's id", sku.product_id.as_deref())?;
        let id = needed("a SKU's id", sku.id.as_deref())?;
        ProductStockUpdate::new(product, id, StockChange::Set, quantity)
            .call(client)
            .await
    }
}

fn product_of<'a>(row: &'a order::Order, line: &Line) -> Result<&'a str, Error> {
    let mut lines = row.order_detail.product_infos.iter();
    let own = lines.find(|own| own.sku_id.as_ref() == Some(&line.id));
    needed(
        "the ids of a line's product and SKU",
        own.and_then(|own| own.product_id.as_deref()),
    )
}
