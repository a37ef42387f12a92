//! Changing and cancelling a waybill.

use kaifang::{Masked, open_api};
use serde::Serialize;

use super::{Address, Item, Recipient, Waybill};

/// Changes a waybill, and gives the `print_data` of its corrected label.
///
/// The carrier and the sending address cannot change: cancel the waybill and take another.
#[open_api(
    platform = "top",
    method = "cainiao.waybill.ii.update",
    response = Waybill,
    marks = ["waybill_code", "print_data"],
    auth = "required",
    idempotent
)]
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct WaybillIiUpdate {
    /// Which waybill, and what to change.
    #[open_api(rename = "param_waybill_cloud_print_update_request")]
    pub change: Change,
}

/// A change to one waybill.
#[derive(Debug, Clone, Serialize)]
#[non_exhaustive]
pub struct Change {
    /// The waybill's carrier.
    pub cp_code: String,
    /// The waybill's number.
    pub waybill_code: String,
    /// The receiver.
    pub recipient: Option<RecipientChange>,
    /// The sender.
    pub sender: Option<SenderChange>,
    /// The parcel.
    pub package_info: Option<ContentsChange>,
    /// The label's template.
    pub template_url: Option<String>,
    /// Added services, as JSON text.
    pub logistics_services: Option<String>,
    /// Any text that names this request.
    pub object_id: Option<String>,
}

impl Change {
    /// No change yet to this waybill.
    pub fn new(cp_code: impl Into<String>, waybill_code: impl Into<String>) -> Self {
        Self {
            cp_code: cp_code.into(),
            waybill_code: waybill_code.into(),
            recipient: None,
            sender: None,
            package_info: None,
            template_url: None,
            logistics_services: None,
            object_id: None,
        }
    }
}

/// What to change of the receiver. After a buyer's edit, convert [`Recipient::of`] the trade.
#[derive(Debug, Clone, Default, Serialize)]
#[non_exhaustive]
pub struct RecipientChange {
    /// The name.
    pub name: Option<Masked>,
    /// The address.
    pub address: Option<Address>,
    /// The mobile number.
    pub mobile: Option<Masked>,
    /// The landline.
    pub phone: Option<Masked>,
    /// The trade's OAID.
    pub oaid: Option<String>,
    /// Cainiao's own id for a masked receiver, in an order from outside Taobao and Tmall.
    pub caid: Option<String>,
}

impl From<Recipient> for RecipientChange {
    fn from(recipient: Recipient) -> Self {
        Self {
            name: Some(recipient.name),
            address: Some(recipient.address),
            mobile: recipient.mobile,
            phone: recipient.phone,
            oaid: recipient.oaid,
            caid: recipient.caid,
        }
    }
}

/// What to change of the sender.
#[derive(Debug, Clone, Default, Serialize)]
#[non_exhaustive]
pub struct SenderChange {
    /// The name.
    pub name: Option<String>,
    /// The mobile number.
    pub mobile: Option<Masked>,
    /// The landline.
    pub phone: Option<Masked>,
}

/// What to change of the parcel.
#[derive(Debug, Clone, Default, Serialize)]
#[non_exhaustive]
pub struct ContentsChange {
    /// The goods.
    pub items: Option<Vec<Item>>,
    /// The weight, in grams.
    pub weight: Option<u64>,
    /// The volume, in millilitres.
    pub volume: Option<u64>,
}

/// Cancels a waybill that will not be used.
#[open_api(
    platform = "top",
    method = "cainiao.waybill.ii.cancel",
    response = (),
    flag = "cancel_result",
    auth = "required"
)]
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct WaybillIiCancel {
    /// The waybill's carrier.
    pub cp_code: String,
    /// The waybill's number.
    pub waybill_code: String,
}
