//! `kaifang generate`: Rust bindings from method descriptions and saved replies.

mod folder;

use std::{
    collections::{BTreeMap, btree_map::Entry},
    path::{self, Path, PathBuf},
};

use anyhow::{Context, Result, anyhow, bail};
use clap::Args;

use self::folder::Folder;
use crate::{
    generator::{Binding, Generator, NotASuccess, Undescribed},
    input::{self, Encoding, Source},
    output,
    platforms::{Platform, help},
    store::catalog::Shelf,
};

const ENDINGS: &[&str] = &["json", "xml"];

fn after_help() -> String {
    let examples = help::examples("generate").chain([
        "generate descriptions/ saved/order_list.xml --out src/bindings",
        "generate output_of_call.json --payload --out src/bindings",
    ]);
    let limits = "A file may have up to 32 MiB, and be 128 levels deep.";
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
    #[command(flatten)]
    encoding: Encoding,
}

/// By their modules' names, each with the file that it came from.
type Bindings = BTreeMap<String, (PathBuf, Binding)>;

impl Generate {
    pub fn run(self) -> Result<()> {
        let bindings = self.read_all()?;
        let mut folder = Folder::create(&self.out, self.force)?;
        for (name, (_, binding)) in &bindings {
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
    fn read_all(&self) -> Result<Bindings> {
        let mut bindings = BTreeMap::new();
        let mut broken = 0;
        for argument in &self.paths {
            for file in files(argument, self.encoding) {
                match file.and_then(|file| self.read_into(&mut bindings, file)) {
                    Ok(()) => {}
                    // A whole collection always has some, and nobody has asked for this one.
                    Err(error) if error.is::<Undescribed>() && argument.is_dir() => {
                        output::warning(format!("passed over: {error}"));
                    }
                    Err(error) => {
                        output::error(&error);
                        broken += 1;
                    }
                }
            }
        }
        if broken > 0 {
            bail!("nothing was written, because {broken} of the inputs could not be used");
        }
        Ok(bindings)
    }

    fn read_into(
        &self,
        bindings: &mut Bindings,
        (origin, encoding): (PathBuf, Encoding),
    ) -> Result<()> {
        let generator = Generator {
            dialects: &Platform::dialects(),
            payload_only: self.payload,
        };
        let name = origin.file_stem().unwrap_or_default().to_string_lossy();
        let binding = match generator.binding(&Source::read(&origin, encoding)?, &name) {
            Err(error) if error.is::<NotASuccess>() => {
                bail!("{error:#} (if it has no envelope, pass --payload)")
            }
            binding => binding?,
        };
        if let Some(read_as) = &binding.read_as {
            output::note(format!("read {} as {read_as}", origin.display()));
        }
        match bindings.entry(binding.module.clone()) {
            Entry::Vacant(entry) => _ = entry.insert((origin, binding)),
            Entry::Occupied(same) if same.get().1.source == binding.source => {}
            Entry::Occupied(other) => bail!(
                "{} and {} differ, but would both become {}.rs",
                other.get().0.display(),
                origin.display(),
                other.key()
            ),
        }
        Ok(())
    }
}

/// The files that an argument stands for. A path that exists wins over a method of its name.
fn files(argument: &Path, encoding: Encoding) -> Vec<Result<(PathBuf, Encoding)>> {
    if argument.is_dir() {
        let mut files: Vec<_> = input::files_under(argument, ENDINGS)
            .map(|file| Ok((file?, encoding)))
            .collect();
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
            let found = Shelf::open(help::known_collections()).and_then(|shelf| shelf.find(name));
            let found = found.with_context(|| format!("cannot read {name}, which is not a file"));
            // The catalog is in UTF-8.
            found.map(|file| (file, Encoding::default()))
        }
        _ => Ok((argument.to_owned(), encoding)),
    };
    vec![file]
}

fn looks_like_a_path(name: &str) -> bool {
    let ending = Path::new(name).extension().unwrap_or_default();
    name.contains(path::is_separator) || ENDINGS.iter().any(|e| ending.eq_ignore_ascii_case(e))
}
