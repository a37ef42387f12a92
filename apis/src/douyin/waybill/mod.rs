//! Waybills (电子面单): a tracking number and a label, for a receiver who stays encrypted.
//!
//! [`Shop::waybill`](crate::shop::Shop::waybill) takes these steps for you. In all of these
//! methods `logistics_code` is the **carrier**, although in shipping it is the tracking number.

mod account;
mod parcel;

use kaifang::{Client, Douyin, Error, Masked, open_api};
use serde::{Deserialize, Serialize};

pub use self::account::{
    CarrierTemplates, LogisticsListShopNetsite, LogisticsTemplateList, Netsite, SendingAddress,
    Template,
};
pub use self::parcel::{Address, Contact, Item, Parcel, Party, SenderChange};

/// Takes a waybill (取号) for each parcel.
///
/// One order and `pack_id` get the same number again, which makes it safe to repeat.
#[open_api(
    platform = "douyin",
    method = "logistics.newCreateOrder",
    response = Waybills,
    batch(sent = "order_infos", rows = "ebill_infos", failed = "err_infos", id = "order_id", needs = "track_no"),
    idempotent
)]
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct LogisticsNewCreateOrder {
    /// The carrier's code, such as `zhongtong`.
    pub logistics_code: String,
    /// The sender, at one of the shop's [sending addresses](Netsite::sender_address).
    pub sender_info: Party,
    /// The parcels.
    #[open_api(max_items = 50)]
    pub order_infos: Vec<Parcel>,
    /// The id of the orders' shop, where shops share an account.
    pub user_id: Option<u64>,
    /// Where the orders were placed, if not on Douyin.
    pub order_channel: Option<String>,
}

/// The waybills that were taken.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Waybills {
    /// One for each parcel. Tell the parcels of one order apart by `pack_id`.
    pub ebill_infos: Vec<Waybill>,
}

/// A waybill, or why a parcel got none.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Waybill {
    /// The order's id.
    pub order_id: Option<String>,
    /// The parcel's id, as it was sent.
    pub pack_id: Option<String>,
    /// The tracking number.
    pub track_no: Option<String>,
    /// The carrier's code.
    pub company: Option<String>,
    /// The numbers of the further parcels of one shipment, with commas between.
    pub sub_waybill_codes: Option<String>,
    /// A notice, such as that the order's own address replaced the one that was sent.
    pub hint_msg: Option<String>,
    /// The code of the failure. 10701 is an empty balance.
    pub err_code: Option<String>,
    /// Why it failed.
    pub err_msg: Option<String>,
}

/// Gets what Douyin's printing program needs for some waybills, beside the [`print_params`].
#[open_api(
    platform = "douyin",
    method = "logistics.waybillApply",
    response = Labels,
    batch(sent = "waybill_applies", rows = "waybill_infos", failed = "err_infos", id = "track_no", needs = "print_data"),
    idempotent
)]
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct LogisticsWaybillApply {
    /// The waybills.
    pub waybill_applies: Vec<WaybillQuery>,
}

/// One waybill that is wanted.
#[derive(Debug, Clone, Serialize)]
#[non_exhaustive]
pub struct WaybillQuery {
    /// The carrier's code.
    pub logistics_code: String,
    /// The tracking number.
    pub track_no: String,
}

impl WaybillQuery {
    /// This carrier's waybill with this number.
    pub fn new(logistics_code: impl Into<String>, track_no: impl Into<String>) -> Self {
        Self {
            logistics_code: logistics_code.into(),
            track_no: track_no.into(),
        }
    }
}

/// The labels of some waybills.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Labels {
    /// One for each waybill, in the order in which they were asked for.
    pub waybill_infos: Vec<Label>,
}

/// The label of a waybill, or why there is none.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Label {
    /// The order's id.
    pub order_id: Option<String>,
    /// The tracking number.
    pub track_no: Option<String>,
    /// The label's content. Pass it to the printing program untouched.
    pub print_data: Option<Masked>,
    /// Its signature.
    pub sign: Option<Masked>,
    /// The code of the failure.
    pub err_code: Option<String>,
    /// Why it failed.
    pub err_msg: Option<String>,
}

/// Changes a waybill's receiver, goods or sender's contact. Print its label again afterwards.
#[open_api(
    platform = "douyin",
    method = "logistics.updateOrder",
    response = (),
    idempotent
)]
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct LogisticsUpdateOrder {
    /// The carrier's code.
    pub logistics_code: String,
    /// The tracking number.
    pub track_no: String,
    /// The new receiver.
    pub receiver_info: Option<Party>,
    /// The sender's new name and phones.
    pub sender_info: Option<SenderChange>,
    /// The new goods.
    pub items: Option<Vec<Item>>,
}

/// Cancels a waybill.
#[open_api(
    platform = "douyin",
    method = "logistics.cancelOrder",
    response = (),
    flag = "cancel_result.success"
)]
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct LogisticsCancelOrder {
    /// The carrier's code.
    pub logistics_code: String,
    /// The tracking number.
    pub track_no: String,
    /// The id of the order's shop, where shops share an account.
    pub user_id: Option<u64>,
}

/// The `params` that Douyin's printing program wants with each label: a signed call that the
/// program makes by itself.
///
/// It holds the shop's token and is good for about ten minutes, so get it just before printing.
pub async fn print_params(client: &Client<Douyin>) -> Result<Masked, Error> {
    client.load_token().await?;
    let signed = client.untyped("logistics.getShopKey").sign(client.now())?;
    let query = signed.uri().query().unwrap_or_default();
    Ok(format!("{query}&param_json={{}}").into())
}
