//! Rows as CSV that a spreadsheet opens without harm.

use anyhow::Result;
use csv::{QuoteStyle, Terminator, WriterBuilder};
use kaifang::{Decimal, platform::Document};

use crate::output::table::{Cell, Table};

/// The rows of these records, after the header if they are the first.
pub fn text(table: &Table, records: &[&str], is_first: bool, tabbed_ids: bool) -> Result<String> {
    // Without the mark, Excel on a Chinese Windows reads the file as GBK.
    let start = if is_first { "\u{feff}" } else { "" };
    let mut writer = WriterBuilder::new()
        .terminator(Terminator::CRLF)
        // A reader that also splits at `;` or a tab would find a formula inside bare text.
        .quote_style(QuoteStyle::NonNumeric)
        .from_writer(Vec::from(start));
    if is_first {
        writer.write_record(table.titles().map(str::to_owned).map(inert))?;
    }
    for record in records {
        for row in table.rows(Document::json(record.as_bytes())?.root()) {
            writer.write_record(row.iter().map(|cell| match cell {
                Cell::Text(id) if tabbed_ids && would_be_spoiled(id) => format!("{id}\t"),
                cell => inert(cell.to_string()),
            }))?;
        }
    }
    Ok(String::from_utf8(writer.into_inner()?)?)
}

/// Whether a spreadsheet would take this text for a number, and not give it back as it was.
fn would_be_spoiled(text: &str) -> bool {
    /// From here on a cell shows `7.1043E+11`, and saves that too.
    const TOO_LONG: usize = 12;

    let is_digits = |part: &str| !part.is_empty() && part.bytes().all(|b| b.is_ascii_digit());
    match text.split_once(['e', 'E']) {
        Some((digits, exponent)) => is_digits(digits) && is_digits(exponent),
        None => {
            is_digits(text) && (text.len() >= TOO_LONG || text.len() > 1 && text.starts_with('0'))
        }
    }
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
