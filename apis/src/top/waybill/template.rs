//! The templates that labels are printed from.

use kaifang::open_api;
use serde::{Deserialize, Serialize};

/// Lists Cainiao's standard templates, one of which a [`Parcel`](super::Parcel) has to name.
#[open_api(
    platform = "top",
    method = "cainiao.cloudprint.stdtemplates.get",
    flag = "result.success",
    payload = "result.datas",
    response = Vec<StandardTemplates>,
    auth = "required",
    idempotent
)]
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct CloudprintStdtemplatesGet {}

/// Lists the templates that the seller has set up.
#[open_api(
    platform = "top",
    method = "cainiao.cloudprint.mystdtemplates.get",
    flag = "result.success",
    payload = "result.datas",
    response = Vec<OwnTemplates>,
    auth = "required",
    idempotent
)]
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct CloudprintMystdtemplatesGet {}

/// One carrier's standard templates.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct StandardTemplates {
    /// The carrier's code.
    pub cp_code: Option<String>,
    /// The templates.
    pub standard_templates: Vec<StandardTemplate>,
}

/// A standard template.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct StandardTemplate {
    /// Its id.
    pub standard_template_id: Option<u64>,
    /// Its name.
    pub standard_template_name: Option<String>,
    /// Its URL, for [`Parcel::template_url`](super::Parcel::template_url).
    pub standard_template_url: Option<String>,
    /// Cainiao's number for the form of the label: 1 is the usual one for express parcels.
    pub standard_waybill_type: Option<i64>,
    /// The carrier's brand, or `default`.
    pub brand_code: Option<String>,
}

/// The seller's templates for one carrier.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct OwnTemplates {
    /// The carrier's code.
    pub cp_code: Option<String>,
    /// The templates.
    pub user_std_templates: Vec<OwnTemplate>,
}

/// A template that the seller has set up.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct OwnTemplate {
    /// Its id.
    pub user_std_template_id: Option<u64>,
    /// Its name.
    pub user_std_template_name: Option<String>,
    /// Its URL.
    pub user_std_template_url: Option<String>,
    /// The carrier's brand.
    pub brand_code: Option<String>,
    /// The values that it takes.
    pub keys: Vec<TemplateKey>,
}

/// A value that a template takes.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct TemplateKey {
    /// Its name.
    pub key_name: Option<String>,
}
