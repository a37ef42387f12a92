//! TOP, as one of the platforms of [`Shop`](crate::shop::Shop).

mod label;
mod rows;

use futures_util::future::join;
use kaifang::{Client, Endpoint, Error, ErrorKind, Request, Top};

use super::item::{ItemQuantityUpdate, ItemsCustomGet, SkusCustomGet};
use super::logistics::{AscpLogisticsOfflineSend, LogisticsCompaniesGet, Package};
use super::refund::RefundsReceiveGet;
use super::shop::UserSellerGet;
use super::trade::{Trade, TradeFullinfoGet, TradesSoldGet, TradesSoldIncrementGet};
use super::waybill::{
    CloudprintStdtemplatesGet, WaybillIiGet, WaybillIiQueryByTradecode, WaybillIiSearch,
};
use crate::shop::marketplace::{Account, Label, Packed, RefundList, Split, needed, number, text};
use crate::shop::{Ability, Carrier, Marketplace, Order, Sku, Waybill};

impl Marketplace for Top {
    const NAME: &'static str = "top";

    const CARRIERS: &'static [(Carrier, &'static str)] = Self::WAYBILL_CARRIERS.split_at(9).0;

    const WAYBILL_CARRIERS: &'static [(Carrier, &'static str)] = &[
        (Carrier::Sf, "SF"),
        (Carrier::Zto, "ZTO"),
        (Carrier::Yto, "YTO"),
        (Carrier::Sto, "STO"),
        (Carrier::Yunda, "YUNDA"),
        (Carrier::Jt, "HTKY"),
        (Carrier::Ems, "EMS"),
        (Carrier::ChinaPost, "POSTB"),
        (Carrier::Deppon, "DBKD"),
        // This last one is known only for waybills.
        (Carrier::Jd, "LE04284890"),
    ];

    // TOP can ship part of a line, but a trade does not show how many units have gone.
    const SPLIT: Split = Split::ByLine;

    fn endpoints(ability: Ability) -> Vec<Endpoint> {
        let read = TradeFullinfoGet::ENDPOINT;
        match ability {
            Ability::Orders => vec![
                TradesSoldIncrementGet::ENDPOINT,
                TradesSoldGet::ENDPOINT,
                read,
            ],
            Ability::Refunds => vec![RefundsReceiveGet::ENDPOINT],
            Ability::Ship => vec![
                AscpLogisticsOfflineSend::ENDPOINT,
                LogisticsCompaniesGet::ENDPOINT,
                read,
            ],
            Ability::Stock => vec![
                ItemQuantityUpdate::ENDPOINT,
                SkusCustomGet::ENDPOINT,
                ItemsCustomGet::ENDPOINT,
            ],
            Ability::Waybill => vec![
                WaybillIiGet::ENDPOINT,
                WaybillIiQueryByTradecode::ENDPOINT,
                WaybillIiSearch::ENDPOINT,
                CloudprintStdtemplatesGet::ENDPOINT,
                UserSellerGet::ENDPOINT,
                read,
            ],
        }
    }

    async fn name_of(client: &Client<Self>) -> Result<Option<String>, Error> {
        Ok(UserSellerGet::new(["nick"]).call(client).await?.user.nick)
    }

    async fn probe(client: &Client<Self>, ability: Ability) -> Result<(), Error> {
        match ability {
            Ability::Stock => SkusCustomGet::new(["sku_id"], "0")
                .call(client)
                .await
                .map(drop),
            Ability::Waybill => WaybillIiSearch::new().call(client).await.map(drop),
            _ => Self::carriers(client).await.map(drop),
        }
    }

    fn convert(trade: &Trade) -> Order {
        rows::order(trade)
    }

    async fn order(client: &Client<Self>, id: &str) -> Result<Trade, Error> {
        let read = TradeFullinfoGet::new(Trade::fields(), number("an order's id", id)?);
        Ok(read.call(client).await?.trade)
    }

    fn refunds(client: &Client<Self>) -> Option<RefundList> {
        Some(RefundList::of(client, rows::refund))
    }

    async fn carriers(client: &Client<Self>) -> Result<Vec<(String, String)>, Error> {
        let all = LogisticsCompaniesGet::new(["name", "code"])
            .call(client)
            .await?;
        let all = all.logistics_companies.into_iter();
        Ok(all
            .filter_map(|company| company.name.zip(company.code))
            .collect())
    }

    async fn ship(
        client: &Client<Self>,
        trade: &Trade,
        packed: &Packed<'_>,
        carrier: &str,
        tracking_number: &str,
    ) -> Result<(), Error> {
        let mut send = AscpLogisticsOfflineSend::new(needed("the trade's id", trade.tid)?)
            .consign_pkgs([Package::new(carrier, tracking_number)]);
        if !packed.is_whole {
            let lines: Vec<_> = packed.lines.iter().map(|(line, _)| &*line.id).collect();
            send = send.sub_tid(lines.join(","));
        }
        send.call(client).await
    }

    /// An item without SKUs is sold under its own code, so that is looked up too.
    async fn skus_with_code(client: &Client<Self>, code: &str) -> Result<Vec<Sku>, Error> {
        let skus = SkusCustomGet::new(
            ["sku_id", "num_iid", "outer_id", "quantity", "status"],
            code,
        );
        let items = ItemsCustomGet::new(["num_iid", "outer_id", "num", "sku"], code);
        let skus = confirmed(client, &skus, |found| found.skus.is_empty());
        let (skus, items) = join(skus, items.call(client).into_future()).await;

        let skus = skus?
            .skus
            .into_iter()
            .filter(|sku| sku.status.as_deref() != Some("delete"));
        let mut found = Vec::new();
        for sku in skus {
            // Without its id, the change would go to the item as a whole.
            let id = needed("a SKU's id", text(sku.sku_id))?;
            found.push(Sku::new(
                sku.outer_id.as_deref(),
                text(sku.num_iid),
                Some(id),
                sku.quantity,
            ));
        }
        let is_barred = |error: &Error| {
            matches!(
                error.kind(),
                ErrorKind::Permission | ErrorKind::InvalidRequest
            )
        };
        let items = match items {
            // An app that may not look items up can still keep its SKUs' stock.
            Err(error) if is_barred(&error) && !found.is_empty() => Vec::new(),
            items => items?.items,
        };
        let plain = items.into_iter().filter(|item| item.skus.is_empty());
        found
            .extend(plain.map(|item| {
                Sku::new(item.outer_id.as_deref(), text(item.num_iid), None, item.num)
            }));
        Ok(found)
    }

    async fn set_stock(client: &Client<Self>, sku: &Sku, quantity: u32) -> Result<(), Error> {
        let mut update = ItemQuantityUpdate::new(sku.product_number()?, quantity.into());
        update.sku_id = sku.id.is_some().then(|| sku.number()).transpose()?;
        update.call(client).await.map(drop)
    }

    async fn waybill_account(client: &Client<Self>, carrier: &str) -> Result<Account, Error> {
        label::account(client, carrier).await
    }

    async fn waybill(
        client: &Client<Self>,
        trade: &Trade,
        packed: &Packed<'_>,
        label: &Label<'_>,
    ) -> Result<Waybill, Error> {
        label::take(client, trade, packed, label).await
    }
}

/// TOP leaves an empty list out, so its answer "none" looks like an empty success. It is asked twice.
async fn confirmed<R: Request<Platform = Top> + Sync>(
    client: &Client<Top>,
    request: &R,
    is_none: fn(&R::Response) -> bool,
) -> Result<R::Response, Error> {
    let first = client.call(request).await?;
    if is_none(&first) {
        client.call(request).await
    } else {
        Ok(first)
    }
}
