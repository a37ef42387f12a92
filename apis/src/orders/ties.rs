//! Orders that share one time, where a page ends among them.
//!
//! No platform promises to sort such orders the same way on every call. If it does not, one of them
//! lands on both sides of the page break and another on neither. The one that comes twice gives that
//! away, and their instant is then read on its own.

use std::collections::HashSet;

use kaifang::{Error, Timestamp};

use super::list::{List, Page, Row};
use super::shortfall::{NO_NEW_ROWS, ask_again, lacking};
use super::source::{Paging, Place, Rules};
use super::window::{MAX_SEEN, Window};

/// Shuffled pages show a given row about two times in three, so this leaves one in a billion unseen.
const MAX_PASSES: u32 = 20;

/// The instant whose orders may have been shuffled between the page before and `rows`.
pub(super) fn in_doubt<T>(
    rules: &Rules,
    window: &Window,
    rows: &[Row<T>],
    total: Option<u64>,
) -> Option<Timestamp> {
    let mark = window.mark?;
    let is_cut = rules.paging != Paging::Cursor
        && window.place != Place::Start
        && !rows.iter().any(|row| row.key.is_before(mark));
    // Rows that join or leave cause repeats too. Leaving is common, so that doubt is still settled.
    let is_explained = total > window.total;
    let has_repeat = || window.repeats(rows).any(|key| key.time == Some(mark));
    (is_cut && !is_explained && has_repeat()).then_some(mark)
}

/// Reads the orders of one instant, over and over until all have shown themselves.
///
/// Gives `None` if there is no knowing when that is, because they are too many or keep changing.
pub(super) async fn read_whole<T>(
    list: &dyn List<T>,
    rules: &Rules,
    tick: Timestamp,
) -> Result<Option<Vec<Row<T>>>, Error> {
    let size = rules.page_size as usize;
    let (mut tied, mut ids, mut first_total) = (Vec::new(), HashSet::new(), None);
    for _ in 0..MAX_PASSES {
        let mut slots = 0;
        for number in 1.. {
            if !rules.reaches(number) {
                return Ok(None);
            }
            let page = fetch(list, rules, tick, number).await?;
            let count = page.rows.len();
            slots += count;
            let total = page.total.unwrap_or(0);
            let are_too_many = total.max(slots as u64) > MAX_SEEN as u64;
            if *first_total.get_or_insert(page.total) != page.total || are_too_many {
                return Ok(None);
            }
            for row in page.rows {
                let Some(id) = row.key.id.clone() else {
                    return Ok(None);
                };
                if ids.insert(id) && row.key.time.is_none_or(|time| time == tick) {
                    tied.push(row);
                }
            }
            let has_more_pages = total > u64::from(number) * size as u64;
            if !has_more_pages && (count < size || total == slots as u64) {
                break;
            }
        }
        if ids.len() >= slots {
            return Ok(Some(tied));
        }
    }
    Err(rules.fault(&format!(
        "keeps repeating some rows of {tick} in place of others"
    )))
}

/// One page of an instant. The reader will step over the instant, so no page of it may be missing.
async fn fetch<T>(
    list: &dyn List<T>,
    rules: &Rules,
    tick: Timestamp,
    number: u32,
) -> Result<Page<T>, Error> {
    let (span, place) = (tick..rules.after(tick), Place::Page(number));
    let mut page = list.fetch(span.clone(), place.clone()).await?;
    if lacking(rules, number, &page) > 0 {
        page = ask_again(list, rules, &span, &place).await?;
    }
    let may_stay_short = rules.is_read_backward() && !page.rows.is_empty();
    if !may_stay_short && lacking(rules, number, &page) > 0 {
        return Err(rules.fault(NO_NEW_ROWS));
    }
    Ok(page)
}
