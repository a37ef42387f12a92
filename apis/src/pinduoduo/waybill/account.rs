//! The shop's accounts with carriers, and the templates that labels are printed from.

use kaifang::{Masked, open_api};
use serde::{Deserialize, Serialize};

/// Lists the carriers that the shop can take waybills from, with balances and sending addresses.
#[open_api(
    platform = "pinduoduo",
    method = "pdd.waybill.search",
    payload = "waybill_apply_subscription_cols",
    response = Vec<Account>,
    marks = ["waybill_apply_subscription_cols!"],
    auth = "required",
    idempotent
)]
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct WaybillSearch {
    /// Only this carrier.
    pub wp_code: Option<String>,
}

/// The shop's account with one carrier.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Account {
    /// The carrier's code.
    pub wp_code: Option<String>,
    /// Pinduoduo's number for the kind of carrier.
    pub wp_type: Option<i64>,
    /// The carrier's branches that serve the shop.
    pub branch_account_cols: Vec<Branch>,
}

/// The shop's account with one branch (网点) of a carrier.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Branch {
    /// The branch's code.
    pub branch_code: Option<String>,
    /// Its name.
    pub branch_name: Option<String>,
    /// How many waybills are left.
    pub quantity: Option<i64>,
    /// The addresses that parcels can be sent from. The name is spelt as Pinduoduo spells it.
    pub shipp_address_cols: Vec<SendingAddress>,
}

/// An address that the shop has registered with a branch.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct SendingAddress {
    /// The province.
    pub province: Option<String>,
    /// The city.
    pub city: Option<String>,
    /// The district.
    pub district: Option<String>,
    /// The rest.
    pub detail: Option<Masked>,
}

/// Lists the standard templates, one of which a parcel has to name.
#[open_api(
    platform = "pinduoduo",
    method = "pdd.cloudprint.stdtemplates.get",
    payload = "result.datas",
    response = Vec<CarrierTemplates>,
    marks = ["datas!"],
    auth = "required",
    idempotent
)]
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct CloudprintStdtemplatesGet {
    /// Only this carrier.
    pub wp_code: Option<String>,
}

/// One carrier's templates.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct CarrierTemplates {
    /// The carrier's code.
    pub wp_code: Option<String>,
    /// The templates.
    pub standard_templates: Vec<Template>,
}

/// A standard template.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Template {
    /// Its name.
    pub standard_template_name: Option<String>,
    /// Its URL.
    pub standard_template_url: Option<String>,
    /// Pinduoduo's number for the form of the label.
    pub standard_waybill_type: Option<i64>,
}
