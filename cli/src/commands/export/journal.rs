//! A file of lines, which a run can be killed at any point of writing.
//!
//! Each page goes into the state file first, with the checkpoint that follows it, and only then into
//! the file. Whatever part of it a killed run managed to append, the next run can tell from the
//! state that those bytes are its own, and appends the rest without asking the gateway again.

use std::fs::{self, File, TryLockError};
use std::io::{self, BufRead, BufReader, Read, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, anyhow, bail};
use serde::de::IgnoredAny;
use sha2::{Digest, Sha256};

use super::disk;
use super::job::{Format, Job};
use super::position::Position;
use super::state::{Built, Header, State};
use crate::output;

/// More than this after the known lines is no stub of one order.
const LONGEST_STUB: usize = 1 << 20;

pub struct Journal {
    path: PathBuf,
    state_path: PathBuf,
    /// Locked for as long as it is open. The system releases the lock however the process ends.
    file: File,
    pub job: Job,
    /// Where an earlier run stopped.
    pub resumed: Option<Position>,
    /// The earlier run ended by itself, with all that it could read in the export.
    pub was_caught_up: bool,
    pub records: u64,
    pub workbooks: Vec<Built>,
    length: u64,
    digest: Sha256,
    /// What this run has made, and takes away again unless a line is written or the run succeeds.
    provisional: Vec<PathBuf>,
}

impl Journal {
    /// Opens the file at `out` as the export itself, going on with it if an earlier run began it.
    pub fn open(out: &Path, job: Job, is_same_shop: bool) -> Result<Self> {
        let (mut journal, state) = Self::lock(out, out, job)?;
        let is_empty = journal.is_blank()?;
        let Some(state) = state else {
            return if is_empty {
                Ok(journal)
            } else {
                Err(unknown(out))
            };
        };
        let is_gone = state.length > 0 || !journal.provisional.is_empty();
        match state.job.difference(&journal.job, is_same_shop) {
            // The lines that the state speaks of are gone, so there is nothing to lose.
            difference if is_empty && (difference.is_some() || is_gone) => {}
            Some(difference) => return Err(foreign(out, &difference)),
            None => journal.recover(&state)?,
        }
        Ok(journal)
    }

    /// Takes the file at `path` for the export `out`, and reads what an earlier run said of that.
    pub fn lock(path: &Path, out: &Path, job: Job) -> Result<(Self, Option<State>)> {
        let name = out.display();
        let is_new = fs::symlink_metadata(path).is_err();
        let file = disk::options().create(true).truncate(false).open(path);
        let file = file.with_context(|| format!("cannot open {}", path.display()))?;
        match file.try_lock() {
            Ok(()) => {}
            Err(TryLockError::WouldBlock) => bail!("another run is writing {name}"),
            Err(TryLockError::Error(error)) => {
                return Err(error).with_context(|| format!("cannot lock {name}"));
            }
        }
        let journal = Self {
            path: path.to_owned(),
            state_path: State::path_for(out),
            file,
            job,
            resumed: None,
            was_caught_up: false,
            records: 0,
            workbooks: Vec::new(),
            length: 0,
            digest: Sha256::new(),
            provisional: is_new.then(|| path.to_owned()).into_iter().collect(),
        };
        let state = State::load(&journal.state_path)?;
        Ok((journal, state))
    }

    /// Whether the file has no bytes.
    pub fn is_blank(&self) -> Result<bool> {
        Ok(self.file.metadata()?.len() == 0)
    }

    /// Adds the lines of so many records, after which the export stands at `position`.
    pub fn append(&mut self, lines: String, records: usize, position: &Position) -> Result<()> {
        if self.length == 0 {
            disk::make_private(&self.file);
            if self.resumed.is_none() && !self.provisional.contains(&self.state_path) {
                self.provisional.push(self.state_path.clone());
            }
        }
        let records = self.records + records as u64;
        let state = State {
            header: Header::current(),
            job: self.job.clone(),
            length: self.length,
            sha256: self.sha256(),
            pending: lines,
            position: position.clone(),
            records: Some(records),
            workbooks: self.workbooks.clone(),
        };
        state.save(&self.state_path)?;
        self.write(&state.pending)
            .with_context(|| format!("cannot write {}", self.path.display()))?;
        self.records = records;
        Ok(())
    }

    /// Keeps the files although they may hold no line.
    pub fn keep(&mut self) {
        self.provisional.clear();
    }

