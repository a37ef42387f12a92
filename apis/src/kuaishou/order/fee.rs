//! Who paid what for an order.

use kaifang::{Fen, open_api};
use serde::{Deserialize, Serialize};

/// Reads what the buyer paid for an order, and who bore its discounts.
#[open_api(
    platform = "kuaishou",
    method = "open.seller.order.fee.detail",
    response = Fees,
    marks = ["*"],
    scope = "merchant_order",
    idempotent
)]
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct SellerOrderFeeDetail {
    /// The order's id.
    pub order_id: u64,
}

/// An order's amounts.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, rename_all = "camelCase")]
#[non_exhaustive]
pub struct Fees {
    /// The order's id.
    pub oid: Option<u64>,
    /// The goods, less the discounts that the seller bears (货款).
    pub total_fee: Option<Fen>,
    /// Postage.
    pub express_fee: Option<Fen>,
    /// All discounts together.
    pub discount_fee: Option<Fen>,
    /// The subsidies that Kuaishou bears.
    pub platform_bear_amount: Option<Fen>,
    /// The subsidies that the seller bears.
    pub merchant_bear_amount: Option<Fen>,
    /// What the seller gets: `total_fee` and postage.
    pub seller_recv: Option<Fen>,
    /// What the buyer paid (实付): that, less `platform_bear_amount`.
    pub buyer_pay: Option<Fen>,
}
