//! `kaifang catalog`: the user's own copy of method descriptions, so that a name is enough.

mod add;
mod git;
mod search;

use anyhow::Result;
use clap::{Args, Subcommand};

use crate::{platforms::help, store::catalog::Shelf};

fn after_help() -> String {
    let collections = help::known_collections();
    let examples = collections.iter().map(String::as_str).chain([
        "catalog add ~/descriptions",
        "catalog search 评价",
        "catalog search refund list",
    ]);
    let place = "Descriptions are kept in kaifang/catalog in your data folder.";
    help::closing(examples, &[place])
}

#[derive(Debug, Args)]
#[command(after_help = after_help())]
pub struct Catalog {
    #[command(subcommand)]
    action: Action,
}

#[derive(Debug, Subcommand)]
enum Action {
    /// Copy the method descriptions out of a git repository or a folder
    #[command(after_help = after_help())]
    Add(add::Add),
    /// Find methods by their names, or by words in their descriptions
    #[command(after_help = after_help())]
    Search(search::Search),
}

impl Catalog {
    pub fn run(self) -> Result<()> {
        let catalog = Shelf::open(help::known_collections())?;
        match self.action {
            Action::Add(add) => add.run(&catalog),
            Action::Search(search) => search.run(&catalog),
        }
    }
}