    /// Takes on an earlier run's export. Only the token and the spelling of the fields are this run's.
    pub fn adopt(&mut self, state: &State) {
        if state.job.fields != self.job.fields {
            output::warning(format!(
                "the export was begun with `{}` not parted into names, so its earlier lines may \
                 lack fields; delete it to start over",
                state.job.fields.join(",")
            ));
        }
        self.job = Job {
            token_sha256: self.job.token_sha256.take(),
            fields: std::mem::take(&mut self.job.fields),
            ..state.job.clone()
        };
        self.resumed = Some(state.position.clone());
        self.was_caught_up = state.pending.is_empty() && state.position.is_caught_up(state.job.to);
        self.records = state.records.unwrap_or_default();
    }

    /// Checks that the file is the one that `state` describes, and completes its last page.
    pub fn recover(&mut self, state: &State) -> Result<()> {
        let lines = self
            .complete(state)
            .with_context(|| format!("cannot go on with {}", self.path.display()))?;
        self.adopt(state);
        if state.records.is_none() {
            // The release that kept no count also left its exports open to all.
            disk::make_private(&self.file);
            self.records = lines;
        }
        Ok(())
    }

    /// Gives the number of lines that the file then has.
    fn complete(&mut self, state: &State) -> Result<u64> {
        let count_lines = |bytes: &[u8]| bytes.iter().map(|&b| u64::from(b == b'\n')).sum::<u64>();
        let mut lines = count_lines(state.pending.as_bytes());
        let mut known = BufReader::new(self.file.try_clone()?.take(state.length));
        while let bytes @ [_, ..] = known.fill_buf()? {
            let count = bytes.len();
            lines += count_lines(bytes);
            self.account_for(bytes);
            known.consume(count);
        }
        if self.length != state.length || self.sha256() != state.sha256 {
            bail!("{CHANGED}");
        }

        let mut tail = Vec::new();
        let limit = state.pending.len() + LONGEST_STUB;
        (&self.file).take(limit as u64).read_to_end(&mut tail)?;
        let (written, extra) = tail.split_at(tail.len().min(state.pending.len()));
        // After a power cut, a file can have its new length and zeros where the bytes were to go.
        let is_own = written
            .iter()
            .zip(state.pending.bytes())
            .all(|(&byte, own)| byte == own || byte == 0);
        let has_own_json =
            (self.length > 0 || !written.is_empty()) && state.job.format != Format::Csv;
        if !is_own || !(extra.is_empty() || has_own_json && is_stub(extra)) {
            bail!("something else has been written to it; choose another --out");
        }
        if !extra.is_empty() {
            output::warning(format!(
                "dropped half a line at the end of {}",
                self.path.display()
            ));
            self.file.set_len(self.length)?;
        }
        self.write(&state.pending)?;
        Ok(lines)
    }

    /// Empties the file.
    pub fn clear(&mut self) -> Result<()> {
        Ok(self.file.set_len(0)?)
    }

    pub fn lines(&mut self) -> io::Result<impl Iterator<Item = io::Result<String>>> {
        self.file.rewind()?;
        Ok(BufReader::new((&self.file).take(self.length)).lines())
    }

    fn write(&mut self, lines: &str) -> io::Result<()> {
        if !lines.is_empty() {
            self.file.seek(SeekFrom::Start(self.length))?;
            self.file.write_all(lines.as_bytes())?;
            self.file.sync_data()?;
            self.account_for(lines.as_bytes());
        }
        Ok(())
    }

    fn account_for(&mut self, bytes: &[u8]) {
        self.length += bytes.len() as u64;
        self.digest.update(bytes);
    }

    fn sha256(&self) -> String {
        hex::encode(self.digest.clone().finalize())
    }
}

impl Drop for Journal {
    fn drop(&mut self) {
        // An empty file would pass for a range with no orders.
        if self.is_blank().unwrap_or(false) {
            for path in self.provisional.iter().rev() {
                let _ = fs::remove_file(path);
            }
        }
    }
}

pub const CHANGED: &str = "it has been changed since it was written; choose another --out";

pub fn unknown(out: &Path) -> anyhow::Error {
    anyhow!(
        "{} exists, and without {} it is not known to be an export; choose another --out",
        out.display(),
        State::path_for(out).display()
    )
}

pub fn foreign(out: &Path, difference: &str) -> anyhow::Error {
    let name = out.display();
    anyhow!("{name} is an export for {difference}; choose another --out")
}

/// Whether this is the start of a JSON object that was cut off, which is of no use to anyone.
fn is_stub(bytes: &[u8]) -> bool {
    bytes.starts_with(b"{")
        && bytes.len() < LONGEST_STUB
        && !bytes.contains(&b'\n')
        && serde_json::from_slice::<IgnoredAny>(bytes).is_err_and(|error| error.is_eof())
}
