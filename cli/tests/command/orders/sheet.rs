//! Reading spreadsheets back, with none of the code that wrote them.

use std::{fs, io::Read, mem, path::Path};

use calamine::{Data, Reader, Xlsx};

/// A header and its rows. A CSV's cells are all text.
#[derive(Debug)]
pub struct Sheet {
    pub header: Vec<String>,
    pub rows: Vec<Vec<Data>>,
}

impl Sheet {
    pub fn read(path: &Path) -> Self {
        let bytes = fs::read(path).unwrap();
        if !bytes.starts_with(b"PK") {
            return Self::csv(&String::from_utf8(bytes).unwrap());
        }
        let mut workbook: Xlsx<_> = calamine::open_workbook(path).unwrap();
        let [(name, cells)] = &workbook.worksheets()[..] else {
            panic!("there is not just one sheet")
        };
        assert!(workbook.worksheet_formula(name).unwrap().is_empty());
        Self::new(cells.rows().map(<[_]>::to_vec).collect())
    }

    /// As RFC 4180 has it.
    pub fn csv(text: &str) -> Self {
        let text = text.strip_prefix('\u{feff}').expect("a byte-order mark");
        let (mut rows, mut row, mut cell) = (Vec::new(), Vec::new(), String::new());
        let (mut chars, mut is_quoted) = (text.chars().peekable(), false);
        while let Some(c) = chars.next() {
            match c {
                '"' if is_quoted && chars.next_if_eq(&'"').is_some() => cell.push('"'),
                '"' => is_quoted = !is_quoted,
                ',' | '\r' if !is_quoted => {
                    row.push(Data::String(mem::take(&mut cell)));
                    if c == '\r' {
                        assert_eq!(chars.next(), Some('\n'));
                        rows.push(mem::take(&mut row));
                    }
                }
                _ => cell.push(c),
            }
        }
        assert!(row.is_empty() && cell.is_empty(), "a row is unfinished");
        Self::new(rows)
    }

    fn new(mut rows: Vec<Vec<Data>>) -> Self {
        let header: Vec<_> = rows.remove(0).iter().map(Data::to_string).collect();
        assert!(rows.iter().all(|row| row.len() == header.len()));
        Self { header, rows }
    }

    #[track_caller]
    pub fn column(&self, name: &str) -> Vec<Data> {
        let Some(index) = self.header.iter().position(|own| own == name) else {
            panic!("no {name} in {:?}", self.header)
        };
        self.rows.iter().map(|row| row[index].clone()).collect()
    }

    /// A column in which every cell is text, or empty.
    #[track_caller]
    pub fn texts(&self, name: &str) -> Vec<String> {
        let text = |cell| match cell {
            Data::String(text) => text,
            Data::Empty => String::new(),
            other => panic!("{name} has {other:?}"),
        };
        self.column(name).into_iter().map(text).collect()
    }

    /// A column of ids, in rising order.
    pub fn ids(&self, name: &str) -> Vec<u64> {
        let texts = self.texts(name);
        let mut ids: Vec<_> = texts
            .iter()
            .map(|id| id.trim_end().parse().unwrap())
            .collect();
        ids.sort_unstable();
        ids
    }
}

/// The XML of a workbook's first sheet.
pub fn xml(path: &Path) -> String {
    let mut parts = zip::ZipArchive::new(fs::File::open(path).unwrap()).unwrap();
    let mut xml = String::new();
    let mut sheet = parts.by_name("xl/worksheets/sheet1.xml").unwrap();
    sheet.read_to_string(&mut xml).unwrap();
    xml
}
