//! Kuaishou's shops (快手小店, 快手电商).
//!
//! Field names are Kuaishou's, in snake case. Money is in fen. Pushed messages are opened by
//! `kaifang::kuaishou::push`, behind that crate's `push` feature.

pub mod comment;
pub mod item;
pub mod logistics;
pub mod order;
pub mod refund;
pub mod service_market;
pub mod shop;
pub mod waybill;

mod marketplace;
mod source;

endpoints! {
    comment::{CommentListGet},
    item::{
        ItemCategory, ItemGet, ItemImageUpload, ItemListGet, ItemShelfStatusUpdate,
        ItemSkuListGet, ItemSkuPriceUpdate, ItemSkuStockUpdate,
    },
    logistics::{AddressSellerList, LogisticsExpressTemplateList},
    order::{
        OrderCursorList, OrderDecryptBatch, OrderDetail, OrderGoodsSplitDeliver,
        SellerOrderFeeDetail, SellerOrderGoodsDeliver, SellerOrderNoteAdd,
    },
    refund::{SellerOrderRefundApprove, SellerOrderRefundDetail, SellerOrderRefundPcursorList},
    service_market::{ServiceMarketOrderList},
    shop::{ShopInfoGet, UserInfoGet, UserSellerGet},
    waybill::{
        ExpressEbillCancel, ExpressEbillGet, ExpressStandardTemplateListGet, ExpressSubscribeQuery,
    },
}
