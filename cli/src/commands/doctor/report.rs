//! The report: a line for each check, and under each failure its remedy.

use std::fmt::{self, Display};

use crate::output;

#[derive(Default)]
pub struct Report {
    lines: Vec<String>,
    pub failures: usize,
}

impl Report {
    pub fn heading(title: impl Display) -> Self {
        Self {
            lines: vec![format!("\n{}", one_line(title))],
            failures: 0,
        }
    }

    pub fn ok(&mut self, check: impl Display, found: impl Display) {
        self.line("ok", check, found);
    }

    /// What could not be checked, or is no failure yet.
    pub fn remark(&mut self, check: impl Display, found: impl Display) {
        self.line("--", check, found);
    }

    pub fn fail(&mut self, check: impl Display, found: impl Display, remedy: impl Display) {
        self.line("FAIL", check, found);
        self.line("", "", format_args!("remedy: {remedy}"));
        self.failures += 1;
    }

    pub fn append(&mut self, mut other: Self) {
        self.lines.append(&mut other.lines);
        self.failures += other.failures;
    }

    fn line(&mut self, verdict: &str, check: impl Display, found: impl Display) {
        let (check, found) = (check.to_string(), one_line(found));
        self.lines
            .push(format!("  {verdict:<4}  {check:<14}  {found}"));
    }
}

/// Names and messages are the gateway's text, which must not get to forge a line.
fn one_line(text: impl Display) -> String {
    output::reworded(&format!("{text:#}")).replace(char::is_control, " ")
}

impl Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.lines.join("\n"))
    }
}
