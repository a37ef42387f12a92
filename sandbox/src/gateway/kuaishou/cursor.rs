//! The windows and cursors of Kuaishou's lists.

use crate::arguments::Arguments;
use crate::clock::DAY;
use crate::refusal::Refusal;
use crate::shop::{Book, By, Entry, Row};

const LAST_CURSOR: &str = "nomore";

/// What sets one list apart.
pub(super) struct Limits {
    /// The name of its cursor.
    pub cursor: &'static str,
    pub page_size: usize,
    /// Its longest window.
    pub days: i64,
}

/// The page that a call asks for.
pub(super) struct Asked {
    pub size: usize,
    pub begin: i64,
    pub end: i64,
    pub by: By,
    newest_first: bool,
    after: Option<(i64, u64)>,
}

impl Asked {
    pub fn read(arguments: Arguments<'_>, limits: &Limits, now: i64) -> Result<Self, Refusal> {
        let asked = Self {
            size: arguments
                .within("pageSize", 1..=limits.page_size)
                .required()?,
            newest_first: arguments.within("sort", 1..=2).or(1)? == 1,
            by: match arguments.within("queryType", 1..=2).or(1)? {
                1 => By::Created,
                _ => By::Modified,
            },
            begin: arguments.integer("beginTime").required()?,
            end: arguments.integer("endTime").required()?,
            after: read_cursor(arguments, limits.cursor)?,
        };
        if asked.begin < now - 90 * DAY {
            return Err(Refusal::invalid("beginTime", "within the last 90 days"));
        }
        if !(1..=limits.days * DAY).contains(&asked.end.saturating_sub(asked.begin)) {
            let expected = format!("after beginTime, by {} days at most", limits.days);
            return Err(Refusal::invalid("endTime", expected));
        }
        Ok(asked)
    }

    /// The page and the next cursor. That names the last row served, so later pages do not shift
    /// when a row moves.
    pub fn page<'a, T: Entry>(
        &self,
        book: &'a Book<T>,
        listed: impl Fn(&Row<T>) -> bool,
    ) -> (Vec<&'a T>, String) {
        let rows = book.window(self.by, self.begin..=self.end);
        let rows = match self.after {
            None => rows,
            Some(last) if self.newest_first => {
                &rows[..rows.partition_point(|row| (row.at, row.id) < last)]
            }
            Some(last) => &rows[rows.partition_point(|row| (row.at, row.id) <= last)..],
        };
        let rows = rows.iter().filter(|row| listed(row));
        let mut page = book.page(rows, self.newest_first, 0, self.size + 1);
        if page.len() <= self.size {
            return (page, LAST_CURSOR.into());
        }
        page.truncate(self.size);
        let last = page[self.size - 1];
        let row = last.row(last.time(self.by).unix_millis());
        (page, format!("{}_{}", row.at, row.id))
    }
}

fn read_cursor(
    arguments: Arguments<'_>,
    name: &'static str,
) -> Result<Option<(i64, u64)>, Refusal> {
    let cursor = arguments.text(name).required()?;
    if cursor.is_empty() {
        return Ok(None);
    }
    let row = cursor
        .split_once('_')
        .and_then(|(at, id)| at.parse().ok().zip(id.parse().ok()));
    row.map(Some)
        .ok_or_else(|| Refusal::invalid(name, "empty, or from a page that has a next"))
}
