//! Cainiao's waybills (菜鸟电子面单): a tracking number and a label, for a receiver who stays masked.
//!
//! | step | request |
//! |---|---|
//! | Find a carrier, and the address to send from | [`WaybillIiSearch`] |
//! | Find a template for the label | [`CloudprintStdtemplatesGet`] |
//! | Read the trade afresh, for its state and OAID | [`TradeFullinfoGet`](super::trade::TradeFullinfoGet) |
//! | Take the waybill | [`WaybillIiGet`] |
//! | Find it, if that answer was lost | [`WaybillIiQueryByTradecode`] |
//! | Ship | [`AscpLogisticsOfflineSend`](super::logistics::AscpLogisticsOfflineSend) |

mod account;
mod application;
mod change;
mod limit;
mod lookup;
mod party;
mod template;

use kaifang::{Masked, open_api};
use serde::{Deserialize, Serialize};

pub use self::account::{Account, Accounts, Branch, SendingAddress, Service, WaybillIiSearch};
pub use self::application::{Application, Contents, Item, Parcel, Trades};
pub use self::change::{
    Change, ContentsChange, RecipientChange, SenderChange, WaybillIiCancel, WaybillIiUpdate,
};
pub use self::lookup::{
    Lookup, TradeQuery, WaybillIiQueryByTradecode, WaybillIiQueryByWaybillcode, WaybillQuery,
};
pub use self::party::{Address, Recipient, Sender};
pub use self::template::{
    CloudprintMystdtemplatesGet, CloudprintStdtemplatesGet, OwnTemplate, OwnTemplates,
    StandardTemplate, StandardTemplates, TemplateKey,
};

/// Takes a waybill (取号) for each of up to ten parcels. They come in the parcels' order.
///
/// Cainiao does not promise that asking twice for one trade gives one waybill, so this is never
/// sent again by itself. After an error whose [outcome is unknown](kaifang::Error::outcome_unknown), look
/// for the waybill with [`WaybillIiQueryByTradecode`]. A row has no way to say that it failed, so a
/// parcel without a number is [unanswered](kaifang::BatchOutcome::unanswered).
#[open_api(
    platform = "top",
    method = "cainiao.waybill.ii.get",
    payload = "modules",
    response = Vec<Waybill>,
    batch(sent = "application.trade_order_info_dtos", id = "object_id", needs = "waybill_code"),
    auth = "required"
)]
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct WaybillIiGet {
    /// The carrier, the sender and the parcels.
    #[open_api(rename = "param_waybill_cloud_print_apply_new_request")]
    pub application: Application,
}

/// A waybill. A lookup or an update fills in only the numbers and `print_data`.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Waybill {
    /// The [`object_id`](Parcel::object_id) of the parcel that it is for.
    pub object_id: Option<String>,
    /// Its number. To ship, use [`tracking_number`](Self::tracking_number).
    pub waybill_code: Option<String>,
    /// The master waybill's number, where several parcels travel as one shipment (子母件).
    pub parent_waybill_code: Option<String>,
    /// The carrier that was asked for. To ship, use [`carrier`](Self::carrier).
    pub cp_code: Option<String>,
    /// The carrier that gave the number, where the one asked for only stands for others.
    pub real_cp_code: Option<String>,
    /// JSON text for Cainiao's printing program, perhaps encrypted. Pass it on untouched.
    pub print_data: Option<Masked>,
    /// Further data, for special arrangements.
    pub extra_info: Option<Masked>,
}

impl Waybill {
    /// The number to ship under: the master waybill's if there is one, and else its own.
    pub fn tracking_number(&self) -> Option<&str> {
        filled(self.parent_waybill_code.as_deref()).or(filled(self.waybill_code.as_deref()))
    }

    /// The code of the carrier that takes the parcel, if the reply names one.
    pub fn carrier(&self) -> Option<&str> {
        filled(self.real_cp_code.as_deref()).or(filled(self.cp_code.as_deref()))
    }
}

fn filled(text: Option<&str>) -> Option<&str> {
    text.filter(|text| !text.trim().is_empty())
}
