//! Orders (订单): listing them, reading one, and notes.

mod model;

use kaifang::{Timestamp, open_api, open_enum};
use serde::{Deserialize, Serialize, Serializer};

pub use self::model::{Consignee, Order, OrderLine, OrderState, PayType};

/// Lists the orders that last changed, or were placed, within at most a month.
///
/// It reaches three months back by change and two years by creation, and has no unpaid orders. An
/// order that changes leaves its window, so [`items`](kaifang::Client::items) asks for the newest
/// first and reads from the last page to the first. It ignores `page` and `sort_type`.
#[open_api(
    platform = "jd",
    method = "jingdong.pop.order.search",
    payload = "searchorderinfo_result",
    response = OrderPage,
    flag = "searchorderinfo_result.apiResult.success",
    marks = ["orderTotal"],
    auth = "required",
    idempotent,
    paged(
        rows = order_info_list, item = Order, id = order_id,
        page = page, size = page_size, total = order_total,
        backward, begin = Self::begin_reading
    )
)]
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct PopOrderSearch {
    /// The start of the window.
    pub start_date: Timestamp,
    /// Its end.
    pub end_date: Timestamp,
    /// Only orders in these states.
    pub order_state: Vec<OrderState>,
    /// The fields to send, such as [`Order::FIELDS`]. JD sends no other.
    pub optional_fields: Vec<String>,
    /// The page, counted from 1.
    #[open_api(serialize_with = as_text)]
    pub page: u32,
    /// Orders on a page. JD allows 100, or by some accounts 50.
    #[open_api(serialize_with = as_text)]
    pub page_size: u32,
    /// The order of the rows: oldest first if left out.
    #[open_api(rename = "sortType")]
    pub sort_type: Option<SortType>,
    /// Which time the window is about: the last change if left out.
    #[open_api(rename = "dateType")]
    pub date_type: Option<DateType>,
}

impl PopOrderSearch {
    /// The newest 50 orders that changed in a window, in any state and with every field.
    pub fn all(start: Timestamp, end: Timestamp) -> Self {
        Self::new(start, end, OrderState::LISTED, Order::FIELDS, 1, 50)
            .sort_type(SortType::NewestFirst)
            .date_type(DateType::Changed)
    }

    fn begin_reading(&mut self) {
        self.sort_type = Some(SortType::NewestFirst);
        if !self.optional_fields.iter().any(|name| name == "orderId") {
            self.optional_fields.push("orderId".into());
        }
    }
}

#[expect(clippy::trivially_copy_pass_by_ref, reason = "serde's signature")]
fn as_text<S: Serializer>(number: &u32, serializer: S) -> Result<S::Ok, S::Error> {
    serializer.collect_str(number)
}

/// The order of a list's rows.
#[open_enum]
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub enum SortType {
    /// The oldest first.
    OldestFirst = 0,
    /// The newest first.
    NewestFirst = 1,
}

/// Which of an order's times a window is about.
#[open_enum]
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub enum DateType {
    /// Its last change.
    Changed = 0,
    /// Its creation.
    Created = 1,
}

/// One page of the orders in a window.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, rename_all = "camelCase")]
#[non_exhaustive]
pub struct OrderPage {
    /// The orders.
    pub order_info_list: Vec<Order>,
    /// How many the window holds.
    pub order_total: Option<u64>,
}

/// Reads one order.
#[open_api(
    platform = "jd",
    method = "jingdong.pop.order.get",
    payload = "orderDetailInfo.orderInfo",
    response = Order,
    flag = "orderDetailInfo.apiResult.success",
    marks = ["*"],
    auth = "required",
    idempotent
)]
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct PopOrderGet {
    /// The order's id.
    pub order_id: u64,
    /// The fields to send, such as [`Order::FIELDS`]. JD sends no other.
    pub optional_fields: Vec<String>,
}

/// Replaces the seller's note (商家备注) on an order.
#[open_api(
    platform = "jd",
    method = "jingdong.pop.order.modifyVenderRemark",
    response = (),
    flag = "modifyvenderremark_result.success",
    auth = "required",
    idempotent
)]
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct PopOrderModifyVenderRemark {
    /// The order's id.
    pub order_id: String,
    /// The note.
    #[open_api(max_len = 500)]
    pub remark: String,
    /// The colour of the seller's flag, by JD's code for it.
    pub flag: Option<String>,
}
