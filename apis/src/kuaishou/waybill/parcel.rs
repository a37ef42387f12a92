//! What a request for waybills holds.

use kaifang::{Fen, Masked, Timestamp};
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
    /// The kind of goods, for a large parcel.
    pub goods_description: Option<String>,
    /// How a large parcel is packed.
    pub packaging_description: Option<String>,
    /// The length, in centimetres.
    pub total_package_length: Option<u32>,
    /// The width, in centimetres.
    pub total_package_width: Option<u32>,
    /// The height, in centimetres.
    pub total_package_height: Option<u32>,
    /// The volume, in cubic centimetres.
    pub total_package_volume: Option<u64>,
    /// The weight, in grams.
    pub total_package_weight: Option<u64>,
    /// A note of up to 128 characters.
    pub trade_order_remark: Option<String>,
    /// Who pays the carrier, by the carrier's own number for it.
    pub pay_method: Option<u32>,
    /// The freight that the receiver pays (到付).
    pub pay_amount: Option<Fen>,
    /// Whether a return has freight insurance (运费险).
    pub has_freight_insurance: Option<bool>,
    /// Whether a signed receipt is to come back (签回单).
    pub is_sign_back: Option<bool>,
    /// Where that receipt goes.
    pub pod_model_address: Option<Address>,
    /// The earliest time for the carrier to collect it.
    pub reserve_time: Option<Timestamp>,
    /// The latest time for that.
    pub reserve_end_time: Option<Timestamp>,
    /// Added services, such as insurance.
    pub express_services: Option<Vec<Service>>,
    /// The warehouse or store that sends it.
    pub warehouse: Option<Warehouse>,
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
            goods_description: None,
            packaging_description: None,
            total_package_length: None,
            total_package_width: None,
            total_package_height: None,
            total_package_volume: None,
            total_package_weight: None,
            trade_order_remark: None,
            pay_method: None,
            pay_amount: None,
            has_freight_insurance: None,
            is_sign_back: None,
            pod_model_address: None,
            reserve_time: None,
            reserve_end_time: None,
            express_services: None,
            warehouse: None,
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
    /// The country's code.
    pub country_code: Option<String>,
    /// The country.
    pub country_name: Option<String>,
    /// The province's code.
    pub province_code: Option<String>,
    /// The city's code.
    pub city_code: Option<String>,
    /// The district's code.
    pub district_code: Option<String>,
    /// The street's code.
    pub street_code: Option<String>,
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
            country_code: None,
            country_name: None,
            province_code: None,
            city_code: None,
            district_code: None,
            street_code: None,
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
    /// The SKU in words.
    pub item_specs: Option<String>,
    /// The length.
    pub item_length: Option<u32>,
    /// The width.
    pub item_width: Option<u32>,
    /// The height.
    pub item_height: Option<u32>,
    /// The volume.
    pub item_volume: Option<u64>,
    /// The weight.
    pub item_weight: Option<u64>,
}

impl Item {
    /// This many units.
    pub fn new(item_title: impl Into<String>, item_quantity: u32) -> Self {
        Self {
            item_title: item_title.into(),
            item_quantity,
            item_specs: None,
            item_length: None,
            item_width: None,
            item_height: None,
            item_volume: None,
            item_weight: None,
        }
    }
}

/// An added service.
#[derive(Debug, Clone, Serialize)]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct Service {
    /// Its code.
    pub code: String,
    /// Its setting, such as the insured amount.
    pub value: String,
    /// Its name.
    pub name: Option<String>,
}

impl Service {
    /// This service, with this setting.
    pub fn new(code: impl Into<String>, value: impl Into<String>) -> Self {
        Self {
            code: code.into(),
            value: value.into(),
            name: None,
        }
    }
}

/// The warehouse or store that sends a parcel.
#[derive(Debug, Clone, Serialize)]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct Warehouse {
    /// 1 for a plain shipment, 2 for one from a warehouse, and 3 for one from a chain's store.
    pub consign_type: u32,
    /// Its code.
    pub warehouse_code: Option<String>,
    /// Its name.
    pub warehouse_name: Option<String>,
    /// Its own number for the order.
    pub warehouse_order_id: Option<String>,
    /// The code of the branch that takes the parcel.
    pub consign_net_site_code: Option<String>,
    /// The key of the monthly account.
    pub secret_key: Option<Masked>,
}

impl Warehouse {
    /// A shipment of this type.
    pub fn new(consign_type: u32) -> Self {
        Self {
            consign_type,
            warehouse_code: None,
            warehouse_name: None,
            warehouse_order_id: None,
            consign_net_site_code: None,
            secret_key: None,
        }
    }
}
