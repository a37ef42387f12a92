//! Ids of the goods and orders that every sandbox starts with.
//!
//! Each platform has its own copy under the same ids, so a change on one does not show on another.

/// An item with two SKUs. Its title holds quotes, markup, an emoji, a tab and a line break.
pub const ITEM: u64 = 11_223_344;
/// The first SKU of [`ITEM`], with 100 in stock at 125.00 yuan.
pub const SKU: u64 = 5_208_417_396_024_681_357;
/// The seller's own code for [`SKU`], which platforms call `outer_id`, `skuNick` or `outer_sku_id`.
pub const OUTER_SKU: &str = "393992";
/// The property string by which a price update finds [`SKU`].
pub const SKU_PROPERTIES: &str = "1627207:28320;20509:28315";
/// A paid order for [`SKU`] that awaits shipping, placed an hour before the sandbox started.
pub const ORDER: u64 = 7_104_300_007_405_429_233;
/// Another paid order, whose buyer is reached by a virtual number (隐私号) where a platform has them.
pub const PROTECTED_ORDER: u64 = ORDER + 2;
/// A closed order, placed 30 hours before the sandbox started.
pub const REFUNDED_ORDER: u64 = ORDER + 4;
/// The refund that was paid back on [`REFUNDED_ORDER`], an hour after that was placed.
pub const REFUND: u64 = 2_609_174_400_318_552_901;
/// The item of which the warehouse has 100, under the seller's own code for [`SKU`].
pub const WAREHOUSE_ITEM: &str = OUTER_SKU;
