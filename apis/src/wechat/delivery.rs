//! Shipping (发货), and the carriers to ship with.

use kaifang::open_api;
use serde::{Deserialize, Serialize};

/// Ships an order, or part of one. Each parcel must list its goods, even if it is the whole order.
///
/// It is never sent twice. It is refused with 109001 if all is shipped already, 108009 during an
/// after-sales case, and 606003 if the shop has no default return address.
#[open_api(platform = "wechat", method = "/channels/ec/order/delivery/send", response = ())]
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct OrderDeliverySend {
    /// The order's id.
    pub order_id: String,
    /// The parcels.
    pub delivery_list: Vec<Delivery>,
}

/// One parcel to ship.
#[derive(Debug, Clone, Serialize)]
#[non_exhaustive]
pub struct Delivery {
    /// 1 if it goes by a carrier, and 3 for virtual goods.
    pub deliver_type: u32,
    /// The carrier's [code](Company::delivery_id), or `OTHER` for one that is not listed.
    pub delivery_id: Option<String>,
    /// The tracking number.
    pub waybill_id: Option<String>,
    /// What is in it.
    pub product_infos: Vec<Goods>,
}

impl Delivery {
    /// A parcel of these goods, with this carrier and tracking number.
    pub fn new(
        delivery_id: impl Into<String>,
        waybill_id: impl Into<String>,
        goods: impl IntoIterator<Item = Goods>,
    ) -> Self {
        Self {
            deliver_type: 1,
            delivery_id: Some(delivery_id.into()),
            waybill_id: Some(waybill_id.into()),
            ..Self::without_carrier(goods)
        }
    }

    /// Virtual goods (虚拟商品), which need no carrier.
    pub fn without_carrier(goods: impl IntoIterator<Item = Goods>) -> Self {
        Self {
            deliver_type: 3,
            delivery_id: None,
            waybill_id: None,
            product_infos: goods.into_iter().collect(),
        }
    }
}

/// The units of one SKU in a parcel.
#[derive(Debug, Clone, Serialize)]
#[non_exhaustive]
pub struct Goods {
    /// The product's id.
    pub product_id: String,
    /// The SKU's id.
    pub sku_id: String,
    /// How many.
    pub product_cnt: u32,
}

impl Goods {
    /// This many units of the SKU with these ids.
    pub fn new(product_id: impl Into<String>, sku_id: impl Into<String>, units: u32) -> Self {
        Self {
            product_id: product_id.into(),
            sku_id: sku_id.into(),
            product_cnt: units,
        }
    }
}

/// Lists the carriers.
#[open_api(
    platform = "wechat",
    method = "/channels/ec/order/deliverycompanylist/new/get",
    response = Vec<Company>,
    payload = "company_list",
    marks = ["company_list!"],
    idempotent
)]
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct OrderDeliveryCompanyListGet {
    /// Whether to list only those that give waybills (电子面单).
    pub ewaybill_only: bool,
}

/// A carrier.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Company {
    /// The code to ship with, such as `SF`.
    pub delivery_id: Option<String>,
    /// Its name.
    pub delivery_name: Option<String>,
}
