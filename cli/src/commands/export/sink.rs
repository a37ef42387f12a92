//! Where an export goes, and in which format.

use std::{fs, path::Path};

use anyhow::{Result, bail};
use kaifang_apis::orders::Checkpoint;

use super::{
    csv,
    job::{Format, Job},
    journal::Journal,
    spool::Spool,
    state::State,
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

/// The format that was asked for, or else that of the export at `out`, or else that of its name.
pub fn format_for(out: Option<&Path>, asked: Option<Format>) -> Result<Format> {
    let Some(out) = out else {
        if asked == Some(Format::Xlsx) {
            return Err(exit::usage("--format xlsx needs a file: pass --out"));
        }
        return Ok(asked.unwrap_or_default());
    };
    let name = out.display();
    let length = match fs::metadata(out) {
        Ok(metadata) if metadata.is_file() => Some(metadata.len()),
        Ok(_) => bail!("{name} is not a regular file; leave out --out to use standard output"),
        Err(_) => None,
    };
    // An export whose file was deleted or emptied starts over.
    let stands = |state: &State| length.is_some_and(|length| length > 0 || state.length == 0);
    let state = State::load(&State::path_for(out))?.filter(stands);
    let is_other_spreadsheet = out.extension().is_some_and(|ending| {
        let others = ["xls", "xlsm", "et", "ods", "tsv"];
        others
            .iter()
            .any(|other| ending.eq_ignore_ascii_case(other))
    });
    Ok(match (asked, state.map(|state| state.job.format)) {
        (Some(asked), _) => asked,
        (None, Some(begun)) if begun != Format::of(out) => {
            output::note(format!("{name} was begun as {begun}, and goes on as that"));
            begun
        }
        (None, _) if is_other_spreadsheet => {
            output::warning(format!(
                "{name} will hold JSON Lines; for a spreadsheet, end its name in .xlsx or .csv"
            ));
            Format::Jsonl
        }
        (None, _) => Format::of(out),
    })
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

    /// The job as the first run understood it.
    pub fn job(&self) -> &Job {
        match self {
            Self::Stdout { job, .. } => job,
            Self::File(journal) | Self::Workbook(Spool { journal, .. }) => &journal.job,
        }
    }

    /// Adds records, after which the export stands at `checkpoint`.
    pub fn append(&mut self, table: &Table, records: &[&str], at: &Checkpoint) -> Result<()> {
        let text = match records {
            // The header waits for a row, or for the run to succeed without one.
            [] => String::new(),
            _ => self.text(table, records)?,
        };
        self.put(text, records.len(), at)
    }

    /// Ends a run that succeeded, or that has something to show although it failed.
    pub fn close(mut self, table: &Table, at: &Checkpoint) -> Result<()> {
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
            Format::Csv => csv::text(table, records, is_first),
            _ => Ok(records.iter().flat_map(|record| [record, "\n"]).collect()),
        }
    }

    fn put(&mut self, text: String, records: usize, at: &Checkpoint) -> Result<()> {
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
