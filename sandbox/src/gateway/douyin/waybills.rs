//! Douyin's waybills (电子面单). A row fails inside a success.

use super::decrypt::{ADDRESS, NAME, PHONE};
use super::failed;
use crate::arguments::Arguments;
use crate::document::{Document, object};
use crate::gateway::{Call, Gateway};
use crate::refusal::{Outcome, Refusal, UNPUBLISHED};
use crate::shop::{ACCOUNTS, Account, BUYER, SENDING_ADDRESS, Shop, Waybill, Waybills};
use crate::world::World;

/// Douyin's code for each of the shop's accounts.
const CODES: [&str; 2] = ["zhongtong", "shunfeng"];
const ADDRESS_PARTS: [&str; 4] = [
    "province_name",
    "city_name",
    "district_name",
    "detail_address",
];
const NO_SUCH_WAYBILL: &str = "运单不存在";

pub(super) fn run(call: &Call, world: &mut World) -> Outcome {
    let (arguments, shop) = (call.arguments(), world.shop(Gateway::Douyin));
    match call.method.as_str() {
        "logistics.listShopNetsite" => branches(arguments, &shop.waybills),
        "logistics.templateList" => Ok(templates()),
        "logistics.newCreateOrder" => take(arguments, shop),
        "logistics.waybillApply" => labels(arguments, &mut shop.waybills),
        "logistics.updateOrder" => {
            let found = shop
                .waybills
                .find(carrier(arguments)?.code, arguments.filled("track_no")?);
            Ok(
                object! { "track_no": &found.ok_or_else(|| failed(UNPUBLISHED, NO_SUCH_WAYBILL))?.code },
            )
        }
        "logistics.cancelOrder" => {
            let success = shop
                .waybills
                .cancel(carrier(arguments)?.code, arguments.filled("track_no")?);
            Ok(object! { "cancel_result": object! { "success": success } })
        }
        _ => Err(Refusal::UnknownMethod),
    }
}

fn accounts() -> impl Iterator<Item = (&'static str, &'static Account)> {
    CODES.into_iter().zip(&ACCOUNTS)
}

fn carrier(arguments: Arguments<'_>) -> Result<&'static Account, Refusal> {
    let asked = arguments.filled("logistics_code")?;
    let found = accounts()
        .find(|(code, _)| *code == asked)
        .map(|(_, account)| account);
    found.ok_or_else(|| failed(UNPUBLISHED, "商家未开通该物流商的电子面单"))
}

/// The carrier has to be sent, and an empty one asks for all.
fn branches(arguments: Arguments<'_>, waybills: &Waybills) -> Outcome {
    let asked = arguments.text("logistics_code").required()?;
    let branches = accounts()
        .filter(|(code, _)| ["", code].contains(&asked))
        .map(|(code, account)| {
            let parts = ADDRESS_PARTS.into_iter().zip(SENDING_ADDRESS);
            let address = parts.fold(object! {}, |address, (name, part)| address.with(name, part));
            object! {
                "company": code,
                "company_type": 2,
                "netsite_code": Account::BRANCH_CODE,
                "netsite_name": Account::BRANCH_NAME,
                "amount": waybills.balance(account).to_string(),
                "sender_address": Document::list([address]),
            }
        });
    Ok(object! { "netsites": Document::list(branches) })
}

fn templates() -> Document {
    let carriers = accounts().map(|(code, account)| {
        let template = object! {
            "template_code": account.id.to_string(),
            "template_name": account.template_name(),
            "template_url": account.template(),
            "template_type": 1,
        };
        object! { "logistics_code": code, "template_infos": Document::list([template]) }
    });
    object! { "template_data": Document::list(carriers) }
}

fn take(arguments: Arguments<'_>, shop: &mut Shop) -> Outcome {
    let account = carrier(arguments)?;
    let sender = arguments.object("sender_info").required()?;
    let (address, contact) = (
        sender.object("address").required()?,
        sender.object("contact").required()?,
    );
    contact.filled("name")?;
    contact
        .filled("mobile")
        .or_else(|_| contact.filled("phone"))?;
    address.filled("country_code")?;
    if !address.has(ADDRESS_PARTS, SENDING_ADDRESS)? {
        return Err(failed(UNPUBLISHED, "发货地址与订购的网点地址不一致"));
    }

    // Every row is read before any takes a waybill, so that a refused call changes nothing.
    let rows = arguments
        .list("order_infos", 50)?
        .into_iter()
        .map(|row| read(row, account, shop));
    let rows = rows.collect::<Result<Vec<_>, _>>()?;
    let (mut taken, mut failures) = (Vec::new(), Vec::new());
    for (row, waybill) in rows {
        match waybill {
            Ok(waybill) => {
                let number = shop.waybills.take_once(waybill).code;
                taken.push(
                    row.with("track_no", number)
                        .with("company", arguments.filled("logistics_code")?),
                );
            }
            Err(reason) => failures.push(row.with("err_code", UNPUBLISHED).with("err_msg", reason)),
        }
    }
    Ok(object! { "ebill_infos": Document::List(taken), "err_infos": Document::List(failures) })
}

/// The start of a row's answer, and its waybill or why it gets none.
fn read(
    row: Arguments<'_>,
    account: &'static Account,
    shop: &Shop,
) -> Result<(Document, Result<Waybill, &'static str>), Refusal> {
    let (id, pack) = (row.filled("order_id")?, row.text("pack_id").or("")?);
    if pack.len() > 15 || !pack.chars().all(|c| c.is_ascii_alphanumeric() || c == '_') {
        return Err(Refusal::invalid(
            "pack_id",
            "up to 15 letters, digits and _",
        ));
    }
    for item in row.list("items", 100)? {
        item.filled("item_name")?;
        item.within("item_count", 1..=u32::MAX).required()?;
    }
    let receiver = row.object("receiver_info").required()?;
    let (address, contact) = (
        receiver.object("address").required()?,
        receiver.object("contact").required()?,
    );
    address.filled("country_code")?;
    let is_the_buyers = contact.has(["name", "mobile"], [NAME.cipher, PHONE.cipher])?
        && address.has(
            ADDRESS_PARTS,
            [BUYER.province, BUYER.city, BUYER.district, ADDRESS.cipher],
        )?;

    let waybill = match id.parse().ok().and_then(|id| shop.orders.get(id)) {
        None => Err("订单不存在"),
        Some(_) if !is_the_buyers => Err("收件人信息与订单不一致"),
        Some(order) => Ok(Waybill::new(
            account,
            vec![id.into()],
            pack,
            (BUYER.name, order.address()),
        )),
    };
    Ok((object! { "order_id": id, "pack_id": pack }, waybill))
}

fn labels(arguments: Arguments<'_>, waybills: &mut Waybills) -> Outcome {
    let (mut labels, mut failures) = (Vec::new(), Vec::new());
    for query in arguments.list("waybill_applies", 100)? {
        let number = query.filled("track_no")?;
        match waybills.find(carrier(query)?.code, number) {
            Some(waybill) => labels.push(object! {
                "order_id": waybill.orders.first(),
                "track_no": number,
                "print_data": waybill.print_data(),
                "sign": hex::encode(number),
            }),
            None => failures
                .push(object! { "track_no": number, "err_code": 9999, "err_msg": NO_SUCH_WAYBILL }),
        }
    }
    Ok(object! { "waybill_infos": Document::List(labels), "err_infos": Document::List(failures) })
}
