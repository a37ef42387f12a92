//! The state file beside an export: which export it is, and how far it has come.

use std::fs::{self, File, Permissions};
use std::io::{self, BufReader, Write};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail};
use kaifang::Timestamp;
use kaifang_apis::orders::Checkpoint;
use serde::{Deserialize, Serialize};

const FORMAT: &str = "kaifang orders";
const VERSION: u64 = 1;

/// What decides which lines an export holds.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Job {
    pub platform: String,
    pub app_key: String,
    /// `--shop`, or the platform's own flag for one.
    pub shop: Option<String>,
    /// Stands in for the shop when a bare token is all that is known of it.
    pub token_sha256: Option<String>,
    pub from: Timestamp,
    pub to: Timestamp,
    pub fields: Vec<String>,
}

impl Job {
    /// How this, the file's job, differs from the one asked for.
    pub fn difference(&self, asked: &Self, is_same_shop: bool) -> Option<String> {
        Some(if self.platform != asked.platform {
            format!("another platform, {}", self.platform)
        } else if (self.from, self.to) != (asked.from, asked.to) {
            format!("another range, from {} to {}", self.from, self.to)
        } else if self.app_key != asked.app_key {
            "another app's key".to_owned()
        } else if self.shop != asked.shop {
            format!(
                "another shop, {}",
                self.shop.as_deref().unwrap_or("not given by id")
            )
        } else if self.token_sha256 != asked.token_sha256 && !is_same_shop {
            "another token, so perhaps another shop (if it is the same, pass --same-shop)"
                .to_owned()
        } else if self.fields != asked.fields {
            "other --fields".to_owned()
        } else {
            return None;
        })
    }
}

#[derive(Serialize, Deserialize)]
struct Header {
    format: String,
    version: u64,
}

#[derive(Serialize, Deserialize)]
pub struct State {
    format: String,
    version: u64,
    pub job: Job,
    /// How many bytes of the export are known to be on disk.
    pub length: u64,
    /// The digest of those bytes, by which the export is recognised.
    pub sha256: String,
    /// The lines that come after those bytes, and may have been written only in part.
    pub pending: String,
    /// Where to go on after `pending`.
    pub checkpoint: Checkpoint,
}

impl State {
    pub fn new(
        job: Job,
        length: u64,
        sha256: String,
        pending: String,
        checkpoint: Checkpoint,
    ) -> Self {
        Self {
            format: FORMAT.to_owned(),
            version: VERSION,
            job,
            length,
            sha256,
            pending,
            checkpoint,
        }
    }

    pub fn path_for(export: &Path) -> PathBuf {
        with_suffix(export, ".kaifang-state")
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
        match header.filter(|header| header.format == FORMAT) {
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

    /// Replaces the state on disk in one step. It holds orders, so it gets the export's permissions.
    pub fn save(&self, path: &Path, permissions: Permissions) -> io::Result<()> {
        let draft = with_suffix(path, ".new");
        // A killed run can leave a draft. Making a new one never writes through a link in its place.
        match fs::remove_file(&draft) {
            Err(error) if error.kind() != io::ErrorKind::NotFound => return Err(error),
            _ => {}
        }
        let mut file = File::create_new(&draft)?;
        // File systems without permissions refuse this, and have none to lose.
        let _ = file.set_permissions(permissions);
        file.write_all(&serde_json::to_vec(self)?)?;
        file.sync_all()?;
        fs::rename(&draft, path)?;

        // The rename must reach the disk before the lines do. Not every system can sync a folder.
        let folder = path
            .parent()
            .filter(|folder| !folder.as_os_str().is_empty());
        let _ = File::open(folder.unwrap_or(Path::new("."))).and_then(|folder| folder.sync_all());
        Ok(())
    }
}

fn with_suffix(path: &Path, suffix: &str) -> PathBuf {
    let mut path = path.as_os_str().to_owned();
    path.push(suffix);
    path.into()
}
