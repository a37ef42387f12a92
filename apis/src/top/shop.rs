//! The seller and the shop that a token belongs to.

use kaifang::{open_api, open_enum};
use serde::{Deserialize, Serialize};

use super::fields;

/// Reads the seller's account.
#[open_api(
    platform = "top",
    method = "taobao.user.seller.get",
    response = UserReply,
    marks = ["user!"],
    auth = "required",
    idempotent
)]
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct UserSellerGet {
    /// The fields to fill in, such as [`User::fields`].
    #[open_api(max_items = 200)]
    pub fields: Vec<String>,
}

/// A reply that holds the seller's account.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct UserReply {
    /// The account.
    pub user: User,
}

/// A seller's account. Only the fields that the request named are filled in.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct User {
    /// The account's id.
    pub user_id: Option<u64>,
    /// Its nickname.
    pub nick: Option<String>,
    /// The URL of its picture.
    pub avatar: Option<String>,
    /// Which marketplace it sells on.
    pub r#type: Option<SellerType>,
    /// `normal`, unless the account is inactive, frozen or under supervision.
    pub status: Option<String>,
    /// Whether it has ever opened a shop.
    pub has_shop: Option<bool>,
    /// Whether it has joined the buyer protection scheme (消保).
    pub consumer_protection: Option<bool>,
    /// Whether it is a gold seller (金牌卖家).
    pub is_golden_seller: Option<bool>,
    /// How many pictures an item may have.
    pub item_img_num: Option<u32>,
    /// How large each may be, in kilobytes.
    pub item_img_size: Option<u32>,
}

impl User {
    /// The name of every field of this type, for a request's `fields`.
    pub fn fields() -> impl Iterator<Item = &'static str> {
        fields::of::<Self>()
    }
}

/// The marketplace that a seller is on.
#[open_enum]
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub enum SellerType {
    /// Tmall (B商家).
    #[open_enum(value = "B")]
    Tmall,
    /// Taobao (C商家).
    #[open_enum(value = "C")]
    Taobao,
}

/// Reads the seller's shop.
#[open_api(
    platform = "top",
    method = "taobao.shop.seller.get",
    response = ShopReply,
    marks = ["shop!"],
    auth = "required",
    idempotent
)]
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct ShopSellerGet {
    /// The fields to fill in, such as [`Shop::fields`].
    pub fields: Vec<String>,
}

/// A reply that holds the shop.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct ShopReply {
    /// The shop.
    pub shop: Shop,
}

/// A shop. Only the fields that the request named are filled in.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Shop {
    /// The shop's id.
    pub sid: Option<u64>,
    /// Its name.
    pub title: Option<String>,
    /// Its logo, as a path on Taobao's logo host.
    pub pic_path: Option<String>,
}

impl Shop {
    /// The name of every field of this type, for a request's `fields`.
    pub fn fields() -> impl Iterator<Item = &'static str> {
        fields::of::<Self>()
    }
}
