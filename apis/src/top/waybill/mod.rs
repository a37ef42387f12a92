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

use kaifang::{Error, ErrorKind, Request, open_api};
use serde::{Deserialize, Serialize};

pub use self::account::{Account, Accounts, Branch, SendingAddress, Service, WaybillIiSearch};
pub use self::application::{Application, Contents, Item, Parcel, Trades};
pub use self::change::{
    CancelOutcome, Change, ContentsChange, RecipientChange, SenderChange, WaybillIiCancel,
    WaybillIiUpdate,
};
pub use self::lookup::{
    Lookup, Lookups, TradeQuery, WaybillIiQueryByTradecode, WaybillIiQueryByWaybillcode,
    WaybillQuery,
};
pub use self::party::{Address, Recipient, Sender};
pub use self::template::{
    CloudprintMystdtemplatesGet, CloudprintStdtemplatesGet, OwnTemplate, OwnTemplates,
    StandardTemplate, StandardTemplates, TemplateKey, Templates,
};
use crate::Masked;

/// Takes a waybill (取号) for each of up to ten parcels.
///
/// Cainiao does not promise that asking twice for one trade gives one waybill, so this is never
/// sent again by itself. After an error whose [outcome is unknown](Error::outcome_unknown), look
/// for the waybill with [`WaybillIiQueryByTradecode`].
#[open_api(
    platform = "top",
    method = "cainiao.waybill.ii.get",
    response = Waybills,
    auth = "required"
)]
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct WaybillIiGet {
    /// The carrier, the sender and the parcels.
    #[open_api(rename = "param_waybill_cloud_print_apply_new_request")]
    pub application: Application,
}

/// The waybills that were taken, in no stated order.
#[derive(Debug, Clone, Default, Deserialize)]
#[serde(default)]
#[must_use = "a parcel may have no waybill: call `check`"]
pub struct Waybills {
    /// A row for each parcel.
    modules: Vec<Waybill>,
}

impl Waybills {
    /// A waybill for each parcel of `request`, in the parcels' order.
    ///
    /// Rows have no way to say that they failed. If a parcel has no row with a number, the error is
    /// [`Unavailable`](ErrorKind::Unavailable) with its outcome unknown: look up every trade of the
    /// request, since the other parcels have their waybills and this one may.
    pub fn check(mut self, request: &WaybillIiGet) -> Result<Vec<Waybill>, Error> {
        let parcels = request.application.trade_order_info_dtos.iter();
        let found = parcels.map(|Parcel { object_id, .. }| {
            let is_it =
                |row: &Waybill| row.object_id.as_ref() == Some(object_id) && row.has_number();
            let place = self.modules.iter().position(is_it);
            place
                .map(|place| self.modules.swap_remove(place))
                .ok_or_else(|| {
                    let message = format!(
                        "the reply has no waybill for the parcel {object_id:?}: \
                     look up the trades before asking again"
                    );
                    Error::new(ErrorKind::Unavailable, message)
                        .with_method(WaybillIiGet::ENDPOINT.method().to_owned())
                        .with_outcome_unknown()
                })
        });
        found.collect()
    }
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

    fn has_number(&self) -> bool {
        filled(self.waybill_code.as_deref()).is_some()
    }
}

fn filled(text: Option<&str>) -> Option<&str> {
    text.filter(|text| !text.trim().is_empty())
}
