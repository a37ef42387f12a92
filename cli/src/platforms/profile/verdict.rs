//! Failures inside a success: a flag that says no, or rows of a batch that were refused.

use heck::ToSnakeCase;

use crate::output::table::Tree;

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
    search.visit(&Tree::new(payload), "");
    search.failures
}

struct Search<'a> {
    verdicts: &'a [Verdict],
    method: &'a str,
    failures: Vec<String>,
}

impl Search<'_> {
    fn visit(&mut self, tree: &Tree, path: &str) {
        if let Tree::List(items) = tree {
            for (index, item) in items.iter().enumerate() {
                self.visit(item, &format!("{path}[{index}]"));
            }
        }
        for (name, value) in tree.members() {
            let path = format!("{path}{}{name}", if path.is_empty() { "" } else { "." });
            let mut verdicts = self.verdicts.iter().copied();
            let verdict = verdicts.find(|verdict| verdict.is_about(self.method, name));
            match (verdict, value.scalar()) {
                (Some(Verdict::Code(_)), Some("" | "0")) => {}
                (Some(Verdict::Flag(_)), Some(no @ ("false" | "0")))
                | (Some(Verdict::Code(_)), Some(no)) => {
                    self.failures
                        .push(format!("`{path}` is {no}{}", details(tree)));
                }
                (Some(Verdict::Rows { good, .. }), _) => self.judge(value, &path, |row| {
                    good.iter().any(|&(name, value)| {
                        // Gateways also write a flag as a digit.
                        said(row, name) == value || (value, said(row, name)) == ("true", "1")
                    })
                }),
                (Some(Verdict::Texts { text, code, .. }), _) => self.judge(value, &path, |row| {
                    !said(row, text).is_empty() && matches!(said(row, code), "" | "0")
                }),
                (Some(Verdict::Refused { .. }), _) if !value.items().is_empty() => {
                    // Some servers write an empty element for an empty list's item.
                    self.judge(value, &path, |row| details(row).is_empty());
                }
                _ => self.visit(value, &path),
            }
        }
    }

    fn judge(&mut self, list: &Tree, path: &str, has_worked: impl Fn(&Tree) -> bool) {
        if list.items().is_empty() {
            self.failures.push(format!("`{path}` reports on no row"));
        }
        for (index, row) in list.items().iter().enumerate() {
            if !has_worked(row) {
                self.failures
                    .push(format!("`{path}[{index}]` failed{}", details(row)));
            }
        }
    }
}

fn said<'a>(row: &'a Tree, name: &str) -> &'a str {
    row.member(name).and_then(Tree::scalar).unwrap_or_default()
}

/// What an object is about and its reasons, and none of its other members, which may be a buyer's.
fn details(object: &Tree) -> String {
    let mut details = Vec::new();
    for wanted in [SUBJECTS, REASONS] {
        for (name, value) in object.members() {
            let words = name.to_snake_case();
            let last = words.rsplit('_').next().unwrap_or_default();
            if let Some(text) = value.scalar().filter(|text| !text.is_empty())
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
