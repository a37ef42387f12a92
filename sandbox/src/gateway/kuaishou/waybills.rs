//! Kuaishou's waybills (电子面单). Each row has its own verdict.

use serde_json::Value;

use super::orders::{ADDRESS, MOBILE, NAME};
use super::rejected;
use crate::arguments::Arguments;
use crate::document::{Document, object};
use crate::gateway::{Call, Gateway};
use crate::refusal::{Outcome, Refusal};
use crate::shop::{Account, BUYER, SENDING_ADDRESS, Shop, Waybill};
use crate::world::World;

const ADDRESS_PARTS: [&str; 4] = ["provinceName", "cityName", "districtName", "detailAddress"];
/// The one carrier here that runs its own branches.
const DIRECT: &str = "SF";

pub(super) fn accounts(call: &Call, _shop: &str, world: &mut World) -> Outcome {
    let waybills = &world.shop(Gateway::Kuaishou).waybills;
    let asked = call.arguments().text("expressCompanyCode").optional()?;
    Ok(Document::list(Account::all(asked).map(|carrier| {
        let parts = ADDRESS_PARTS.into_iter().zip(SENDING_ADDRESS);
        let address = parts.fold(object! {}, |address, (name, part)| address.with(name, part));
        object! {
            "expressCompanyCode": carrier.code,
            "expressCompanyType": if carrier.code == DIRECT { 1 } else { 2 },
            "netSiteCode": Account::BRANCH_CODE,
            "netSiteName": Account::BRANCH_NAME,
            "availableQuantity": waybills.balance(carrier),
            "senderAddress": Document::list([address]),
        }
    })))
}

pub(super) fn templates(call: &Call, _shop: &str, _: &mut World) -> Outcome {
    let asked = call.arguments().text("expressCompanyCode").optional()?;
    Ok(Document::list(Account::all(asked).map(|carrier| {
        object! {
            "expressCompanyCode": carrier.code,
            "templateName": carrier.template_name(),
            "templateUrl": carrier.template(),
            "waybillType": 1,
        }
    })))
}

pub(super) fn take(call: &Call, seller: &str, world: &mut World) -> Outcome {
    let shop = world.shop(Gateway::Kuaishou);
    // Every row is read before any takes a waybill, so that a refused call changes nothing.
    let mut rows = Vec::new();
    for row in call.arguments().list("getEbillOrderRequest", 10)? {
        rows.push((row.filled("requestId")?, read(row, seller, shop)?));
    }
    Ok(Document::list(rows.into_iter().map(|(id, waybill)| {
        let verdict = object! {
            "success": waybill.is_ok(),
            "result": if waybill.is_ok() { 1 } else { 21 },
            "message": waybill.as_ref().err().copied().unwrap_or("SUCCESS"),
        };
        let taken = waybill.ok().map(|waybill| {
            let taken = shop.waybills.take_once(waybill);
            object! {
                "waybillCode": &taken.code,
                "printData": taken.print_data(),
                "signature": hex::encode(&taken.code),
                "key": "sandbox-key",
                "version": "1",
            }
        });
        object! { "requestId": id, "baseResponse": verdict, "data": Document::list(taken) }
    })))
}

/// A row's waybill, or why it gets none.
fn read(
    row: Arguments<'_>,
    seller: &str,
    shop: &Shop,
) -> Result<Result<Waybill, &'static str>, Refusal> {
    let (id, package) = (row.filled("tradeOrderCode")?, row.filled("packageCode")?);
    row.filled("orderChannel")?;
    row.filled("merchantName")?;
    for item in row.list("itemList", 100)? {
        item.filled("itemTitle")?;
        item.within("itemQuantity", 1..=u32::MAX).required()?;
    }
    let part = |name| row.object(name).required();
    part("senderContract")?.filled("name")?;
    part("senderContract")?.filled("mobile")?;
    let Some(carrier) = Account::all(Some(row.filled("expressCompanyCode")?)).next() else {
        return Ok(Err("商家未订购该物流商的电子面单"));
    };
    let has_account = if carrier.code == DIRECT {
        let extra = row.json("extData").or(Value::Null)?;
        row.integer::<u32>("totalPackageQuantity").required()?;
        Arguments(&extra).filled("isvClientCode").is_ok()
    } else {
        row.has(
            ["netSiteCode", "netSiteName"],
            [Account::BRANCH_CODE, Account::BRANCH_NAME],
        )?
    };
    let is_the_sellers = has_account
        && row.filled("merchantCode")? == seller
        && part("senderAddress")?.has(ADDRESS_PARTS, SENDING_ADDRESS)?;
    let is_the_buyers = part("receiverContract")?.has(["name", "mobile"], [NAME, MOBILE])?
        && part("receiverAddress")?.has(
            ADDRESS_PARTS,
            [BUYER.province, BUYER.city, BUYER.district, ADDRESS],
        )?;

    Ok(match id.parse().ok().and_then(|id| shop.orders.get(id)) {
        None => Err("订单不存在"),
        Some(_) if !is_the_sellers => Err("商家、网点或发货地址与订购信息不一致"),
        Some(_) if !is_the_buyers => Err("收件人信息与订单不一致"),
        Some(order) => Ok(Waybill::new(
            carrier,
            vec![id.into()],
            package,
            (BUYER.name, order.address()),
        )),
    })
}

pub(super) fn cancel(call: &Call, _shop: &str, world: &mut World) -> Outcome {
    let (arguments, waybills) = (
        call.arguments(),
        &mut world.shop(Gateway::Kuaishou).waybills,
    );
    let cancelled = waybills.cancel(
        arguments.filled("expressCompanyCode")?,
        arguments.filled("waybillCode")?,
    );
    cancelled
        .then_some(Document::Null)
        .ok_or_else(|| rejected("运单不存在"))
}
