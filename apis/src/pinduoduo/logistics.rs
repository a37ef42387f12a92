//! Shipping (发货), and the carriers to ship with.

use kaifang::{open_api, open_enum};
use serde::{Deserialize, Serialize};

/// Ships an order, or corrects its tracking number. It is never sent twice.
///
/// ```no_run
/// use kaifang_apis::pinduoduo::logistics::LogisticsOnlineSend;
///
/// # async fn ship(shop: kaifang::Client<kaifang::Pinduoduo>) -> Result<(), kaifang::Error> {
/// LogisticsOnlineSend::new("261120-000000000000001", 44, "SF1234567890123")
///     .call(&shop)
///     .await?;
/// # Ok(())
/// # }
/// ```
#[open_api(
    platform = "pinduoduo",
    method = "pdd.logistics.online.send",
    response = (),
    flag = "is_success",
    auth = "required"
)]
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct LogisticsOnlineSend {
    /// The order's number.
    pub order_sn: String,
    /// The carrier's [`id`](Company::id).
    pub logistics_id: u64,
    /// The tracking number.
    pub tracking_number: String,
    /// Whether this is the first shipment, as it is if left out.
    pub redelivery_type: Option<Delivery>,
    /// The seller's address that returns go to.
    pub refund_address_id: Option<String>,
    /// Details that some goods need, such as serial numbers, in Pinduoduo's own notation.
    pub feature: Option<String>,
}

/// What a shipment is for.
#[open_enum]
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub enum Delivery {
    /// To ship an order.
    First = 1,
    /// To correct the carrier or tracking number of one that has been shipped.
    Correction = 2,
}

/// Lists the carriers.
#[open_api(
    platform = "pinduoduo",
    method = "pdd.logistics.companies.get",
    response = Companies,
    marks = ["logistics_companies"],
    idempotent
)]
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct LogisticsCompaniesGet;

/// The carriers.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Companies {
    /// Each of them, whether or not it can be used.
    pub logistics_companies: Vec<Company>,
}

/// A carrier.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Company {
    /// The id to ship with.
    pub id: Option<u64>,
    /// Its name.
    pub logistics_company: Option<String>,
    /// Its code, such as `SF`.
    pub code: Option<String>,
    /// Whether it can be used.
    pub available: Option<bool>,
}
