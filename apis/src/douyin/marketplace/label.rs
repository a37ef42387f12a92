//! One of Douyin's waybills for one parcel.

use futures_util::future::try_join;
use kaifang::{Client, Douyin, Error, Masked};

use crate::douyin::order::Order;
use crate::douyin::waybill::{
    Address, Contact, Item, LogisticsListShopNetsite, LogisticsNewCreateOrder,
    LogisticsTemplateList, LogisticsWaybillApply, Parcel, Party, WaybillQuery,
};
use crate::shop::Waybill;
use crate::shop::marketplace::{Account, Label, Origin, Packed, cipher, needed};

const CHINA: &str = "CHN";

pub(super) async fn account(client: &Client<Douyin>, carrier: &str) -> Result<Account, Error> {
    let (branches, templates) = try_join(
        LogisticsListShopNetsite::new(carrier)
            .call(client)
            .into_future(),
        LogisticsTemplateList.call(client).into_future(),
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
            origin.branch_name.clone_from(&branch.netsite_name);
            account.origins.push(origin);
        }
    }
    let templates = templates
        .into_iter()
        .filter(|of| of.logistics_code.as_deref() == Some(carrier));
    let templates = templates.flat_map(|of| of.template_infos);
    account.templates = templates
        .filter_map(|template| template.template_url)
        .collect();
    Ok(account)
}

/// Both calls are safe to repeat, so the client itself recovers a lost answer.
pub(super) async fn take(
    client: &Client<Douyin>,
    order: &Order,
    packed: &Packed<'_>,
    label: &Label<'_>,
) -> Result<Waybill, Error> {
    let items = packed.goods().map(|(name, count)| Item::new(name, count));
    let mut parcel = Parcel::new(&packed.order.id, receiver(order)?, items);
    parcel.pack_id = Some(label.parcel_id.clone());
    parcel.product_type = label.product_code.map(Into::into);
    let create = LogisticsNewCreateOrder::new(label.carrier, sender(label), [parcel]);
    let taken = create.call(client).await?.ebill_infos.into_iter().next();
    let number = needed(
        "the waybill's number",
        taken.and_then(|taken| taken.track_no),
    )?;

    let apply = LogisticsWaybillApply::new([WaybillQuery::new(label.carrier, &number)]);
    let printed = needed(
        "a label",
        apply.call(client).await?.waybill_infos.into_iter().next(),
    )?;
    let mut waybill = Waybill::new(label, Some(number.as_str()), printed.print_data)?;
    waybill.signature = printed.sign;
    Ok(waybill)
}

fn sender(label: &Label<'_>) -> Party {
    let from = label.origin;
    let mut address = Address::new(
        CHINA,
        &from.province,
        &from.city,
        &from.district,
        &*from.detail,
    );
    address.street_name.clone_from(&from.street);
    party(
        address,
        label.sender.name.as_str().into(),
        label.sender.mobile.clone(),
    )
}

fn receiver(order: &Order) -> Result<Party, Error> {
    let to = &order.post_addr;
    let [province, city, district] =
        [&to.province, &to.city, &to.town].map(|part| part.name.clone().unwrap_or_default());
    let mut address = Address::new(
        CHINA,
        province,
        city,
        district,
        cipher(to.encrypt_detail.as_ref())?,
    );
    address.street_name.clone_from(&to.street.name);
    let name = cipher(order.encrypt_post_receiver.as_ref())?;
    Ok(party(
        address,
        name,
        cipher(order.encrypt_post_tel.as_ref())?,
    ))
}

fn party(address: Address, name: Masked, mobile: Masked) -> Party {
    let mut contact = Contact::new(name);
    contact.mobile = Some(mobile);
    Party::new(address, contact)
}
