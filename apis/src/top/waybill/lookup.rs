//! Finding waybills that have been taken.

use kaifang::open_api;
use serde::{Deserialize, Serialize};

use super::Waybill;

/// Finds the waybills of trades: the call to make when an answer to
/// [`WaybillIiGet`](super::WaybillIiGet) was lost.
///
/// Cainiao has published no code for "there is none", so a failed or unanswered row does not prove that.
#[open_api(
    platform = "top",
    method = "cainiao.waybill.ii.query.by.tradecode",
    payload = "modules",
    response = Vec<Lookup>,
    batch(
        sent = "param_list",
        id = "object_id",
        flag = "success",
        needs = "waybill_cloud_print_response.waybill_code"
    ),
    auth = "required",
    idempotent
)]
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct WaybillIiQueryByTradecode {
    /// The trades.
    #[open_api(max_items = 10)]
    pub param_list: Option<Vec<TradeQuery>>,
}

/// One trade whose waybills are wanted.
#[derive(Debug, Clone, Serialize)]
#[non_exhaustive]
pub struct TradeQuery {
    /// The trade's id, as it was given in [`Trades`](super::Trades).
    pub biz_sub_code: String,
    /// The text that its rows come back under.
    pub object_id: String,
}

impl TradeQuery {
    /// This trade, with its id as the `object_id`.
    pub fn new(id: impl std::fmt::Display) -> Self {
        Self {
            biz_sub_code: id.to_string(),
            object_id: id.to_string(),
        }
    }
}

/// Finds waybills by their numbers, to print their labels again.
#[open_api(
    platform = "top",
    method = "cainiao.waybill.ii.query.by.waybillcode",
    payload = "modules",
    response = Vec<Lookup>,
    batch(
        sent = "param_list",
        id = "object_id",
        flag = "success",
        needs = "waybill_cloud_print_response.waybill_code"
    ),
    auth = "required",
    idempotent
)]
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct WaybillIiQueryByWaybillcode {
    /// The waybills.
    #[open_api(max_items = 20)]
    pub param_list: Option<Vec<WaybillQuery>>,
}

/// One waybill that is wanted.
#[derive(Debug, Clone, Serialize)]
#[non_exhaustive]
pub struct WaybillQuery {
    /// Its carrier.
    pub cp_code: String,
    /// Its number.
    pub waybill_code: String,
    /// The text that its row comes back under.
    pub object_id: String,
}

impl WaybillQuery {
    /// This waybill, with its number as the `object_id`.
    pub fn new(cp_code: impl Into<String>, waybill_code: impl Into<String>) -> Self {
        let waybill_code = waybill_code.into();
        Self {
            cp_code: cp_code.into(),
            object_id: waybill_code.clone(),
            waybill_code,
        }
    }
}

/// A waybill that was found, or why none was.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Lookup {
    /// The `object_id` of the query.
    pub object_id: Option<String>,
    /// Whether the query worked.
    pub success: Option<bool>,
    /// The waybill.
    pub waybill_cloud_print_response: Waybill,
    /// The code of the failure.
    pub error_code: Option<String>,
    /// Why it failed.
    pub error_message: Option<String>,
}
