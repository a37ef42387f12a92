//! One of Cainiao's waybills for one parcel.

use futures_util::future::try_join3;
use kaifang::platform::speaks_of_a_fault;
use kaifang::{Client, Error, ErrorKind, Top};

use crate::shop::marketplace::{Account, Label, Origin, Packed, needed};
use crate::shop::{Carrier, Marketplace, Waybill};
use crate::top::shop::UserSellerGet;
use crate::top::trade::Trade;
use crate::top::waybill::{
    self, Address, Application, CloudprintStdtemplatesGet, Contents, Item, Lookup, Parcel,
    Recipient, Sender, TradeQuery, Trades, WaybillIiGet, WaybillIiQueryByTradecode,
    WaybillIiSearch,
};

/// The longest kind of goods that Cainiao takes, in characters.
const LONGEST_DESCRIPTION: usize = 20;

pub(super) async fn account(client: &Client<Top>, carrier: &str) -> Result<Account, Error> {
    let search = WaybillIiSearch::new().cp_code(carrier);
    let (accounts, templates, seller) = try_join3(
        super::confirmed(client, &search, |found| {
            found.waybill_apply_subscription_cols.is_empty()
        }),
        CloudprintStdtemplatesGet::new().call(client).into_future(),
        UserSellerGet::new(["user_id"]).call(client).into_future(),
    )
    .await?;

    let mut account = Account::default();
    let accounts = accounts.waybill_apply_subscription_cols.into_iter();
    let accounts = accounts.filter(|account| account.cp_code.as_deref() == Some(carrier));
    for branch in accounts.flat_map(|account| account.branch_account_cols) {
        for at in branch.shipp_address_cols {
            let mut origin = Origin::new(at.province, at.city, at.district, at.detail);
            origin.street = at.town.map(String::from);
            origin.branch_code.clone_from(&branch.branch_code);
            origin.branch_name.clone_from(&branch.branch_name);
            origin.brand_code.clone_from(&branch.brand_code);
            origin.monthly_account = branch.customer_code_list.first().cloned();
            account.origins.push(origin);
        }
    }
    let templates = templates
        .into_iter()
        .filter(|of| of.cp_code.as_deref() == Some(carrier));
    let templates = templates.flat_map(|of| of.standard_templates);
    account.templates = templates
        .filter_map(|template| template.standard_template_url)
        .collect();
    account.seller_id = seller.user.user_id;
    Ok(account)
}

/// A lookup names neither a waybill's parcel nor its carrier. So the trade's waybills are noted
/// first, and after a lost answer the one that is new is this parcel's.
pub(super) async fn take(
    client: &Client<Top>,
    trade: &Trade,
    packed: &Packed<'_>,
    label: &Label<'_>,
) -> Result<Waybill, Error> {
    let (request, tid) = (request(trade, packed, label)?, &packed.order.id);
    let earlier = taken_for(client, tid)
        .await
        .map_err(Error::with_outcome_known)?;
    let taken = match request.call(client).await {
        Ok(taken) => needed("a waybill", taken.into_iter().next())?,
        Err(error) if error.outcome_unknown() => {
            let mut new = taken_for(client, tid).await.unwrap_or_default();
            new.retain(|new| {
                earlier
                    .iter()
                    .all(|old| old.waybill_code != new.waybill_code)
            });
            new.pop().filter(|_| new.is_empty()).ok_or(error)?
        }
        Err(error) => return Err(error),
    };

    let mut waybill = Waybill::new(label, taken.tracking_number(), taken.print_data.clone())?;
    let other = taken.carrier().filter(|code| *code != label.carrier);
    if let Some(other) = other.and_then(|code| Carrier::read(code, Top::WAYBILL_CARRIERS)) {
        waybill.carrier = other;
    }
    Ok(waybill)
}

async fn taken_for(client: &Client<Top>, tid: &str) -> Result<Vec<waybill::Waybill>, Error> {
    let query = WaybillIiQueryByTradecode::new().param_list([TradeQuery::new(tid)]);
    let rows: Vec<Lookup> = match query.call(client).await {
        Ok(rows) => rows,
        // A lookup that met a fault must not lead to a second waybill.
        Err(error) if speaks_of_a_fault(error.message()) => return Err(error),
        // A trade without waybills gets a failed row, whose code is not published.
        Err(error) => match error.batch() {
            Some(rows) if error.kind() == ErrorKind::Rejected => rows.succeeded()?,
            _ => return Err(error),
        },
    };
    Ok(rows
        .into_iter()
        .map(|row| row.waybill_cloud_print_response)
        .collect())
}

fn request(trade: &Trade, packed: &Packed<'_>, label: &Label<'_>) -> Result<WaybillIiGet, Error> {
    let origin = label.origin;
    let mut address = Address::new(&origin.province, &*origin.detail);
    (address.city, address.district) = (Some(origin.city.clone()), Some(origin.district.clone()));
    address.town = origin.street.as_deref().map(Into::into);
    let mut sender = Sender::new(&label.sender.name, address);
    sender.mobile = Some(label.sender.mobile.clone());

    let mut contents = Contents::new(packed.goods().map(|(name, count)| Item::new(name, count)));
    contents.id = Some(label.parcel_id.clone());
    let first = packed.goods().next();
    contents.goods_description =
        first.map(|(name, _)| name.chars().take(LONGEST_DESCRIPTION).collect());
    let parcel = Parcel::new(
        &label.parcel_id,
        Trades::new("TB", [&packed.order.id]),
        contents,
        Recipient::of(trade)?,
        label.template,
        needed("the seller's id", label.seller_id)?,
    );

    let mut application = Application::new(label.carrier, sender, [parcel]);
    application.need_encrypt = Some(true);
    application.brand_code.clone_from(&origin.brand_code);
    application
        .customer_code
        .clone_from(&origin.monthly_account);
    application.product_code = label.product_code.map(Into::into);
    Ok(WaybillIiGet::new(application))
}
