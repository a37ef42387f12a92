//! The shape of the source: which module may import which, where a platform may be named, and
//! what the public types implement.

mod command;
mod excerpts;
mod names;
mod rows;
mod traits;

use std::path::{Path, PathBuf};

use proc_macro2::TokenStream;
use walkdir::WalkDir;

/// The code of each Rust file under `folder` of the workspace, by its path from there.
/// Unit tests are left out, since they may use anything.
fn sources(folder: &str) -> Vec<(PathBuf, TokenStream)> {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"))
        .join("..")
        .join(folder);
    let mut sources = Vec::new();
    for entry in WalkDir::new(&root).sort_by_file_name() {
        let path = entry.unwrap().into_path();
        let inside = path.strip_prefix(&root).unwrap();
        let is_test = inside
            .iter()
            .any(|part| part == "tests" || part == "tests.rs");
        if path.extension().is_some_and(|ending| ending == "rs") && !is_test {
            sources.push((
                inside.to_owned(),
                code_of(&std::fs::read_to_string(&path).unwrap()),
            ));
        }
    }
    assert!(!sources.is_empty(), "{folder}");
    sources
}

fn code_of(text: &str) -> TokenStream {
    let text = text.split("#[cfg(test)]\nmod tests {").next().unwrap();
    let is_code = |line: &&str| !line.trim_start().starts_with("//");
    text.lines()
        .filter(is_code)
        .collect::<Vec<_>>()
        .join("\n")
        .parse()
        .unwrap()
}
