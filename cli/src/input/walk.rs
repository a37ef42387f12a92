//! The files under a folder.

use std::path::{Path, PathBuf};

use anyhow::Result;
use walkdir::{DirEntry, WalkDir};

/// The files at any depth that have one of these endings, in order of their names.
pub fn files_under(folder: &Path, endings: &[&str]) -> impl Iterator<Item = Result<PathBuf>> {
    // Hidden files include the `._name.json` that macOS leaves beside each file it copies.
    let is_visible = |entry: &DirEntry| {
        entry.depth() == 0 || !entry.file_name().as_encoded_bytes().starts_with(b".")
    };
    let is_wanted = move |entry: &DirEntry| {
        let ending = entry.path().extension().unwrap_or_default();
        entry.file_type().is_file() && endings.iter().any(|e| ending.eq_ignore_ascii_case(e))
    };
    let walk = WalkDir::new(folder).follow_links(true).sort_by_file_name();
    walk.into_iter()
        .filter_entry(is_visible)
        .filter(move |entry| entry.as_ref().map_or(true, is_wanted))
        .map(|entry| Ok(entry?.into_path()))
}
