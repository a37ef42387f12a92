//! Cainiao's waybills (电子面单): taking, changing, cancelling and finding them.

use std::collections::HashSet;

use super::{carriers, receivers, rejected};
use crate::Sandbox;
use crate::arguments::{Arguments, scalar};
use crate::credentials::SHOP;
use crate::document::{Document, object};
use crate::gateway::Gateway;
use crate::refusal::{Outcome, Refusal};
use crate::shop::{Account, BUYER, Order, SENDING_ADDRESS, Waybill, Waybills};
use crate::world::World;

impl Sandbox {
    /// The Cainiao waybills that have been taken for a TOP trade and not cancelled, oldest first.
    pub fn waybills(&self, tid: u64) -> Vec<String> {
        self.shop(Gateway::Top, SHOP).waybills(tid)
    }
}

pub(super) fn run(
    method: &str,
    arguments: Arguments<'_>,
    seller: &str,
    world: &mut World,
) -> Outcome {
    match method {
        "cainiao.cloudprint.stdtemplates.get" => Ok(carriers::standard_templates()),
        "cainiao.cloudprint.mystdtemplates.get" => Ok(carriers::own_templates()),
        "cainiao.waybill.ii.search" => search(arguments, waybills(world)),
        "cainiao.waybill.ii.get" => take(arguments, seller, world),
        "cainiao.waybill.ii.update" => update(arguments, seller, world),
        "cainiao.waybill.ii.cancel" => {
            let (carrier, code) = named(arguments)?;
            Ok(object! { "cancel_result": waybills(world).cancel(carrier, code) })
        }
        "cainiao.waybill.ii.query.by.waybillcode" => look_up(arguments, 20, |query| {
            let (carrier, code) = named(query)?;
            Ok(waybills(world)
                .find(carrier, code)
                .map(|found| describe(found))
                .into_iter()
                .collect())
        }),
        "cainiao.waybill.ii.query.by.tradecode" => look_up(arguments, 10, |query| {
            let trade = query.text("biz_sub_code").required()?;
            Ok(waybills(world).of_order(trade).map(describe).collect())
        }),
        _ => Err(Refusal::UnknownMethod),
    }
}

fn waybills(world: &mut World) -> &mut Waybills {
    &mut world.shop(Gateway::Top).waybills
}

/// A waybill's carrier and number.
fn named(arguments: Arguments<'_>) -> Result<(&str, &str), Refusal> {
    Ok((
        arguments.text("cp_code").required()?,
        arguments.text("waybill_code").required()?,
    ))
}

fn search(arguments: Arguments<'_>, waybills: &Waybills) -> Outcome {
    let accounts = Account::all(arguments.text("cp_code").optional()?);
    let accounts = accounts.map(|carrier| carriers::account(carrier, waybills));
    Ok(object! { "waybill_apply_subscription_cols": Document::list(accounts) })
}

/// Cainiao promises nothing about a second request for one trade, so here it takes a second waybill.
fn take(arguments: Arguments<'_>, seller: &str, world: &mut World) -> Outcome {
    let application = arguments
        .json("param_waybill_cloud_print_apply_new_request")
        .required()?;
    let application = Arguments(&application);
    let carrier = carriers::subscribed(application)?;
    check_sender(application.object("sender").required()?)?;
    let encrypted = application.flag("need_encrypt").or(false)?;
    let one_shipment = application.flag("multi_packages_shipment").or(false)?;

    // Every parcel is read before any takes a waybill, so that a refused call changes nothing.
    let (mut parcels, mut package_ids) = (Vec::new(), HashSet::new());
    for parcel in application.list("trade_order_info_dtos", 10)? {
        parcel.integer::<u64>("user_id").required()?;
        if parcel.text("template_url").required()? != carrier.template() {
            return Err(Refusal::invalid(
                "template_url",
                "one of the carrier's standard templates",
            ));
        }
        let package = parcel.object("package_info").required()?;
        package.list("items", 100)?;
        if let Some(id) = package.text("id").optional()?
            && !package_ids.insert(id.to_lowercase())
        {
            return Err(Refusal::invalid(
                "id",
                "different for each package, in any case",
            ));
        }
        let order = parcel.object("order_info").required()?;
        order.text("order_channels_type").required()?;
        let trades = order.list("trade_order_list", 100)?;
        let trades: Vec<String> = trades.iter().filter_map(|trade| scalar(trade.0)).collect();

        let recipient = parcel.object("recipient").required()?;
        let address = recipient.object("address").required()?;
        address.text("province").required()?;
        let written = (
            recipient.text("name").required()?,
            address.text("detail").required()?,
        );
        let receiver = resolve(recipient, written, &trades, seller, world)?;
        parcels.push((parcel.text("object_id").required()?, trades, receiver));
    }

    let waybills = waybills(world);
    if parcels.len() > waybills.balance(carrier) {
        return Err(rejected("isv.balance-not-enough", "电子面单账户余额不足"));
    }
    let parent = one_shipment.then(|| waybills.next_code(carrier));
    let modules = parcels
        .into_iter()
        .map(|(object_id, trades, (name, address))| {
            let mut waybill = Waybill::new(carrier, trades, "", (&name, &address));
            (waybill.parent, waybill.encrypted) = (parent.clone(), encrypted);
            describe(&waybills.take(waybill))
                .with("object_id", object_id)
                .with("cp_code", carrier.code)
        });
    Ok(object! { "modules": Document::list(modules) })
}

