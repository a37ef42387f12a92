//! The seller's addresses and postage templates.

use kaifang::{Masked, Timestamp, open_api, open_enum};
use serde::{Deserialize, Serialize};

/// Lists the seller's addresses of one kind.
#[open_api(
    platform = "kuaishou",
    method = "open.address.seller.list",
    response = Vec<SellerAddress>,
    marks = ["[]"],
    scope = "merchant_logistics",
    idempotent
)]
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct AddressSellerList {
    /// The kind.
    pub address_type: AddressType,
}

/// What a seller's address is for.
#[open_enum]
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub enum AddressType {
    /// Receiving returns.
    Return = 2,
    /// Sending parcels.
    Dispatch = 3,
}

/// An entry in the seller's address book.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, rename_all = "camelCase")]
#[non_exhaustive]
pub struct SellerAddress {
    /// The entry's id.
    pub address_id: Option<u64>,
    /// What it is for.
    pub address_type: Option<AddressType>,
    /// Whether it is the default of its kind.
    pub default_address: Option<bool>,
    /// Who and where.
    pub base_info: Contact,
    /// When it was added.
    pub create_time: Option<Timestamp>,
    /// When it last changed.
    pub update_time: Option<Timestamp>,
}

/// A person at an address.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, rename_all = "camelCase")]
#[non_exhaustive]
pub struct Contact {
    /// The person's name.
    pub consignee: Option<Masked>,
    /// The phone number.
    pub mobile: Option<Masked>,
    /// The province.
    pub province: Option<String>,
    /// Its code.
    pub province_code: Option<u64>,
    /// The city.
    pub city: Option<String>,
    /// Its code.
    pub city_code: Option<u64>,
    /// The district.
    pub district: Option<String>,
    /// Its code.
    pub district_code: Option<u64>,
    /// The town or street.
    pub town: Option<Masked>,
    /// The rest of the address.
    pub address: Option<Masked>,
}

/// Lists the postage templates (运费模板), newest first.
#[open_api(
    platform = "kuaishou",
    method = "open.logistics.express.template.list",
    response = TemplatePage,
    marks = ["total", "expressTemplateDetailVOS!"],
    scope = "merchant_logistics",
    idempotent,
    paged(rows = templates, item = Template, id = id, offset = offset, size = limit, total = total)
)]
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct LogisticsExpressTemplateList {
    /// How many to skip.
    pub offset: u32,
    /// How many to list.
    #[open_api(min = 1)]
    pub limit: u32,
    /// Whether to find out which are in use.
    pub search_used: bool,
}

/// One page of postage templates.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, rename_all = "camelCase")]
#[non_exhaustive]
pub struct TemplatePage {
    /// The templates.
    #[serde(rename = "expressTemplateDetailVOS")]
    pub templates: Vec<Template>,
    /// How many templates the list has.
    pub total: Option<u64>,
}

/// A postage template.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, rename_all = "camelCase")]
#[non_exhaustive]
pub struct Template {
    /// The template's id.
    pub id: Option<u64>,
    /// Its name.
    pub name: Option<String>,
    /// What postage depends on.
    pub cal_type: Option<Charging>,
    /// The province that parcels leave from.
    pub send_province_name: Option<String>,
    /// The city.
    pub send_city_name: Option<String>,
    /// The district.
    pub send_district_name: Option<String>,
    /// Whether an item uses it. Always false without `search_used`.
    pub used: Option<bool>,
    /// Whether it still exists.
    pub status: Option<TemplateStatus>,
    /// Its rates and regions, as JSON text.
    pub config: Option<String>,
    /// When it was added.
    pub create_time: Option<Timestamp>,
    /// When it last changed.
    pub update_time: Option<Timestamp>,
}

/// What postage depends on.
#[open_enum]
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub enum Charging {
    /// The number of units.
    ByUnit = 1,
    /// The weight.
    ByWeight = 2,
}

/// Whether a postage template still exists.
#[open_enum]
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub enum TemplateStatus {
    /// It does.
    Active = 1,
    /// It was deleted.
    Deleted = 2,
}
