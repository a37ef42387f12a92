//! Rows as CSV that a spreadsheet opens without harm.

use anyhow::Result;
use csv::{QuoteStyle, Terminator, WriterBuilder};
use kaifang::{Decimal, platform::Document};

use crate::output::table::{Cell, Table};

/// The rows of these records, after the header if they are the first.
pub fn text(table: &Table, records: &[&str], is_first: bool) -> Result<String> {
    // Without the mark, Excel on a Chinese Windows reads the file as GBK.
    let start = if is_first { "\u{feff}" } else { "" };
    let mut writer = WriterBuilder::new()
        .terminator(Terminator::CRLF)
        // A reader that also splits at `;` or a tab would find a formula inside bare text.
        .quote_style(QuoteStyle::NonNumeric)
        .from_writer(Vec::from(start));
    if is_first {
        writer.write_record(table.header().into_iter().map(inert))?;
    }
    for record in records {
        for row in table.rows(Document::json(record.as_bytes())?.root()) {
            writer.write_record(row.iter().map(Cell::to_string).map(inert))?;
        }
    }
    Ok(String::from_utf8(writer.into_inner()?)?)
}

/// Puts an apostrophe before what a spreadsheet would run as a formula.
fn inert(text: String) -> String {
    let is_unseen = |c: char| c.is_whitespace() || c.is_control() || c == '\u{feff}';
    let seen = text.trim_start_matches(is_unseen);
    let is_formula = seen.starts_with(['=', '+', '-', '@', '＝', '＋', '－', '＠'])
        || text.starts_with(['\t', '\r']);
    if is_formula && !(text.starts_with('-') && text.parse::<Decimal>().is_ok()) {
        return format!("'{text}");
    }
    text
}
