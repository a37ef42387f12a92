//! Fields that were asked for and never came. A gateway passes over a misspelt name in silence.

use anyhow::{Result, bail};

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

    /// A name that is near a known one is a mistake. Any other may be a field that was not set.
    pub fn judge(self, known: &Table) -> Result<()> {
        let names = known.names();
        for field in self.0 {
            let distance = |name: &&String| strsim::osa_distance(&field.to_lowercase(), name);
            let said = format!("nothing came for `{field}` of --fields");
            match names.iter().min_by_key(distance) {
                Some(near) if distance(&near) <= field.len().div_ceil(8).min(2) => {
                    bail!("{said}, so the export lacks it; did you mean `{near}`?")
                }
                _ => output::warning(format!(
                    "{said}; check its spelling if something should have"
                )),
            }
        }
        Ok(())
    }
}
