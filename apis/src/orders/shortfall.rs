//! Pages that have fewer rows than their own total leaves room for.

use std::ops::Range;

use kaifang::{Error, Timestamp};

use super::list::{List, Page};
use super::source::{Place, Rules};

pub(super) const NO_NEW_ROWS: &str = "keeps promising rows and sending none that are new";

/// How many rows page `number` is short of, if it has `count`.
pub(crate) fn short_by(number: u32, size: u64, total: Option<u64>, count: u64) -> u64 {
    let before = u64::from(number.saturating_sub(1)) * size;
    let due = total.unwrap_or(0).saturating_sub(before).min(size);
    due.saturating_sub(count)
}

pub(super) fn lacking<T>(rules: &Rules, number: u32, page: &Page<T>) -> u64 {
    short_by(
        number,
        rules.page_size.into(),
        page.total,
        page.rows.len() as u64,
    )
}

/// Asks once more for a page that came short.
pub(super) async fn ask_again<T>(
    list: &dyn List<T>,
    rules: &Rules,
    span: &Range<Timestamp>,
    place: &Place,
) -> Result<Page<T>, Error> {
    let page = list.fetch(span.clone(), place.clone()).await?;
    if let rows @ 1.. = lacking(rules, place.number(), &page) {
        // Some totals count rows that the platform will not show, and an error would never pass.
        tracing::warn!(rows, ?span, "a page stays short of its list's total");
    }
    Ok(page)
}
