//! Failures inside a success: a flag that says no, or rows of a batch that were refused.

use heck::ToSnakeCase;

use crate::tree::Tree;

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
}

/// A line about each failure in the payload.
pub fn failures(verdicts: &[Verdict], payload: &str) -> Vec<String> {
    let mut search = Search {
        verdicts,
        failures: Vec::new(),
    };
    search.visit(&Tree::new(payload), "");
    search.failures
}

struct Search<'a> {
    verdicts: &'a [Verdict],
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
            let verdict = self.verdicts.iter().find(|verdict| {
                matches!(verdict, Verdict::Flag(own) | Verdict::Rows { list: own, .. } if own == name)
            });
            match (verdict, value.scalar()) {
                (Some(Verdict::Flag(_)), Some(no @ ("false" | "0"))) => {
                    self.failures
                        .push(format!("`{path}` is {no}{}", details(tree)));
                }
                (Some(Verdict::Rows { good, .. }), _) => self.judge(value.items(), good, &path),
                _ => self.visit(value, &path),
            }
        }
    }

    fn judge(&mut self, rows: &[Tree], good: &[(&str, &str)], path: &str) {
        if rows.is_empty() {
            self.failures.push(format!("`{path}` reports on no row"));
        }
        for (index, row) in rows.iter().enumerate() {
            let says = |&(name, value)| {
                let said = row.member(name).and_then(Tree::scalar);
                // Gateways also write a flag as a digit.
                said == Some(value) || (value, said) == ("true", Some("1"))
            };
            if !good.iter().any(says) {
                self.failures
                    .push(format!("`{path}[{index}]` failed{}", details(row)));
            }
        }
    }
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
