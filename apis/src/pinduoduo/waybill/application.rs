//! What a request for waybills, or for a change of one, holds.

use kaifang::Masked;
use serde::Serialize;

/// Parcels that go from one sender with one carrier.
#[derive(Debug, Clone, Serialize)]
#[non_exhaustive]
pub struct Application {
    /// The carrier's code.
    pub wp_code: String,
    /// The sender, at one of the shop's [sending addresses](super::Branch::shipp_address_cols).
    pub sender: Party,
    /// From 1 to 10 parcels.
    pub trade_order_info_dtos: Vec<Parcel>,
    /// Whether `print_data` is to come encrypted.
    pub need_encrypt: Option<bool>,
}

impl Application {
    /// These parcels, with this carrier.
    pub fn new(
        wp_code: impl Into<String>,
        sender: Party,
        trade_order_info_dtos: impl IntoIterator<Item = Parcel>,
    ) -> Self {
        Self {
            wp_code: wp_code.into(),
            sender,
            trade_order_info_dtos: trade_order_info_dtos.into_iter().collect(),
            need_encrypt: None,
        }
    }
}

/// One parcel, which gets one waybill.
#[derive(Debug, Clone, Serialize)]
#[non_exhaustive]
pub struct Parcel {
    /// Any text that tells it from the other parcels of the request.
    pub object_id: String,
    /// The orders that it holds goods of.
    pub order_info: Orders,
    /// What it holds.
    pub package_info: Contents,
    /// The receiver, in the order's cipher texts.
    pub recipient: Party,
    /// The URL of one of the carrier's [templates](super::Template).
    pub template_url: String,
    /// The shop's [id](crate::pinduoduo::mall::Mall::mall_id).
    pub user_id: u64,
    /// Added services, such as insurance, as JSON text.
    pub logistics_services: Option<String>,
}

impl Parcel {
    /// A parcel with no added services.
    pub fn new(
        object_id: impl Into<String>,
        order_info: Orders,
        package_info: Contents,
        recipient: Party,
        template_url: impl Into<String>,
        user_id: u64,
    ) -> Self {
        Self {
            object_id: object_id.into(),
            order_info,
            package_info,
            recipient,
            template_url: template_url.into(),
            user_id,
            logistics_services: None,
        }
    }
}

/// The orders of one parcel.
#[derive(Debug, Clone, Serialize)]
#[non_exhaustive]
pub struct Orders {
    /// Where they were placed: `PDD` for Pinduoduo.
    pub order_channels_type: String,
    /// From 1 to 100 order numbers.
    pub trade_order_list: Vec<String>,
}

impl Orders {
    /// These orders, of the platform with this code.
    pub fn new(
        order_channels_type: impl Into<String>,
        trade_order_list: impl IntoIterator<Item = String>,
    ) -> Self {
        Self {
            order_channels_type: order_channels_type.into(),
            trade_order_list: trade_order_list.into_iter().collect(),
        }
    }
}

/// What a parcel holds, and its size.
#[derive(Debug, Clone, Serialize)]
#[non_exhaustive]
pub struct Contents {
    /// From 1 to 100 kinds of goods.
    pub items: Vec<Item>,
    /// Tells the parcels of one order apart.
    pub id: Option<String>,
    /// The weight, in grams.
    pub weight: Option<u64>,
    /// The volume, in millilitres.
    pub volume: Option<u64>,
}

impl Contents {
    /// These goods.
    pub fn new(items: impl IntoIterator<Item = Item>) -> Self {
        Self {
            items: items.into_iter().collect(),
            id: None,
            weight: None,
            volume: None,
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

/// A sender or a receiver. Set `mobile` or `phone`.
#[derive(Debug, Clone, Serialize)]
#[non_exhaustive]
pub struct Party {
    /// The name, or its cipher text.
    pub name: Masked,
    /// The address.
    pub address: Address,
    /// The mobile number, or its cipher text.
    pub mobile: Option<Masked>,
    /// The landline.
    pub phone: Option<Masked>,
}

impl Party {
    /// A person with no phone yet.
    pub fn new(name: impl Into<Masked>, address: Address) -> Self {
        Self {
            name: name.into(),
            address,
            mobile: None,
            phone: None,
        }
    }
}

/// An address on a waybill.
#[derive(Debug, Clone, Serialize)]
#[non_exhaustive]
pub struct Address {
    /// The province.
    pub province: String,
    /// The city.
    pub city: String,
    /// The district, which an order calls `town`.
    pub district: String,
    /// The rest, or its cipher text.
    pub detail: Masked,
    /// The town or street.
    pub town: Option<String>,
}

impl Address {
    /// An address with the parts that are required.
    pub fn new(
        province: impl Into<String>,
        city: impl Into<String>,
        district: impl Into<String>,
        detail: impl Into<Masked>,
    ) -> Self {
        Self {
            province: province.into(),
            city: city.into(),
            district: district.into(),
            detail: detail.into(),
            town: None,
        }
    }
}

/// A change of one waybill. What is not set stays as it is.
#[derive(Debug, Clone, Serialize)]
#[non_exhaustive]
pub struct Change {
    /// Its carrier.
    pub wp_code: String,
    /// Its number.
    pub waybill_code: String,
    /// The new receiver.
    pub recipient: Option<Party>,
    /// The sender's new name and phones.
    pub sender: Option<SenderChange>,
    /// The new goods.
    pub package_info: Option<Contents>,
    /// The new template.
    pub template_url: Option<String>,
}

impl Change {
    /// A waybill, with nothing changed yet.
    pub fn new(wp_code: impl Into<String>, waybill_code: impl Into<String>) -> Self {
        Self {
            wp_code: wp_code.into(),
            waybill_code: waybill_code.into(),
            recipient: None,
            sender: None,
            package_info: None,
            template_url: None,
        }
    }
}

/// What can change of a sender.
#[derive(Debug, Clone, Serialize)]
#[non_exhaustive]
pub struct SenderChange {
    /// The name.
    pub name: Masked,
    /// The mobile number.
    pub mobile: Option<Masked>,
    /// The landline.
    pub phone: Option<Masked>,
}

impl SenderChange {
    /// A sender with no phone yet.
    pub fn new(name: impl Into<Masked>) -> Self {
        Self {
            name: name.into(),
            mobile: None,
            phone: None,
        }
    }
}
