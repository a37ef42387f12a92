//! Sales of the app itself to sellers, in the service market (服务市场).

use kaifang::{Fen, Masked, Timestamp, open_api, open_enum};
use serde::{Deserialize, Serialize};

/// Lists the orders for the app. It concerns no one shop, so send the app's own token.
#[open_api(
    platform = "kuaishou",
    method = "open.service.market.order.list",
    response = ServiceOrderPage,
    marks = ["totalCount", "orderList!"],
    scope = "merchant_servicemarket",
    idempotent,
    paged(
        rows = order_list, item = ServiceOrder, id = oid,
        page = page_num, size = page_size, total = total_count
    )
)]
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct ServiceMarketOrderList {
    /// The start of the window.
    pub start_time: Timestamp,
    /// The end of the window.
    pub end_time: Timestamp,
    /// Which of an order's times the window is about.
    pub query_type: ServiceOrderTime,
    /// Orders on a page.
    #[open_api(min = 1, max = 100)]
    pub page_size: u32,
    /// The page, from 1.
    #[open_api(min = 1)]
    pub page_num: u32,
    /// Only orders in this state.
    pub status: Option<ServiceOrderStatus>,
    /// Only this seller's orders.
    pub buyer_open_id: Option<String>,
}

/// One of the times of an order for the app.
#[open_enum]
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub enum ServiceOrderTime {
    /// When it was placed.
    Created = 1,
    /// When it was paid.
    Paid = 2,
}

/// How far an order for the app has come.
#[open_enum]
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub enum ServiceOrderStatus {
    /// Not paid.
    Unpaid = 10,
    /// Paid.
    Paid = 30,
    /// Closed.
    Closed = 80,
}

/// One page of orders for the app.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, rename_all = "camelCase")]
#[non_exhaustive]
pub struct ServiceOrderPage {
    /// The orders.
    pub order_list: Vec<ServiceOrder>,
    /// How many match, on all pages.
    pub total_count: Option<u64>,
}

/// An order for the app. Its buyer is a seller.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, rename_all = "camelCase")]
#[non_exhaustive]
pub struct ServiceOrder {
    /// The order's id.
    pub oid: Option<u64>,
    /// How far it has come.
    pub status: Option<ServiceOrderStatus>,
    /// When it was placed.
    pub submit_time: Option<Timestamp>,
    /// When it was paid.
    pub pay_time: Option<Timestamp>,
    /// The buyer's id, as this developer sees it.
    pub buyer_open_id: Option<String>,
    /// The name of the buyer's shop.
    pub buyer_shop_name: Option<String>,
    /// The buyer's mobile number.
    pub buyer_mobile: Option<Masked>,
    /// The app that was bought.
    pub app_key: Option<String>,
    /// The id of its listing.
    pub service_id: Option<u64>,
    /// The name of its listing.
    pub service_name: Option<String>,
    /// The plan's id.
    pub sku_id: Option<u64>,
    /// The plan.
    pub sku_info: Plan,
    /// Whether the plan is sold by `TIME` or by `QUANTITY`.
    pub package_mode: Option<String>,
    /// Whether it is a trial.
    pub trial_version: Option<bool>,
    /// The order's total.
    pub order_total_fee: Option<Fen>,
    /// What the buyer paid.
    pub payment_fee: Option<Fen>,
}

/// A plan (套餐) on which the app is sold.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, rename_all = "camelCase")]
#[non_exhaustive]
pub struct Plan {
    /// The plan's name.
    pub package_name: Option<String>,
    /// How long it lasts, in words.
    pub period_desc: Option<String>,
    /// How many were bought.
    pub num: Option<u32>,
    /// The price of one.
    pub unit_price: Option<Fen>,
}
