//! TOP's carriers, the shop's accounts with them, and their Cainiao templates.

use super::fields::Wanted;
use super::rejected;
use crate::arguments::Arguments;
use crate::document::{Document, object};
use crate::refusal::{Outcome, Refusal};
use crate::shop::{ACCOUNTS, Account, SENDING_ADDRESS, Waybills};

/// The carriers to ship with, beside those that the shop has an account with.
const OTHERS: [(u64, &str, &str); 8] = [
    (101, "YTO", "圆通速递"),
    (100, "STO", "申通快递"),
    (102, "YUNDA", "韵达快递"),
    (502, "HTKY", "极兔速递"),
    (2, "EMS", "EMS"),
    (200_734, "POSTB", "邮政快递包裹"),
    (5_000_000_110_730, "DBKD", "德邦快递"),
    (103, "ZJS", "宅急送"),
];

fn all() -> impl Iterator<Item = (u64, &'static str, &'static str)> {
    ACCOUNTS
        .iter()
        .map(|carrier| (carrier.id, carrier.code, carrier.name))
        .chain(OTHERS)
}

pub(super) fn name(code: &str) -> Option<&'static str> {
    all()
        .find(|carrier| carrier.1 == code)
        .map(|(_, _, name)| name)
}

pub(super) fn subscribed(arguments: Arguments<'_>) -> Result<&'static Account, Refusal> {
    let carrier = Account::all(Some(arguments.text("cp_code").required()?)).next();
    carrier.ok_or_else(|| rejected("isv.cp-not-subscribed", "商家未订购该物流商的电子面单"))
}

pub(super) fn account(carrier: &Account, waybills: &Waybills) -> Document {
    let (taken, cancelled) = waybills.counts(carrier);
    let [province, city, district, detail] = SENDING_ADDRESS;
    let address = object! {
        "province": province,
        "city": city,
        "district": district,
        "detail": detail,
        "waybill_address_id": carrier.id,
    };
    let branch = object! {
        "branch_code": Account::BRANCH_CODE,
        "branch_name": Account::BRANCH_NAME,
        "branch_status": 1,
        "quantity": waybills.balance(carrier),
        "allocated_quantity": taken,
        "cancel_quantity": cancelled,
        "print_quantity": 0,
        "shipp_address_cols": Document::list([address]),
    };
    object! { "cp_code": carrier.code, "cp_type": 2, "branch_account_cols": Document::list([branch]) }
}

pub(super) fn companies(arguments: Arguments<'_>) -> Outcome {
    let companies = all().map(|(id, code, name)| {
        let pattern = Account::all(Some(code))
            .next()
            .map(|carrier| format!("^{}[0-9]{{12}}$", carrier.prefix));
        object! { "id": id, "code": code, "name": name }.with("reg_mail_no", pattern)
    });
    Ok(object! { "logistics_companies": Wanted::read(arguments)?.select(companies.collect()) })
}

pub(super) fn standard_templates() -> Document {
    templates("standard_templates", |carrier| {
        object! {
            "standard_template_id": carrier.id,
            "standard_template_name": carrier.template_name(),
            "standard_template_url": carrier.template(),
            "standard_waybill_type": 1,
            "brand_code": "default",
        }
    })
}

pub(super) fn own_templates() -> Document {
    templates("user_std_templates", |carrier| {
        object! {
            "user_std_template_id": carrier.id,
            "user_std_template_name": format!("我的{}模板", carrier.name),
            "user_std_template_url": carrier.template(),
            "brand_code": "default",
        }
    })
}

fn templates(list: &'static str, describe: fn(&Account) -> Document) -> Document {
    let carriers = ACCOUNTS.iter().map(|carrier| {
        object! { "cp_code": carrier.code }.with(list, Document::list([describe(carrier)]))
    });
    object! { "result": object! { "success": true, "datas": Document::list(carriers) } }
}
