//! The shop's accounts with carriers, and the templates that labels are printed from.

use kaifang::{Masked, open_api};
use serde::{Deserialize, Serialize};

/// Lists the carriers' branches (网点) that the shop can take waybills from.
#[open_api(
    platform = "kuaishou",
    method = "open.express.subscribe.query",
    response = Vec<Subscription>,
    marks = ["[]"],
    verb = "POST",
    scope = "merchant_logistics",
    idempotent
)]
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct ExpressSubscribeQuery {
    /// Only this carrier.
    pub express_company_code: Option<String>,
}

/// The shop's account with one branch of a carrier.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, rename_all = "camelCase")]
#[non_exhaustive]
pub struct Subscription {
    /// The carrier's code.
    pub express_company_code: Option<String>,
    /// 1 if the carrier runs its own branches (直营), and 2 if they are franchised (加盟).
    pub express_company_type: Option<i64>,
    /// The branch's code.
    pub net_site_code: Option<String>,
    /// Its name.
    pub net_site_name: Option<String>,
    /// How many waybills are left.
    pub available_quantity: Option<i64>,
    /// The number of the shop's monthly account (月结卡号).
    pub settle_account: Option<String>,
    /// The addresses that parcels can be sent from.
    pub sender_address: Vec<SendingAddress>,
}

/// An address that the shop has registered with a branch.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, rename_all = "camelCase")]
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

/// Lists the standard templates.
#[open_api(
    platform = "kuaishou",
    method = "open.express.standard.template.list.get",
    response = Vec<Template>,
    marks = ["[]"],
    verb = "POST",
    scope = "merchant_logistics",
    idempotent
)]
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct ExpressStandardTemplateListGet {
    /// Only this carrier.
    pub express_company_code: Option<String>,
}

/// A standard template.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, rename_all = "camelCase")]
#[non_exhaustive]
pub struct Template {
    /// The carrier's code.
    pub express_company_code: Option<String>,
    /// Its name.
    pub template_name: Option<String>,
    /// Its URL.
    pub template_url: Option<String>,
    /// Kuaishou's number for the form of the label: 1 has two parts, and 6 has one.
    pub waybill_type: Option<i64>,
}
