//! `kaifang catalog add`

use std::{
    collections::{HashMap, hash_map::Entry},
    path::{Path, PathBuf},
};

use anyhow::{Result, bail};
use clap::Args;
use serde::Serialize;

use super::git;
use crate::{
    generator::Summary,
    input::{self, Encoding, Source},
    output,
    store::catalog::{Kept, Shelf},
};

#[derive(Debug, Args)]
pub struct Add {
    /// A git repository or a folder, with descriptions (*.json) at any depth
    #[arg(value_name = "GIT_URL|FOLDER")]
    source: PathBuf,
    #[command(flatten)]
    encoding: Encoding,
}

/// How many files met each fate.
#[derive(Debug, Default, Serialize)]
struct Tally {
    added: usize,
    renewed: usize,
    unchanged: usize,
    /// Other JSON, broken descriptions, and a method's second description.
    passed_over: usize,
    /// Files that are not known to be any of these.
    #[serde(skip)]
    unread: usize,
}

impl Add {
    pub fn run(self, catalog: &Shelf) -> Result<()> {
        let typed = self.source.to_string_lossy();
        let exists = self.source.exists();
        let tally = if git::is_bare(&self.source) || (!exists && git::is_url(&typed)) {
            add_folder(git::clone(&typed)?.path(), self.encoding, catalog)?
        } else if exists {
            add_folder(&self.source, self.encoding, catalog)?
        } else {
            bail!("{typed} is neither a folder nor a git URL, which starts like https:// or git@");
        };
        if tally.unread > 0 {
            output::json(&tally)?;
            bail!(
                "{} of the files could not be read; any others were added",
                tally.unread
            );
        }
        if tally.added + tally.renewed + tally.unchanged == 0 {
            bail!(
                "{} holds no method's description: a .json file with `name` and `requestParams`",
                git::shown(&typed)
            );
        }
        output::json(&tally)
    }
}

fn add_folder(folder: &Path, encoding: Encoding, shelf: &Shelf) -> Result<Tally> {
    let mut tally = Tally::default();
    let mut origins: HashMap<String, Source> = HashMap::new();
    for path in input::files_under(folder, &["json"]) {
        let file = match path.and_then(|path| Source::read(&path, encoding)) {
            Ok(file) => file,
            Err(error) => {
                output::error(&error);
                tally.unread += 1;
                continue;
            }
        };
        let (method, file) = match described(file) {
            Ok(Some(description)) => description,
            other => {
                if let Err(error) = other {
                    output::warning(format!("passed over: {error:#}"));
                }
                tally.passed_over += 1;
                continue;
            }
        };
        match origins.entry(method) {
            Entry::Occupied(first) => {
                if first.get().text() != file.text() {
                    let (name, method) = (file.name(), first.key());
                    let first = first.get().name();
                    output::warning(format!(
                        "passed over {name}: {first} describes {method} too"
                    ));
                }
                tally.passed_over += 1;
            }
            Entry::Vacant(entry) => {
                *match shelf.keep(entry.key(), file.text())? {
                    Kept::Added => &mut tally.added,
                    Kept::Renewed => &mut tally.renewed,
                    Kept::Unchanged => &mut tally.unchanged,
                } += 1;
                entry.insert(file);
            }
        }
    }
    Ok(tally)
}

/// A description with its method, or `None` for other JSON.
fn described(file: Source) -> Result<Option<(String, Source)>> {
    match Summary::read(&file) {
        Ok(summary) => Ok(summary.map(|summary| (summary.method, file))),
        Err(error) if Summary::was_meant(&file) => Err(error),
        // A repository has settings and fixtures too, and not all of them are strict JSON.
        Err(_) => Ok(None),
    }
}
