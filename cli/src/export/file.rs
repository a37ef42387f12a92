//! The `--out` file, which a run can be killed at any point of writing.
//!
//! Each page goes into the state file first, with the checkpoint that follows it, and only then into
//! the export. Whatever part of it a killed run managed to append, the next run can tell from the
//! state that those bytes are its own, and appends the rest without asking the gateway again.

use std::fs::{self, File, TryLockError};
use std::io::{self, BufRead, BufReader, Read, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail};
use kaifang_apis::orders::Checkpoint;
use serde::de::IgnoredAny;
use sha2::{Digest, Sha256};

use super::state::{Job, State};
use crate::output;

/// More than this after the known lines is no stub of one order.
const LONGEST_STUB: usize = 1 << 20;

pub struct Export {
    path: PathBuf,
    /// Locked for as long as it is open. The system releases the lock however the process ends.
    file: File,
    job: Job,
    length: u64,
    digest: Sha256,
    lines: u64,
    /// This run made the file, and has recorded nothing about it yet.
    is_provisional: bool,
}

impl Export {
    /// Opens the export, with the checkpoint to go on from if an earlier run began it.
    pub fn open(path: &Path, job: Job, is_same_shop: bool) -> Result<(Self, Option<Checkpoint>)> {
        let name = path.display();
        let state_path = State::path_for(path);
        let is_provisional = fs::symlink_metadata(path).is_err();
        match fs::metadata(path) {
            Ok(metadata) if metadata.is_file() => {}
            Ok(_) => bail!("{name} is not a regular file; leave out --out to use standard output"),
            // What is in the state file's place may be refused, and then nothing is to be created.
            Err(_) => drop(State::load(&state_path)?),
        }
        let file = File::options()
            .read(true)
            .write(true)
            .create(true)
            .truncate(false)
            .open(path);
        let file = file.with_context(|| format!("cannot open {name}"))?;
        match file.try_lock() {
            Ok(()) => {}
            Err(TryLockError::WouldBlock) => bail!("another run is writing {name}"),
            Err(TryLockError::Error(error)) => {
                return Err(error).with_context(|| format!("cannot lock {name}"));
            }
        }

        let is_empty = file.metadata()?.len() == 0;
        let mut export = Self {
            path: path.to_owned(),
            file,
            job,
            length: 0,
            digest: Sha256::new(),
            lines: 0,
            is_provisional,
        };
        let Some(state) = State::load(&state_path)? else {
            if is_empty {
                return Ok((export, None));
            }
            bail!(
                "{name} exists, and without {} it is not known to be an export; choose another --out",
                state_path.display()
            );
        };
        match state.job.difference(&export.job, is_same_shop) {
            // The lines that the state speaks of are gone, so there is nothing to lose.
            difference if is_empty && (difference.is_some() || state.length > 0) => {
                Ok((export, None))
            }
            Some(difference) => bail!("{name} is an export for {difference}; choose another --out"),
            None => {
                export
                    .recover(&state)
                    .with_context(|| format!("cannot go on with {name}"))?;
                Ok((export, Some(state.checkpoint)))
            }
        }
    }

    /// How many orders the file holds.
    pub fn orders(&self) -> u64 {
        self.lines
    }

    /// Adds orders, after which the export stands at `checkpoint`.
    pub fn append(&mut self, orders: &[&str], checkpoint: &Checkpoint) -> Result<()> {
        let lines = orders.iter().flat_map(|order| [order, "\n"]).collect();
        let sha256 = self.sha256();
        let state = State::new(
            self.job.clone(),
            self.length,
            sha256,
            lines,
            checkpoint.clone(),
        );
        let state_path = State::path_for(&self.path);
        state
            .save(&state_path, self.file.metadata()?.permissions())
            .with_context(|| format!("cannot write {}", state_path.display()))?;
        self.is_provisional = false;
        self.write(&state.pending)
            .with_context(|| format!("cannot write {}", self.path.display()))
    }

    /// Checks that the file is the one that `state` describes, and completes its last page.
    fn recover(&mut self, state: &State) -> Result<()> {
        let mut known = BufReader::new(self.file.try_clone()?.take(state.length));
        while let bytes @ [_, ..] = known.fill_buf()? {
            let count = bytes.len();
            self.account_for(bytes);
            known.consume(count);
        }
        if self.length != state.length || self.sha256() != state.sha256 {
            bail!("it has been changed since it was written; choose another --out");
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
        let has_own_lines = self.length > 0 || !written.is_empty();
        if !is_own || !(extra.is_empty() || has_own_lines && is_stub(extra)) {
            bail!("something else has been written to it; choose another --out");
        }
        if !extra.is_empty() {
            output::warning(format!(
                "dropped half a line at the end of {}",
                self.path.display()
            ));
            self.file.set_len(self.length)?;
        }
        Ok(self.write(&state.pending)?)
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
        self.lines += bytes
            .iter()
            .map(|&byte| u64::from(byte == b'\n'))
            .sum::<u64>();
        self.digest.update(bytes);
    }

    fn sha256(&self) -> String {
        hex::encode(self.digest.clone().finalize())
    }
}

impl Drop for Export {
    fn drop(&mut self) {
        if self.is_provisional && self.length == 0 {
            // An empty file would pass for a range with no orders.
            let _ = fs::remove_file(&self.path);
        }
    }
}

/// Whether this is the start of a JSON object that was cut off, which is of no use to anyone.
fn is_stub(bytes: &[u8]) -> bool {
    bytes.starts_with(b"{")
        && bytes.len() < LONGEST_STUB
        && !bytes.contains(&b'\n')
        && serde_json::from_slice::<IgnoredAny>(bytes).is_err_and(|error| error.is_eof())
}
