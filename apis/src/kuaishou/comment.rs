//! Buyers' reviews (评价).

use kaifang::{Timestamp, open_api, open_enum};
use serde::{Deserialize, Serialize};

/// Lists the reviews of the shop's items.
#[open_api(
    platform = "kuaishou",
    method = "open.comment.list.get",
    response = CommentPage,
    marks = ["total", "rootComment!"],
    scope = "merchant_comment",
    idempotent,
    paged(
        rows = root_comment, item = Comment, id = comment_id,
        offset = offset, size = limit, total = total
    )
)]
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct CommentListGet {
    /// How many to skip.
    pub offset: u32,
    /// How many to list.
    #[open_api(min = 1, max = 20)]
    pub limit: u32,
    /// Only reviews of the order with this id.
    pub out_order_no: Option<String>,
    /// Only reviews of the item with this id.
    pub out_item_id: Option<u64>,
    /// Only reviews of items with this title.
    pub item_title: Option<String>,
    /// Only reviews that give the service one of these numbers of stars.
    pub service_score: Option<Vec<u32>>,
    /// Likewise for the goods.
    pub quality_score: Option<Vec<u32>>,
    /// Likewise for the delivery.
    pub logistics_score: Option<Vec<u32>>,
    /// The earliest time of writing.
    pub create_time_from: Option<Timestamp>,
    /// The latest time of writing.
    pub create_time_to: Option<Timestamp>,
    /// Only reviews that were followed up in this way.
    pub classify_type: Option<CommentView>,
    /// Only reviews with these tags.
    pub root_comment_tag: Option<Vec<u64>>,
    /// Only reviews against which the seller's complaint stands like this.
    pub complain_status: Option<ComplaintStatus>,
}

/// A tab of the seller's list of reviews.
#[open_enum]
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub enum CommentView {
    /// Every review.
    All = 0,
    /// Answered.
    Replied = 1,
    /// Not answered.
    NotReplied = 2,
    /// Added to by the buyer (追评).
    Attached = 3,
    /// Complained of by the seller.
    Complained = 4,
}

/// How the seller's complaint against a review stands.
#[open_enum]
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub enum ComplaintStatus {
    /// There is none.
    NotMade = 0,
    /// Kuaishou is looking at it.
    UnderReview = 1,
    /// Upheld.
    Upheld = 2,
    /// Rejected.
    Rejected = 3,
    /// Sent back to be amended.
    NeedsChanges = 4,
    /// Any of these.
    Any = 5,
}

/// One page of reviews.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, rename_all = "camelCase")]
#[non_exhaustive]
pub struct CommentPage {
    /// The reviews.
    pub root_comment: Vec<Comment>,
    /// How many match, on all pages.
    pub total: Option<u64>,
}

/// A review. Scores are 1 to 5 stars, or 0 where the buyer gave none.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, rename_all = "camelCase")]
#[non_exhaustive]
pub struct Comment {
    /// The review's id.
    pub comment_id: Option<u64>,
    /// The order's id.
    pub order_id: Option<u64>,
    /// The item's id.
    pub item_id: Option<u64>,
    /// The SKU's id.
    pub item_sku_id: Option<u64>,
    /// What the buyer wrote.
    pub content: Option<String>,
    /// The URLs of the buyer's pictures.
    pub image_url: Vec<String>,
    /// The score for the goods.
    pub quality_score: Option<u32>,
    /// The score for the service.
    pub service_score: Option<u32>,
    /// The score for the delivery.
    pub logistics_score: Option<u32>,
    /// Whether the buyer's name is hidden.
    pub anonymous: Option<bool>,
    /// Whether Kuaishou wrote it because the buyer did not.
    pub auto: Option<bool>,
    /// Whether it has been answered.
    pub replied: Option<bool>,
    /// Whether the buyer has added to it.
    pub attached: Option<bool>,
    /// When it was written.
    pub create_time: Option<Timestamp>,
    /// When it was added to.
    pub attached_time: Option<Timestamp>,
    /// When it last changed.
    pub update_time: Option<Timestamp>,
}
