//! `kaifang catalog search`

use std::io::{self, IsTerminal};

use anyhow::{Context, Result};
use clap::Args;
use serde::Serialize;

use crate::{
    exit,
    generator::Summary,
    input::{self, Encoding, Source},
    output,
    store::catalog::{Shelf, folded, suggest},
};

#[derive(Debug, Args)]
pub struct Search {
    /// Parts of a method's name, or words of its description. A method must have them all
    #[arg(required = true, value_name = "WORD")]
    words: Vec<String>,
}

/// Where a method has a word, the most telling place first.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Place {
    Name,
    Title,
    Description,
    Parameters,
}

#[derive(Debug, Serialize)]
struct Found {
    method: String,
    title: String,
    /// The least telling place that one of the words needed.
    #[serde(skip)]
    place: Place,
}

impl Search {
    pub fn run(self, catalog: &Shelf) -> Result<()> {
        let words = self.words.iter().flat_map(|words| input::names(words));
        let words: Vec<_> = words
            .filter(|w| !w.is_empty())
            .map(|w| folded(&w))
            .collect();
        if words.is_empty() {
            return Err(exit::usage("give a word to search for"));
        }
        let methods = catalog.methods()?;
        let mut found = Vec::new();
        for method in &methods {
            match read(catalog, method) {
                Ok(summary) => found.extend(Found::new(summary, &words)),
                Err(error) => output::warning(format!("{error:#}")),
            }
        }
        // Among equals, the shortest name is the most general method.
        found.sort_by_key(|found| (found.place, found.method.len()));

        match found.first().map(|best| best.place) {
            None => {
                let advice = suggest(&words.join("."), &methods);
                let advice = advice.as_deref().unwrap_or("try fewer or shorter words");
                output::note(format!(
                    "none of {} methods matches; {advice}",
                    methods.len()
                ));
            }
            Some(Place::Parameters) => output::note("these match only by their parameters"),
            // A common word is in the parameters of half the methods.
            Some(_) => found.retain(|found| found.place != Place::Parameters),
        }
        if !io::stdout().is_terminal() {
            output::json(&found)?;
        } else if !found.is_empty() {
            let rows = found.into_iter().map(|found| [found.method, found.title]);
            output::aligned(["METHOD", "TITLE"], rows)?;
        }
        Ok(())
    }
}

fn read(shelf: &Shelf, method: &str) -> Result<Summary> {
    let file = Source::read(&shelf.file(method), Encoding::default())?;
    Summary::read(&file)?.with_context(|| format!("{} is not a description", file.name()))
}

impl Found {
    fn new(summary: Summary, words: &[String]) -> Option<Self> {
        let texts = [
            (Place::Name, &summary.method),
            (Place::Title, &summary.title),
            (Place::Description, &summary.text),
            (Place::Parameters, &summary.parameters),
        ];
        let texts = texts.map(|(place, text)| (place, folded(&input::narrow(text))));
        let place = words.iter().try_fold(Place::Name, |worst, word| {
            let (place, _) = texts.iter().find(|(_, text)| text.contains(word))?;
            Some(worst.max(*place))
        })?;
        Some(Self {
            method: summary.method,
            title: summary.title,
            place,
        })
    }
}
