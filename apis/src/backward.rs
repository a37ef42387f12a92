//! Lists that are read from their last page to their first, which `paged(...)` cannot say.

use kaifang::paging::Page;

use crate::orders::shortfall::short_by;

/// Takes the rows of page `asked`, and gives them oldest first, with the number of the next page.
///
/// `asked` is `None` for the first call, which only counts the pages, unless there is just the one.
pub(crate) fn step<T>(
    mut rows: Vec<T>,
    asked: Option<u32>,
    size: u32,
    total: Option<u64>,
) -> (Page<T>, u32) {
    let (count, size) = (rows.len() as u64, u64::from(size.max(1)));
    let pages = total.unwrap_or(0).div_ceil(size);
    let is_lacking = match asked {
        None if count == 0 => pages == 1,
        None => count >= size && total.unwrap_or(0) < count,
        // Only a list that has shrunk, and still has a total to show it, leaves a page empty.
        Some(number) => count == 0 && !(1..number.into()).contains(&pages),
    };
    if is_lacking {
        return (Page::dead_end(rows), 0);
    }
    let missing = short_by(asked.unwrap_or(1), size, total, count);
    if missing > 0 && (asked.is_some() || pages == 1) {
        // Some totals count rows that the platform will not show, so this is no error.
        tracing::warn!(
            rows = missing,
            page = asked,
            "a page is short of its list's total"
        );
    }
    let next = match asked {
        Some(number) => number.saturating_sub(1),
        None if pages > 1 => {
            rows.clear();
            pages.try_into().unwrap_or(u32::MAX)
        }
        None => 0,
    };
    rows.reverse();
    (Page::flagged(rows, next > 0).with_total(total), next)
}
