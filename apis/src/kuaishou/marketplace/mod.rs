//! Kuaishou, as one of the platforms of [`Shop`](crate::shop::Shop).

mod label;
mod rows;

use std::time::Duration;

use futures_util::TryStreamExt;
use kaifang::{Client, Endpoint, Error, ErrorKind, Fen, Kuaishou, Request};

use super::item::{self, ItemListGet, ItemSkuListGet, ItemSkuStockUpdate, ListedItem, StockChange};
use super::order::{
    self, OrderCursorList, OrderDetail, OrderGoodsSplitDeliver, OrderViewStatus, Package,
    PackedUnits, SellerOrderFeeDetail, SellerOrderGoodsDeliver,
};
use super::refund::SellerOrderRefundPcursorList;
use super::shop::UserSellerGet;
use super::waybill::{ExpressEbillGet, ExpressStandardTemplateListGet, ExpressSubscribeQuery};
use crate::shop::marketplace::{Account, Label, Packed, RefundList, Split, needed, number, text};
use crate::shop::{Ability, Carrier, Line, Marketplace, Order, Sku, Waybill};

/// The filter for items and SKUs that are not deleted.
const KEPT: u32 = 1;

impl Marketplace for Kuaishou {
    const NAME: &'static str = "kuaishou";

    const CARRIERS: &'static [(Carrier, &'static str)] = &[
        (Carrier::Sf, "4"),
        (Carrier::Zto, "9"),
        (Carrier::Yto, "6"),
        (Carrier::Sto, "3"),
        (Carrier::Yunda, "11"),
        (Carrier::Jt, "109"),
        (Carrier::Jd, "14"),
        (Carrier::Ems, "2"),
        (Carrier::ChinaPost, "8"),
        (Carrier::Deppon, "53"),
    ];

    const WAYBILL_CARRIERS: &'static [(Carrier, &'static str)] = &[
        (Carrier::Sf, "SF"),
        (Carrier::Zto, "ZTO"),
        (Carrier::Yto, "YTO"),
        (Carrier::Sto, "STO"),
        (Carrier::Yunda, "YUNDA"),
        (Carrier::Jt, "JT"),
        (Carrier::Jd, "JD"),
        (Carrier::Ems, "EMS"),
        (Carrier::ChinaPost, "POSTB"),
    ];

    const SPLIT: Split = Split::ByUnit;

    const LOOKS_UP_CODES: bool = false;

    fn endpoints(ability: Ability) -> Vec<Endpoint> {
        let read = OrderDetail::ENDPOINT;
        match ability {
            Ability::Orders => vec![
                OrderCursorList::ENDPOINT,
                SellerOrderFeeDetail::ENDPOINT,
                read,
            ],
            Ability::Refunds => vec![SellerOrderRefundPcursorList::ENDPOINT],
            Ability::Ship => vec![
                SellerOrderGoodsDeliver::ENDPOINT,
                OrderGoodsSplitDeliver::ENDPOINT,
                read,
            ],
            Ability::Stock => vec![
                ItemSkuStockUpdate::ENDPOINT,
                ItemListGet::ENDPOINT,
                ItemSkuListGet::ENDPOINT,
            ],
            Ability::Waybill => vec![
                ExpressEbillGet::ENDPOINT,
                ExpressSubscribeQuery::ENDPOINT,
                ExpressStandardTemplateListGet::ENDPOINT,
                read,
            ],
        }
    }

    async fn name_of(client: &Client<Self>) -> Result<Option<String>, Error> {
        Ok(UserSellerGet::new().call(client).await?.name)
    }

    async fn probe(client: &Client<Self>, ability: Ability) -> Result<(), Error> {
        match ability {
            Ability::Stock => ItemListGet::new()
                .page_size(10)
                .call(client)
                .await
                .map(drop),
            Ability::Waybill => ExpressSubscribeQuery::new().call(client).await.map(drop),
            _ => {
                let now = client.now();
                let start = now.checked_sub(Duration::from_secs(60)).unwrap_or(now);
                let list = OrderCursorList::new(OrderViewStatus::All, 1, start, now, "");
                list.call(client).await.map(drop)
            }
        }
    }

    fn convert(row: &order::Order) -> Order {
        rows::order(row)
    }

    async fn order(client: &Client<Self>, id: &str) -> Result<order::Order, Error> {
        OrderDetail::new(number("an order's id", id)?)
            .call(client)
            .await
    }

    /// An order does not say who bore its discounts, and its fees do.
    async fn complete(client: &Client<Self>, order: &mut Order) -> Result<(), Error> {
        if order.paid.is_none() && order.paid_at.is_some() {
            let fees = SellerOrderFeeDetail::new(number("an order's id", &order.id)?);
            order.paid = match fees.call(client).await {
                Ok(fees) => fees.buyer_pay.map(Fen::to_yuan),
                // An app that is refused the fees still gets the order, without the amount.
                Err(error)
                    if matches!(error.kind(), ErrorKind::Permission | ErrorKind::Rejected) =>
                {
                    None
                }
                Err(error) => return Err(error),
            };
        }
        Ok(())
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
        let id = number("an order's id", &packed.order.id)?;
        let carrier = number("a carrier's code for shipping", carrier)?;
        if packed.is_whole && packed.lines.iter().all(|(line, _)| !line.gift) {
            return SellerOrderGoodsDeliver::new(id, carrier, tracking_number)
                .call(client)
                .await;
        }
        let units = |&(line, units): &(&Line, u32)| {
            Ok(PackedUnits::new(number("a line's id", &line.id)?, units))
        };
        let units: Vec<_> = packed
            .lines
            .iter()
            .map(units)
            .collect::<Result<_, Error>>()?;
        let package = Package::new(carrier, tracking_number, units);
        OrderGoodsSplitDeliver::new(id, [package])
            .call(client)
            .await
    }

    async fn all_skus(client: &Client<Self>) -> Result<Vec<Sku>, Error> {
        let items: Vec<ListedItem> = client
            .items(ItemListGet::new().item_status(KEPT))
            .try_collect()
            .await?;
        Ok(items
            .iter()
            .flat_map(|item| skus(item.kwai_item_id, &item.sku_list))
            .collect())
    }

    async fn skus_of_product(client: &Client<Self>, id: &str) -> Result<Vec<Sku>, Error> {
        let id = number("an item's id", id)?;
        let listed = ItemSkuListGet::new(id)
            .sku_status(KEPT)
            .call(client)
            .await?;
        Ok(skus(Some(id), &listed.sku_list).collect())
    }

    /// Kuaishou takes only a difference.
    async fn set_stock(client: &Client<Self>, sku: &Sku, quantity: u32) -> Result<(), Error> {
        let (now, wanted) = (
            needed("the SKU's stock", sku.previous)?,
            i64::from(quantity),
        );
        if now == wanted {
            return Ok(());
        }
        let direction = if wanted > now {
            StockChange::Increase
        } else {
            StockChange::Decrease
        };
        // The request refuses a difference that is too large.
        let units = u32::try_from(wanted.abs_diff(now)).unwrap_or(u32::MAX);
        let update =
            ItemSkuStockUpdate::new(sku.product_number()?, sku.number()?, units, direction);
        update.call(client).await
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

fn skus(item: Option<u64>, rows: &[item::Sku]) -> impl Iterator<Item = Sku> {
    let valid = rows.iter().filter(|sku| sku.is_valid != Some(false));
    valid.map(move |sku| {
        Sku::new(
            sku.sku_nick.as_deref(),
            text(item),
            text(sku.kwai_sku_id),
            sku.sku_stock,
        )
    })
}
