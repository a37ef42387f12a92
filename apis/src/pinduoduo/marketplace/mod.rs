//! Pinduoduo, as one of the platforms of [`Shop`](crate::shop::Shop).

mod label;
mod rows;

use futures_util::TryStreamExt;
use kaifang::{Client, Endpoint, Error, ErrorKind, Pinduoduo, Request};

use super::goods::{GoodsListGet, GoodsQuantityUpdate, ListedGoods};
use super::logistics::{LogisticsCompaniesGet, LogisticsOnlineSend};
use super::mall::MallInfoGet;
use super::order::{self, OrderInformationGet, OrderListGet, OrderNumberListIncrementGet};
use super::refund::RefundListIncrementGet;
use super::waybill::{CloudprintStdtemplatesGet, WaybillGet, WaybillSearch};
use crate::shop::marketplace::{Account, Label, Packed, RefundList, text};
use crate::shop::{Ability, Carrier, Marketplace, Order, Sku, Waybill};

impl Marketplace for Pinduoduo {
    const NAME: &'static str = "pinduoduo";

    const CARRIERS: &'static [(Carrier, &'static str)] = &[
        (Carrier::Sf, "44"),
        (Carrier::Zto, "115"),
        (Carrier::Yto, "85"),
        (Carrier::Sto, "1"),
        (Carrier::Yunda, "121"),
        (Carrier::Jt, "384"),
        (Carrier::Jd, "120"),
        (Carrier::Ems, "118"),
        (Carrier::ChinaPost, "132"),
        (Carrier::Deppon, "131"),
    ];

    const WAYBILL_CARRIERS: &'static [(Carrier, &'static str)] = &[
        (Carrier::Sf, "SF"),
        (Carrier::Zto, "ZTO"),
        (Carrier::Yto, "YTO"),
        (Carrier::Sto, "STO"),
        (Carrier::Yunda, "YUNDA"),
        (Carrier::Jt, "JTSD"),
        (Carrier::Jd, "JD"),
        (Carrier::Ems, "EMS"),
        (Carrier::ChinaPost, "YZXB"),
        (Carrier::Deppon, "DB"),
    ];

    fn endpoints(ability: Ability) -> Vec<Endpoint> {
        let read = OrderInformationGet::ENDPOINT;
        match ability {
            Ability::Orders => vec![
                OrderNumberListIncrementGet::ENDPOINT,
                OrderListGet::ENDPOINT,
                read,
            ],
            Ability::Refunds => vec![RefundListIncrementGet::ENDPOINT],
            Ability::Ship => vec![
                LogisticsOnlineSend::ENDPOINT,
                LogisticsCompaniesGet::ENDPOINT,
                read,
            ],
            Ability::Stock => vec![GoodsQuantityUpdate::ENDPOINT, GoodsListGet::ENDPOINT],
            Ability::Waybill => vec![
                WaybillGet::ENDPOINT,
                WaybillSearch::ENDPOINT,
                CloudprintStdtemplatesGet::ENDPOINT,
                MallInfoGet::ENDPOINT,
                read,
            ],
        }
    }

    async fn name_of(client: &Client<Self>) -> Result<Option<String>, Error> {
        Ok(MallInfoGet::new().call(client).await?.mall_name)
    }

    async fn probe(client: &Client<Self>, ability: Ability) -> Result<(), Error> {
        match ability {
            Ability::Stock => GoodsListGet::new()
                .page_size(1)
                .call(client)
                .await
                .map(drop),
            Ability::Waybill => WaybillSearch::new().call(client).await.map(drop),
            _ => LogisticsCompaniesGet.call(client).await.map(drop),
        }
    }

    fn convert(row: &order::Order) -> Order {
        rows::order(row)
    }

    async fn order(client: &Client<Self>, id: &str) -> Result<order::Order, Error> {
        OrderInformationGet::new(id).call(client).await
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
        let carrier = match carrier.parse() {
            Ok(id) => id,
            Err(_) => carrier_id(client, carrier).await?,
        };
        let send = LogisticsOnlineSend::new(&packed.order.id, carrier, tracking_number);
        send.call(client).await
    }

    async fn skus_with_code(client: &Client<Self>, code: &str) -> Result<Vec<Sku>, Error> {
        let found: Vec<ListedGoods> = client
            .items(GoodsListGet::new().outer_id(code))
            .try_collect()
            .await?;
        let skus = found.iter().flat_map(|goods| {
            let skus = goods.sku_list.iter();
            skus.map(|sku| {
                Sku::new(
                    sku.outer_id.as_deref(),
                    text(goods.goods_id),
                    text(sku.sku_id),
                    sku.sku_quantity,
                )
            })
        });
        Ok(skus.collect())
    }

    async fn set_stock(client: &Client<Self>, sku: &Sku, quantity: u32) -> Result<(), Error> {
        let update =
            GoodsQuantityUpdate::new(sku.product_number()?, quantity.into()).sku_id(sku.number()?);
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

/// Shipping takes a carrier's number, while its waybills go by its code.
async fn carrier_id(client: &Client<Pinduoduo>, code: &str) -> Result<u64, Error> {
    let all = LogisticsCompaniesGet
        .call(client)
        .await
        .map_err(Error::with_outcome_known)?;
    let mut usable = all
        .logistics_companies
        .into_iter()
        .filter(|company| company.available != Some(false));
    let found = usable.find(|company| company.code.as_deref() == Some(code));
    found.and_then(|company| company.id).ok_or_else(|| {
        Error::new(
            ErrorKind::InvalidRequest,
            format!("pinduoduo lists no carrier with the code {code:?}"),
        )
    })
}
