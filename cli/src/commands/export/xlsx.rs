//! Rows as an XLSX workbook, written in constant memory.

use std::{
    fs::File,
    io::{self, BufWriter},
    panic::{self, AssertUnwindSafe},
    path::Path,
};

use anyhow::{Result, anyhow};
use kaifang::{Decimal, Timestamp, platform::Document};
use rust_xlsxwriter::{Format, FormatAlign, IgnoreError, Workbook, Worksheet};
use unicode_width::UnicodeWidthStr;

use crate::output::table::{Cell, Table};

/// Excel's limits: a sheet's rows with its header, a cell's UTF-16 units, and a number's digits.
const SHEET_ROWS: u32 = 1_048_576;
pub const CELL_UNITS: usize = 32_767;
const DIGITS: u32 = 15;

/// In characters. A title or an encrypted address would push all else out of view.
const WIDEST_COLUMN: u16 = 40;

/// In points: a line of Chinese text, and the highest row that Excel has.
const LINE_POINTS: u16 = 16;
const HIGHEST_ROW: u16 = 409;

/// No more than this many bytes of XML go around a cell's value, or stand for one byte of it.
const CELL_MARKUP: u64 = 90;
const LONGEST_ESCAPE: u64 = 7;

pub struct Book<'a> {
    pub table: &'a Table,
    /// The first sheet's name. The others add their numbers to it.
    pub title: &'a str,
    /// Where the sheets wait, in files without names. The system's folder for that may be memory.
    pub scratch: &'a Path,
}

impl Book<'_> {
    /// Gives the first row in which a text was cut, if any.
    pub fn write(
        &self,
        records: impl Iterator<Item = io::Result<String>>,
        to: &File,
    ) -> Result<Option<u32>> {
        // rust_xlsxwriter panics if a sheet's file cannot be written, as on a full disk.
        let hook = panic::take_hook();
        panic::set_hook(Box::new(|_| {}));
        let outcome = panic::catch_unwind(AssertUnwindSafe(|| self.fill(records, to, SHEET_ROWS)));
        panic::set_hook(hook);
        outcome.unwrap_or_else(|panic| {
            let cause = panic.downcast_ref::<String>().map_or("", String::as_str);
            Err(anyhow!(
                "a sheet could not be stored; is the disk full? {cause}"
            ))
        })
    }

    fn fill(
        &self,
        records: impl Iterator<Item = io::Result<String>>,
        to: &File,
        sheet_rows: u32,
    ) -> Result<Option<u32>> {
        let mut workbook = Workbook::new();
        let mut first_cut = None;
        workbook.set_tempdir(self.scratch)?;
        let mut sheet = Sheet::new(self, &mut workbook)?;
        for record in records {
            for row in self.table.rows(Document::json(record?.as_bytes())?.root()) {
                if sheet.rows == sheet_rows {
                    sheet.close(&mut workbook)?;
                    sheet = Sheet::new(self, &mut workbook)?;
                }
                if !sheet.push(&row)? {
                    first_cut.get_or_insert(sheet.rows);
                }
            }
        }
        sheet.close(&mut workbook)?;
        let mut writer = BufWriter::new(to);
        workbook.save_to_writer(&mut writer)?;
        writer
            .into_inner()
            .map_err(io::IntoInnerError::into_error)?;
        Ok(first_cut)
    }
}

struct Sheet {
    cells: Worksheet,
    rows: u32,
    widths: Vec<usize>,
    /// An upper bound on the size of its XML.
    bytes: u64,
    text: Format,
    paragraphs: Format,
    count: Format,
    money: Format,
    time: Format,
}

impl Sheet {
    fn new(book: &Book, workbook: &mut Workbook) -> Result<Self> {
        let mut cells = workbook.new_worksheet_with_constant_memory()?;
        cells.set_name(match workbook.worksheets().len() {
            0 => book.title.to_owned(),
            before => format!("{} {}", book.title, before + 1),
        })?;
        cells.set_freeze_panes(1, 0)?;
        let (header, bold) = (
            book.table.titles().collect::<Vec<_>>(),
            Format::new().set_bold(),
        );
        for (column, name) in (0..).zip(&header) {
            cells.write_string_with_format(0, column, *name, &bold)?;
        }
        let spelled = |code| {
            Format::new()
                .set_num_format(code)
                .set_align(FormatAlign::Top)
        };
        Ok(Self {
            cells,
            rows: 1,
            // With room for the filter's button.
            widths: header.iter().map(|name| name.width() + 3).collect(),
            bytes: 0,
            // Such a cell stays text even when somebody edits it.
            text: spelled("@"),
            // Unwrapped, LibreOffice draws a text's other lines over the row above.
            paragraphs: spelled("@").set_text_wrap(),
            count: spelled("General"),
            money: spelled("0.00####"),
            time: spelled("yyyy-mm-dd hh:mm:ss").set_align(FormatAlign::Left),
        })
    }

