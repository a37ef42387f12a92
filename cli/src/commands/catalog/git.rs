//! Fetches a repository with the user's own `git`, which knows their proxies, keys and mirrors.

use std::{
    io,
    path::Path,
    process::{Command, Output},
};

use anyhow::{Context, Result, bail};
use tempfile::TempDir;

use crate::output;

/// Whether git would take this for a URL: `scheme://…`, or `host:path` as scp writes it.
pub fn is_url(text: &str) -> bool {
    // One letter before the colon is a drive on Windows.
    text.split_once(':')
        .is_some_and(|(before, _)| before.len() > 1 && !before.contains(['/', '\\']))
}

/// Whether a folder is a repository without a working tree, whose files only git can read.
pub fn is_bare(folder: &Path) -> bool {
    folder.join("HEAD").is_file() && folder.join("objects").is_dir()
}

/// A URL without the password or token that it may hold.
pub fn shown(url: &str) -> String {
    let Some((scheme, rest)) = url.split_once("://") else {
        return url.to_owned();
    };
    let place = rest.rsplit_once('@').map_or(rest, |(_, place)| place);
    format!("{scheme}://{place}")
}

/// The newest files of a repository, in a folder that is removed when it is dropped.
pub fn clone(url: &str) -> Result<TempDir> {
    let folder = TempDir::new().context("cannot make a temporary folder")?;
    output::note(format!("cloning {}", shown(url)));
    let mut ended = run_clone(&["--depth", "1"], url, folder.path())?;
    // A plain web server cannot leave out the history.
    if !ended.status.success() && String::from_utf8_lossy(&ended.stderr).contains("shallow") {
        ended = run_clone(&[], url, folder.path())?;
    }
    if !ended.status.success() {
        let said = String::from_utf8_lossy(&ended.stderr).replace(url, &shown(url));
        bail!("git could not clone {}:\n{}", shown(url), said.trim_end());
    }
    Ok(folder)
}

fn run_clone(options: &[&str], url: &str, into: &Path) -> Result<Output> {
    let ended = Command::new("git")
        // Its errors are read, so they must not be translated.
        .envs([("LC_ALL", "C"), ("LANGUAGE", "C")])
        // A stranger's link must not lead to the user's own files.
        .args(["clone", "--quiet", "--config", "core.symlinks=false"])
        .args(options)
        .args(["--", url])
        .arg(into)
        .output();
    match ended {
        Err(error) if error.kind() == io::ErrorKind::NotFound => {
            bail!("git is not installed: install it, or download the files and add their folder")
        }
        ended => ended.context("cannot run git"),
    }
}
