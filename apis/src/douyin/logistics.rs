//! Shipping (发货), and the carriers to ship with.

use kaifang::open_api;
use serde::{Deserialize, Serialize};

/// Ships a whole order in one parcel. The order has to be [`ToShip`](super::order::OrderStatus::ToShip).
///
/// It is never sent twice. A second try is refused with the sub-code `isv.business-failed:60110`.
#[open_api(platform = "douyin", method = "order.logisticsAdd", response = ())]
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct OrderLogisticsAdd {
    /// The order's id.
    pub order_id: String,
    /// The carrier's [`code`](Company::code).
    pub company_code: String,
    /// The tracking number.
    pub logistics_code: String,
    /// The seller's address that it leaves from.
    pub address_id: Option<u64>,
    /// The seller's address that returns go to.
    pub after_sale_address_id: Option<u64>,
    /// Whether to refuse a refund that the buyer has asked for, and ship all the same.
    pub is_reject_refund: Option<bool>,
    /// The goods' serial numbers.
    pub serial_number_list: Option<Vec<String>>,
}

/// Ships an order, or part of one, in one or more parcels.
#[open_api(
    platform = "douyin",
    method = "order.logisticsAddMultiPack",
    response = ShippedPacks,
    marks = ["pack_list"],
    idempotent
)]
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct OrderLogisticsAddMultiPack {
    /// The order's id.
    pub order_id: String,
    /// Your own id for this shipment. The same id gives the first result again and ships nothing,
    /// which is what makes the call safe to repeat.
    pub request_id: String,
    /// The parcels.
    pub pack_list: Vec<Pack>,
    /// Whether to refuse a refund that the buyer has asked for, and ship all the same.
    pub is_reject_refund: Option<bool>,
}

/// One parcel to ship.
#[derive(Debug, Clone, Serialize)]
#[non_exhaustive]
pub struct Pack {
    /// The carrier's [`code`](Company::code).
    pub company_code: String,
    /// The tracking number.
    pub logistics_code: String,
    /// What is in it.
    pub shipped_order_info: Vec<PackedLine>,
}

impl Pack {
    /// A parcel of these lines, with this carrier and tracking number.
    pub fn new(
        company_code: impl Into<String>,
        logistics_code: impl Into<String>,
        lines: impl IntoIterator<Item = PackedLine>,
    ) -> Self {
        Self {
            company_code: company_code.into(),
            logistics_code: logistics_code.into(),
            shipped_order_info: lines.into_iter().collect(),
        }
    }
}

/// The units of one order line that are in a parcel.
#[derive(Debug, Clone, Serialize)]
#[non_exhaustive]
pub struct PackedLine {
    /// The line's [own id](super::order::OrderLine::order_id).
    pub shipped_order_id: String,
    /// How many of its units.
    pub shipped_num: Option<u32>,
}

impl PackedLine {
    /// This many units of the line with this id.
    pub fn new(line_id: impl Into<String>, units: u32) -> Self {
        Self {
            shipped_order_id: line_id.into(),
            shipped_num: Some(units),
        }
    }
}

/// The parcels that were shipped.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct ShippedPacks {
    /// A row for each parcel.
    pub pack_list: Vec<ShippedPack>,
}

/// One parcel that was shipped.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct ShippedPack {
    /// Douyin's id for it.
    pub pack_id: Option<String>,
    /// Its tracking number.
    pub logistics_code: Option<String>,
}

/// Lists the carriers.
#[open_api(
    platform = "douyin",
    method = "order.logisticsCompanyList",
    response = Vec<Company>,
    marks = ["[]"],
    idempotent
)]
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct OrderLogisticsCompanyList;

/// A carrier.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Company {
    /// Douyin's number for it.
    pub id: Option<u64>,
    /// Its name.
    pub name: Option<String>,
    /// The code to ship with, such as `shunfeng`.
    pub code: Option<String>,
}
