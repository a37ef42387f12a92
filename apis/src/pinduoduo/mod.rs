//! Pinduoduo's shops (拼多多).
//!
//! Field names are Pinduoduo's. Its money has two units, and the type says which: orders and the
//! list of refunds are in yuan, as [`Decimal`](kaifang::Decimal), and goods and a refund's details
//! are in [`Fen`](kaifang::Fen).

pub mod goods;
pub mod logistics;
pub mod mall;
pub mod order;
pub mod refund;
pub mod waybill;

mod marketplace;
mod source;

endpoints! {
    goods::{
        GoodsDetailGet, GoodsImageUpload, GoodsImgUpload, GoodsListGet, GoodsQuantityUpdate,
        GoodsSkuPriceUpdate,
    },
    logistics::{LogisticsCompaniesGet, LogisticsOnlineSend},
    mall::{MallInfoGet},
    order::{
        OpenDecryptBatch, OrderInformationGet, OrderListGet, OrderNoteUpdate,
        OrderNumberListIncrementGet,
    },
    refund::{RefundInformationGet, RefundListIncrementGet},
    waybill::{
        CloudprintStdtemplatesGet, WaybillCancel, WaybillGet, WaybillQueryByWaybillcode,
        WaybillSearch, WaybillUpdate,
    },
}
