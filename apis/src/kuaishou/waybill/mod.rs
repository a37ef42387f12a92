//! Waybills (电子面单): a tracking number and a label, for a receiver who stays encrypted.
//!
//! [`Shop::waybill`](crate::shop::Shop::waybill) takes these steps for you. A carrier goes by a
//! code here, such as `SF`, and by a number in shipping.

mod account;
mod parcel;

use kaifang::{Masked, open_api};
use serde::{Deserialize, Serialize};

pub use self::account::{
    ExpressStandardTemplateListGet, ExpressSubscribeQuery, SendingAddress, Subscription, Template,
};
pub use self::parcel::{Address, Contact, Item, Parcel, Party, Service, Warehouse};

/// Takes a waybill (取号) for each parcel, and gives them in that order.
///
/// One order and `package_code` get the same number again, which makes it safe to repeat.
#[open_api(
    platform = "kuaishou",
    method = "open.express.ebill.get",
    response = Vec<Answer>,
    batch(
        sent = "getEbillOrderRequest", id = "requestId",
        flag = "baseResponse.success", needs = "data"
    ),
    verb = "POST",
    scope = "merchant_logistics",
    idempotent
)]
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct ExpressEbillGet {
    /// The parcels.
    #[open_api(max_items = 10)]
    pub get_ebill_order_request: Vec<Parcel>,
}

/// What became of one parcel.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, rename_all = "camelCase")]
#[non_exhaustive]
pub struct Answer {
    /// The parcel's `request_id`.
    pub request_id: Option<String>,
    /// Whether it got a waybill.
    pub base_response: Verdict,
    /// Its waybill, or several where it travels as several pieces (子母件).
    pub data: Vec<Waybill>,
}

/// Whether a parcel got a waybill.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, rename_all = "camelCase")]
#[non_exhaustive]
pub struct Verdict {
    /// Whether it did.
    pub success: Option<bool>,
    /// Kuaishou's code.
    pub result: Option<i64>,
    /// Kuaishou's own words.
    pub message: Option<String>,
}

/// A waybill. Pass its last four fields to the printing program untouched.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, rename_all = "camelCase")]
#[non_exhaustive]
pub struct Waybill {
    /// Its number.
    pub waybill_code: Option<String>,
    /// The master waybill's number, where there are several pieces.
    pub parent_waybill_code: Option<String>,
    /// The label's content.
    pub print_data: Option<Masked>,
    /// Its signature.
    pub signature: Option<Masked>,
    /// Its key.
    pub key: Option<Masked>,
    /// Its version.
    pub version: Option<String>,
}

/// Cancels a waybill.
#[open_api(
    platform = "kuaishou",
    method = "open.express.ebill.cancel",
    response = (),
    verb = "GET",
    scope = "merchant_logistics"
)]
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct ExpressEbillCancel {
    /// The carrier's code.
    pub express_company_code: String,
    /// The waybill's number.
    pub waybill_code: String,
}