fn update(arguments: Arguments<'_>, seller: &str, world: &mut World) -> Outcome {
    let change = arguments
        .json("param_waybill_cloud_print_update_request")
        .required()?;
    let change = Arguments(&change);
    let (carrier, code) = named(change)?;
    let waybill = waybills(world)
        .find(carrier, code)
        .ok_or_else(no_such_waybill)?;
    let (trades, mut receiver) = (
        waybill.orders.clone(),
        (waybill.name.clone(), waybill.address.clone()),
    );
    if let Some(recipient) = change.object("recipient").optional()? {
        let address = match recipient.object("address").optional()? {
            Some(address) => address.text("detail").or(&receiver.1)?,
            None => &receiver.1,
        };
        let written = (recipient.text("name").or(&receiver.0)?, address);
        receiver = resolve(recipient, written, &trades, seller, world)?;
    }
    let waybill = waybills(world)
        .find(carrier, code)
        .ok_or_else(no_such_waybill)?;
    (waybill.name, waybill.address) = receiver;
    Ok(object! { "waybill_code": &waybill.code, "print_data": waybill.print_data() })
}

/// A row for each waybill found, and a failed row for a query that finds none.
fn look_up(
    arguments: Arguments<'_>,
    most: usize,
    mut find: impl FnMut(Arguments<'_>) -> Result<Vec<Document>, Refusal>,
) -> Outcome {
    let queries = arguments.json("param_list").required()?;
    let mut rows = Vec::new();
    for query in Arguments(&queries).rows("param_list", most)? {
        let object_id = query.text("object_id").optional()?;
        let row = |success: bool| object! { "object_id": object_id, "success": success };
        let found = find(query)?;
        if found.is_empty() {
            rows.push(
                row(false)
                    .with("error_code", "waybill-not-found")
                    .with("error_message", "面单不存在"),
            );
        }
        rows.extend(
            found
                .into_iter()
                .map(|found| row(true).with("waybill_cloud_print_response", found)),
        );
    }
    Ok(object! { "modules": Document::list(rows) })
}

fn check_sender(sender: Arguments<'_>) -> Result<(), Refusal> {
    sender.text("name").required()?;
    if sender.text("mobile").or("")?.is_empty() && sender.text("phone").or("")?.is_empty() {
        return Err(Refusal::invalid("sender", "given a mobile or a phone"));
    }
    let address = sender.object("address").required()?;
    for (part, expected) in ["province", "city", "district", "detail"]
        .into_iter()
        .zip(SENDING_ADDRESS)
    {
        if address.text(part).or("")? != expected {
            return Err(rejected(
                "isv.sender-address-mismatch",
                "发货地址没有匹配的电子面单服务",
            ));
        }
    }
    Ok(())
}

/// The name and address to print: those that the OAID stands for, or else those `written`.
fn resolve(
    recipient: Arguments<'_>,
    (name, address): (&str, &str),
    trades: &[String],
    seller: &str,
    world: &mut World,
) -> Result<(String, String), Refusal> {
    let Some(oaid) = recipient.text("oaid").optional()? else {
        if name.contains('*') || address.contains('*') {
            return Err(Refusal::invalid(
                "oaid",
                "given where the receiver is masked",
            ));
        }
        return Ok((name.into(), address.into()));
    };
    let tids: Vec<u64> = match recipient.integer("tid").optional()? {
        Some(tid) => vec![tid],
        None => trades.iter().filter_map(|tid| tid.parse().ok()).collect(),
    };
    let book = &world.shop(Gateway::Top).orders;
    let mut orders = tids.into_iter().filter_map(|tid| book.get(tid));
    let order = orders.find(|order| receivers::oaid(order, seller) == oaid);
    let address = order.map(Order::address).ok_or_else(receivers::stale)?;
    Ok((BUYER.name.into(), address.into()))
}

fn no_such_waybill() -> Refusal {
    rejected("isv.waybill-not-found", "面单不存在")
}

fn describe(waybill: &Waybill) -> Document {
    object! {
        "waybill_code": &waybill.code,
        "parent_waybill_code": waybill.parent.as_ref(),
        "print_data": waybill.print_data(),
    }
}
