//! Writes the output folder without losing anyone's edits.
//!
//! Each file's first line holds a checksum of the rest, so a file says by itself whether it has
//! been edited, wherever it has been copied or checked out.

use std::{
    collections::BTreeSet,
    fs, io,
    path::{Path, PathBuf},
};

use anyhow::{Context, Result};
use serde::Serialize;
use sha2::{Digest, Sha256};

use crate::generator;

const INDEX: &str = "mod.rs";
const STAMP: &str = "// Written by `kaifang generate`, which keeps this file once it is edited: ";

#[derive(Debug)]
pub struct Folder {
    path: PathBuf,
    force: bool,
    modules: BTreeSet<String>,
    outcome: Outcome,
}

/// What became of each file.
#[derive(Debug, Default, Serialize)]
pub struct Outcome {
    written: Vec<String>,
    /// The modules among those written that replace an earlier one, which a program may be using.
    pub changed: Vec<String>,
    unchanged: Vec<String>,
    /// Not overwritten, because somebody's work would be lost.
    pub kept: Vec<String>,
}

impl Folder {
    pub fn create(path: &Path, force: bool) -> Result<Self> {
        let modules = fs::create_dir_all(path)
            .and_then(|()| earlier_modules(path))
            .with_context(|| format!("cannot use {} as the output folder", path.display()))?;
        Ok(Self {
            path: path.to_owned(),
            force,
            modules,
            outcome: Outcome::default(),
        })
    }

    pub fn write_module(&mut self, name: &str, source: &str) -> Result<()> {
        self.modules.insert(name.to_owned());
        self.write(format!("{name}.rs"), source)
    }

    /// Writes `mod.rs`, with the modules of this run and of earlier ones.
    pub fn finish(mut self) -> Result<Outcome> {
        let index = generator::index(std::mem::take(&mut self.modules));
        self.write(INDEX.to_owned(), &index)?;
        Ok(self.outcome)
    }

    fn write(&mut self, name: String, source: &str) -> Result<()> {
        let path = self.path.join(&name);
        let failed = || format!("cannot write {}", path.display());
        let new = stamped(source);
        let list = match existing(&path).with_context(failed)? {
            Some(old) if old == new => &mut self.outcome.unchanged,
            Some(old) if !self.force && is_edited(&old) => &mut self.outcome.kept,
            old => {
                if old.is_some() && name != INDEX {
                    self.outcome.changed.push(name.clone());
                }
                // A file cut short by a kill would pass for an edited one.
                let partial = self.path.join(format!(".{name}.partial"));
                let written = fs::write(&partial, new).and_then(|()| fs::rename(&partial, &path));
                written.with_context(failed)?;
                &mut self.outcome.written
            }
        };
        list.push(name);
        Ok(())
    }
}

fn stamped(source: &str) -> String {
    let checksum = hex::encode(&Sha256::digest(source)[..8]);
    format!("{STAMP}{checksum}\n\n{source}")
}

fn is_edited(text: &str) -> bool {
    text.split_once("\n\n")
        .is_none_or(|(_, source)| stamped(source) != text)
}

/// A file's text, without what Git or an editor on Windows adds to one that nobody has changed.
fn existing(path: &Path) -> io::Result<Option<String>> {
    match fs::read(path) {
        Ok(bytes) => {
            let text = String::from_utf8_lossy(&bytes);
            Ok(Some(
                text.trim_start_matches('\u{feff}').replace("\r\n", "\n"),
            ))
        }
        Err(error) if error.kind() == io::ErrorKind::NotFound => Ok(None),
        Err(error) => Err(error),
    }
}

/// The files that have a stamp, and those that `mod.rs` lists: an edit may remove the stamp.
fn earlier_modules(folder: &Path) -> io::Result<BTreeSet<String>> {
    let index = existing(&folder.join(INDEX))?.unwrap_or_default();
    let listed: BTreeSet<_> = index
        .lines()
        .filter_map(|line| line.strip_prefix("pub mod ")?.strip_suffix(';'))
        .collect();
    let mut modules = BTreeSet::new();
    for entry in fs::read_dir(folder)? {
        let path = entry?.path();
        let name = path
            .file_name()
            .and_then(|name| name.to_str()?.strip_suffix(".rs"));
        if let Some(name) = name.filter(|&name| generator::module_name(name) == name)
            && path.is_file()
            && (listed.contains(name) || existing(&path)?.is_some_and(|text| text.contains(STAMP)))
        {
            modules.insert(name.to_owned());
        }
    }
    Ok(modules)
}
