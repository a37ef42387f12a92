//! WeChat Shop (微信小店).
//!
//! A request is named after its path under `/channels/ec/`. Field names are WeChat's, ids are text,
//! and money is in fen. Pushed messages are opened by `kaifang::wechat::push`.

pub mod after_sale;
pub mod delivery;
pub mod order;
pub mod product;
pub mod shop;

mod marketplace;
mod source;

endpoints! {
    after_sale::{GetAfterSaleList, GetAfterSaleOrder},
    delivery::{OrderDeliveryCompanyListGet, OrderDeliverySend},
    order::{OrderGet, OrderListGet, OrderMerchantNotesUpdate, OrderSensitiveInfoDecode},
    product::{ProductGet, ProductListGet, ProductStockGet, ProductStockUpdate},
    shop::{BasicsInfoGet},
}
