//! Where an export goes, and in which format.

use std::{fs, path::Path};

use anyhow::{Result, bail};

use super::{
    csv,
    job::{Format, Job},
    journal::Journal,
    position::Position,
    spool::Spool,
};
use crate::{
    exit,
    output::{self, table::Table},
};

pub enum Sink {
    Stdout { job: Job, has_header: bool },
    File(Journal),
    Workbook(Spool),
}

/// Refuses an `--out` that no export can be written to.
pub fn check(out: &Path) -> Result<()> {
    if fs::metadata(out).is_ok_and(|metadata| !metadata.is_file()) {
        let name = out.display();
        bail!("{name} is not a regular file; leave out --out to use standard output");
    }
    Ok(())
}

/// The format that was asked for, or else that which `out` was begun in, or else that of its name.
pub fn format_for(
    out: Option<&Path>,
    asked: Option<Format>,
    begun: Option<Format>,
) -> Result<Format> {
    const OTHER_SPREADSHEETS: [&str; 7] = ["xls", "xlsm", "xlsb", "et", "ods", "numbers", "tsv"];

    let Some(out) = out else {
        if asked == Some(Format::Xlsx) {
            return Err(exit::usage("--format xlsx needs a file: pass --out"));
        }
        return Ok(asked.unwrap_or_default());
    };
    let name = out.display();
    let ending = out.extension().unwrap_or_default().to_string_lossy();
    match (asked, begun) {
        (Some(asked), _) => Ok(asked),
        (None, Some(begun)) => {
            if begun != Format::of(out) {
                output::note(format!("{name} was begun as {begun}, and goes on as that"));
            }
            Ok(begun)
        }
        _ if OTHER_SPREADSHEETS.contains(&&*ending.to_lowercase()) => Err(exit::usage(format!(
            "kaifang writes no .{ending} files; for a spreadsheet, end the name in .xlsx or .csv"
        ))),
        _ => Ok(Format::of(out)),
    }
}

impl Sink {
    pub fn open(out: Option<&Path>, job: Job, is_same_shop: bool) -> Result<Self> {
        Ok(match (out, job.format) {
            (None, _) => Self::Stdout {
                job,
                has_header: false,
            },
            (Some(out), Format::Xlsx) => Self::Workbook(Spool::open(out, job, is_same_shop)?),
            (Some(out), _) => Self::File(Journal::open(out, job, is_same_shop)?),
        })
    }

    pub fn journal(&self) -> Option<&Journal> {
        match self {
            Self::Stdout { .. } => None,
            Self::File(journal) | Self::Workbook(Spool { journal, .. }) => Some(journal),
        }
    }

    /// Whether nothing can be added, since the rows of a complete workbook are not kept.
    pub fn is_sealed(&self) -> bool {
        matches!(self, Self::Workbook(spool) if spool.was_complete)
    }

    /// Where an earlier run stopped, or else the start.
    pub fn resumed(&self) -> Position {
        let resumed = self.journal().and_then(|journal| journal.resumed.clone());
        resumed.unwrap_or_default()
    }

    /// The job as the first run understood it.
    pub fn job(&self) -> &Job {
        match self {
            Self::Stdout { job, .. } => job,
            Self::File(journal) | Self::Workbook(Spool { journal, .. }) => &journal.job,
        }
    }

    /// Adds records, after which the export stands at `at`.
    pub fn append(&mut self, table: &Table, records: &[&str], at: &Position) -> Result<()> {
        let text = match records {
            // The header waits for a row, or for the run to succeed without one.
            [] => String::new(),
            _ => self.text(table, records)?,
        };
        self.put(text, records.len(), at)
    }

    /// Ends a run that succeeded, or that has something to show although it failed.
    pub fn close(mut self, table: &Table, at: &Position) -> Result<()> {
        if let Self::Workbook(spool) = self {
            return spool.close(table, at);
        }
        // This leaves no copy of the last page in the state file.
        self.put(self.text(table, &[])?, 0, at)?;
        if let Self::File(journal) = &mut self {
            journal.keep();
        }
        Ok(())
    }

    fn text(&self, table: &Table, records: &[&str]) -> Result<String> {
        let is_first = match self {
            Self::Stdout { has_header, .. } => !has_header,
            Self::File(journal) | Self::Workbook(Spool { journal, .. }) => journal.is_blank()?,
        };
        match self.job().format {
            Format::Csv => csv::text(table, records, is_first, self.job().tabbed_ids),
            _ => Ok(records.iter().flat_map(|record| [record, "\n"]).collect()),
        }
    }

    fn put(&mut self, text: String, records: usize, at: &Position) -> Result<()> {
        match self {
            Self::Stdout { has_header, .. } => {
                *has_header |= !text.is_empty();
                text.strip_suffix('\n').map_or(Ok(()), output::print)
            }
            Self::File(journal) | Self::Workbook(Spool { journal, .. }) => {
                journal.append(text, records, at)
            }
        }
    }
}
