//! Carriers (物流公司).

use kaifang::open_api;
use serde::{Deserialize, Serialize};

/// Lists the carriers, whose codes a delivery needs.
#[open_api(
    platform = "ymatou",
    method = "ymatou.logistics.companies.get",
    response = Companies,
    marks = ["logistics_companies!"],
    idempotent
)]
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct LogisticsCompaniesGet;

/// The carriers.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Companies {
    /// One entry for each.
    pub logistics_companies: Vec<Company>,
}

/// A carrier.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Company {
    /// Its code, for a [`Delivery`](super::order::Delivery).
    pub company_code: Option<String>,
    /// Its short name.
    pub short_name: Option<String>,
    /// Its full name.
    pub company_name: Option<String>,
}
