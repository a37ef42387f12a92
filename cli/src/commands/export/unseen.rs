//! Fields that were asked for and never came. A gateway passes over a misspelt name in silence.

use crate::output::{self, table::Table};

pub struct Unseen(Vec<String>);

impl Unseen {
    /// Those of the typed row are spelled right, and may well be absent.
    pub fn new(asked: &[String], known: &Table) -> Self {
        let doubtful = asked.iter().filter(|field| !known.has(field));
        Self(doubtful.cloned().collect())
    }

    pub fn look_in(&mut self, records: &[&str]) {
        self.0.retain(|field| {
            let member = format!("\"{}\":", field.rsplit('.').next().unwrap_or(field));
            !records.iter().any(|record| record.contains(&member))
        });
    }

    pub fn warn(self) {
        for field in self.0 {
            output::warning(format!(
                "nothing came for `{field}` of --fields; check its spelling if something should have"
            ));
        }
    }
}
