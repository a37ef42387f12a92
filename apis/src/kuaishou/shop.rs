//! The user, the seller and the shop that a token belongs to.

use kaifang::{open_api, open_enum};
use serde::{Deserialize, Serialize};

/// Reads the public profile of the user who gave consent.
#[open_api(
    platform = "kuaishou",
    method = "open.user.info.get",
    response = User,
    marks = ["*"],
    scope = "user_info",
    idempotent
)]
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct UserInfoGet;

/// A user's public profile.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, rename_all = "camelCase")]
#[non_exhaustive]
pub struct User {
    /// The user's id, the same in all of one developer's apps.
    pub open_id: Option<String>,
    /// The nickname.
    pub name: Option<String>,
    /// `F`, `M`, or something else if it is not known.
    pub sex: Option<String>,
    /// The URL of the user's picture.
    pub head: Option<String>,
    /// The URL of a larger one.
    pub big_head: Option<String>,
}

/// Reads the seller's account.
#[open_api(
    platform = "kuaishou",
    method = "open.user.seller.get",
    response = Seller,
    marks = ["*"],
    scope = "merchant_user",
    idempotent
)]
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct UserSellerGet;

/// A seller's account.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, rename_all = "camelCase")]
#[non_exhaustive]
pub struct Seller {
    /// The seller's id, which staff accounts share.
    pub seller_id: Option<u64>,
    /// The seller's id, the same in all of one developer's apps.
    pub open_id: Option<String>,
    /// The seller's name.
    pub name: Option<String>,
    /// The URL of the seller's picture.
    pub head: Option<String>,
    /// The URL of a larger one.
    pub big_head: Option<String>,
    /// The staff account that gave consent, if it was one.
    pub staff_info: Option<Staff>,
}

/// A staff account (子账号).
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, rename_all = "camelCase")]
#[non_exhaustive]
pub struct Staff {
    /// The account's id.
    pub staff_id: Option<u64>,
    /// Its id, the same in all of one developer's apps.
    pub open_id: Option<String>,
    /// Its nickname.
    pub name: Option<String>,
}

/// Reads the shop's name and kind.
#[open_api(
    platform = "kuaishou",
    method = "open.shop.info.get",
    response = Shop,
    marks = ["*"],
    scope = "merchant_user",
    idempotent
)]
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct ShopInfoGet;

/// A shop.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, rename_all = "camelCase")]
#[non_exhaustive]
pub struct Shop {
    /// Its full name.
    pub shop_name: Option<String>,
    /// Its kind.
    pub shop_type: Option<ShopType>,
}

/// A kind of shop.
#[open_enum]
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub enum ShopType {
    /// A brand's own (旗舰店).
    Flagship = 1,
    /// A dealer in one brand (专卖店).
    Exclusive = 2,
    /// A dealer in several (专营店).
    Specialist = 3,
    /// A retail chain's own (卖场旗舰店).
    RetailerFlagship = 4,
    /// An ordinary company's.
    Company = 5,
    /// A private person's.
    Personal = 6,
    /// A sole trader's (个体工商户).
    SoleTrader = 7,
    /// A brand's own, selling from abroad.
    CrossBorderFlagship = 151,
    /// A dealer in one brand, selling from abroad.
    CrossBorderExclusive = 152,
    /// A dealer in several, selling from abroad.
    CrossBorderSpecialist = 153,
    /// A retail chain's own, selling from abroad.
    CrossBorderRetailerFlagship = 154,
}
