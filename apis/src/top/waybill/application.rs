//! What a request for waybills holds.

use kaifang::Decimal;
use serde::Serialize;

use super::{Recipient, Sender, limit};

/// Parcels that go from one sender with one carrier.
#[derive(Debug, Clone, Serialize)]
#[non_exhaustive]
pub struct Application {
    /// The carrier's [`cp_code`](super::Account::cp_code).
    pub cp_code: String,
    /// The sender.
    pub sender: Sender,
    /// From 1 to 10 parcels.
    #[serde(serialize_with = "limit::parcels")]
    pub trade_order_info_dtos: Vec<Parcel>,
    /// Whether `print_data` is to come encrypted.
    pub need_encrypt: Option<bool>,
    /// The carrier's product. Only SF Express reads it.
    pub product_code: Option<String>,
    /// The carrier's brand.
    pub brand_code: Option<String>,
    /// The number of the shop's monthly account (月结卡号).
    pub customer_code: Option<String>,
    /// The branch that takes the parcels.
    pub shipping_branch_code: Option<String>,
    /// Whether the parcels travel as one express shipment (一票多件). Not for freight carriers.
    pub multi_packages_shipment: Option<bool>,
    /// Whether the carrier is to come for the parcels.
    pub call_door_pick_up: Option<bool>,
    /// The earliest time for that.
    pub door_pick_up_time: Option<String>,
    /// The latest time for that.
    pub door_pick_up_end_time: Option<String>,
    /// Whether the trade has a promised time of delivery (3PL timing). It must agree with the trade.
    pub three_pl_timing: Option<bool>,
    /// The warehouse, only for a warehouse system that uses local delivery firms (落地配).
    pub store_code: Option<String>,
    /// The delivery resource, for the same.
    pub resource_code: Option<String>,
    /// Whether to sort in advance (智分宝), for the same.
    pub dms_sorting: Option<bool>,
    /// Further data, for special arrangements.
    pub extra_info: Option<String>,
}

impl Application {
    /// These parcels, with this carrier.
    pub fn new(
        cp_code: impl Into<String>,
        sender: Sender,
        parcels: impl IntoIterator<Item = Parcel>,
    ) -> Self {
        Self {
            cp_code: cp_code.into(),
            sender,
            trade_order_info_dtos: parcels.into_iter().collect(),
            need_encrypt: None,
            product_code: None,
            brand_code: None,
            customer_code: None,
            shipping_branch_code: None,
            multi_packages_shipment: None,
            call_door_pick_up: None,
            door_pick_up_time: None,
            door_pick_up_end_time: None,
            three_pl_timing: None,
            store_code: None,
            resource_code: None,
            dms_sorting: None,
            extra_info: None,
        }
    }
}

/// One parcel, which gets one waybill.
#[derive(Debug, Clone, Serialize)]
#[non_exhaustive]
pub struct Parcel {
    /// Any text that tells it from the other parcels of the request.
    pub object_id: String,
    /// The trades that it holds goods of.
    pub order_info: Trades,
    /// What it holds.
    pub package_info: Contents,
    /// Who receives it.
    pub recipient: Recipient,
    /// The URL of one of the carrier's [standard templates](super::StandardTemplate).
    pub template_url: String,
    /// The [id](crate::top::shop::User::user_id) of the seller who uses the waybill. Where shops
    /// share an account with Cainiao, it is the shop's own.
    pub user_id: u64,
    /// Added services, such as insurance, as JSON text.
    pub logistics_services: Option<String>,
    /// A number that the parcel has already. Only SF Express reads it.
    pub waybill_code: Option<String>,
}

impl Parcel {
    /// A parcel with no added services.
    pub fn new(
        object_id: impl Into<String>,
        trades: Trades,
        contents: Contents,
        recipient: Recipient,
        template_url: impl Into<String>,
        user_id: u64,
    ) -> Self {
        Self {
            object_id: object_id.into(),
            order_info: trades,
            package_info: contents,
            recipient,
            template_url: template_url.into(),
            user_id,
            logistics_services: None,
            waybill_code: None,
        }
    }
}

/// The trades of one parcel.
#[derive(Debug, Clone, Serialize)]
#[non_exhaustive]
pub struct Trades {
    /// Where they were placed: `TB` for Taobao.
    pub order_channels_type: String,
    /// From 1 to 100 ids, as that platform gives them. A lookup finds the waybill by these.
    #[serde(serialize_with = "limit::rows")]
    pub trade_order_list: Vec<String>,
    /// Up to 100 ids of trades on an outside platform.
    #[serde(serialize_with = "limit::outside_rows")]
    pub out_trade_order_list: Option<Vec<String>>,
    /// Up to 100 ids of those trades' lines.
    #[serde(serialize_with = "limit::outside_rows")]
    pub out_trade_sub_order_list: Option<Vec<String>>,
}

impl Trades {
    /// The trades with these ids, on the platform with this code.
    pub fn new(channel: impl Into<String>, ids: impl IntoIterator<Item = impl ToString>) -> Self {
        Self {
            order_channels_type: channel.into(),
            trade_order_list: ids.into_iter().map(|id| id.to_string()).collect(),
            out_trade_order_list: None,
            out_trade_sub_order_list: None,
        }
    }
}

/// What a parcel holds, and its size.
#[derive(Debug, Clone, Serialize)]
#[non_exhaustive]
pub struct Contents {
    /// From 1 to 100 kinds of goods.
    #[serde(serialize_with = "limit::rows")]
    pub items: Vec<Item>,
    /// Tells the parcels of one trade apart: letters, digits and `_`, in which case does not count.
    pub id: Option<String>,
    /// The kind of goods, such as 服装. SF Express requires it.
    pub goods_description: Option<String>,
    /// How freight is packed.
    pub packaging_description: Option<String>,
    /// What the goods are worth, in yuan.
    pub good_value: Option<Decimal>,
    /// The weight, in grams.
    pub weight: Option<u64>,
    /// The volume, in millilitres.
    pub volume: Option<u64>,
    /// The length, in centimetres.
    pub length: Option<u32>,
    /// The width, in centimetres.
    pub width: Option<u32>,
    /// The height, in centimetres.
    pub height: Option<u32>,
    /// How many parcels a freight shipment has in all.
    pub total_packages_count: Option<u32>,
}

impl Contents {
    /// These goods.
    pub fn new(items: impl IntoIterator<Item = Item>) -> Self {
        Self {
            items: items.into_iter().collect(),
            id: None,
            goods_description: None,
            packaging_description: None,
            good_value: None,
            weight: None,
            volume: None,
            length: None,
            width: None,
            height: None,
            total_packages_count: None,
        }
    }
}

/// Some units of one kind of goods.
#[derive(Debug, Clone, Serialize)]
#[non_exhaustive]
pub struct Item {
    /// What they are.
    pub name: String,
    /// How many.
    pub count: u32,
}

impl Item {
    /// This many units.
    pub fn new(name: impl Into<String>, count: u32) -> Self {
        Self {
            name: name.into(),
            count,
        }
    }
}
