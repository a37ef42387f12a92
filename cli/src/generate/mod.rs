//! `kaifang generate`: Rust bindings from method descriptions and saved replies.
//!
//! Either kind of file (`description`, `sample`) becomes a tree of parameters (`schema`), then
//! named Rust types (`model`), then source text (`render`), then a file (`folder`).

mod description;
mod dialect;
mod envelope;
mod folder;
mod model;
mod names;
mod number;
mod paging;
mod personal;
mod prose;
mod render;
mod sample;
mod schema;
mod wording;
mod xml;

use std::{
    collections::{BTreeMap, btree_map::Entry},
    path::{self, Path, PathBuf},
};

use anyhow::{Context, Result, anyhow, bail};
use clap::Args;

pub use self::description::Summary;
pub use self::dialect::{Catalogue, Envelope, Outermost, UNUSED};
pub use self::xml::XmlRoots;
use self::{folder::Folder, model::Module};
use crate::{
    catalog::Shelf,
    help,
    input::{self, Source},
    output,
};

const ENDINGS: &[&str] = &["json", "xml"];

fn after_help() -> String {
    let examples = help::examples("generate").chain([
        "generate descriptions/ saved/order_list.xml --out src/bindings",
        "generate output_of_call.json --payload --out src/bindings",
    ]);
    let limits = "Files may be in UTF-8, UTF-16 or GBK, up to 32 MiB and 64 levels deep.";
    help::closing(examples, &[limits])
}

#[derive(Debug, Args)]
#[command(after_help = after_help())]
pub struct Generate {
    /// Methods that `kaifang catalog` has; or descriptions, saved replies, or folders of them
    /// (*.json and *.xml)
    #[arg(required = true, value_name = "METHOD|PATH")]
    paths: Vec<PathBuf>,
    /// The folder that gets a mod.rs and one file for each method or reply
    #[arg(long, value_name = "DIR")]
    out: PathBuf,
    /// Saved replies have no envelope, like those that `kaifang call` prints
    #[arg(long)]
    payload: bool,
    /// Overwrite files that were edited, or that this command did not write
    #[arg(long)]
    force: bool,
}

/// A module's source, and where it came from.
struct Binding {
    origin: PathBuf,
    source: String,
    gaps: Vec<String>,
}

impl Generate {
    pub fn run(self) -> Result<()> {
        let bindings = self.read_all()?;
        let mut folder = Folder::create(&self.out, self.force)?;
        for (name, binding) in &bindings {
            folder.write_module(name, &binding.source)?;
            for gap in &binding.gaps {
                output::warning(format!("{name}.rs: {gap}"));
            }
        }
        let outcome = folder.finish()?;
        let printed = output::json(&outcome);
        if !outcome.changed.is_empty() {
            output::warning(format!(
                "these files changed, so code that uses their types may have to follow: {}",
                outcome.changed.join(", ")
            ));
        }
        if !outcome.kept.is_empty() {
            bail!(
                "kept what was edited or written by hand in {}: {}; pass --force to overwrite it",
                self.out.display(),
                outcome.kept.join(", ")
            );
        }
        printed
    }

    /// Reads every file before any is written, so that a broken one leaves no half-done folder.
    fn read_all(&self) -> Result<BTreeMap<String, Binding>> {
        let mut bindings = BTreeMap::new();
        let mut broken = 0;
        for path in self.paths.iter().flat_map(|path| files(path)) {
            if let Err(error) = path.and_then(|path| self.read_into(&mut bindings, path)) {
                output::error(&error);
                broken += 1;
            }
        }
        if broken > 0 {
            bail!("nothing was written, because {broken} of the inputs could not be used");
        }
        Ok(bindings)
    }

    fn read_into(&self, bindings: &mut BTreeMap<String, Binding>, origin: PathBuf) -> Result<()> {
        let file = Source::read(&origin)?;
        let mut schema = match description::read(&file)? {
            Some(schema) => schema,
            None => sample::read(&file, &origin, self.payload)?,
        };
        number::find_money_in_text(&mut schema);
        personal::mask(&mut schema);
        let module = Module::new(&schema);
        let source = render::module(&module);
        match bindings.entry(names::module(&schema.name)) {
            Entry::Vacant(entry) => {
                entry.insert(Binding {
                    origin,
                    source,
                    gaps: module.gaps,
                });
            }
            Entry::Occupied(same) if same.get().source == source => {}
            Entry::Occupied(other) => bail!(
                "{} and {} differ, but would both become {}.rs",
                other.get().origin.display(),
                origin.display(),
                other.key()
            ),
        }
        Ok(())
    }
}

/// The files that an argument stands for. A path that exists wins over a method of its name.
fn files(argument: &Path) -> Vec<Result<PathBuf>> {
    if argument.is_dir() {
        let mut files: Vec<_> = input::files_under(argument, ENDINGS).collect();
        if files.is_empty() {
            files.push(Err(anyhow!(
                "{} holds no .json or .xml file",
                argument.display()
            )));
        }
        return files;
    }
    let file = match argument.to_str() {
        Some(name) if !argument.exists() && !looks_like_a_path(name) => {
            let found = Shelf::open().and_then(|shelf| shelf.find(name));
            found.with_context(|| format!("cannot read {name}, which is not a file"))
        }
        _ => Ok(argument.to_owned()),
    };
    vec![file]
}

fn looks_like_a_path(name: &str) -> bool {
    let ending = Path::new(name).extension().unwrap_or_default();
    name.contains(path::is_separator) || ENDINGS.iter().any(|e| ending.eq_ignore_ascii_case(e))
}
