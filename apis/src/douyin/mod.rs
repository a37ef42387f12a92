//! Douyin's shops (抖店).
//!
//! Field names are Douyin's, and money is in fen. The ids of orders and after-sales cases are text,
//! and those of products, SKUs and shops are numbers. Pushed messages are opened by
//! [`kaifang::douyin::push`].

pub mod after_sale;
pub mod logistics;
pub mod order;
pub mod product;
pub mod shop;
pub mod sku;
pub mod waybill;

mod marketplace;
mod source;

endpoints! {
    after_sale::{AfterSaleDetail, AfterSaleList},
    logistics::{OrderLogisticsAdd, OrderLogisticsAddMultiPack, OrderLogisticsCompanyList},
    order::{
        OrderAddOrderRemark, OrderBatchDecrypt, OrderBatchSensitive, OrderOrderDetail,
        OrderSearchList,
    },
    product::{ProductDetail, ProductListV2},
    shop::{ShopReputation},
    sku::{SkuEditPrice, SkuList, SkuSyncStock},
    waybill::{
        LogisticsCancelOrder, LogisticsListShopNetsite, LogisticsNewCreateOrder,
        LogisticsTemplateList, LogisticsUpdateOrder, LogisticsWaybillApply,
    },
}
