//! The folder of added descriptions: `METHOD.json` for each, in UTF-8, and no index to go stale.

use std::{
    fs,
    io::{self, Write},
    path::PathBuf,
};

use anyhow::{Context, Result, anyhow, bail};
use tempfile::NamedTempFile;

use super::data_folder;
use crate::input;

const MOST_SUGGESTIONS: usize = 5;

#[derive(Debug)]
pub struct Shelf {
    folder: PathBuf,
    /// The command lines that add the collections that we know of.
    collections: Vec<String>,
}

/// What keeping a description did.
#[derive(Debug, Clone, Copy)]
pub enum Kept {
    Added,
    Renewed,
    Unchanged,
}

impl Shelf {
    pub fn open(collections: Vec<String>) -> Result<Self> {
        let data = data_folder::path().context("there is no home folder: set XDG_DATA_HOME")?;
        Ok(Self {
            folder: data.join("catalog"),
            collections,
        })
    }

    pub fn file(&self, method: &str) -> PathBuf {
        self.folder.join(format!("{method}.json"))
    }

    /// Keeps a description in place of any earlier one of its method.
    pub fn keep(&self, method: &str, text: &str) -> Result<Kept> {
        let path = self.file(method);
        let kept = match fs::read(&path) {
            Ok(old) if old == text.as_bytes() => return Ok(Kept::Unchanged),
            Ok(_) => Kept::Renewed,
            Err(_) => Kept::Added,
        };
        let write = || -> io::Result<()> {
            fs::create_dir_all(&self.folder)?;
            // Neither a kill nor a second run leaves half a description.
            let mut partial = NamedTempFile::new_in(&self.folder)?;
            partial.write_all(text.as_bytes())?;
            partial.persist(&path)?;
            Ok(())
        };
        write().with_context(|| format!("cannot write {}", path.display()))?;
        Ok(kept)
    }

    /// The methods in order. With none, the error says how to get some.
    pub fn methods(&self) -> Result<Vec<String>> {
        let names = fs::read_dir(&self.folder).and_then(|entries| {
            let names = entries.map(|entry| Ok(entry?.file_name()));
            names.collect::<io::Result<Vec<_>>>()
        });
        let names = match names {
            Err(error) if error.kind() == io::ErrorKind::NotFound => Vec::new(),
            names => names.with_context(|| format!("cannot read {}", self.folder.display()))?,
        };
        let mut methods: Vec<_> = names
            .iter()
            .filter_map(|name| name.to_str()?.strip_suffix(".json"))
            .filter(|method| !method.starts_with('.'))
            .map(str::to_owned)
            .collect();
        if methods.is_empty() {
            bail!(
                "no descriptions have been added, and kaifang ships none; to add the known \
                 collection, run:\n  kaifang {}",
                self.collections.join("\n  kaifang ")
            );
        }
        methods.sort();
        Ok(methods)
    }

    /// The description of a method, whose name may have been typed in any case or width.
    pub fn find(&self, typed: &str) -> Result<PathBuf> {
        let methods = self.methods()?;
        let name = input::narrow(typed.trim()).replace('。', ".");
        let exact = methods.iter().find(|method| **method == name);
        let in_any_case = || methods.iter().find(|m| m.eq_ignore_ascii_case(&name));
        let method = exact.or_else(in_any_case).ok_or_else(|| {
            let advice = suggest(&name, &methods);
            let advice = advice.as_deref();
            let advice = advice.unwrap_or("`kaifang catalog search WORD` finds methods by words");
            anyhow!("the catalog has no such method; {advice}")
        })?;
        Ok(self.file(method))
    }
}

/// A name as it is compared: modules and files spell a method with underscores.
pub fn folded(name: &str) -> String {
    name.to_lowercase().replace(['_', '。'], ".")
}

/// Asks whether one of the methods nearest to a mistyped name was meant.
pub fn suggest(typed: &str, methods: &[String]) -> Option<String> {
    let typed = folded(typed);
    let words = typed.split('.').count();
    let distance = |method: &str| {
        let method = folded(method);
        // People leave out the first word, which most names share.
        let ending = method.rmatch_indices('.').nth(words - 1);
        let ending = ending.map_or(&*method, |(dot, _)| &method[dot + 1..]);
        strsim::osa_distance(&typed, &method).min(strsim::osa_distance(&typed, ending) + 1)
    };
    let mut near: Vec<_> = methods.iter().map(|m| (distance(m), m.as_str())).collect();
    near.sort_unstable();
    let furthest = (near.first()?.0 + 1).min(typed.chars().count() / 4);
    let near = near.iter().take(MOST_SUGGESTIONS);
    let near: Vec<_> = near
        .filter_map(|&(distance, method)| (distance <= furthest).then_some(method))
        .collect();
    (!near.is_empty()).then(|| format!("did you mean {}?", near.join(" or ")))
}
