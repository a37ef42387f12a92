//! The refunds of orders that are cancelled before delivery (售前退款).

use kaifang::{Fen, Masked, Timestamp, open_api, open_enum};
use serde::{Deserialize, Deserializer, Serialize};

/// Lists the refunds of cancelled orders, in no stated order. Paging reaches 5,000 rows.
#[open_api(
    platform = "jd",
    method = "jingdong.pop.afs.soa.refundapply.queryPageList",
    payload = "queryResult",
    response = CancellationPage,
    marks = ["totalCount"],
    auth = "required",
    idempotent,
    paged(
        rows = result, item = Cancellation, id = id,
        page = page_index, size = page_size, total = total_count, depth = 5000
    )
)]
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct RefundApplyQueryPageList {
    /// The page, counted from 1.
    #[open_api(rename = "pageIndex", min = 1, max = 100)]
    pub page_index: u32,
    /// Refunds on a page.
    #[open_api(rename = "pageSize", min = 1, max = 50)]
    pub page_size: u32,
    /// Only those that last changed at this time or later.
    #[open_api(rename = "modifiedStart")]
    pub modified_start: Option<Timestamp>,
    /// Only those that last changed up to this time.
    #[open_api(rename = "modifiedEnd")]
    pub modified_end: Option<Timestamp>,
    /// Only those that were asked for at this time or later.
    #[open_api(rename = "applyTimeStart")]
    pub apply_time_start: Option<Timestamp>,
    /// Only those that were asked for up to this time.
    #[open_api(rename = "applyTimeEnd")]
    pub apply_time_end: Option<Timestamp>,
    /// Only those of this order.
    #[open_api(rename = "orderId")]
    pub order_id: Option<String>,
    /// Only those in this state.
    pub status: Option<CancellationStatus>,
    /// Only those with these ids.
    pub ids: Option<Vec<u64>>,
}

/// One page of the refunds of cancelled orders.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, rename_all = "camelCase")]
#[non_exhaustive]
pub struct CancellationPage {
    /// The refunds.
    pub result: Vec<Cancellation>,
    /// How many there are in all.
    pub total_count: Option<u64>,
}

/// Reads the refund of a cancelled order. The reply is a list of one.
#[open_api(
    platform = "jd",
    method = "jingdong.pop.afs.soa.refundapply.queryById",
    payload = "queryResult.result",
    response = Vec<FoundCancellation>,
    marks = ["result?"],
    auth = "required",
    idempotent
)]
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct RefundApplyQueryById {
    /// The refund's id.
    pub id: u64,
}

/// A refund that was asked for by its id.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct FoundCancellation {
    /// The refund.
    pub refund_apply_vo: Cancellation,
}

/// Clients have met it both with and without the wrapper.
impl<'de> Deserialize<'de> for FoundCancellation {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        super::by_members(deserializer, |row| {
            let refund_apply_vo = row.get("refundApplyVo").unwrap_or(row).decode()?;
            Ok(Self { refund_apply_vo })
        })
    }
}

/// The refund of a cancelled order. It tells what was asked for and approved, not whether money moved.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, rename_all = "camelCase")]
#[non_exhaustive]
pub struct Cancellation {
    /// The refund's id.
    pub id: Option<u64>,
    /// The order's id.
    pub order_id: Option<u64>,
    /// How far it has come.
    pub status: Option<CancellationStatus>,
    /// What the buyer asks for.
    pub apply_refund_sum: Option<Fen>,
    /// The buyer's reason.
    pub reason: Option<String>,
    /// When it was asked for.
    pub apply_time: Option<Timestamp>,
    /// When the seller answered.
    pub check_time: Option<Timestamp>,
    /// The seller's answer.
    pub check_remark: Option<Masked>,
    /// When it last changed. Only the list has it.
    pub modified: Option<Timestamp>,
}

/// How far the refund of a cancelled order has come. JD has more states than these.
#[open_enum]
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub enum CancellationStatus {
    /// It waits for the seller.
    AwaitsSeller = 0,
    /// The seller approved it.
    Approved = 1,
    /// The seller refused it.
    Refused = 2,
    /// JD's finance passed it.
    FinanceApproved = 3,
    /// JD's finance refused it.
    FinanceRefused = 4,
    /// JD passed it by hand.
    ManuallyApproved = 5,
    /// The parcel was intercepted, and the order refunded.
    InterceptedAndRefunded = 6,
    /// The parcel was intercepted.
    Intercepted = 7,
    /// The parcel could not be intercepted.
    InterceptionFailed = 8,
    /// The order was closed and refunded.
    ClosedAndRefunded = 9,
    /// The buyer withdrew it.
    Withdrawn = 11,
}
