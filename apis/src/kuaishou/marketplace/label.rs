//! One of Kuaishou's waybills for one parcel.

use futures_util::future::try_join;
use kaifang::{Client, Error, ErrorKind, Kuaishou};
use serde_json::json;

use crate::kuaishou::order::Order;
use crate::kuaishou::waybill::{
    Address, Contact, ExpressEbillGet, ExpressStandardTemplateListGet, ExpressSubscribeQuery, Item,
    Parcel, Party,
};
use crate::shop::Waybill;
use crate::shop::marketplace::{Account, Label, Origin, Packed, cipher, needed};

pub(super) async fn account(client: &Client<Kuaishou>, carrier: &str) -> Result<Account, Error> {
    let (branches, templates) = try_join(
        ExpressSubscribeQuery::new()
            .express_company_code(carrier)
            .call(client)
            .into_future(),
        ExpressStandardTemplateListGet::new()
            .express_company_code(carrier)
            .call(client)
            .into_future(),
    )
    .await?;

    let mut account = Account::default();
    for branch in branches {
        for at in branch.sender_address {
            let mut origin = Origin::new(
                at.province_name,
                at.city_name,
                at.district_name,
                at.detail_address,
            );
            origin.street = at.street_name;
            origin.branch_code.clone_from(&branch.net_site_code);
            origin.branch_name.clone_from(&branch.net_site_name);
            origin.monthly_account.clone_from(&branch.settle_account);
            account.origins.push(origin);
        }
    }
    account.templates = templates
        .into_iter()
        .filter_map(|template| template.template_url)
        .collect();
    Ok(account)
}

/// The call is safe to repeat, so the client itself recovers a lost answer.
pub(super) async fn take(
    client: &Client<Kuaishou>,
    order: &Order,
    packed: &Packed<'_>,
    label: &Label<'_>,
) -> Result<Waybill, Error> {
    let (base, from) = (&order.order_base_info, label.origin);
    let oid = needed("the order's id", base.oid)?;
    let merchant = needed(
        "the seller's id and name",
        base.seller_open_id.as_ref().zip(base.seller_nick.as_ref()),
    )?;
    // A request id is never used again, or a waybill that was cancelled could come back.
    let request_id = format!("{oid}_{}_{}", label.parcel_id, client.now().unix_millis());
    let items = packed
        .goods()
        .map(|(title, quantity)| Item::new(title, quantity));
    let mut parcel = Parcel::new(
        request_id,
        oid,
        label.carrier,
        merchant,
        sender(label),
        receiver(order)?,
        items,
    );
    parcel.package_code.clone_from(&label.parcel_id);
    parcel.net_site_code.clone_from(&from.branch_code);
    parcel.net_site_name.clone_from(&from.branch_name);
    parcel.settle_account.clone_from(&from.monthly_account);
    parcel.express_product_code = label.product_code.map(Into::into);
    parcel.template_url = Some(label.template.into());
    parcel.ext_data = extra(label)?;

    let answers = ExpressEbillGet::new([parcel]).call(client).await?;
    let taken = needed(
        "a waybill",
        answers.into_iter().flat_map(|answer| answer.data).next(),
    )?;
    let mut waybill = Waybill::new(label, taken.waybill_code.as_deref(), taken.print_data)?;
    (waybill.signature, waybill.key, waybill.version) = (taken.signature, taken.key, taken.version);
    Ok(waybill)
}

fn extra(label: &Label<'_>) -> Result<Option<String>, Error> {
    let extra = match (label.carrier, label.client_code) {
        ("SF", Some(code)) => json!({ "isvClientCode": code }),
        ("SF", None) => {
            let message = "顺丰 on kuaishou needs the seller's 顾客编码; give it as `client_code`";
            return Err(Error::new(ErrorKind::InvalidRequest, message));
        }
        ("POSTB" | "EMS", _) => json!({ "oneBillFeeType": 1 }),
        _ => return Ok(None),
    };
    Ok(Some(extra.to_string()))
}

fn sender(label: &Label<'_>) -> Party {
    let from = label.origin;
    let mut address = Address::new(&from.province, &from.city, &from.district, &*from.detail);
    address.street_name.clone_from(&from.street);
    (
        Contact::new(&*label.sender.name, label.sender.mobile.clone()),
        address,
    )
}

fn receiver(order: &Order) -> Result<Party, Error> {
    let to = &order.order_address;
    let [province, city, district] =
        [&to.province, &to.city, &to.district].map(|part| part.clone().unwrap_or_default());
    let mut address = Address::new(
        province,
        city,
        district,
        cipher(to.encrypted_address.as_ref())?,
    );
    address.street_name = to.town.clone().map(String::from);
    let name = cipher(to.encrypted_consignee.as_ref())?;
    Ok((
        Contact::new(name, cipher(to.encrypted_mobile.as_ref())?),
        address,
    ))
}
