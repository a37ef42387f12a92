//! JD's shops (京东 POP), for sellers who ship their own goods (SOP).
//!
//! Fields have JD's names, in snake case. Its money has two units, and the type says which: orders
//! and SKUs are in yuan, as [`Decimal`](kaifang::Decimal), and the refunds of cancelled orders are
//! in [`Fen`](kaifang::Fen).

pub mod logistics;
pub mod order;
pub mod refund;
pub mod sku;
pub mod vender;

mod marketplace;
mod source;

pub use self::source::Options;

endpoints! {
    logistics::{FceAlphaGetVenderCarrier, PopOrderShipment},
    order::{PopOrderGet, PopOrderModifyVenderRemark, PopOrderSearch},
    refund::{AftersalesRefundGet, AscSyncList, RefundApplyQueryById, RefundApplyQueryPageList},
    sku::{SkuReadSearchSkuList, WareStockSkuSet},
    vender::{VenderShopQuery},
}
