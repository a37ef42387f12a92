//! Where the command keeps what outlasts a run.

use std::{env, path::PathBuf};

/// `kaifang` in the user's data folder, which need not exist yet. A user without a home has none.
pub fn path() -> Option<PathBuf> {
    let mut named = ["XDG_DATA_HOME", "LOCALAPPDATA"]
        .into_iter()
        .filter_map(env::var_os);
    let data = named.find(|folder| !folder.is_empty()).map(PathBuf::from);
    let data = data.or_else(|| Some(env::home_dir()?.join(".local/share")))?;
    Some(data.join("kaifang"))
}
