//! The state file beside an export: which export it is, and how far it has come.

use std::fs::{self, File};
use std::io::{self, BufReader, Write};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail};
use serde::{Deserialize, Serialize};

use super::disk::{self, Draft};
use super::job::Job;
use super::position::Position;

const FORMAT: &str = "kaifang export";
/// What release 0.1 wrote for orders as JSON Lines.
const OLD_FORMAT: &str = "kaifang orders";
const VERSION: u64 = 1;

#[derive(Serialize, Deserialize)]
pub struct Header {
    format: String,
    version: u64,
}

impl Header {
    pub fn current() -> Self {
        Self {
            format: FORMAT.to_owned(),
            version: VERSION,
        }
    }
}

#[derive(Serialize, Deserialize)]
pub struct State {
    #[serde(flatten)]
    pub header: Header,
    pub job: Job,
    /// How many bytes of the export are known to be on disk.
    pub length: u64,
    /// The digest of those bytes, by which the export is recognised.
    pub sha256: String,
    /// The lines that come after those bytes, and may have been written only in part.
    pub pending: String,
    /// Where to go on after `pending`.
    #[serde(flatten)]
    pub position: Position,
    /// How many orders or refunds all of that holds. If it is not said, one for each line.
    pub records: Option<u64>,
    /// What may be in the place of an XLSX export: the latest workbook, and the one that it replaces.
    #[serde(default)]
    pub workbooks: Vec<Built>,
}

#[derive(Clone, Serialize, Deserialize)]
pub struct Built {
    pub sha256: String,
    pub records: u64,
}

impl State {
    pub fn path_for(export: &Path) -> PathBuf {
        disk::with_suffix(export, ".kaifang-state")
    }

    pub fn rows_path_for(export: &Path) -> PathBuf {
        disk::with_suffix(export, ".kaifang-rows")
    }

    /// The job that an earlier run began at `export`. One that was deleted or emptied starts over.
    pub fn begun(export: &Path) -> Result<Option<Job>> {
        let length = |path: &Path| fs::metadata(path).ok().map(|file| file.len());
        let stands = |state: &Self| match length(export) {
            Some(length) if length > 0 || state.length == 0 => true,
            // A run was killed before it made its first workbook.
            _ => state.workbooks.is_empty() && length(&Self::rows_path_for(export)) > Some(0),
        };
        let state = Self::load(&Self::path_for(export))?;
        Ok(state.filter(stands).map(|state| state.job))
    }

    /// Reads the state, if there is one. Any other file in its place is an error.
    pub fn load(path: &Path) -> Result<Option<Self>> {
        let name = path.display();
        let cannot_read = || format!("cannot read {name}");
        let open = || {
            File::open(path)
                .map(BufReader::new)
                .with_context(cannot_read)
        };
        let header: Option<Header> = match fs::metadata(path) {
            Err(error) if error.kind() == io::ErrorKind::NotFound => return Ok(None),
            Err(error) => return Err(error).with_context(cannot_read),
            Ok(metadata) if metadata.is_file() => serde_json::from_reader(open()?).ok(),
            Ok(_) => None,
        };
        match header.filter(|header| [OLD_FORMAT, FORMAT].contains(&header.format.as_str())) {
            None => bail!("{name} is damaged, or is not a state file; choose another --out"),
            Some(Header {
                version: VERSION, ..
            }) => serde_json::from_reader(open()?)
                .map(Some)
                .with_context(|| format!("{name} cannot be used")),
            Some(Header { version, .. }) => bail!(
                "{name} has version {version}, and this kaifang reads version {VERSION}; upgrade it"
            ),
        }
    }

    /// Replaces the state on disk in one step.
    pub fn save(&self, path: &Path) -> Result<()> {
        let save = || {
            let mut draft = Draft::new(disk::with_suffix(path, ".new"))?;
            draft.file.write_all(&serde_json::to_vec(self)?)?;
            draft.replace(path)
        };
        save().with_context(|| format!("cannot write {}", path.display()))
    }
}
