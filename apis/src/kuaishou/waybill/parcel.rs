//! What a request for waybills holds.

use kaifang::Masked;
use serde::Serialize;

/// One parcel, which gets one waybill.
#[derive(Debug, Clone, Serialize)]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct Parcel {
    /// Any text of up to 128 characters that no other request has.
    pub request_id: String,
    /// The order's id.
    pub trade_order_code: String,
    /// Tells the parcels of one order apart.
    pub package_code: String,
    /// The carrier's code.
    pub express_company_code: String,
    /// Where the order was placed: `KUAI_SHOU` for Kuaishou.
    pub order_channel: String,
    /// The order's `seller_open_id`.
    pub merchant_code: String,
    /// The order's `seller_nick`.
    pub merchant_name: String,
    /// What it holds.
    pub item_list: Vec<Item>,
    /// The sender. The name is spelt as Kuaishou spells it.
    pub sender_contract: Contact,
    /// One of the shop's [sending addresses](super::Subscription::sender_address).
    pub sender_address: Address,
    /// The receiver, in the order's cipher texts.
    pub receiver_contract: Contact,
    /// The order's address. Shipping is refused if it differs at all.
    pub receiver_address: Address,
    /// The branch's code, which a franchised carrier requires.
    pub net_site_code: Option<String>,
    /// The branch's name, likewise.
    pub net_site_name: Option<String>,
    /// How many pieces it travels as, which a carrier with its own branches requires.
    pub total_package_quantity: Option<u32>,
    /// The number of the shop's monthly account (月结卡号).
    pub settle_account: Option<String>,
    /// The carrier's product.
    pub express_product_code: Option<String>,
    /// The URL of one of the carrier's [templates](super::Template).
    pub template_url: Option<String>,
    /// JSON text: 顺丰 requires `isvClientCode` in it, and 邮政 a `oneBillFeeType` of 1.
    pub ext_data: Option<String>,
}

impl Parcel {
    /// The first parcel of a Kuaishou order. `merchant` is the order's `seller_open_id` and `seller_nick`.
    pub fn new(
        request_id: impl Into<String>,
        oid: u64,
        carrier: impl Into<String>,
        merchant: (impl Into<String>, impl Into<String>),
        sender: Party,
        receiver: Party,
        items: impl IntoIterator<Item = Item>,
    ) -> Self {
        Self {
            request_id: request_id.into(),
            trade_order_code: oid.to_string(),
            package_code: "1".into(),
            express_company_code: carrier.into(),
            order_channel: "KUAI_SHOU".into(),
            merchant_code: merchant.0.into(),
            merchant_name: merchant.1.into(),
            item_list: items.into_iter().collect(),
            sender_contract: sender.0,
            sender_address: sender.1,
            receiver_contract: receiver.0,
            receiver_address: receiver.1,
            net_site_code: None,
            net_site_name: None,
            total_package_quantity: Some(1),
            settle_account: None,
            express_product_code: None,
            template_url: None,
            ext_data: None,
        }
    }
}

/// A sender or a receiver.
pub type Party = (Contact, Address);

/// A person on a waybill.
#[derive(Debug, Clone, Serialize)]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct Contact {
    /// The name, or its cipher text.
    pub name: Masked,
    /// The mobile number, or its cipher text.
    pub mobile: Masked,
    /// The landline, in plain text only.
    pub telephone: Option<Masked>,
}

impl Contact {
    /// A person with a mobile number.
    pub fn new(name: impl Into<Masked>, mobile: impl Into<Masked>) -> Self {
        Self {
            name: name.into(),
            mobile: mobile.into(),
            telephone: None,
        }
    }
}

/// An address on a waybill.
#[derive(Debug, Clone, Serialize)]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct Address {
    /// The province.
    pub province_name: String,
    /// The city.
    pub city_name: String,
    /// The district.
    pub district_name: String,
    /// The rest, or its cipher text.
    pub detail_address: Masked,
    /// The town or street.
    pub street_name: Option<String>,
}

impl Address {
    /// An address with the parts that are required.
    pub fn new(
        province_name: impl Into<String>,
        city_name: impl Into<String>,
        district_name: impl Into<String>,
        detail_address: impl Into<Masked>,
    ) -> Self {
        Self {
            province_name: province_name.into(),
            city_name: city_name.into(),
            district_name: district_name.into(),
            detail_address: detail_address.into(),
            street_name: None,
        }
    }
}

/// Some units of one kind of goods.
#[derive(Debug, Clone, Serialize)]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct Item {
    /// What they are.
    pub item_title: String,
    /// How many.
    pub item_quantity: u32,
}

impl Item {
    /// This many units.
    pub fn new(item_title: impl Into<String>, item_quantity: u32) -> Self {
        Self {
            item_title: item_title.into(),
            item_quantity,
        }
    }
}
