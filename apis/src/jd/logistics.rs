//! Shipping (出库发货), and the carriers to ship with.

use kaifang::open_api;
use serde::{Deserialize, Serialize};

/// Ships a whole order. It is never sent twice.
#[open_api(
    platform = "jd",
    method = "jingdong.pop.order.shipment",
    response = (),
    flag = "sopjosshipment_result.success",
    auth = "required"
)]
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct PopOrderShipment {
    /// The order's id.
    #[open_api(rename = "orderId")]
    pub order_id: u64,
    /// The carrier's [`id`](VenderCarrier::id), such as 467 for SF (顺丰).
    #[open_api(rename = "logiCoprId")]
    pub logi_copr_id: String,
    /// The tracking number.
    #[open_api(rename = "logiNo")]
    pub logi_no: String,
    /// The id of whoever installs the goods.
    #[open_api(rename = "installId")]
    pub install_id: Option<String>,
}

/// Lists the carriers that the seller has signed up with.
#[open_api(
    platform = "jd",
    method = "jingdong.fce.alpha.getVenderCarrier",
    payload = "StandardGenericResponse.result",
    response = VenderCarriers,
    marks = ["carrierList?"],
    auth = "required",
    idempotent
)]
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct FceAlphaGetVenderCarrier;

/// The seller's carriers.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, rename_all = "camelCase")]
#[non_exhaustive]
pub struct VenderCarriers {
    /// Each of them.
    pub carrier_list: Vec<VenderCarrier>,
}

/// A carrier.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct VenderCarrier {
    /// The id to ship with.
    pub id: Option<u64>,
    /// Its name.
    pub name: Option<String>,
}