    /// Says whether every cell was written whole.
    fn push(&mut self, cells: &[Cell]) -> Result<bool> {
        let (row, mut is_whole) = (self.rows, true);
        let mut height = 1;
        for ((column, cell), width) in (0..).zip(cells).zip(&mut self.widths) {
            let number = match cell {
                Cell::Empty => continue,
                Cell::Text(_) => None,
                Cell::Count(count) => exact(*count).zip(Some(&self.count)),
                Cell::Money(yuan) => exact(*yuan).zip(Some(&self.money)),
                Cell::Time(time) => serial(*time).zip(Some(&self.time)),
            };
            let mut text = cell.to_string();
            is_whole &= fit(&mut text);
            *width = text.width().max(*width);
            self.bytes += CELL_MARKUP + LONGEST_ESCAPE * text.len() as u64;
            let sheet = &mut self.cells;
            let as_text = if text.contains('\n') {
                height = wrapped_lines(&text).max(height);
                &self.paragraphs
            } else {
                &self.text
            };
            match number {
                Some((number, format)) => {
                    sheet.write_number_with_format(row, column, number, format)
                }
                None => sheet.write_string_with_format(row, column, text, as_text),
            }?;
        }
        if height > 1 {
            // LibreOffice leaves a row as high as one line, unless it is told otherwise.
            let points = (height.saturating_mul(LINE_POINTS)).min(HIGHEST_ROW);
            self.cells.set_row_height(row, points)?;
        }
        self.rows += 1;
        Ok(is_whole)
    }

    fn close(mut self, workbook: &mut Workbook) -> Result<()> {
        let (last_row, mut last_column) = (self.rows - 1, 0);
        for (column, &width) in (0..).zip(&self.widths) {
            let width = u16::try_from(width + 2).unwrap_or(u16::MAX);
            self.cells
                .set_column_width(column, width.min(WIDEST_COLUMN))?;
            last_column = column;
        }
        self.cells.autofilter(0, 0, last_row, last_column)?;
        // Excel would flag every id, and offer to turn it into a number, which rounds it.
        let hint = IgnoreError::NumberStoredAsText;
        self.cells
            .ignore_error_range(0, 0, last_row, last_column, hint)?;
        // Not every reader takes ZIP64, so it is kept for a sheet that may need it.
        if self.bytes > u64::from(u32::MAX) {
            workbook.use_zip_large_file(true);
        }
        workbook.push_worksheet(self.cells);
        Ok(())
    }
}

/// How many lines a text takes in the widest column, in which lines break early, at a word.
fn wrapped_lines(text: &str) -> u16 {
    let room = usize::from(WIDEST_COLUMN) * 9 / 10;
    let lines = text
        .split('\n')
        .map(|line| line.width().div_ceil(room).max(1));
    u16::try_from(lines.sum::<usize>()).unwrap_or(u16::MAX)
}

/// The number, if a spreadsheet can hold all its digits.
fn exact(number: Decimal) -> Option<f64> {
    let fits = number.normalize().mantissa().unsigned_abs() < 10_u128.pow(DIGITS);
    fits.then(|| number.to_string().parse().ok())?
}

/// Days since the end of 1899 on a clock in GMT+8, if a spreadsheet can show that date.
#[expect(clippy::cast_precision_loss, reason = "a time has under 53 bits")]
fn serial(time: Timestamp) -> Option<f64> {
    const UNIX_EPOCH: f64 = 25_569.0 + 8.0 / 24.0;
    /// Before this, Excel counts a leap day that never was.
    const MARCH_1900: f64 = 61.0;
    let seconds = time.unix_millis().div_euclid(1_000);
    Some(UNIX_EPOCH + seconds as f64 / 86_400.0).filter(|&days| days >= MARCH_1900)
}

/// Cuts a text that no cell can hold, and says whether it is whole.
fn fit(text: &mut String) -> bool {
    let mut units = 0;
    let excess = text.char_indices().find(|(_, c)| {
        units += c.len_utf16();
        units > CELL_UNITS
    });
    if let Some((end, _)) = excess {
        text.truncate(end);
    }
    excess.is_none()
}

#[cfg(test)]
mod tests {
    use calamine::{Reader, Xlsx};

    use super::*;

    #[test]
    fn rows_past_a_sheets_limit_go_to_the_next_under_the_same_header() {
        #[derive(serde::Deserialize)]
        #[expect(dead_code)]
        struct Order {
            id: u64,
        }
        let rows: [(u64, &[&str]); 3] = [
            (0, &["orders: id"]),
            (2, &["orders: id 0 1"]),
            (5, &["orders: id 0 1", "orders 2: id 2 3", "orders 3: id 4"]),
        ];
        for (count, expected) in rows {
            let (folder, file) = (tempfile::tempdir().unwrap(), tempfile::tempfile().unwrap());
            let book = Book {
                table: &Table::of::<Order>(),
                title: "orders",
                scratch: folder.path(),
            };
            let records = (0..count).map(|id| Ok(format!(r#"{{"id":{id}}}"#)));
            book.fill(records, &file, 3).unwrap();

            let sheets = Xlsx::new(file).unwrap().worksheets();
            let sheets = sheets.iter().map(|(name, cells)| {
                let cells: Vec<_> = cells.rows().map(|row| row[0].to_string()).collect();
                format!("{name}: {}", cells.join(" "))
            });
            assert_eq!(sheets.collect::<Vec<_>>(), expected);
        }
    }
}
