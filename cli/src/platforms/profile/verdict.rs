//! Failures inside a success: a flag that says no, or rows of a batch that were refused.

use heck::ToSnakeCase;
use kaifang::platform::{Document, Node};

use crate::output::table::items;

/// The last words of the names under which rows say what they are about, and why they failed.
const SUBJECTS: [&str; 4] = ["id", "tid", "oid", "sn"];
const REASONS: [&str; 4] = ["msg", "message", "reason", "code"];

/// A way in which a platform's payloads say whether the work was done.
#[derive(Debug, Clone, Copy)]
pub enum Verdict {
    /// A member of this name, at any depth, that is false or 0 after a failure.
    Flag(&'static str),
    /// A batch's list. A row has worked only if it has one of these members with its value.
    Rows {
        list: &'static str,
        good: &'static [(&'static str, &'static str)],
    },
    /// A batch's list. A row has worked if it has a `text`, and no `code` other than 0.
    Texts {
        list: &'static str,
        text: &'static str,
        code: &'static str,
    },
    /// A member of this name, at any depth, that is other than 0 after a failure.
    Code(&'static str),
    /// A list that holds only the rows that failed, in the reply to one method.
    Refused {
        method: &'static str,
        list: &'static str,
    },
}

impl Verdict {
    fn is_about(&self, called: &str, member: &str) -> bool {
        match *self {
            Self::Flag(name) | Self::Code(name) => name == member,
            Self::Rows { list, .. } | Self::Texts { list, .. } => list == member,
            Self::Refused { method, list } => list == member && called.ends_with(method),
        }
    }
}

/// A line about each failure in the payload.
pub fn failures(verdicts: &[Verdict], method: &str, payload: &str) -> Vec<String> {
    let mut search = Search {
        verdicts,
        method,
        failures: Vec::new(),
    };
    if let Ok(payload) = Document::json(payload.as_bytes()) {
        search.visit(payload.root(), "");
    }
    search.failures
}

struct Search<'a> {
    verdicts: &'a [Verdict],
    method: &'a str,
    failures: Vec<String>,
}

impl Search<'_> {
    fn visit(&mut self, tree: Node, path: &str) {
        for (index, item) in tree.items().enumerate() {
            self.visit(item, &format!("{path}[{index}]"));
        }
        for (name, value) in tree.entries() {
            let path = format!("{path}{}{name}", if path.is_empty() { "" } else { "." });
            let mut verdicts = self.verdicts.iter().copied();
            let verdict = verdicts.find(|verdict| verdict.is_about(self.method, &name));
            match (verdict, value.text().as_deref()) {
                (Some(Verdict::Code(_)), Some("" | "0")) => {}
                (Some(Verdict::Flag(_)), Some(no @ ("false" | "0")))
                | (Some(Verdict::Code(_)), Some(no)) => {
                    self.failures
                        .push(format!("`{path}` is {no}{}", details(tree)));
                }
                (Some(Verdict::Rows { good, .. }), _) => self.judge(value, &path, |row| {
                    good.iter().any(|&(name, value)| {
                        // Gateways also write a flag as a digit.
                        row.text_of(name) == value || (value, &*row.text_of(name)) == ("true", "1")
                    })
                }),
                (Some(Verdict::Texts { text, code, .. }), _) => self.judge(value, &path, |row| {
                    !row.text_of(text).is_empty() && matches!(&*row.text_of(code), "" | "0")
                }),
                (Some(Verdict::Refused { .. }), _) if !items(value).is_empty() => {
                    // Some servers write an empty element for an empty list's item.
                    self.judge(value, &path, |row| details(row).is_empty());
                }
                _ => self.visit(value, &path),
            }
        }
    }

    fn judge(&mut self, list: Node, path: &str, has_worked: impl Fn(Node) -> bool) {
        if items(list).is_empty() {
            self.failures.push(format!("`{path}` reports on no row"));
        }
        for (index, row) in items(list).into_iter().enumerate() {
            if !has_worked(row) {
                self.failures
                    .push(format!("`{path}[{index}]` failed{}", details(row)));
            }
        }
    }
}

/// What an object is about and its reasons, and none of its other members, which may be a buyer's.
fn details(object: Node) -> String {
    let mut details = Vec::new();
    for wanted in [SUBJECTS, REASONS] {
        for (name, value) in object.entries() {
            let words = name.to_snake_case();
            let last = words.rsplit('_').next().unwrap_or_default();
            if let Some(text) = value.text().filter(|text| !text.is_empty())
                && wanted.contains(&last)
                && words != "request_id"
            {
                details.push(format!("{name}: {}", text.replace('\n', " ")));
            }
        }
    }
    if details.is_empty() {
        return String::new();
    }
    format!(" ({})", details.join(", "))
}
