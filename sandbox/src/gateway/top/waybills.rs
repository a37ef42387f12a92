//! Cainiao's waybills (电子面单): taking, changing, cancelling and finding them.

use std::collections::{HashMap, HashSet};

use super::carriers::{self, BALANCE, CARRIERS, Carrier, SENDING_ADDRESS};
use super::{receivers, rejected};
use crate::Sandbox;
use crate::arguments::{Arguments, scalar};
use crate::document::{Document, object};
use crate::gateway::Gateway;
use crate::refusal::{Outcome, Refusal};
use crate::shop::{BUYER, Order};
use crate::world::World;

#[derive(Default)]
struct Ledger {
    waybills: HashMap<String, Waybill>,
    /// The codes taken for each trade, oldest first.
    by_trade: HashMap<String, Vec<String>>,
    /// How many waybills each carrier has given, and how many of them were cancelled.
    counts: HashMap<&'static str, (usize, usize)>,
}

struct Waybill {
    code: String,
    parent: Option<String>,
    carrier: &'static Carrier,
    trades: Vec<String>,
    name: String,
    address: String,
    encrypted: bool,
}

impl Sandbox {
    /// The Cainiao waybills that have been taken for a TOP trade and not cancelled, oldest first.
    pub fn waybills(&self, tid: u64) -> Vec<String> {
        let mut world = self.world.lock();
        let waybills = world.state::<Ledger>().of_trade(&tid.to_string());
        waybills
            .iter()
            .map(|waybill| waybill.code.clone())
            .collect()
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
        "cainiao.waybill.ii.search" => search(arguments, world.state()),
        "cainiao.waybill.ii.get" => take(arguments, seller, world),
        "cainiao.waybill.ii.update" => update(arguments, seller, world),
        "cainiao.waybill.ii.cancel" => cancel(arguments, world.state()),
        "cainiao.waybill.ii.query.by.waybillcode" => look_up(arguments, 20, |query| {
            let found = world.state::<Ledger>().find(query)?;
            Ok(found.map(|found| found.describe()).into_iter().collect())
        }),
        "cainiao.waybill.ii.query.by.tradecode" => look_up(arguments, 10, |query| {
            let found = world
                .state::<Ledger>()
                .of_trade(query.text("biz_sub_code").required()?);
            Ok(found.into_iter().map(Waybill::describe).collect())
        }),
        _ => Err(Refusal::UnknownMethod),
    }
}

fn search(arguments: Arguments<'_>, ledger: &Ledger) -> Outcome {
    let asked = arguments.text("cp_code").optional()?;
    let carriers = CARRIERS
        .iter()
        .filter(|carrier| asked.is_none_or(|code| code == carrier.code));
    let accounts = carriers.map(|carrier| {
        let (taken, cancelled) = ledger.counts.get(carrier.code).copied().unwrap_or_default();
        carrier.account(taken, cancelled)
    });
    Ok(object! { "waybill_apply_subscription_cols": Document::list(accounts) })
}

/// Cainiao promises nothing about a second request for one trade, so here it takes a second waybill.
fn take(arguments: Arguments<'_>, seller: &str, world: &mut World) -> Outcome {
    let application = arguments
        .json("param_waybill_cloud_print_apply_new_request")
        .required()?;
    let application = Arguments(&application);
    let carrier = Carrier::named(application)?;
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

    let ledger = world.state::<Ledger>();
    let (taken, cancelled) = ledger.counts.entry(carrier.code).or_default();
    if *taken + parcels.len() > BALANCE + *cancelled {
        return Err(rejected("isv.balance-not-enough", "电子面单账户余额不足"));
    }
    let code = |number: usize| format!("{}{number:012}", carrier.prefix);
    let first = *taken + 1;
    *taken += parcels.len();
    let modules = (first..)
        .zip(parcels)
        .map(|(number, (object_id, trades, (name, address)))| {
            let waybill = Waybill {
                code: code(number),
                parent: one_shipment.then(|| code(first)),
                carrier,
                trades,
                name,
                address,
                encrypted,
            };
            let module = waybill
                .describe()
                .with("object_id", object_id)
                .with("cp_code", carrier.code);
            ledger.add(waybill);
            module
        });
    Ok(object! { "modules": Document::list(modules) })
}

fn update(arguments: Arguments<'_>, seller: &str, world: &mut World) -> Outcome {
    let change = arguments
        .json("param_waybill_cloud_print_update_request")
        .required()?;
    let change = Arguments(&change);
    let waybill = world
        .state::<Ledger>()
        .find(change)?
        .ok_or_else(no_such_waybill)?;
    let (trades, mut receiver) = (
        waybill.trades.clone(),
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
    let waybill = world
        .state::<Ledger>()
        .find(change)?
        .ok_or_else(no_such_waybill)?;
    (waybill.name, waybill.address) = receiver;
    Ok(object! { "waybill_code": &waybill.code, "print_data": waybill.print_data() })
}

fn cancel(arguments: Arguments<'_>, ledger: &mut Ledger) -> Outcome {
    let found = ledger
        .find(arguments)?
        .map(|found| (found.code.clone(), found.carrier));
    if let Some((code, carrier)) = &found {
        ledger.waybills.remove(code);
        ledger.counts.entry(carrier.code).or_default().1 += 1;
    }
    Ok(object! { "cancel_result": found.is_some() })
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

impl Ledger {
    fn add(&mut self, waybill: Waybill) {
        for trade in &waybill.trades {
            self.by_trade
                .entry(trade.clone())
                .or_default()
                .push(waybill.code.clone());
        }
        self.waybills.insert(waybill.code.clone(), waybill);
    }

    /// The waybill that `cp_code` and `waybill_code` name.
    fn find(&mut self, arguments: Arguments<'_>) -> Result<Option<&mut Waybill>, Refusal> {
        let carrier = arguments.text("cp_code").required()?;
        let waybill = self
            .waybills
            .get_mut(arguments.text("waybill_code").required()?);
        Ok(waybill.filter(|waybill| waybill.carrier.code == carrier))
    }

    fn of_trade(&self, trade: &str) -> Vec<&Waybill> {
        let codes = self.by_trade.get(trade).into_iter().flatten();
        codes.filter_map(|code| self.waybills.get(code)).collect()
    }
}

impl Waybill {
    fn describe(&self) -> Document {
        object! {
            "waybill_code": &self.code,
            "parent_waybill_code": self.parent.as_ref(),
            "print_data": self.print_data(),
        }
    }

    /// Holds the receiver in the clear, or in hex where a real one would be encrypted.
    fn print_data(&self) -> String {
        let data = object! {
            "cpCode": self.carrier.code,
            "waybillCode": &self.code,
            "recipient": object! { "name": &self.name, "address": object! { "detail": &self.address } },
        };
        let sheet = object! { "templateURL": self.carrier.template() };
        let sheet = if self.encrypted {
            sheet.with("encryptedData", hex::encode(data.to_json()))
        } else {
            sheet.with("data", data)
        };
        sheet.to_json()
    }
}
