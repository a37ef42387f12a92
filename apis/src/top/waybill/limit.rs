//! Limits on lists inside a request's struct, which `#[open_api(max_items)]` does not reach.

use std::collections::HashSet;

use serde::ser::Error as _;
use serde::{Serialize, Serializer};

use super::Parcel;

const MOST_PARCELS: usize = 10;
const MOST_ROWS: usize = 100;

/// The trades or the items of one parcel.
pub(super) fn rows<S: Serializer>(
    rows: &[impl Serialize],
    serializer: S,
) -> Result<S::Ok, S::Error> {
    if !(1..=MOST_ROWS).contains(&rows.len()) {
        return Err(S::Error::custom(format_args!(
            "a parcel takes 1 to {MOST_ROWS} trades and as many items, and a list has {}",
            rows.len()
        )));
    }
    rows.serialize(serializer)
}

/// A parcel's trades, or their lines, on an outside platform.
#[expect(clippy::ref_option, reason = "serde passes the field by reference")]
pub(super) fn outside_rows<S: Serializer>(
    rows: &Option<Vec<String>>,
    serializer: S,
) -> Result<S::Ok, S::Error> {
    match rows.as_ref().map(Vec::len) {
        Some(count) if count > MOST_ROWS => Err(S::Error::custom(format_args!(
            "a parcel takes up to {MOST_ROWS} outside trades and as many lines, and a list has {count}"
        ))),
        _ => rows.serialize(serializer),
    }
}

/// Also refuses parcels whose waybills could not be told apart, or which Cainiao takes for one.
pub(super) fn parcels<S: Serializer>(parcels: &[Parcel], serializer: S) -> Result<S::Ok, S::Error> {
    if !(1..=MOST_PARCELS).contains(&parcels.len()) {
        return Err(S::Error::custom(format_args!(
            "a request takes 1 to {MOST_PARCELS} parcels, and this has {}",
            parcels.len()
        )));
    }
    let (mut object_ids, mut package_ids, mut unnamed) =
        (HashSet::new(), HashSet::new(), HashSet::new());
    for parcel in parcels {
        let trades: HashSet<_> = parcel.order_info.trade_order_list.iter().collect();
        let fault = match &parcel.package_info.id {
            _ if parcel.object_id.is_empty() || !object_ids.insert(&parcel.object_id) => {
                "each parcel needs an `object_id` of its own"
            }
            Some(id) if !package_ids.insert(id.to_ascii_lowercase()) => {
                "two parcels have one `package_info.id`, in which case does not count"
            }
            None if !trades.into_iter().all(|trade| unnamed.insert(trade)) => {
                "the parcels of one trade each need a `package_info.id`"
            }
            _ => continue,
        };
        return Err(S::Error::custom(fault));
    }
    parcels.serialize(serializer)
}
