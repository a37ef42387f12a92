//! Shipping part of an order, and its gifts.

use kaifang::open_api;
use serde::Serialize;

/// Ships some units of an order or of its gifts (拆单发货). Gifts can be shipped in no other way.
#[open_api(
    platform = "kuaishou",
    method = "open.order.goods.split.deliver",
    response = (),
    scope = "merchant_order"
)]
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct OrderGoodsSplitDeliver {
    /// The order's id.
    pub main_order_id: u64,
    /// The packages.
    pub delivery_item_info_list: Vec<Package>,
}

/// One package to ship.
#[derive(Debug, Clone, Serialize)]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct Package {
    /// Kuaishou's number for the carrier.
    pub express_code: u32,
    /// The tracking number.
    pub express_no: String,
    /// What it holds.
    pub delivery_goods_info_list: Vec<PackedUnits>,
}

impl Package {
    /// A package of these units, with this carrier and tracking number.
    pub fn new(
        express_code: u32,
        express_no: impl Into<String>,
        delivery_goods_info_list: impl IntoIterator<Item = PackedUnits>,
    ) -> Self {
        Self {
            express_code,
            express_no: express_no.into(),
            delivery_goods_info_list: delivery_goods_info_list.into_iter().collect(),
        }
    }
}

/// The units of the order, or of one gift, that are in a package.
#[derive(Debug, Clone, Serialize)]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct PackedUnits {
    /// The id of the order or of the [gift](super::SubOrder).
    pub oid: u64,
    /// How many units, of those that have not been shipped.
    pub delivery_num: u32,
}

impl PackedUnits {
    /// This many units.
    pub fn new(oid: u64, delivery_num: u32) -> Self {
        Self { oid, delivery_num }
    }
}
