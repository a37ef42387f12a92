//! One of Pinduoduo's waybills for one parcel.

use futures_util::future::try_join3;
use kaifang::{Client, Error, Pinduoduo};

use crate::pinduoduo::mall::MallInfoGet;
use crate::pinduoduo::order::Order;
use crate::pinduoduo::waybill::{
    Address, Application, CloudprintStdtemplatesGet, Contents, Item, Orders, Parcel, Party,
    WaybillGet, WaybillSearch,
};
use crate::shop::Waybill;
use crate::shop::marketplace::{Account, Label, Origin, Packed, cipher, needed};

pub(super) async fn account(client: &Client<Pinduoduo>, carrier: &str) -> Result<Account, Error> {
    let (accounts, templates, mall) = try_join3(
        WaybillSearch::new()
            .wp_code(carrier)
            .call(client)
            .into_future(),
        CloudprintStdtemplatesGet::new()
            .wp_code(carrier)
            .call(client)
            .into_future(),
        MallInfoGet.call(client).into_future(),
    )
    .await?;

    let mut account = Account::default();
    let accounts = accounts
        .into_iter()
        .filter(|account| account.wp_code.as_deref() == Some(carrier));
    for branch in accounts.flat_map(|account| account.branch_account_cols) {
        for at in branch.shipp_address_cols {
            let mut origin = Origin::new(at.province, at.city, at.district, at.detail);
            origin.branch_name.clone_from(&branch.branch_name);
            account.origins.push(origin);
        }
    }
    let templates = templates
        .into_iter()
        .filter(|of| of.wp_code.as_deref() == Some(carrier));
    let templates = templates.flat_map(|of| of.standard_templates);
    account.templates = templates
        .filter_map(|template| template.standard_template_url)
        .collect();
    account.seller_id = mall.mall_id;
    Ok(account)
}

/// Pinduoduo has no lookup by order, so a lost answer stays an unknown outcome.
pub(super) async fn take(
    client: &Client<Pinduoduo>,
    order: &Order,
    packed: &Packed<'_>,
    label: &Label<'_>,
) -> Result<Waybill, Error> {
    let from = label.origin;
    let address = Address::new(&from.province, &from.city, &from.district, &*from.detail);
    let mut sender = Party::new(&*label.sender.name, address);
    sender.mobile = Some(label.sender.mobile.clone());

    let [province, city, district] =
        [&order.province, &order.city, &order.town].map(|part| part.clone().unwrap_or_default());
    let address = Address::new(
        province,
        city,
        district,
        cipher(order.receiver_address.as_ref())?,
    );
    let mut receiver = Party::new(cipher(order.receiver_name.as_ref())?, address);
    receiver.mobile = Some(cipher(order.receiver_phone.as_ref())?);

    let mut contents = Contents::new(packed.goods().map(|(name, count)| Item::new(name, count)));
    contents.id = Some(label.parcel_id.clone());
    let orders = Orders::new("PDD", [packed.order.id.clone()]);
    let shop = needed("the shop's id", label.seller_id)?;
    let parcel = Parcel::new(
        &label.parcel_id,
        orders,
        contents,
        receiver,
        label.template,
        shop,
    );
    let mut application = Application::new(label.carrier, sender, [parcel]);
    application.need_encrypt = Some(true);

    let taken = WaybillGet::new(application).call(client).await?;
    let taken = needed("a waybill", taken.into_iter().next())?;
    Waybill::new(label, taken.waybill_code.as_deref(), taken.print_data)
}
