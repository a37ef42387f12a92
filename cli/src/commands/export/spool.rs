//! An XLSX export. A workbook cannot be appended to, so the records gather as JSON Lines beside it,
//! and each run that adds to them ends by making the workbook anew.

use std::fs::{self, File};
use std::io::{self, BufRead, BufReader};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail};
use sha2::{Digest, Sha256};

use super::disk::{self, Draft};
use super::job::Job;
use super::journal::{self, Journal};
use super::position::Position;
use super::state::{Built, State};
use super::xlsx::{Book, CELL_UNITS};
use crate::output::table::Table;

pub struct Spool {
    pub journal: Journal,
    out: PathBuf,
    /// The workbook held the whole range before this run.
    pub was_complete: bool,
}

impl Spool {
    pub fn open(out: &Path, job: Job, is_same_shop: bool) -> Result<Self> {
        let path = State::rows_path_for(out);
        let (name, rows) = (out.display(), path.display());
        if fs::symlink_metadata(&path).is_ok_and(|metadata| !metadata.is_file()) {
            bail!("{rows} is not a regular file; choose another --out");
        }
        let (mut journal, state) = Journal::lock(&path, out, job)?;
        let difference = state
            .as_ref()
            .and_then(|state| state.job.difference(&journal.job, is_same_shop));
        let mut was_complete = false;
        match (state, difference, sha256(out)?) {
            (None, _, Some(_)) => return Err(journal::unknown(out)),
            (_, Some(difference), Some(_)) => return Err(journal::foreign(out, &difference)),
            (Some(state), None, Some(found)) => {
                let Some(built) = state.workbooks.iter().rfind(|built| built.sha256 == found)
                else {
                    bail!("cannot go on with {name}: {}", journal::CHANGED);
                };
                was_complete = state.position.is_finished() && state.records == Some(built.records);
                if was_complete {
                    journal.adopt(&state);
                } else if state.length > 0 && journal.is_blank()? {
                    bail!("cannot go on with {name}: {rows} is gone; choose another --out");
                } else {
                    journal.recover(&state)?;
                }
                journal.workbooks = vec![built.clone()];
                journal.was_caught_up &= journal.records == built.records;
            }
            // A run was killed before its first workbook was in place. Once that of a whole range is,
            // the rows are removed.
            (Some(state), difference, None)
                if (state.workbooks.is_empty()
                    || (state.position.is_finished() && difference.is_none()))
                    && !journal.is_blank()? =>
            {
                if let Some(difference) = difference {
                    bail!("{name} was begun for {difference}; to start over, delete {rows}");
                }
                journal.recover(&state)?;
                journal.was_caught_up = false;
            }
            // There never was a workbook, or it was deleted in order to start over.
            (_, _, None) => journal.clear()?,
        }
        Ok(Self {
            journal,
            out: out.to_owned(),
            was_complete,
        })
    }

    /// Brings the workbook up to date, and drops the records once no more can follow.
    pub fn close(mut self, table: &Table, position: &Position) -> Result<()> {
        let mut first_cut = None;
        if !self.was_complete {
            // This leaves no copy of the last page in the state file.
            self.journal.append(String::new(), 0, position)?;
            let built = self.journal.workbooks.first();
            if built.is_none_or(|built| built.records != self.journal.records) {
                first_cut = self
                    .build(table, position)
                    .with_context(|| format!("cannot write {}", self.out.display()))?;
            }
        }
        self.journal.keep();
        if position.is_finished() {
            let path = State::rows_path_for(&self.out);
            fs::remove_file(&path).with_context(|| format!("cannot remove {}", path.display()))?;
        }
        if let Some(row) = first_cut {
            bail!(
                "{} is written, but a text in row {row} was cut to the {CELL_UNITS} characters \
                 that a cell holds; CSV keeps all",
                self.out.display()
            );
        }
        Ok(())
    }

    /// Gives the first row in which a text was cut, if any.
    fn build(&mut self, table: &Table, position: &Position) -> Result<Option<u32>> {
        // A link stays one, as it does for the other formats.
        let target = fs::canonicalize(&self.out).unwrap_or_else(|_| self.out.clone());
        let path = disk::with_suffix(&target, ".kaifang-draft");
        let draft = Draft::new(path.clone())?;
        let book = Book {
            table,
            title: self.journal.job.title(),
            scratch: disk::folder_of(&target),
        };
        let first_cut = book.write(self.journal.lines()?, &draft.file)?;
        // The slow part comes before the state names the workbook, so that the two seldom disagree.
        draft.file.sync_all()?;

        // Somebody may have saved their work in it while this run was reading.
        if let Some(found) = sha256(&target)? {
            if self.journal.workbooks.iter().all(|own| own.sha256 != found) {
                bail!("{}", journal::CHANGED);
            }
            // Its owner may have shared it since.
            let _ = draft
                .file
                .set_permissions(fs::metadata(&target)?.permissions());
        }
        self.journal.workbooks.push(Built {
            sha256: sha256(&path)?.unwrap_or_default(),
            records: self.journal.records,
        });
        self.journal.append(String::new(), 0, position)?;
        draft.replace(&target)?;
        Ok(first_cut)
    }
}

/// A file's digest, unless it is missing or empty.
fn sha256(path: &Path) -> Result<Option<String>> {
    let read = || {
        let (mut file, mut digest) = (BufReader::new(File::open(path)?), None::<Sha256>);
        while let bytes @ [_, ..] = file.fill_buf()? {
            let count = bytes.len();
            digest.get_or_insert_default().update(bytes);
            file.consume(count);
        }
        io::Result::Ok(digest.map(|digest| hex::encode(digest.finalize())))
    };
    match read() {
        Err(error) if error.kind() == io::ErrorKind::NotFound => Ok(None),
        digest => digest.with_context(|| format!("cannot read {}", path.display())),
    }
}
