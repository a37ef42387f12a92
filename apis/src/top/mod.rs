//! Taobao and Tmall, through the Taobao Open Platform (TOP, 淘宝开放平台).
//!
//! Most reads take `fields`, and TOP fills in only the fields named there. Each record has a
//! function that names all of its own, such as [`Trade::fields`](trade::Trade::fields).

pub mod category;
pub mod item;
pub mod logistics;
pub mod message;
pub mod oaid;
pub mod picture;
pub mod refund;
pub mod shop;
pub mod system;
pub mod trade;
pub mod waybill;

mod fields;
mod marketplace;
mod source;

endpoints! {
    category::{ItemcatsGet},
    item::{
        ItemQuantityUpdate, ItemSellerGet, ItemSkuPriceUpdate, ItemSkusGet, ItemUpdateDelisting,
        ItemUpdateListing, ItemsCustomGet, ItemsInventoryGet, ItemsOnsaleGet, SkusCustomGet,
    },
    logistics::{AscpLogisticsOfflineSend, LogisticsCompaniesGet},
    message::{TmcMessagesConfirm, TmcMessagesConsume, TmcUserPermit},
    oaid::{TopOaidDecrypt, TopOaidMerge, TopSecretExtend},
    picture::{PictureUpload},
    refund::{RefundGet, RefundsReceiveGet},
    shop::{ShopSellerGet, UserSellerGet},
    system::{TimeGet},
    trade::{TradeFullinfoGet, TradeMemoUpdate, TradesSoldGet, TradesSoldIncrementGet},
    waybill::{
        CloudprintMystdtemplatesGet, CloudprintStdtemplatesGet, WaybillIiCancel, WaybillIiGet,
        WaybillIiQueryByTradecode, WaybillIiQueryByWaybillcode, WaybillIiSearch,
        WaybillIiUpdate,
    },
}
