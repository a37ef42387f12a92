//! Waybills (电子面单): a tracking number and a label, for a receiver who stays encrypted.
//!
//! [`Shop::waybill`](crate::shop::Shop::waybill) takes these steps for you. A carrier goes by its
//! `wp_code` here, such as `SF`, and by its [number](super::logistics::Company::id) in shipping.

mod account;
mod application;

use kaifang::{Masked, open_api};
use serde::{Deserialize, Serialize};

pub use self::account::{
    Account, Branch, CarrierTemplates, CloudprintStdtemplatesGet, SendingAddress, Template,
    WaybillSearch,
};
pub use self::application::{
    Address, Application, Change, Contents, Item, Orders, Parcel, Party, SenderChange,
};

/// Takes a waybill (取号) for each of up to ten parcels, and gives them in that order.
///
/// It is never sent twice, and Pinduoduo has no way to find a waybill whose answer was lost.
#[open_api(
    platform = "pinduoduo",
    method = "pdd.waybill.get",
    payload = "modules",
    response = Vec<Waybill>,
    batch(
        sent = "param_waybill_cloud_print_apply_new_request.trade_order_info_dtos",
        id = "object_id", needs = "waybill_code"
    ),
    auth = "required"
)]
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct WaybillGet {
    /// The carrier, the sender and the parcels.
    #[open_api(rename = "param_waybill_cloud_print_apply_new_request")]
    pub application: Application,
}

/// A waybill.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Waybill {
    /// The `object_id` of the parcel or query that it is for.
    pub object_id: Option<String>,
    /// Its number.
    pub waybill_code: Option<String>,
    /// The master waybill's number, where several parcels travel as one shipment (子母件).
    pub parent_waybill_code: Option<String>,
    /// The label's content. Pass it to the printing program untouched.
    pub print_data: Option<Masked>,
}

/// Finds waybills by their numbers, to print their labels again.
#[open_api(
    platform = "pinduoduo",
    method = "pdd.waybill.query.by.waybillcode",
    payload = "modules",
    response = Vec<Lookup>,
    batch(sent = "param_list", needs = "waybill_cloud_print_response.waybill_code"),
    auth = "required",
    idempotent
)]
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct WaybillQueryByWaybillcode {
    /// The waybills.
    pub param_list: Vec<WaybillQuery>,
}

/// One waybill that is wanted.
#[derive(Debug, Clone, Serialize)]
#[non_exhaustive]
pub struct WaybillQuery {
    /// The text that its row comes back under.
    pub object_id: String,
    /// Its carrier.
    pub wp_code: String,
    /// Its number.
    pub waybill_code: String,
}

impl WaybillQuery {
    /// This carrier's waybill with this number.
    pub fn new(
        object_id: impl Into<String>,
        wp_code: impl Into<String>,
        waybill_code: impl Into<String>,
    ) -> Self {
        Self {
            object_id: object_id.into(),
            wp_code: wp_code.into(),
            waybill_code: waybill_code.into(),
        }
    }
}

/// A waybill that was found.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Lookup {
    /// The waybill.
    pub waybill_cloud_print_response: Waybill,
}

/// Changes a waybill, and gives its new label.
#[open_api(
    platform = "pinduoduo",
    method = "pdd.waybill.update",
    response = Waybill,
    marks = ["waybill_code"],
    auth = "required",
    idempotent
)]
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct WaybillUpdate {
    /// The waybill, and what changes.
    #[open_api(rename = "param_waybill_cloud_print_update_request")]
    pub change: Change,
}

/// Cancels a waybill.
#[open_api(
    platform = "pinduoduo",
    method = "pdd.waybill.cancel",
    response = (),
    flag = "cancel_result",
    auth = "required"
)]
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct WaybillCancel {
    /// Its carrier.
    pub wp_code: String,
    /// Its number.
    pub waybill_code: String,
}
