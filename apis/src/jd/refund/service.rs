//! After-sales services (服务单): returns, exchanges and refunds after delivery.

use kaifang::{Decimal, Timestamp, open_api, open_enum};
use serde::{Deserialize, Serialize};

/// Lists the services that last changed within a window, in no stated order. Keep it to a day.
#[open_api(
    platform = "jd",
    method = "jingdong.asc.sync.list",
    payload = "pageResult",
    response = ServicePage,
    marks = ["totalCount"],
    auth = "required",
    idempotent,
    paged(
        rows = data, item = Service, id = service_id,
        page = page_number, size = page_size, total = total_count
    )
)]
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct AscSyncList {
    /// The seller's [`vender_id`](crate::jd::vender::Vender::vender_id).
    #[open_api(rename = "buId")]
    pub bu_id: String,
    /// The account of whoever asks. Any text will do.
    #[open_api(rename = "operatePin")]
    pub operate_pin: String,
    /// The name of whoever asks. Any text will do.
    #[open_api(rename = "operateNick")]
    pub operate_nick: String,
    /// The start of the window.
    #[open_api(rename = "updateTimeBegin")]
    pub update_time_begin: Timestamp,
    /// Its end.
    #[open_api(rename = "updateTimeEnd")]
    pub update_time_end: Timestamp,
    /// The page, counted from 1.
    #[open_api(rename = "pageNumber", min = 1)]
    pub page_number: u32,
    /// Services on a page.
    #[open_api(rename = "pageSize", min = 1, max = 50)]
    pub page_size: u32,
    /// Only the service with this id.
    #[open_api(rename = "serviceId")]
    pub service_id: Option<u64>,
    /// Only those of this order.
    #[open_api(rename = "orderId")]
    pub order_id: Option<u64>,
}

impl AscSyncList {
    /// The first 50 services of a seller that changed in a window.
    pub fn all(vender_id: impl Into<String>, start: Timestamp, end: Timestamp) -> Self {
        Self::new(vender_id, "kaifang", "kaifang", start, end, 1, 50)
    }
}

/// One page of the services that changed in a window.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, rename_all = "camelCase")]
#[non_exhaustive]
pub struct ServicePage {
    /// The services.
    pub data: Vec<Service>,
    /// How many the window holds.
    pub total_count: Option<u64>,
}

/// An after-sales service, for some units of one SKU. [`AftersalesRefundGet`] gives its amount.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, rename_all = "camelCase")]
#[non_exhaustive]
pub struct Service {
    /// The service's id.
    pub service_id: Option<u64>,
    /// The order's id.
    pub order_id: Option<u64>,
    /// The SKU's id.
    pub sku_id: Option<u64>,
    /// The goods' name.
    pub ware_name: Option<String>,
    /// How many units.
    pub service_count: Option<u32>,
    /// How far it has come.
    pub service_status: Option<ServiceStatus>,
    /// What the buyer asks for.
    pub customer_expect: Option<CustomerExpect>,
    /// When it was asked for.
    pub apply_time: Option<Timestamp>,
    /// When it last changed.
    pub update_time: Option<Timestamp>,
}

/// How far a service has come. JD has more states than these.
#[open_enum]
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub enum ServiceStatus {
    /// It waits for the seller's review.
    AwaitsReview = 10001,
    /// It waits for the buyer.
    AwaitsBuyer = 10002,
    /// It was closed at its review.
    ClosedAtReview = 10004,
    /// It waits for the returned parcel.
    AwaitsParcel = 10005,
    /// It waits to be handled.
    AwaitsHandling = 10007,
    /// It is done.
    Done = 10010,
    /// It was closed.
    Closed = 10011,
}

/// What a buyer asks for.
#[open_enum]
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub enum CustomerExpect {
    /// To return the goods for a refund (退货).
    Return = 10,
    /// A refund alone (仅退款).
    RefundOnly = 11,
    /// An exchange (换货).
    Exchange = 20,
    /// A repair (维修).
    Repair = 30,
    /// To have the goods sent again (补发).
    Resend = 80,
}

/// Reads what was paid back for a service. Few types of app may call it.
#[open_api(
    platform = "jd",
    method = "jingdong.b2c.shop.aftersales.refund.get",
    payload = "result.data",
    response = ServiceRefund,
    flag = "result.success",
    marks = ["orderId"],
    auth = "required",
    idempotent
)]
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct AftersalesRefundGet {
    /// The service's id.
    #[open_api(rename = "afsServiceId")]
    pub afs_service_id: u64,
}

/// The money of a service.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, rename_all = "camelCase")]
#[non_exhaustive]
pub struct ServiceRefund {
    /// The order's id.
    pub order_id: Option<u64>,
    /// What was paid back, once it has been.
    pub afs_actual_refund_detail: Option<ActualRefund>,
}

/// What was paid back.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, rename_all = "camelCase")]
#[non_exhaustive]
pub struct ActualRefund {
    /// The amount, in yuan.
    pub actual_refund_amount: Option<Decimal>,
}
