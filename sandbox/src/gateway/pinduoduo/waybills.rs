//! Pinduoduo's waybills (电子面单), which follow Cainiao's.

use super::decrypt::{ADDRESS, NAME, PHONE};
use super::failed;
use crate::arguments::{Arguments, scalar};
use crate::document::{Document, object};
use crate::gateway::{Call, Gateway};
use crate::refusal::{Outcome, Refusal};
use crate::shop::{Account, BUYER, SENDING_ADDRESS, Shop, Waybill, Waybills};
use crate::world::World;

const ADDRESS_PARTS: [&str; 4] = ["province", "city", "district", "detail"];

pub(super) fn serves(method: &str) -> bool {
    method.starts_with("pdd.waybill.") || method.starts_with("pdd.cloudprint.")
}

pub(super) fn run(call: &Call, world: &mut World) -> Outcome {
    let (arguments, shop) = (call.arguments(), world.shop(Gateway::Pinduoduo));
    let accounts = Account::all(arguments.text("wp_code").optional()?);
    match call.method.as_str() {
        "pdd.waybill.search" => {
            let accounts = accounts.map(|carrier| account(carrier, &shop.waybills));
            Ok(object! { "waybill_apply_subscription_cols": Document::list(accounts) })
        }
        "pdd.cloudprint.stdtemplates.get" => {
            Ok(object! { "result": object! { "datas": Document::list(accounts.map(templates)) } })
        }
        "pdd.waybill.get" => take(arguments, shop),
        "pdd.waybill.query.by.waybillcode" => {
            let (queries, mut rows) = (arguments.json("param_list").required()?, Vec::new());
            for query in Arguments(&queries).rows("param_list", 10)? {
                let found = find(query, &mut shop.waybills)?
                    .with("object_id", query.text("object_id").optional()?);
                rows.push(object! { "waybill_cloud_print_response": found });
            }
            Ok(object! { "modules": Document::List(rows) })
        }
        "pdd.waybill.update" => {
            let change = arguments
                .json("param_waybill_cloud_print_update_request")
                .required()?;
            find(Arguments(&change), &mut shop.waybills)
        }
        "pdd.waybill.cancel" => {
            let cancelled = shop.waybills.cancel(
                arguments.filled("wp_code")?,
                arguments.filled("waybill_code")?,
            );
            Ok(object! { "cancel_result": cancelled })
        }
        _ => Err(Refusal::UnknownMethod),
    }
}

fn account(carrier: &Account, waybills: &Waybills) -> Document {
    let parts = ADDRESS_PARTS.into_iter().zip(SENDING_ADDRESS);
    let address = parts.fold(object! {}, |address, (name, part)| address.with(name, part));
    let branch = object! {
        "branch_code": Account::BRANCH_CODE,
        "branch_name": Account::BRANCH_NAME,
        "quantity": waybills.balance(carrier),
        "shipp_address_cols": Document::list([address]),
    };
    object! { "wp_code": carrier.code, "wp_type": 2, "branch_account_cols": Document::list([branch]) }
}

fn templates(carrier: &Account) -> Document {
    let template = object! {
        "standard_template_name": carrier.template_name(),
        "standard_template_url": carrier.template(),
        "standard_waybill_type": 1,
    };
    object! { "wp_code": carrier.code, "standard_templates": Document::list([template]) }
}

/// Nothing is promised about a second request for one parcel, so here it takes a second waybill.
fn take(arguments: Arguments<'_>, shop: &mut Shop) -> Outcome {
    let application = arguments
        .json("param_waybill_cloud_print_apply_new_request")
        .required()?;
    let application = Arguments(&application);
    let carrier = Account::all(Some(application.filled("wp_code")?)).next();
    let carrier = carrier.ok_or_else(|| failed("商家未订购该物流商的电子面单"))?;
    let sender = application.object("sender").required()?;
    sender.filled("name")?;
    sender
        .filled("mobile")
        .or_else(|_| sender.filled("phone"))?;
    if !sender
        .object("address")
        .required()?
        .has(ADDRESS_PARTS, SENDING_ADDRESS)?
    {
        return Err(failed("发货地址没有匹配的电子面单服务"));
    }

    // Every parcel is read before any takes a waybill, so that a refused call changes nothing.
    let mut parcels = Vec::new();
    for parcel in application.list("trade_order_info_dtos", 10)? {
        let mut waybill = read(parcel, carrier, shop)?;
        waybill.encrypted = application.flag("need_encrypt").or(false)?;
        parcels.push((parcel.filled("object_id")?, waybill));
    }
    let modules = parcels
        .into_iter()
        .map(|(id, waybill)| describe(&shop.waybills.take(waybill)).with("object_id", id));
    Ok(object! { "modules": Document::list(modules) })
}

fn read(parcel: Arguments<'_>, carrier: &'static Account, shop: &Shop) -> Result<Waybill, Refusal> {
    parcel.integer::<u64>("user_id").required()?;
    if parcel.filled("template_url")? != carrier.template() {
        return Err(Refusal::invalid(
            "template_url",
            "one of the carrier's standard templates",
        ));
    }
    let package = parcel.object("package_info").required()?;
    for item in package.list("items", 100)? {
        item.filled("name")?;
        item.within("count", 1..=u32::MAX).required()?;
    }
    let orders = parcel.object("order_info").required()?;
    orders.filled("order_channels_type")?;
    let orders = orders.list("trade_order_list", 100)?;
    let order = scalar(orders[0].0).and_then(|id| shop.orders.get(id));
    let order = order.ok_or_else(|| failed("订单不存在"))?;

    let receiver = parcel.object("recipient").required()?;
    let address = [BUYER.province, BUYER.city, BUYER.district, ADDRESS.cipher];
    if !(receiver.has(["name", "mobile"], [NAME.cipher, PHONE.cipher])?
        && receiver
            .object("address")
            .required()?
            .has(ADDRESS_PARTS, address)?)
    {
        return Err(failed("收件人信息与订单不一致"));
    }
    let orders = orders.iter().filter_map(|order| scalar(order.0)).collect();
    Ok(Waybill::new(
        carrier,
        orders,
        package.text("id").or("")?,
        (BUYER.name, order.address()),
    ))
}

fn find(arguments: Arguments<'_>, waybills: &mut Waybills) -> Outcome {
    let found = waybills.find(
        arguments.filled("wp_code")?,
        arguments.filled("waybill_code")?,
    );
    Ok(describe(found.ok_or_else(|| failed("面单不存在"))?))
}

fn describe(waybill: &Waybill) -> Document {
    object! { "waybill_code": &waybill.code, "print_data": waybill.print_data() }
}
