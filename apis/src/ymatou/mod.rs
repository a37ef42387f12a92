//! Ymatou (洋码头), the cross-border marketplace.
//!
//! Every write is a batch, which Ymatou calls a success even when rows of it failed. Here such a
//! call is an error, and [`Error::batch`](kaifang::Error::batch) tells its rows apart.

pub mod logistics;
pub mod order;
pub mod product;
pub mod sku;

mod marketplace;
mod source;

endpoints! {
    logistics::{LogisticsCompaniesGet},
    order::{OrderAccept, OrderDeliver, OrderDetailGet, OrderListGet},
    product::{ProductDetailGet, ProductsListGet},
    sku::{SkuPriceUpdate, SkuStockUpdate},
}
