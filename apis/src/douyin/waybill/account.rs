//! The shop's accounts with carriers, and the templates that labels are printed from.

use kaifang::{Masked, open_api};
use serde::{Deserialize, Serialize};

/// Lists the carriers' branches (网点) that the shop can take waybills from.
#[open_api(
    platform = "douyin",
    method = "logistics.listShopNetsite",
    payload = "netsites",
    response = Vec<Netsite>,
    marks = ["netsites!"],
    idempotent
)]
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct LogisticsListShopNetsite {
    /// The carrier's code, or an empty text for all carriers.
    pub logistics_code: String,
}

/// The shop's account with one branch of a carrier.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Netsite {
    /// The carrier's code.
    pub company: Option<String>,
    /// 1 if the carrier runs its own branches (直营), and 2 if they are franchised (加盟).
    pub company_type: Option<i64>,
    /// The branch's code.
    pub netsite_code: Option<String>,
    /// Its name.
    pub netsite_name: Option<String>,
    /// How many waybills are left, or -1 if they are not counted.
    pub amount: Option<i64>,
    /// The addresses that parcels can be sent from.
    pub sender_address: Vec<SendingAddress>,
}

/// An address that the shop has registered with a branch.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct SendingAddress {
    /// The province.
    pub province_name: Option<String>,
    /// The city.
    pub city_name: Option<String>,
    /// The district.
    pub district_name: Option<String>,
    /// The town or street.
    pub street_name: Option<String>,
    /// The rest.
    pub detail_address: Option<Masked>,
}

/// Lists the standard templates of every carrier.
#[open_api(
    platform = "douyin",
    method = "logistics.templateList",
    payload = "template_data",
    response = Vec<CarrierTemplates>,
    marks = ["template_data!"],
    idempotent
)]
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct LogisticsTemplateList;

/// One carrier's templates.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct CarrierTemplates {
    /// The carrier's code.
    pub logistics_code: Option<String>,
    /// The templates.
    pub template_infos: Vec<Template>,
}

/// A standard template.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Template {
    /// Its code.
    pub template_code: Option<String>,
    /// Its name.
    pub template_name: Option<String>,
    /// Its URL, for the printing program.
    pub template_url: Option<String>,
    /// Douyin's number for the form of the label.
    pub template_type: Option<i64>,
}
