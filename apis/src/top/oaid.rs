//! The receiver's OAID (收件人ID), which stands for a masked name, phone and street address.
//!
//! A [waybill](super::waybill) takes the OAID itself, so shipping needs nothing decrypted.

use kaifang::{Error, ErrorKind, Masked, Request, Timestamp, open_api, open_enum};
use serde::{Deserialize, Serialize};

/// Reveals (解密) receivers' details, as far as each [`Scene`] allows.
///
/// It draws on the shop's quota, and a virtual number is billed, so it is never sent twice.
///
/// A row fails if its OAID is no longer the trade's. Read that trade again for the new one.
#[open_api(
    platform = "top",
    method = "taobao.top.oaid.decrypt",
    payload = "receiver_list",
    response = Vec<Receiver>,
    batch(sent = "query_list", id = "tid", flag = "matched"),
    auth = "required"
)]
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct TopOaidDecrypt {
    /// The receivers to reveal.
    #[open_api(max_items = 20)]
    pub query_list: Vec<ReceiverQuery>,
}

/// One receiver to reveal.
#[derive(Debug, Clone, Serialize)]
#[non_exhaustive]
pub struct ReceiverQuery {
    /// The trade's id.
    pub tid: String,
    /// The trade's [`oaid`](super::trade::Trade::oaid).
    pub oaid: String,
    /// What the details are needed for.
    pub scene: Scene,
    /// For how many days a virtual number is to be bound.
    pub secret_no_days: Option<u32>,
}

impl ReceiverQuery {
    /// The receiver of this trade.
    pub fn new(tid: u64, oaid: impl Into<String>, scene: Scene) -> Self {
        Self {
            tid: tid.to_string(),
            oaid: oaid.into(),
            scene,
            secret_no_days: None,
        }
    }
}

/// Why details are asked for (解密场景). The ways of shipping reveal name, mobile and address.
#[open_enum]
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub enum Scene {
    /// Shipping under an SF Express waybill.
    #[open_enum(value = "1001")]
    SfWaybill,
    /// Shipping under a waybill of one of the five large carriers (四通一达).
    #[open_enum(value = "1002")]
    TongdaWaybill,
    /// Shipping under an EMS waybill.
    #[open_enum(value = "1003")]
    EmsWaybill,
    /// Shipping under another carrier's waybill.
    #[open_enum(value = "1004")]
    OtherWaybill,
    /// Shipping from a physical store.
    #[open_enum(value = "1005")]
    Store,
    /// Shipping with a label written by hand.
    #[open_enum(value = "1006")]
    ByHand,
    /// Shipping by a supplier (代发货).
    #[open_enum(value = "1007")]
    DropShipping,
    /// The address alone.
    #[open_enum(value = "1008")]
    AddressOnly,
    /// The name alone.
    #[open_enum(value = "1009")]
    NameOnly,
    /// After-sales service: the mobile alone.
    #[open_enum(value = "2001")]
    AfterSales,
    /// Customer care: the mobile alone.
    #[open_enum(value = "2002")]
    CustomerCare,
    /// For a warehouse, through Qimen: name, mobile and address.
    #[open_enum(value = "3001")]
    Qimen,
}

/// A trade's receiver. A value that the scene does not reveal stays masked with `*`, and all of
/// them may, as for a closed trade.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Receiver {
    /// The trade's id.
    pub tid: Option<u64>,
    /// The OAID.
    pub oaid: Option<String>,
    /// Whether the OAID that was sent is still the trade's.
    pub matched: Option<bool>,
    /// The name.
    pub name: Option<Masked>,
    /// The mobile number. Under `privacy_protection` it is a virtual number (隐私号), a hyphen and
    /// an extension.
    pub mobile: Option<Masked>,
    /// The landline.
    pub phone: Option<Masked>,
    /// The country.
    pub country: Option<String>,
    /// The province.
    pub state: Option<String>,
    /// The city.
    pub city: Option<String>,
    /// The district.
    pub district: Option<String>,
    /// The town or street.
    pub town: Option<Masked>,
    /// The rest of the address.
    pub address_detail: Option<Masked>,
    /// Whether the buyer is reached only by a virtual number.
    pub privacy_protection: Option<bool>,
    /// When that number stops working, unless [`TopSecretExtend`] lengthens its life.
    pub secret_no_expire_time: Option<Timestamp>,
}

/// Asks which trades have one receiver, and so may share a parcel (合单).
///
/// Comparing OAIDs cannot tell: one receiver has a different OAID in each shop and calendar week.
#[open_api(
    platform = "top",
    method = "taobao.top.oaid.merge",
    response = Merges,
    auth = "required",
    idempotent
)]
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct TopOaidMerge {
    /// The trades to compare.
    #[open_api(max_items = 100)]
    pub merge_list: Vec<MergeQuery>,
}

/// One trade to compare.
#[derive(Debug, Clone, Serialize)]
#[non_exhaustive]
pub struct MergeQuery {
    /// The trade's id.
    pub tid: String,
    /// The trade's [`oaid`](super::trade::Trade::oaid).
    pub oaid: String,
}

impl MergeQuery {
    /// This trade.
    pub fn new(tid: u64, oaid: impl Into<String>) -> Self {
        Self {
            tid: tid.to_string(),
            oaid: oaid.into(),
        }
    }
}

/// The trades, grouped by receiver.
#[derive(Debug, Clone, Default, Deserialize)]
#[serde(default)]
pub struct Merges {
    /// Each is the ids of a group, with commas between.
    tid_list: Vec<String>,
}

impl Merges {
    /// The ids of each group of trades that may share a parcel.
    ///
    /// It fails, as [`Decode`](ErrorKind::Decode), if the reply has no group or one that is not ids.
    pub fn groups(&self) -> Result<Vec<Vec<u64>>, Error> {
        let ids = |group: &String| group.split(',').map(|id| id.trim().parse().ok()).collect();
        let groups: Option<Vec<_>> = self.tid_list.iter().map(ids).collect();
        groups.filter(|groups| !groups.is_empty()).ok_or_else(|| {
            Error::new(
                ErrorKind::Decode,
                "`tid_list` does not hold groups of trades' ids",
            )
            .with_method(TopOaidMerge::ENDPOINT.method().to_owned())
        })
    }
}

/// Adds days to the life of a trade's virtual number (隐私号).
#[open_api(
    platform = "top",
    method = "taobao.top.secret.extend",
    response = ExtensionReply,
    auth = "required"
)]
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct TopSecretExtend {
    /// Which number, and by how much.
    pub extend_request: Extension,
}

/// More days for a virtual number.
#[derive(Debug, Clone, Serialize)]
#[non_exhaustive]
pub struct Extension {
    /// The trade's id.
    pub order_id: u64,
    /// The trade's [`oaid`](super::trade::Trade::oaid).
    pub oaid: String,
    /// What the number is needed for.
    pub scene: Scene,
    /// The days to add: for shipping, only 7, 15 or 30.
    pub extend_days: u32,
}

impl Extension {
    /// More days for the number of this trade.
    pub fn new(tid: u64, oaid: impl Into<String>, scene: Scene, extend_days: u32) -> Self {
        Self {
            order_id: tid,
            oaid: oaid.into(),
            scene,
            extend_days,
        }
    }
}

/// A reply that holds a virtual number.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct ExtensionReply {
    /// The number, with its later end.
    pub result: VirtualNumber,
}

/// A number that forwards calls to the buyer.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct VirtualNumber {
    /// The number.
    pub secret_no: Option<Masked>,
    /// When it stops working.
    pub expire_time: Option<Timestamp>,
}
