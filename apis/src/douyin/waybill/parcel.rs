//! What a request for waybills holds.

use kaifang::Masked;
use serde::Serialize;

/// One parcel, which gets one waybill.
#[derive(Debug, Clone, Serialize)]
#[non_exhaustive]
pub struct Parcel {
    /// The order's id.
    pub order_id: String,
    /// The receiver, in the order's cipher texts.
    pub receiver_info: Party,
    /// What it holds.
    pub items: Vec<Item>,
    /// Tells the parcels of one order apart: up to 15 letters, digits and `_`, in which case
    /// counts.
    pub pack_id: Option<String>,
    /// The orders that share the parcel, if there are several.
    pub combine_orders: Option<Vec<String>>,
    /// How many parcels travel as one shipment (子母件), if 2 or more do.
    pub total_pack_count: Option<u32>,
    /// The carrier's product.
    pub product_type: Option<String>,
}

impl Parcel {
    /// An order's only parcel.
    pub fn new(
        order_id: impl Into<String>,
        receiver_info: Party,
        items: impl IntoIterator<Item = Item>,
    ) -> Self {
        Self {
            order_id: order_id.into(),
            receiver_info,
            items: items.into_iter().collect(),
            pack_id: None,
            combine_orders: None,
            total_pack_count: None,
            product_type: None,
        }
    }
}

/// A sender or a receiver.
#[derive(Debug, Clone, Serialize)]
#[non_exhaustive]
pub struct Party {
    /// Where.
    pub address: Address,
    /// Who.
    pub contact: Contact,
}

impl Party {
    /// This person at this address.
    pub fn new(address: Address, contact: Contact) -> Self {
        Self { address, contact }
    }
}

/// An address on a waybill.
#[derive(Debug, Clone, Serialize)]
#[non_exhaustive]
pub struct Address {
    /// `CHN` for China.
    pub country_code: String,
    /// The province.
    pub province_name: String,
    /// The city.
    pub city_name: String,
    /// The district, which an order calls `town`.
    pub district_name: String,
    /// The rest, or its cipher text.
    pub detail_address: Masked,
    /// The town or street.
    pub street_name: Option<String>,
}

impl Address {
    /// An address with the parts that are required.
    pub fn new(
        country_code: impl Into<String>,
        province_name: impl Into<String>,
        city_name: impl Into<String>,
        district_name: impl Into<String>,
        detail_address: impl Into<Masked>,
    ) -> Self {
        Self {
            country_code: country_code.into(),
            province_name: province_name.into(),
            city_name: city_name.into(),
            district_name: district_name.into(),
            detail_address: detail_address.into(),
            street_name: None,
        }
    }
}

/// A person on a waybill. Set `mobile` or `phone`.
#[derive(Debug, Clone, Serialize)]
#[non_exhaustive]
pub struct Contact {
    /// The name, or its cipher text.
    pub name: Masked,
    /// The mobile number, or its cipher text.
    pub mobile: Option<Masked>,
    /// The landline.
    pub phone: Option<Masked>,
}

impl Contact {
    /// A person with no phone yet.
    pub fn new(name: impl Into<Masked>) -> Self {
        Self {
            name: name.into(),
            mobile: None,
            phone: None,
        }
    }
}

/// What can change of a sender.
#[derive(Debug, Clone, Serialize)]
#[non_exhaustive]
pub struct SenderChange {
    /// The new name and phones.
    pub contact: Contact,
}

impl SenderChange {
    /// A change to this contact.
    pub fn new(contact: Contact) -> Self {
        Self { contact }
    }
}

/// Some units of one kind of goods.
#[derive(Debug, Clone, Serialize)]
#[non_exhaustive]
pub struct Item {
    /// What they are.
    pub item_name: String,
    /// How many.
    pub item_count: u32,
}

impl Item {
    /// This many units.
    pub fn new(item_name: impl Into<String>, item_count: u32) -> Self {
        Self {
            item_name: item_name.into(),
            item_count,
        }
    }
}
