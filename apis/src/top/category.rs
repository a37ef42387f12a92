//! The categories (类目) that items are published in.

use kaifang::{Timestamp, open_api};
use serde::{Deserialize, Serialize};

/// Reads categories by id, or the children of one. Set `cids` or `parent_cid`.
#[open_api(
    platform = "top",
    method = "taobao.itemcats.get",
    response = Categories,
    idempotent
)]
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct ItemcatsGet {
    /// The categories to read.
    #[open_api(max_items = 999)]
    pub cids: Option<Vec<u64>>,
    /// The category whose children to read; 0 is the root.
    pub parent_cid: Option<u64>,
    /// The fields to fill in; `cid`, `parent_cid`, `name` and `is_parent` if left out.
    #[open_api(max_items = 999)]
    pub fields: Option<Vec<String>>,
    /// Meant to ask for the changes since a time. TOP says that it has no effect at present.
    pub datetime: Option<Timestamp>,
}

/// Some categories.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Categories {
    /// The categories.
    pub item_cats: Vec<Category>,
    /// When they last changed, if changes were asked for.
    pub last_modified: Option<Timestamp>,
}

/// A category.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Category {
    /// The category's id.
    pub cid: Option<u64>,
    /// Its parent's id; 0 at the top level.
    pub parent_cid: Option<u64>,
    /// Its name.
    pub name: Option<String>,
    /// Whether it has children. Items go in categories that have none.
    pub is_parent: Option<bool>,
    /// Its place among its siblings.
    pub sort_order: Option<i64>,
    /// `normal` or `deleted`.
    pub status: Option<String>,
}
