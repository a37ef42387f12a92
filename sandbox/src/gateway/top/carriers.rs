//! The carriers that the shop has an account with, and their Cainiao templates.

use super::fields::Wanted;
use super::rejected;
use crate::arguments::Arguments;
use crate::document::{Document, object};
use crate::refusal::{Outcome, Refusal};

/// The shop's one sending address: province, city, district and detail.
pub(super) const SENDING_ADDRESS: [&str; 4] = ["浙江省", "杭州市", "余杭区", "仓前路8号"];
/// How many waybills the shop has bought from each carrier.
pub(super) const BALANCE: usize = 100_000;

pub(super) struct Carrier {
    pub code: &'static str,
    /// What its waybills' numbers start with.
    pub prefix: &'static str,
    id: u64,
    name: &'static str,
}

pub(super) static CARRIERS: [Carrier; 2] = [
    Carrier {
        code: "ZTO",
        prefix: "78",
        id: 500,
        name: "中通快递",
    },
    Carrier {
        code: "SF",
        prefix: "SF",
        id: 505,
        name: "顺丰速运",
    },
];

impl Carrier {
    pub fn named(arguments: Arguments<'_>) -> Result<&'static Self, Refusal> {
        let code = arguments.text("cp_code").required()?;
        let carrier = CARRIERS.iter().find(|carrier| carrier.code == code);
        carrier.ok_or_else(|| rejected("isv.cp-not-subscribed", "商家未订购该物流商的电子面单"))
    }

    pub fn template(&self) -> String {
        format!("https://print.example.com/template/standard/{}", self.id)
    }

    /// The shop's account, of which some waybills have been taken and some of those cancelled.
    pub fn account(&self, taken: usize, cancelled: usize) -> Document {
        let [province, city, district, detail] = SENDING_ADDRESS;
        let address = object! {
            "province": province,
            "city": city,
            "district": district,
            "detail": detail,
            "waybill_address_id": self.id,
        };
        let branch = object! {
            "branch_code": "57120",
            "branch_name": "杭州仓前",
            "branch_status": 1,
            "quantity": BALANCE + cancelled - taken,
            "allocated_quantity": taken,
            "cancel_quantity": cancelled,
            "print_quantity": 0,
            "shipp_address_cols": Document::list([address]),
        };
        object! { "cp_code": self.code, "cp_type": 2, "branch_account_cols": Document::list([branch]) }
    }
}

pub(super) fn companies(arguments: Arguments<'_>) -> Outcome {
    let companies = CARRIERS.iter().map(|carrier| {
        object! {
            "id": carrier.id,
            "code": carrier.code,
            "name": carrier.name,
            "reg_mail_no": format!("^{}[0-9]{{12}}$", carrier.prefix),
        }
    });
    Ok(object! { "logistics_companies": Wanted::read(arguments)?.select(companies.collect()) })
}

pub(super) fn standard_templates() -> Document {
    templates("standard_templates", |carrier| {
        object! {
            "standard_template_id": carrier.id,
            "standard_template_name": format!("{}标准模板", carrier.name),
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

fn templates(list: &'static str, describe: fn(&Carrier) -> Document) -> Document {
    let carriers = CARRIERS.iter().map(|carrier| {
        object! { "cp_code": carrier.code }.with(list, Document::list([describe(carrier)]))
    });
    object! { "result": object! { "success": true, "datas": Document::list(carriers) } }
}
